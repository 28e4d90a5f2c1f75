using Dynopt.Shell.Storage;

namespace Dynopt.Shell.Reports;

/// <summary>The report of <c>dynopt optimize</c>, made by replaying its journal.</summary>
internal static class OptimizationReport
{
    private const int MostPoints = 500;
    private const string Time = "Evaluations";

    /// <summary>An evaluation, and how things stood just after it.</summary>
    private sealed record Moment(JournalLine.Answer Answer, Best? Best, double? Recent, long Failures);

    /// <param name="optimization">What was optimized.</param>
    /// <param name="state">The state that going through the answers advances.</param>
    /// <param name="answers">The journal's replay.</param>
    /// <param name="lines">About how many answers there are.</param>
    public static Document Build(
        Optimization optimization,
        JournalState state,
        IEnumerable<JournalLine.Answer> answers,
        long lines
    )
    {
        // An odd stride sees both sides of a dither that alternates.
        long stride = (lines / MostPoints + 1) | 1;
        List<Moment> moments = [];
        JournalLine.Answer? lastFailure = null;
        foreach (JournalLine.Answer answer in answers)
        {
            lastFailure = double.IsFinite(answer.Value) ? lastFailure : answer;
            if (answer.Number % stride == 0)
            {
                Optimizer after = state.Optimizer;
                moments.Add(new(answer, after.HasBest ? after.Best : null, state.RecentValue, after.Failures));
            }
        }

        Document report = new($"{optimization.Goal.Direction} with {optimization.Algorithm.Id}");
        AddSummary(report, state, lastFailure);
        AddAxes(report, state.Optimizer);
        if (moments.Exists(moment => moment.Best is not null))
        {
            report.Heading("Over time");
            report.Prose(stride > 1 ? $"One evaluation in {Text.Of(stride)} is drawn." : "Every evaluation is drawn.");
            AddPlots(report, moments, state.Optimizer);
        }

        string settings = string.Join(", ", optimization.Algorithm.Settings.Select(s => $"{s.Key}={s.Value}"));
        report.Heading("Settings");
        report.Bullets([
            $"Command: {optimization.Answerer}",
            $"Seed: {Text.Of(optimization.Seed)}",
            $"{optimization.Algorithm.Id}, revision {Text.Of(optimization.Algorithm.Revision)}: {settings}",
        ]);
        report.Prose("In this folder, `dynopt replay .` checks the journal without the objective.");
        return report;
    }

    private static void AddSummary(Document report, JournalState state, JournalLine.Answer? lastFailure)
    {
        Optimizer last = state.Optimizer;
        string count = $"{Readable.Count(last.Evaluations, "evaluation")}, of which {Text.Of(last.Failures)} failed";
        string?[] details =
        [
            state.RecentValue is double recent
                ? $"The recent value, the mean over the last {JournalState.MostRecent} evaluations, is {recent:G6}."
                : null,
            lastFailure is null
                ? null
                : $"The last failure was evaluation {Text.Of(lastFailure.Number)}, at "
                    + $"{Readable.List(lastFailure.Point.Select((x, j) => $"{last.Goal.NameOf(j)} = {x:G6}"))}.",
            state.Changes > 0 ? $"The caller announced {Readable.Count(state.Changes, "change")}." : null,
            last.Travel.Visits > 0
                ? $"{Readable.Count(last.Travel.Visits, "evaluation")} went on parking, or on the way to a point beyond a step."
                : null,
        ];
        report.Conclude(
            last.HasBest
                ? $"The best value now is {last.Best.Value:G8}, measured {Readable.Count(last.Best.Age, "evaluation")} ago. There were {count}."
                : $"There is no best point after {count}.",
            [.. details.OfType<string>()]
        );
    }

    private static void AddAxes(Document report, Optimizer last)
    {
        ImmutableArray<double> best = last.HasBest ? last.Best.Point : [];
        static string Coordinate(ImmutableArray<double> point, int axis) =>
            point.IsEmpty ? Readable.Absent : Text.Of(point[axis]);
        ImmutableArray<TableCell> Row((int Index, Bound Bound) axis) =>
            [
                last.Goal.NameOf(axis.Index),
                Kind(axis.Bound),
                Text.Of(axis.Bound.Lower),
                Text.Of(axis.Bound.Upper),
                double.IsFinite(axis.Bound.MaxStep) ? $"{axis.Bound.MaxStep:G6}" : Readable.Absent,
                Coordinate(last.Goal.Start, axis.Index),
                Coordinate(last.Travel.Position, axis.Index),
                Coordinate(best, axis.Index),
            ];
        Table table = Table.Of(
            ["Axis", "Scale", "Lower", "Upper", "Max step", "Start", "Last point", "Best now"],
            last.Bounds.Index(),
            Row,
            2
        );
        report.Add(table);
    }

    private static string Kind(Bound bound) =>
        bound switch
        {
            { IsFixed: true } => "fixed",
            { IsWhole: true, IsLogarithmic: true } => "whole, logarithmic",
            { IsWhole: true } => "whole",
            { IsLogarithmic: true } => "logarithmic",
            _ => "linear",
        };

    private static void AddPlots(Document report, List<Moment> moments, Optimizer last)
    {
        Curve Over(string name, Func<Moment, double?> read) =>
            new(
                name,
                [
                    .. moments
                        .Select(m => ((double)m.Answer.Number, Y: read(m) ?? double.NaN, 0.0))
                        .Where(p => double.IsFinite(p.Y)),
                ]
            );

        // The best has a plot of its own, since exploration's far lower values would flatten it.
        Curve best = Over("best now", moment => moment.Best?.Value);
        Curve recent = Over("recent mean", moment => moment.Recent);
        Curve evaluated = Over("evaluated", moment => moment.Answer.Value) with { Dots = true };
        report.Plot(
            "best",
            "The best value over time",
            Chart.Lines("Best value", Time, "Value", [best], logYFrom: 1e4)
        );
        report.Plot(
            "value",
            "All values over time",
            Chart.Lines("Values", Time, "Value", [best, evaluated, recent], logYFrom: 1e4)
        );
        if (last.Failures > 0)
        {
            Curve failures = Over("failures", moment => moment.Failures);
            string svg = Chart.Lines(
                "Failures so far",
                Time,
                "Failures",
                [failures],
                logYFrom: double.PositiveInfinity
            );
            report.Plot("failures", "Failures over time", svg);
        }

        foreach ((int j, Bound bound) in last.Bounds.Index().Where(axis => !axis.Item.IsFixed).Take(Chart.MostCurves))
        {
            string axis = last.Goal.NameOf(j);
            Curve[] curves =
            [
                Over("best now", moment => moment.Best?.Point[j]),
                Over("evaluated", moment => moment.Answer.Point[j]) with
                {
                    Dots = true,
                },
            ];
            string title = $"Position: {axis}";
            double logFrom = bound.IsLogarithmic ? 10 : double.PositiveInfinity;
            report.Plot($"position-{Text.Of(j + 1)}", title, Chart.Lines(title, Time, axis, curves, logYFrom: logFrom));
        }
    }
}
