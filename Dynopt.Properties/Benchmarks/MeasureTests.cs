using Dynopt.Benchmarks;
using Dynopt.Numerics;
using Dynopt.Statistics;

namespace Dynopt.Properties.Benchmarks;

public class MeasureTests
{
    [Fact]
    public void The_measures_and_curves_follow_from_the_true_values() =>
        Seeded.ForAll(
            Scenario.Of("hmso").Where(s => !s.Benchmark.Schedule.Drift),
            scenario =>
            {
                var (algorithm, benchmark, seed) = scenario;
                Landscape[] landscapes = [.. benchmark.Start(seed, 1).Landscapes()];
                double[][] losses =
                [
                    .. Run.Steps(algorithm, benchmark, seed, 1)
                        .SelectMany(step => step.Evaluations)
                        .Chunk(benchmark.Schedule.Period)
                        .Select(
                            (samples, e) =>
                                samples
                                    .Select(s => landscapes[e].Optimum - landscapes[e].Value(s.Point.AsSpan()))
                                    .ToArray()
                        ),
                ];
                double[][] errors = [.. losses.Select(e => e.Running(double.MaxValue, Math.Min).ToArray())];

                CurveRecorder recorder = new(benchmark.Schedule);
                var end = Run.Execute(algorithm, benchmark, seed, 1, recorder, null);
                AssertClose(errors.SelectMany(e => e).Average(), end.OfflineError);
                AssertClose(losses.SelectMany(e => e).Average(), end.OnlineError);
                AssertClose(errors.Average(e => e[^1]), end.BestErrorBeforeChange);
                AssertClose(
                    errors.Select((e, n) => 1 - e[^1] / landscapes[n].Optimum).Average(),
                    end.RelativePerformance
                );

                var curves = recorder.ToCurves();
                long[] ends = [0, .. Curves.StretchEnds(benchmark.Schedule.Budget)];
                Assert.All(curves.Error, (mean, n) =>
                    AssertClose(errors.SelectMany(e => e).Take((int)ends[n]..(int)ends[n + 1]).Average(), mean)
                );
                Assert.All(curves.Recovery, (mean, n) =>
                    AssertClose(errors.Skip(1).Average(e => e[Curves.Delays(e.Length)[n] - 1]), mean)
                );
            },
            40
        );

    [Fact]
    public void Noise_has_its_deviation_and_leaves_the_landscapes_alone()
    {
        var quiet = Catalog.Benchmark("mpb").With("environments", 2);
        Landscape[] landscapes = [.. quiet.Start(3, 1).Landscapes()];
        var noise = Summary.Of([
            .. Run.Steps(Catalog.Algorithm("pso"), quiet.With("noise", 2), 3, 1)
                .SelectMany(step => step.Evaluations)
                .Select((sample, n) => sample.Value - landscapes[n / 5000].Value(sample.Point.AsSpan())),
        ]);
        Assert.Equal(0, noise.Mean, 0.07);
        Assert.Equal(4, noise.Variance.Value, 0.2);
    }

    [Fact]
    public void Under_drift_a_point_that_stays_put_falls_behind()
    {
        static ReadOnlySpan<double> Centre(Landscape landscape) => ((MpbLandscape)landscape).Peaks[0].Centre.AsSpan();
        var drifting = Catalog
            .Benchmark("mpb")
            .With("peaks", 1)
            .With("drift", "true")
            .With("change_every", 10)
            .With("environments", 1)
            .With("start_width", 4)
            .With("width_severity", 0)
            .Start(0, 1);
        var evaluator = drifting.Open();
        StepContext step = new(default, evaluator);
        step.Evaluate(Centre(drifting.Landscape));
        step.EvaluateAll(new double[45], new double[9]);
        double moved = Geometry.Distance(Centre(drifting.Epoch.Landscape), Centre(drifting.Epoch.Target));
        Assert.Equal(4 * 0.45 * moved, ((BenchmarkObjective)evaluator.Close()).OfflineError, 1e-9);
    }

    [Theory]
    [InlineData("informed", new[] { 7, 14 })]
    [InlineData("detected", new int[0])]
    public void Only_an_informed_algorithm_is_told_and_at_once(string changes, int[] expected)
    {
        var benchmark = Catalog
            .Benchmark("mpb")
            .With("change_every", 7)
            .With("environments", 3)
            .With("changes", changes);
        StepContext step = new(default, benchmark.Start(0, 1).Open());
        Assert.Equal(
            expected,
            Enumerable
                .Range(1, 21)
                .Where(_ => double.IsFinite(step.Evaluate(new double[5])) && step.TakeAnnouncement())
                .ToArray()
        );
    }

    private static void AssertClose(double expected, double actual) =>
        Assert.Equal(expected, actual, 1e-5 * (1 + Math.Abs(expected)));
}
