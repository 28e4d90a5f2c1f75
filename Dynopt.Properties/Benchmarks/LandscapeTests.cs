using Dynopt.Benchmarks;
using Dynopt.Numerics;
using Dynopt.Shell.Bench;

namespace Dynopt.Properties.Benchmarks;

public class LandscapeTests
{
    private static FsCheck.Gen<(Landscape[] Landscapes, double Shift, int Seed)> Histories(string id) =>
        from dimensions in Seeded.Whole(1, 19)
        from peaks in Seeded.Whole(1, 40)
        from shift in Seeded.Elements(0, 1, 5, 300)
        from lambda in Seeded.Elements(0, 0.5, 1)
        from seed in Seeded.Seeds
        let benchmark = Catalog
            .Benchmark(id)
            .With("dimensions", dimensions)
            .With("peaks", peaks)
            .With("shift", shift)
            .With("height_severity", 50)
        select (
            (id == "mpb" ? benchmark.With("lambda", lambda) : benchmark).Start(seed, 1).Landscapes().Take(6).ToArray(),
            (double)shift,
            seed
        );

    [Theory]
    [InlineData("mpb")]
    [InlineData("gmpb")]
    public void Peaks_stay_in_range_and_move_by_the_shift(string id) =>
        Seeded.ForAll(
            Histories(id),
            history =>
            {
                var box = history.Landscapes[0].Box;
                foreach (
                    var (before, after) in history
                        .Landscapes.Zip(history.Landscapes.Skip(1))
                        .SelectMany(pair => Peaks(pair.First).Zip(Peaks(pair.Second)))
                )
                {
                    Assert.InRange(after.Height, 30, 70);
                    Assert.All(after.Widths, width => Assert.InRange(width, 1, 12));
                    Assert.All(after.Centre, x => Assert.InRange(x, box.Lower, box.Upper));
                    bool clearOfWalls = before.Centre.All(x =>
                        x - history.Shift > box.Lower && x + history.Shift < box.Upper
                    );
                    Assert.InRange(
                        Geometry.Distance(before.Centre.AsSpan(), after.Centre.AsSpan()),
                        clearOfWalls ? history.Shift - 1e-9 : 0,
                        history.Shift + 1e-9
                    );
                }
            },
            40
        );

    [Theory]
    [InlineData("mpb")]
    [InlineData("gmpb")]
    public void Values_are_those_of_the_plain_formula_and_reach_the_optimum(string id) =>
        Seeded.ForAll(
            Histories(id),
            history =>
            {
                var landscape = history.Landscapes[^1];
                Assert.All(Points(landscape, history.Seed), x =>
                    Assert.Equal(PlainFormulas.Value(landscape, x), landscape.Value(x), 1e-8)
                );
                Assert.Equal(landscape.Optimum, Peaks(landscape).Max(peak => landscape.Value(peak.Centre.AsSpan())));
            },
            30
        );

    [Fact]
    public void Rotations_are_orthogonal_and_new_in_each_environment() =>
        Seeded.ForAll(
            Histories("gmpb"),
            history =>
            {
                var (first, last) = (
                    ((GmpbLandscape)history.Landscapes[0]).Peaks[0],
                    ((GmpbLandscape)history.Landscapes[^1]).Peaks[0]
                );
                double[][] columns = [.. last.Rotation.Chunk(last.Centre.Length)];
                Assert.All(columns, a =>
                    Assert.All(columns, b => Assert.Equal(a == b ? 1 : 0, Geometry.Dot(a, b), 1e-12))
                );
                Assert.Equal(columns.Length == 1, first.Rotation.SequenceEqual(last.Rotation));
            },
            30
        );

    [Fact]
    public void With_full_correlation_a_peak_bounces_between_the_walls()
    {
        var line = Catalog.Benchmark("mpb").With("dimensions", 1).With("peaks", 1).With("lambda", 1).With("shift", 10);
        double[] places =
        [
            .. line.Start(0, 1).Landscapes().Take(41).Select(landscape => Peaks(landscape)[0].Centre[0]),
        ];
        Assert.Equal(places[0], places[20], 1e-9);
        Assert.Equal(100 - places[0], places[10], 1e-9);
    }

    [Fact]
    public void The_number_of_peaks_varies_within_its_limits()
    {
        int[] counts =
        [
            .. Catalog
                .Benchmark("gmpb")
                .With("peaks_severity", 3)
                .With("environments", 300)
                .Start(0, 1)
                .Landscapes()
                .Select(l => Peaks(l).Length),
        ];
        Assert.Equal(Enumerable.Range(1, 10), counts.Distinct().Order());
        Assert.All(counts.Zip(counts.Skip(1)), pair => Assert.InRange(pair.Second - pair.First, -3, 3));
    }

    [Theory]
    [InlineData("mpb")]
    [InlineData("gmpb")]
    public void Drift_spreads_a_change_evenly(string id)
    {
        var drifting = Catalog.Benchmark(id).With("drift", "true").With("change_every", 100).With("environments", 3);
        var moments = Run.Steps(Catalog.Algorithm("vigil"), drifting, 0, 1)
            .Select(step => step.Objective)
            .SkipLast(1)
            .ToArray();
        Assert.All(
            moments.Zip(moments.Skip(1)).Where(pair => pair.First.Evaluations / 100 == pair.Second.Evaluations / 100),
            pair =>
                Assert.Equal(
                    (pair.Second.Evaluations - pair.First.Evaluations) / 100.0,
                    Peaks(pair.First.Landscape)
                        .Zip(Peaks(pair.Second.Landscape), (a, b) =>
                            Geometry.Distance(a.Centre.AsSpan(), b.Centre.AsSpan())
                        )
                        .Max(),
                    1e-9
                )
        );
    }

    private static (ImmutableArray<double> Centre, double Height, ImmutableArray<double> Widths)[] Peaks(
        Landscape landscape
    ) =>
        landscape is GmpbLandscape gmpb
            ? [.. gmpb.Peaks.Select(peak => (peak.Centre, peak.Height, peak.Widths))]
            :
            [
                .. ((MpbLandscape)landscape).Peaks.Select(peak =>
                    (peak.Centre, peak.Height, ImmutableArray.Create(peak.Width))
                ),
            ];

    /// <summary>Points at every distance from the peaks, from on top of one to far outside the box.</summary>
    private static double[][] Points(Landscape landscape, int seed)
    {
        Draws draws = new(Rng.For(seed, 1, RngPurpose.Noise));
        var peaks = Peaks(landscape);
        return
        [
            .. Enumerable
                .Range(0, 50)
                .Select(n =>
                    peaks[draws.Index(peaks.Length)]
                        .Centre.Select(x => x + n * n * n / 1000.0 * draws.Normal())
                        .ToArray()
                ),
        ];
    }
}
