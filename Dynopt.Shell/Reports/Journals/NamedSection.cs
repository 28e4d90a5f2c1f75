using Dynopt.Shell.Storage;

namespace Dynopt.Shell.Reports;

/// <summary>The numbers that came by name: limited outputs, conditions and others. Read-backs are shown with their axes.</summary>
internal static class NamedSection
{
    private const int MostPlots = 24;

    public static void Add(Document report, JournalHistory history, Timeline timeline)
    {
        Goal goal = history.State.Optimizer.Goal;
        string[] kinds = ["limited output", "condition", "other"];
        int Kind(NamedHistory number) =>
            number.WasLimited ? 0
            : goal.Conditions.Contains(number.Name) ? 1
            : 2;
        NamedHistory[] numbers =
        [
            .. history
                .Named.Values.ExceptBy(goal.Bounds.Select((_, j) => goal.NameOf(j)), number => number.Name)
                .Where(number => number.Readings.Count > 0)
                .OrderBy(Kind),
        ];
        if (numbers.Length == 0)
        {
            return;
        }

        ImmutableArray<TableCell> Row(NamedHistory number)
        {
            double[] values = [.. number.Readings.Points.Select(point => point.Y)];
            return
            [
                number.Name,
                kinds[Kind(number)],
                number.WasLimited ? Sentences.LimitOn(goal, number.Name) : Readable.Absent,
                number.WasLimited ? Text.Of(number.Breaches) : Readable.Absent,
                .. ((double[])[values.Min(), values.Max(), values[^1]]).Select(value =>
                    JournalText.Value(number.Readings, value)
                ),
            ];
        }

        report.Heading("Outputs and conditions");
        report.Add(
            Table.Of(
                ["Name", "Kind", "Limit now", "Breaches", "Lowest", "Highest", "Last"],
                numbers,
                Row,
                labelColumns: 3
            )
        );
        foreach ((int n, NamedHistory number) in numbers.Take(MostPlots).Index())
        {
            timeline.Plot(
                report,
                $"named-{Text.Of(n + 1)}",
                number.Name,
                number.Name,
                [
                    Timeline.Dots("reading", number.Readings),
                    Timeline.Curve("upper limit", number.Upper),
                    Timeline.Curve("lower limit", number.Lower),
                ]
            );
        }
    }
}
