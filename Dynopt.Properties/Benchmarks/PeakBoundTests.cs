using System.Runtime.Intrinsics;
using Dynopt.Benchmarks;
using Dynopt.Numerics;
using Dynopt.Parameters;

namespace Dynopt.Properties.Benchmarks;

/// <summary>The bounds by which GMPB skips peaks hold over the whole range of its parameters.</summary>
public class PeakBoundTests
{
    private static FsCheck.Gen<(Benchmark Problem, int Seed)> Problems =>
        from dimensions in Seeded.Elements(1, 2, 5, 5, 9, 19)
        from peaks in Seeded.Elements(2, 10, 16, 17, 70, 530)
        from extreme in Seeded.Elements<(string, string)[]>(
            [],
            [],
            [("max_tau", "10"), ("max_width", "1e9")],
            [("min_tau", "0"), ("max_tau", "0")],
            [("min_eta", "900"), ("max_eta", "1000")],
            [("min_width", "0"), ("max_width", "1e-9")],
            [("min_height", "0"), ("max_height", "0")],
            [("max_height", "1e9"), ("min_height", "999999990")],
            [("lower", "999990"), ("upper", "1000000")],
            [("lower", "0"), ("upper", "1e-6")]
        )
        from seed in Seeded.Seeds
        select (Catalog.Benchmark("gmpb").With("dimensions", dimensions).With("peaks", peaks).With(extreme), seed);

    [Fact]
    public void No_peak_exceeds_its_bounds_so_skipping_never_changes_a_value() =>
        Seeded.ForAll(
            Problems,
            drawn =>
            {
                var landscape = (GmpbLandscape)drawn.Problem.Start(drawn.Seed, 1).Landscapes().ElementAt(1);
                var (rough, cones) = (
                    new RoughPeaks([.. landscape.Peaks.Take(8)]),
                    new CoveringCones(landscape.Peaks.AsSpan())
                );
                var alone = Alone(landscape, drawn.Problem);
                double[][] points = Points(landscape, drawn.Seed);
                double[] batched = new double[points.Length];
                landscape.TryValueTogether([.. points.SelectMany(x => x)], batched);
                foreach (var (x, value) in points.Zip(batched))
                {
                    double[] exact = [.. alone.Select(peak => peak.Value(x))];
                    var point = RoughPoint.Of(x, landscape.Box, new float[x.Length]);
                    var (fine, coarse) = (rough.Bounds(point), new Vector256<float>[(exact.Length + 7) / 8]);
                    cones.Fill(point, coarse);
                    Assert.Equal(exact.Max(), value);
                    Assert.True(exact.Take(8).Select((v, i) => fine[i] >= v).All(holds => holds));
                    Assert.True(exact.Select((v, i) => coarse[i / 8][i % 8] >= v).All(holds => holds));
                }
            },
            80
        );

    [Fact]
    public void The_rough_value_is_close()
    {
        var problem = Catalog.Benchmark("gmpb").With("peaks", 8);
        var landscape = (GmpbLandscape)problem.Start(1, 1).Landscape;
        double[] x = [1, -20, 30, 4, -45];
        var bounds = new RoughPeaks(landscape.Peaks.AsSpan()).Bounds(RoughPoint.Of(x, landscape.Box, new float[5]));
        Assert.All(Alone(landscape, problem), (peak, i) =>
            Assert.InRange((peak.Optimum - bounds[i]) / (peak.Optimum - peak.Value(x)), 0.94, 1)
        );
    }

    [Fact]
    public void The_rough_functions_keep_within_their_errors() =>
        Assert.All(Enumerable.Range(-20_000, 40_001).Select(n => n / 307f), x =>
        {
            float power = MathF.Pow(2, x);
            Assert.Equal(Math.Log2(power), RoughLanes.Log2(Vector256.Create(power))[0], RoughLanes.Log2Error);
            Assert.Equal(Math.Sin(Math.Tau * x), RoughLanes.SinOfTurns(Vector256.Create(x))[0], RoughLanes.SineError);
            Assert.InRange(RoughLanes.Exp2Below(Vector256.Create(x))[0] / power, 0.94, 1);
        });

    // A lone peak is always valued in full.
    private static GmpbLandscape[] Alone(GmpbLandscape landscape, Benchmark problem)
    {
        Gmpb rules = new(problem.Settings);
        return [.. landscape.Peaks.Select(peak => new GmpbLandscape(rules, [peak]))];
    }

    /// <summary>On top of a peak, at every distance within the box, and beyond the range of single precision.</summary>
    private static double[][] Points(GmpbLandscape landscape, int seed)
    {
        Draws draws = new(Rng.For(seed, 1, RngPurpose.Noise));
        double[] spreads =
        [
            0,
            1e-12,
            1e-8,
            1e-5,
            1e-3,
            1e3,
            1e10,
            1e20,
            1e50,
            .. Enumerable.Range(1, 20).Select(n => n / 40.0),
        ];
        return
        [
            .. spreads.Select(spread =>
                landscape
                    .Peaks[draws.Index(landscape.Peaks.Length)]
                    .Centre.Select(x => x + spread * landscape.Box.Width * draws.Normal())
                    .ToArray()
            ),
        ];
    }
}
