using Dynopt.Shell.Storage;

namespace Dynopt.Shell.Reports;

/// <summary>What Helm learned about the plant's delay, and when it was holding or searching and why.</summary>
internal static class StatusSection
{
    public static string Now(PlantStatus status) =>
        $"Helm is {Sentences.Activity(status)}. "
        + (
            status.SettlingTicks == 0
                ? "It takes the plant to answer without delay."
                : $"It takes the plant to have a dead time of {Readable.Count(status.DeadTime, "tick")}, "
                    + $"a lag of {Readable.Fixed(status.Lag, 1)} and a sensor lag of {Readable.Fixed(status.SensorLag, 1)}."
        );

    public static void Add(Document report, StatusHistory history, JournalText text, Timeline timeline)
    {
        if (history.Ticks.Count == 0)
        {
            return;
        }

        report.Heading("What Helm did");
        report.Add(
            Table.Of(
                ["Activity", "Why", "Ticks"],
                history.Ticks.OrderBy(total => total.Key.Activity),
                total => [Sentences.Word(total.Key.Activity), total.Key.Reason, Text.Of(total.Value)],
                labelColumns: 2
            )
        );
        if (history.Interruptions.Count > 0)
        {
            report.Prose(
                $"It was holding or searching in {Readable.Count(history.InterruptionCount, "period")}."
                    + (
                        history.InterruptionCount > history.Interruptions.Count
                            ? $" These are the last {JournalHistory.MostEvents}:"
                            : ""
                    )
            );
            report.Add(
                Table.Of(
                    ["From", "Activity", "Why", "Ticks"],
                    history.Interruptions,
                    period =>
                        [
                            text.When(period.From),
                            Sentences.Word(period.Activity),
                            period.Reason,
                            Text.Of(period.To - period.From + 1),
                        ],
                    labelColumns: 3
                )
            );
        }

        Curve[] delays =
        [
            Timeline.Curve("dead time", history.DeadTime),
            Timeline.Curve("lag", history.Lag),
            Timeline.Curve("sensor lag", history.SensorLag),
        ];
        if (delays.SelectMany(curve => curve.Points).Any(point => point.Y > 0))
        {
            report.Prose(
                "The dead time passes before a new setting begins to act. The lag is the time constant with which the plant then "
                    + "follows, and the sensor lag is that of the reading."
            );
            timeline.Plot(report, "delays", "The plant's delays, as Helm takes them to be", "Ticks", delays);
        }
    }
}
