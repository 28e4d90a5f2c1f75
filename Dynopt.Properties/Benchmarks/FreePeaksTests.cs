using Dynopt.Benchmarks;
using Dynopt.Numerics;

namespace Dynopt.Properties.Benchmarks;

public class FreePeaksTests
{
    private static readonly Benchmark Plain = Catalog.Benchmark("free-peaks");

    [Fact]
    public void Cuts_take_the_axes_in_turn_and_volumes_follow_the_weights()
    {
        CellPartition cells = new(new(2, -100, 100), [1, 1, 3]);
        Assert.Equal<Interval>([new(-100, -60), new(-100, 100)], cells[0]);
        Assert.Equal<Interval>([new(-60, 100), new(-100, -50)], cells[1]);
        Assert.Equal<Interval>([new(-60, 100), new(-50, 100)], cells[2]);
        Assert.Equal((0, 1, 2), (cells.CellOf([-61, 0]), cells.CellOf([-59, -51]), cells.CellOf([500, 500])));
    }

    // For h = 50, d = 4, r = 10 and four dimensions, and then beyond r.
    [Theory]
    [InlineData(1, 4, 46)]
    [InlineData(2, 4, 0.9157819444)]
    [InlineData(3, 4, 35.8578643763)]
    [InlineData(4, 4, 10)]
    [InlineData(5, 4, 49.68)]
    [InlineData(6, 4, 34.0811713214)]
    [InlineData(7, 4, 15.4508497187)]
    [InlineData(8, 4, -37.8115294937)]
    [InlineData(7, 12, -52)]
    [InlineData(8, 12, -92.4534033733)]
    public void Each_shape_follows_its_formula(int shape, double distance, double expected)
    {
        FreePeak peak = new([0, 80, -30, 0], 50, shape, 0, []);
        Assert.Equal(expected, peak.Raw(distance, peak.Radius), 1e-8);
    }

    [Fact]
    public void A_peak_has_its_height_at_its_top_and_zero_at_the_farthest_corner_of_its_cell() =>
        Seeded.ForAll(
            from peaks in Seeded.Whole(1, 30)
            from dimensions in Seeded.Whole(1, 6)
            from seed in Seeded.Seeds
            select (peaks, dimensions, seed),
            problem =>
            {
                var benchmark = Plain.With("peaks", problem.peaks).With("dimensions", problem.dimensions);
                var landscape = History(benchmark.With("volume_spread", 0.9), problem.seed)[9];
                Assert.Equal(landscape.Peaks.Max(peak => peak.Height), landscape.Optimum);
                Assert.All(landscape.Peaks, (peak, i) =>
                {
                    var cell = landscape.Cells[i];
                    double[] corner =
                    [
                        .. peak.Position.Zip(cell, (x, side) => x > 0 ? side.Lower + 1e-10 : side.Upper - 1e-10),
                    ];
                    Assert.InRange(landscape.Value(peak.CentreIn(cell).AsSpan()), peak.Height - 1e-4, peak.Height);
                    Assert.Equal(0, landscape.Value(corner), 1e-5);
                    Assert.True(double.IsFinite(landscape.Value([.. corner.Select(x => 1e12 * x)])));
                });
            },
            30
        );

    [Fact]
    public void Peaks_start_in_the_middle_half_and_each_change_moves_reshapes_and_resizes_them()
    {
        var history = History(Plain.With("height_severity", 100));
        var moves = history.Zip(history.Skip(1)).SelectMany(pair => pair.First.Peaks.Zip(pair.Second.Peaks)).ToArray();
        Assert.InRange(history[0].Peaks.SelectMany(peak => peak.Position).Max(Math.Abs), 40, 50);
        Assert.All(moves, move =>
            Assert.Equal(
                2 * Math.Sqrt(5),
                Geometry.Distance(move.First.Position.AsSpan(), move.Second.Position.AsSpan()),
                1e-9
            )
        );
        Assert.All(moves, move => Assert.InRange(move.Second.Height, 0, 100));
        Assert.InRange(moves.Count(move => move.First.Height != move.Second.Height), 45, 90);
        Assert.InRange(moves.Count(move => move.First.Shape != move.Second.Shape), 65, 89);
        Assert.Equal(Enumerable.Range(1, 8), moves.Select(move => move.Second.Shape).Distinct().Order());
    }

    [Fact]
    public void With_full_correlation_and_one_shape_a_peak_keeps_both()
    {
        var history = History(Plain.With("lambda", 1).With("shape", 3));
        Assert.Equal(1, Geometry.Dot(history[0].Peaks[0].Heading.AsSpan(), history[9].Peaks[0].Heading.AsSpan()), 1e-9);
        Assert.All(history.SelectMany(landscape => landscape.Peaks), peak => Assert.Equal(3, peak.Shape));
    }

    [Theory]
    [InlineData(-150, -60)]
    [InlineData(150, 60)]
    [InlineData(99, 99)]
    public void A_peak_that_leaves_its_cell_is_brought_back(double x, double expected) =>
        Assert.Equal(expected, FreePeaks.Inside(x), 1e-9);

    [Theory]
    [InlineData("false")]
    [InlineData("true")]
    public void The_invariants_hold_on_it(string drift) =>
        Assert.Empty(
            Invariants.Check(
                Catalog.Algorithm("hmso"),
                Plain.With("change_every", 200).With("environments", 3).With("drift", drift),
                0
            )
        );

    private static FreePeaksLandscape[] History(Benchmark benchmark, int seed = 0) =>
        [.. benchmark.Start(seed, 1).Landscapes().Take(10).Cast<FreePeaksLandscape>()];
}
