using Dynopt.Shell.Storage;
using Dynopt.Statistics;

namespace Dynopt.Shell.Reports;

/// <summary>The report of <c>dynopt optimize</c>, made by replaying its journal.</summary>
internal static class OptimizationReport
{
    public static Document Build(Optimization optimization, JournalHistory history, JournalClock clock)
    {
        Optimizer last = history.State.Optimizer;
        JournalText text = new(last.Goal, clock);
        bool holdsPlant = IsForPlants(optimization.Algorithm.Id);
        Timeline timeline = new(
            history.Values.Count,
            number => text.Tick(number, history.Values.Count),
            history.Status.Interruptions,
            [.. history.Notes.Where(note => note.Kind == NoteKind.Operator).Select(note => note.After)]
        );

        Document report = new($"{optimization.Goal.Direction} with {optimization.Algorithm.Id}");
        new JournalSummary(history, text, holdsPlant).Add(report);
        AddValues(report, history.Values, timeline, holdsPlant);
        AddNotes(report, [.. history.Notes], text);
        NamedSection.Add(report, history, timeline);
        AddAxes(report, history, timeline);
        StatusSection.Add(report, history.Status, text, timeline);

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

    /// <summary>Whether the algorithm keeps a plant near one point, rather than searching the whole box.</summary>
    private static bool IsForPlants(string id) =>
        id is "helm" or "extremum-seeking" or "spsa" or "nelder-mead" or "stay";

    private static void AddValues(Document report, ValueHistory values, Timeline timeline, bool holdsPlant)
    {
        if (values.Count == 0)
        {
            return;
        }

        const double logFrom = 1e4;
        Curve best = Timeline.Curve(values.BestIsReading ? "best now" : "best now (estimate)", values.Best);
        report.Heading("Values");

        // A search tries far worse points, which would flatten its best in a common plot.
        if (!holdsPlant)
        {
            timeline.Plot(report, "best", "Best value", "Value", [best], logFrom);
        }

        Curve[] curves =
        [
            Timeline.Dots("reading", values.Readings),
            Timeline.Curve("recent mean", values.RecentMean),
            best,
        ];
        timeline.Plot(report, "value", "All values", "Value", curves, holdsPlant ? double.PositiveInfinity : logFrom);
        string?[] legend =
        [
            values.Readings.IsThinned
                ? "There are too many readings to draw. Each short stretch shows its lowest, its highest and its last, so no extreme is hidden."
                : null,
            timeline.Periods.Count > 0
                ? "The ground is grey where Helm was holding, and yellow where it was searching."
                : null,
            timeline.Marks.IsEmpty ? null : "An upright dotted line marks a change by the operator.",
        ];
        if (legend.Any(sentence => sentence is not null))
        {
            report.Prose(string.Join(' ', legend.OfType<string>()));
        }

        if (values.Failures > 0)
        {
            timeline.Plot(
                report,
                "failures",
                "Failures so far",
                "Failures",
                [Timeline.Curve("failures", values.FailuresSoFar)]
            );
        }
    }

    private static void AddNotes(Document report, JournalNote[] notes, JournalText text)
    {
        if (notes.Length > 0)
        {
            report.Heading("From the operator");
            report.Bullets(
                notes.Select(note =>
                    $"{(note.After == 0 ? "At the start" : $"After {text.When(note.After)}")}: {note.Text}"
                )
            );
        }
    }

    private static void AddAxes(Document report, JournalHistory history, Timeline timeline)
    {
        Optimizer last = history.State.Optimizer;
        ImmutableArray<double>[] points = [last.Goal.Start, last.Position.Last, last.HasBest ? last.Best.Point : []];
        ImmutableArray<TableCell> Row((int Index, Bound Bound) axis) =>
            [
                last.Goal.NameOf(axis.Index),
                Kind(axis.Bound),
                Text.Of(axis.Bound.Lower),
                Text.Of(axis.Bound.Upper),
                double.IsFinite(axis.Bound.MaxStep) ? $"{axis.Bound.MaxStep:G6}" : Readable.Absent,
                .. points.Select(point =>
                    point.IsEmpty ? Readable.Absent : JournalText.Setting(axis.Bound, point[axis.Index])
                ),
            ];
        report.Heading("Axes");
        report.Add(
            Table.Of(
                ["Axis", "Scale", "Lower", "Upper", "Max step", "Start", "Last point", "Best now"],
                last.Bounds.Index(),
                Row,
                2
            )
        );
        foreach (
            (int j, ThinnedSeries setting, ThinnedSeries best) in history.Axes.Where(axis =>
                !last.Bounds[axis.Index].IsFixed
            )
        )
        {
            string name = last.Goal.NameOf(j);
            Curve[] curves =
            [
                Timeline.Dots("setting", setting),
                Timeline.Curve("best now", best) with
                {
                    Dots = last.Bounds[j].Wraps,
                },
                Timeline.Dots("read-back", history.Named.GetValueOrDefault(name)?.Readings ?? new()),
            ];
            double logFrom = last.Bounds[j].IsLogarithmic ? 10 : double.PositiveInfinity;
            timeline.Plot(report, $"position-{Text.Of(j + 1)}", $"Position: {name}", name, curves, logFrom);
        }

        if (last.Bounds.Count(bound => !bound.IsFixed) > history.Axes.Length)
        {
            report.Prose(
                $"Only the first {Text.Of(history.Axes.Length)} axes are plotted. `dynopt replay . --trace FILE.csv` writes them all."
            );
        }
    }

    private static string Kind(Bound bound) =>
        bound switch
        {
            { IsFixed: true } => "fixed",
            { IsWhole: true, IsLogarithmic: true } => "whole, logarithmic",
            { IsWhole: true } => "whole",
            { IsLogarithmic: true } => "logarithmic",
            _ => "linear",
        } + (bound.Wraps ? ", wraps" : "");
}
