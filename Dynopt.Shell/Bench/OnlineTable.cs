using Dynopt.Shell.Reports;

namespace Dynopt.Shell.Bench;

/// <summary>What a tick of Helm costs through ask and tell, and whether its state grows. A checkpoint holds all of that.</summary>
internal static class OnlineTable
{
    private const int Ticks = 1000;
    private const int LongRunFactor = 10;

    public static Func<Table> Of(TrialSet trials)
    {
        (int Axes, string Goal)[] sizes = [(4, "under 50"), (12, ""), (50, "under 1000")];
        (int Axes, string Goal, Trial Trial)[] rows =
        [
            .. sizes.Select(size => (size.Axes, size.Goal, trials.Add(() => Hold(size.Axes, Ticks).Evaluations))),
        ];
        return () =>
            new(
                [
                    "Helm's axes",
                    "µs a tick",
                    "Goal",
                    $"Checkpoint KB after {Text.Of(Ticks)} ticks",
                    $"after {Text.Of(LongRunFactor * Ticks)}",
                ],
                [
                    .. rows.Select(row =>
                        (ImmutableArray<TableCell>)
                            [
                                Text.Of(row.Axes),
                                Text.Of(Math.Round(row.Trial.Nanoseconds / 1000, 1)),
                                row.Goal,
                                Kilobytes(Hold(row.Axes, Ticks)),
                                Kilobytes(Hold(row.Axes, LongRunFactor * Ticks)),
                            ]
                    ),
                ],
                0
            );
    }

    private static string Kilobytes(Optimizer optimizer) => Text.Of(optimizer.Save().Length / 1000);

    /// <summary>A noisy bowl whose top swings, and which costs next to nothing.</summary>
    private static Optimizer Hold(int axes, int ticks)
    {
        Draws noise = new(Rng.For(0, 1, RngPurpose.Noise));
        int tick = 0;
        return Optimizer
            .Online(Direction.Minimize, Enumerable.Repeat(Bound.Linear(-1, 1), axes), new double[axes])
            .Run(
                point =>
                {
                    double top = 0.1 * PortableMath.Sin(tick++ / 500.0);
                    return point.Sum(x => (x - top) * (x - top)) + 0.01 * noise.Normal();
                },
                ticks
            );
    }
}
