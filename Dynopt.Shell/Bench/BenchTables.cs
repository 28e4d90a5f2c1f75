using Dynopt.Shell.Reports;

namespace Dynopt.Shell.Bench;

/// <summary>
/// The tables of <c>dynopt bench</c>. Each adds its trials now, and returns what makes it once they are measured.
/// </summary>
internal sealed class BenchTables(TrialSet trials)
{
    private static readonly Benchmark Mpb = Catalog.Benchmark("mpb");
    private static readonly Benchmark Gmpb = Catalog.Benchmark("cec2025-f2");
    private static readonly Algorithm Hmso = Catalog.Algorithm("hmso");
    private static readonly Algorithm Mqso = Catalog.Algorithm("mqso");

    private readonly List<Target> _targets = [];

    private sealed record Costs(string Name, Trial Mpb, Trial Gmpb, Trial? AskTell);

    private sealed record Size(int Peaks, int Dimensions, Trial Mpb, Trial PlainMpb, Trial Gmpb, Trial PlainGmpb);

    /// <summary>The time of one trial over that of another, and what it should be.</summary>
    private sealed record Target(string Name, Trial Time, Trial Over, string Goal);

    public Func<Table> PerAlgorithm(IEnumerable<Algorithm> algorithms)
    {
        Trial hmso = trials.BriefRun(Hmso, Mpb);
        Costs plain = new("plain formula alone", trials.Plain(Hmso, Mpb), trials.Plain(Mqso, Gmpb), null);
        Costs[] rows =
        [
            plain,
            .. algorithms.Select(a => new Costs(
                a.Id,
                a == Hmso ? hmso : trials.BriefRun(a, Mpb),
                trials.BriefRun(a, Gmpb),
                trials.AskTell(a, Mpb)
            )),
        ];
        ImmutableArray<TableCell> Row(Costs costs) =>
            [
                costs.Name,
                Whole(costs.Mpb.Nanoseconds),
                Whole(costs.Mpb.Bytes),
                Ratio(costs.Mpb, hmso, 1),
                Whole(costs.Gmpb.Nanoseconds),
                Whole(costs.Gmpb.Bytes),
                Ratio(plain.Gmpb, costs.Gmpb, 1),
                costs.AskTell is { } askTell ? Readable.Fixed(askTell.Nanoseconds / 1000, 1) : "",
            ];
        return () =>
            Table.Of(
                [
                    "Algorithm",
                    "MPB ns",
                    "MPB bytes",
                    "MPB over hmso",
                    "GMPB ns",
                    "GMPB bytes",
                    "GMPB rate over plain",
                    "Ask/tell µs",
                ],
                rows,
                Row
            );
    }

    public Func<Table> Sizes()
    {
        (Size manyPeaks, Size manyAxes) = (Sized(1000, 5), Sized(10, 50));
        Size[] rows = [Sized(10, 5), Sized(100, 5), manyPeaks, manyAxes];
        _targets.Add(
            new("50 dimensions: hmso's time over plain MPB's", manyAxes.Mpb, manyAxes.PlainMpb, "at most 1.45")
        );
        _targets.Add(
            new("1,000 peaks: mqso's rate over plain GMPB's", manyPeaks.PlainGmpb, manyPeaks.Gmpb, "at least 137")
        );
        return () =>
            Table.Of(
                ["Peaks", "Dimensions", "hmso on MPB ns", "Plain MPB ns", "mqso on GMPB ns", "Plain GMPB ns"],
                rows,
                row =>
                    [
                        Text.Of(row.Peaks),
                        Text.Of(row.Dimensions),
                        Whole(row.Mpb.Nanoseconds),
                        Whole(row.PlainMpb.Nanoseconds),
                        Whole(row.Gmpb.Nanoseconds),
                        Whole(row.PlainGmpb.Nanoseconds),
                    ],
                labelColumns: 0
            );
    }

    public Func<Table> Threads()
    {
        int[] counts = [.. ((int[])[1, 2, Environment.ProcessorCount]).Distinct()];
        List<(string Id, int Count, Trial Trial, Trial Alone)> rows = [];
        foreach (Algorithm algorithm in (Algorithm[])[Hmso, Catalog.DefaultAlgorithm])
        {
            Trial[] timed = [.. counts.Select(count => trials.Runs(algorithm, Mpb.With("environments", 200), count))];
            rows.AddRange(counts.Zip(timed, (count, trial) => (algorithm.Id, count, trial, timed[0])));
            _targets.Add(new($"Two threads: {algorithm.Id}'s rate over one's", timed[0], timed[1], "at least 1.85"));
        }

        return () =>
            Table.Of(["Algorithm", "Threads", "MPB ns", "Speed-up", "Paused for garbage %"], rows, row =>
                [
                    row.Id,
                    Text.Of(row.Count),
                    Whole(row.Trial.Nanoseconds),
                    Ratio(row.Alone, row.Trial, 2),
                    Readable.Fixed(100 * row.Trial.PausedFraction, 1),
                ]
            );
    }

    public Func<Table> Lengths()
    {
        (Benchmark Length, Trial Trial)[] rows =
        [
            .. ((Benchmark[])[Mpb, Mpb.With("environments", 1000)]).Select(length =>
                (length, trials.Runs(Hmso, length))
            ),
        ];
        return () =>
            Table.Of(
                ["Evaluations", "hmso on MPB ms", "Live KB at the end"],
                rows,
                row =>
                    [
                        Text.Of(row.Length.Schedule.Budget),
                        Whole(row.Trial.Nanoseconds * row.Length.Schedule.Budget / 1e6),
                        Whole(TrialSet.LiveBytes(Hmso, row.Length) / 1024.0),
                    ],
                labelColumns: 0
            );
    }

    public Func<Table> External()
    {
        Trial trial = trials.Add(ExternalTrial.Work(Hmso, Mpb));
        return () =>
            new(
                ["Outside algorithm", "µs"],
                [
                    ["Dynopt's side, in batches of 50", Readable.Fixed(trial.Nanoseconds / 1000, 2)],
                ],
                1
            );
    }

    /// <summary>The targets of the other tables. They are ratios, which differ far less between machines than times do.</summary>
    public Table Targets() =>
        Table.Of(["Target", "Measured", "Goal"], _targets, target =>
            [target.Name, Ratio(target.Time, target.Over, 2), target.Goal]
        );

    private static string Whole(double number) => Readable.Fixed(number, 0);

    private static string Ratio(Trial time, Trial over, int decimals) =>
        Readable.Fixed(time.Nanoseconds / over.Nanoseconds, decimals);

    private Size Sized(int peaks, int dimensions)
    {
        (Trial Run, Trial Plain) Pair(Algorithm algorithm, Benchmark benchmark)
        {
            Benchmark sized = benchmark.With("peaks", peaks).With("dimensions", dimensions).With("environments", 10);
            return (trials.Runs(algorithm, sized), trials.Plain(algorithm, sized.With("change_every", 50)));
        }

        ((Trial mpb, Trial plainMpb), (Trial gmpb, Trial plainGmpb)) = (Pair(Hmso, Mpb), Pair(Mqso, Gmpb));
        return new(peaks, dimensions, mpb, plainMpb, gmpb, plainGmpb);
    }
}
