using Dynopt.Benchmarks;
using Dynopt.Numerics;
using Dynopt.Shell.Reports;

namespace Dynopt.Properties.Benchmarks;

/// <summary>What takes MPB beyond cones that move evenly on a fixed clock.</summary>
public class MpbOptionTests
{
    private static readonly Benchmark Plain = Catalog.Benchmark("mpb");
    private static readonly Benchmark Irregular = Plain.With("change_every", 50).With("change_spread", 0.6);

    // At a distance of 3 from a peak of height 50 and width 4.5.
    [Theory]
    [InlineData("cone", 36.5)]
    [InlineData("function1", 1.2048192771)]
    [InlineData("gaussian", 47.2319175)]
    [InlineData("parabola", 45.44375)]
    [InlineData("root", 26.7620999228)]
    [InlineData("terraces", 37)]
    [InlineData("ripples", 32.5305368693)]
    public void Each_shape_follows_its_formula(string shape, double expected)
    {
        var lone = Plain.With("peaks", 1).With("dimensions", 1).With("start_width", 4.5).With("shape", shape);
        var landscape = (MpbLandscape)lone.Start(0, 1).Landscape;
        double centre = landscape.Peaks[0].Centre[0];
        Assert.Equal(expected, landscape.Value([centre + 3]), 1e-4);
        Assert.Equal((50, 50), (landscape.Value([centre]), landscape.Optimum));
        Assert.InRange(landscape.Value([1e9]), double.MinValue, 1e-9);
    }

    [Fact]
    public void The_warp_raises_values_and_the_optimum_to_its_power()
    {
        var (plain, warped) = (
            Plain.Start(0, 1).Landscapes().Last(),
            Plain.With("warp", 3).Start(0, 1).Landscapes().Last()
        );
        Assert.Equal(50 * Math.Pow(plain.Optimum / 50, 3), warped.Optimum, 1e-9);
        Assert.All(
            [
                [.. ((MpbLandscape)plain).Peaks[0].Centre],
                new double[5],
            ],
            point => Assert.Equal(50 * Math.Pow(plain.Value(point) / 50, 3), warped.Value(point), 1e-6)
        );
    }

    [Fact]
    public void Uneven_shifts_fill_their_range()
    {
        var roomy = Plain.With("upper", 1e6).With("shift", 2).With("shift_spread", 0.5);
        MpbLandscape[] history = [.. roomy.Start(0, 1).Landscapes().Cast<MpbLandscape>()];
        double[] lengths =
        [
            .. history
                .Zip(history.Skip(1), (before, after) => before.Peaks.Zip(after.Peaks))
                .SelectMany(moves => moves)
                .Select(move => Geometry.Distance(move.First.Centre.AsSpan(), move.Second.Centre.AsSpan())),
        ];
        Assert.Equal(1.01, lengths.Min(), 0.01);
        Assert.Equal(2.99, lengths.Max(), 0.01);
    }

    [Fact]
    public void Irregular_environments_stay_in_range_and_end_with_the_budget() =>
        Seeded.ForAll(
            from period in Seeded.Whole(1, 60)
            from environments in Seeded.Whole(1, 30)
            from spread in Seeded.Elements(0.1, 0.5, 1)
            from seed in Seeded.Seeds
            select (period, environments, spread, seed),
            run =>
            {
                var start = Plain
                    .With("change_every", run.period)
                    .With("environments", run.environments)
                    .With("change_spread", run.spread)
                    .Start(run.seed, 1);
                int[] lengths = [.. start.EnvironmentIndices().CountBy(index => index).Select(pair => pair.Value)];
                Assert.Equal((run.environments, run.period * run.environments), (lengths.Length, lengths.Sum()));
                Assert.All(lengths, length => Assert.Equal(run.period, length, run.spread * run.period + 0.5));
            }
        );

    [Fact]
    public void Irregular_changes_come_at_all_lengths_are_announced_and_leave_the_landscapes_alone()
    {
        var start = Irregular.With("environments", 1000).With("changes", "informed").Start(0, 1);
        StepContext step = new(default, start.Open());
        long[] announced =
        [
            .. Enumerable
                .Range(1, 50_000)
                .Where(_ => double.IsFinite(step.Evaluate(new double[5])) && step.TakeAnnouncement()),
        ];
        Assert.Equal(start.EnvironmentEnds().SkipLast(1), announced);
        Assert.Equal(
            Enumerable.Range(20, 61),
            announced.Zip(announced.Skip(1), (a, b) => (int)(b - a)).Distinct().Order()
        );
        Assert.Equal(Plain.Start(0, 1).Landscapes().Last().Optimum, start.Landscapes().ElementAt(99).Optimum);
    }

    [Fact]
    public void The_recovery_curve_counts_from_each_irregular_change()
    {
        var (algorithm, benchmark) = (Catalog.Algorithm("pso"), Irregular.With("environments", 8));
        var start = benchmark.Start(0, 1);
        double[][] losses =
        [
            .. Run.Steps(algorithm, benchmark, 0, 1)
                .SelectMany(step => step.Evaluations)
                .Zip(start.EnvironmentIndices())
                .GroupBy(pair => pair.Second, pair => pair.First.Value)
                .Zip(start.Landscapes(), (values, landscape) =>
                    values.Select(value => landscape.Optimum - value).ToArray()
                ),
        ];
        CurveRecorder recorder = new(benchmark.Schedule);
        Run.Execute(algorithm, benchmark, 0, 1, recorder, null);
        Assert.All(recorder.ToCurves().Recovery, (mean, n) =>
            Assert.Equal(losses.Skip(1).Average(e => e.Take((int)Curves.Delays(50)[n]).Min()), mean, 1e-3)
        );
    }

    [Fact]
    public void An_animation_changes_its_scene_with_each_irregular_change()
    {
        var benchmark = Irregular.With("dimensions", 2).With("environments", 3);
        string svg = Animation.Draw(Catalog.Algorithm("pso"), benchmark, 0, 1);
        Assert.All(benchmark.Start(0, 1).EnvironmentEnds(), (end, n) =>
            Assert.Contains($"Environment {n + 1}, evaluation {end}<", svg)
        );
    }

    [Theory]
    [InlineData("changes", "informed")]
    [InlineData("drift", "true")]
    public void The_invariants_hold_under_irregular_changes(string name, string value) =>
        Assert.Empty(
            Invariants.Check(Catalog.Algorithm("hmso"), Irregular.With("environments", 8).With(name, value), 0)
        );
}
