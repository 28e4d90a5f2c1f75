using Dynopt.Shell.Storage;

namespace Dynopt.Shell.Reports;

/// <summary>The report of <c>dynopt optimize</c>, made by replaying its journal.</summary>
internal static class OptimizationReport
{
    private const int MostPoints = 500;
    private const string Time = "Evaluations";

    /// <summary>An evaluation's number and value, and the best point just after it.</summary>
    private sealed record Moment(double At, double Value, Best? Best);

    public static Document Build(Optimization optimization, Journal journal, Registry registry)
    {
        Optimizer last = optimization.Start(registry);
        long stride = (File.Exists(journal.Path) ? CheckedLog.Read(journal.Path).LongCount() : 0) / MostPoints + 1;
        List<Moment> moments = [];
        foreach ((JournalEntry entry, Optimizer after) in journal.Replay(last))
        {
            last = after;
            if (entry.Number % stride == 0)
            {
                moments.Add(new(entry.Number, entry.Value, after.HasBest ? after.Best : null));
            }
        }

        Document report = new($"{optimization.Goal.Direction} with {optimization.Algorithm.Id}");
        AddBest(report, last);
        if (moments.Exists(moment => moment.Best is not null))
        {
            report.Heading("Over time");
            report.Prose(stride > 1 ? $"One evaluation in {Text.Of(stride)} is drawn." : "Every evaluation is drawn.");
            AddPlots(report, moments, last.Goal.Bounds);
        }

        string settings = string.Join(", ", optimization.Algorithm.Settings.Select(s => $"{s.Key}={s.Value}"));
        report.Heading("Settings");
        report.Bullets([
            $"Command: {string.Join(' ', optimization.Command)}",
            $"Seed: {Text.Of(optimization.Seed)}",
            $"{optimization.Algorithm.Id}, revision {Text.Of(optimization.Algorithm.Revision)}: {settings}",
        ]);
        report.Prose("In this folder, `dynopt replay .` checks the journal without the objective.");
        return report;
    }

    private static void AddBest(Document report, Optimizer last)
    {
        Best? best = last.HasBest ? last.Best : null;
        string count = $"{Figures.Count(last.Evaluations, "evaluation")}, of which {Text.Of(last.Failures)} failed";
        report.Conclude(
            best is null
                ? $"There is no best point after {count}."
                : $"The best value now is {best.Value:G8}, measured {Figures.Count(best.Age, "evaluation")} ago. "
                    + $"There were {count}."
        );

        ImmutableArray<TableCell> Row((int Index, Bound Bound) axis) =>
            [
                $"x{Text.Of(axis.Index + 1)}",
                axis.Bound.IsLogarithmic ? "logarithmic" : "linear",
                Text.Of(axis.Bound.Lower),
                Text.Of(axis.Bound.Upper),
                best is null ? Figures.Absent : Text.Of(best.Point[axis.Index]),
            ];
        report.Add(Table.Of(["Axis", "Scale", "Lower", "Upper", "Best now"], last.Goal.Bounds.Index(), Row, 2));
    }

    private static void AddPlots(Document report, List<Moment> moments, ImmutableArray<Bound> bounds)
    {
        Curve Over(string name, Func<Moment, double?> read) =>
            new(name, [.. moments.Select(m => (m.At, Y: read(m) ?? double.NaN, 0.0)).Where(p => double.IsFinite(p.Y))]);

        // The best has a plot of its own, since exploration's far lower values would flatten it.
        Curve best = Over("best now", moment => moment.Best?.Value);
        Curve evaluated = Over("evaluated", moment => moment.Value) with { Dots = true };
        report.Plot(
            "best",
            "The best value over time",
            Chart.Lines("Best value", Time, "Value", [best], logYFrom: 1e4)
        );
        report.Plot(
            "value",
            "All values over time",
            Chart.Lines("Values", Time, "Value", [best, evaluated], logYFrom: 1e4)
        );
        foreach ((int j, Bound bound) in bounds.Take(Chart.MostCurves).Index())
        {
            string axis = $"x{Text.Of(j + 1)}";
            string title = $"Position of the best point: {axis}";
            double logFrom = bound.IsLogarithmic ? 10 : double.PositiveInfinity;
            string svg = Chart.Lines(title, Time, axis, [Over(axis, m => m.Best?.Point[j])], logYFrom: logFrom);
            report.Plot($"position-{Text.Of(j + 1)}", title, svg);
        }
    }
}
