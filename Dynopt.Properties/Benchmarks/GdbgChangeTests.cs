using Dynopt.Benchmarks;
using Dynopt.Numerics;

namespace Dynopt.Properties.Benchmarks;

/// <summary>Each of GDBG's change types against its rule. In two dimensions a centre's turn can be read off.</summary>
public class GdbgChangeTests
{
    private const int Peaks = 50;

    [Theory]
    [InlineData("t1", 0, 0.04)]
    [InlineData("t2", 0.04, 0.1)]
    public void Steps_fill_their_share_of_the_range(string type, double least, double most)
    {
        var moves = Moves(History(type, 2));
        double[][] shares =
        [
            [.. moves.Select(move => (move.After.Height - move.Before.Height) / (5 * 90))],
            [.. moves.Select(move => (move.After.Width - move.Before.Width) / (0.5 * 9))],
            [.. moves.Where(IsUnclipped).Select(move => Turn(move) / Math.Tau)],
        ];
        Assert.All(shares, steps =>
        {
            Assert.Equal(least, steps.Where(step => step != 0).Min(Math.Abs), 0.001);
            Assert.Equal(most, steps.Max(), 0.002);
            Assert.Equal(-most, steps.Min(), 0.002);
        });
    }

    [Fact]
    public void Random_steps_are_normal_with_their_severities()
    {
        var moves = Moves(History("t3", 2));
        Assert.Equal(5, Deviation(moves.Select(move => move.After.Height - move.Before.Height)), 0.3);
        Assert.Equal(0.5, Deviation(moves.Select(move => move.After.Width - move.Before.Width)), 0.03);
        Assert.Equal(1, Deviation(moves.Where(IsUnclipped).Select(Turn)), 0.05);
    }

    [Theory]
    [InlineData("t1")]
    [InlineData("t2")]
    [InlineData("t3")]
    [InlineData("t6")]
    public void A_step_that_would_leave_the_range_is_dropped_and_centres_turn_about_the_origin(string type)
    {
        var history = History(type, 5);
        Assert.All(history[0], peak => Assert.Equal((50, 5), (peak.Height, peak.Width)));
        Assert.All(history.SelectMany(peaks => peaks), peak =>
            Assert.True(
                peak.Height is >= 10 and <= 100
                    && peak.Width is >= 1 and <= 10
                    && peak.Centre.All(x => Math.Abs(x) <= 5)
            )
        );
        Assert.True(type == "t6" || Moves(history).Any(move => move.After.Height == move.Before.Height));
        Assert.All(Moves(history[..13]).Where(IsUnclipped), move =>
        {
            Assert.Equal(Length(move.Before), Length(move.After), 1e-12);
            Assert.Single(move.Before.Centre.Intersect(move.After.Centre));
        });
    }

    [Fact]
    public void Chaotic_changes_follow_the_logistic_map()
    {
        static void AssertMapped(double before, double after, double low, double length) =>
            Assert.Equal(3.67 * (before - low) / length * (1 - (before - low) / length), (after - low) / length, 1e-12);

        var history = History("t4", 3);
        Assert.Equal(Peaks, history[0].DistinctBy(peak => peak.Height).Count());
        Assert.All(Moves(history), move =>
        {
            AssertMapped(move.Before.Height, move.After.Height, 10, 90);
            AssertMapped(move.Before.Width, move.After.Width, 1, 9);
            Assert.All(move.Before.Centre, (x, j) => AssertMapped(x, move.After.Centre[j], -5, 10));
        });
    }

    [Fact]
    public void Recurrent_changes_follow_their_waves()
    {
        foreach (var (t, i, move) in Recurrences(History("t5", 2)))
        {
            Assert.Equal(10 + 90 * Wave(t, i), move.After.Height, 1e-9);
            Assert.Equal(1 + 9 * Wave(t, i), move.After.Width, 1e-9);
            Assert.True(!IsUnclipped(move) || Math.Abs(Math.Abs(Turn(move)) - Math.PI / 6 * Wave(t, 0)) < 1e-9);
        }
    }

    [Fact]
    public void Recurrent_centres_repeat_every_twelve_changes()
    {
        double[][] places =
        [
            .. History("t5", 10).Skip(1).Select(peaks => peaks.SelectMany(peak => peak.Centre).ToArray()),
        ];
        Assert.Equal(places[..^12], places[12..]);
        Assert.NotEqual(places[0], places[6]);
    }

    [Fact]
    public void Noise_is_added_to_the_waves_and_to_one_common_angle()
    {
        var all = Recurrences(History("t6", 2)).ToArray();
        var midway = all.Where(r => Wave(r.T, r.I) is > 0.3 and < 0.7).ToArray();
        Assert.Equal(0.8, Deviation(midway.Select(r => r.Move.After.Height - 10 - 90 * Wave(r.T, r.I))), 0.06);
        Assert.Equal(0.8, Deviation(midway.Select(r => r.Move.After.Width - 1 - 9 * Wave(r.T, r.I))), 0.06);
        double[][] turns =
        [
            .. all.Where(r => IsUnclipped(r.Move))
                .GroupBy(r => r.T, r => Math.Abs(Turn(r.Move)))
                .Select(g => g.ToArray()),
        ];
        Assert.All(turns, atOneChange => Assert.Equal(atOneChange.Min(), atOneChange.Max(), 1e-9));
        Assert.InRange(Deviation(turns.Select(atOneChange => atOneChange[0])), 0.65, 1.1);
    }

    private static ImmutableArray<GdbgComponent>[] History(string type, int dimensions) =>
        [
            .. Catalog
                .Benchmark("gdbg-f1")
                .With("peaks", Peaks)
                .With("dimensions", dimensions)
                .With("change_type", type)
                .Start(1, 1)
                .Landscapes()
                .Select(landscape => ((GdbgLandscape)landscape).Components),
        ];

    private static Move[] Moves(ImmutableArray<GdbgComponent>[] history) =>
        [.. history.Zip(history.Skip(1)).SelectMany(pair => pair.First.Zip(pair.Second, (a, b) => new Move(a, b)))];

    /// <summary>The move of component i at change t, which starts from the first centre in each period.</summary>
    private static IEnumerable<(int T, int I, Move Move)> Recurrences(ImmutableArray<GdbgComponent>[] history) =>
        from t in Enumerable.Range(0, history.Length - 1)
        from i in Enumerable.Range(0, Peaks)
        select (t, i, new Move(history[t % 12 == 0 ? 0 : t][i], history[t + 1][i]));

    private static double Wave(int t, int i) => (1 + Math.Sin(Math.Tau * (t / 12.0 + (double)i / Peaks))) / 2;

    private static bool IsUnclipped(Move move) => move.After.Centre.All(x => Math.Abs(x) < 5);

    private static double Length(GdbgComponent peak) =>
        Math.Sqrt(Geometry.Dot(peak.Centre.AsSpan(), peak.Centre.AsSpan()));

    private static double Turn(Move move) =>
        Math.IEEERemainder(
            Math.Atan2(move.After.Centre[1], move.After.Centre[0])
                - Math.Atan2(move.Before.Centre[1], move.Before.Centre[0]),
            Math.Tau
        );

    /// <summary>The root mean square of the steps that were not dropped.</summary>
    private static double Deviation(IEnumerable<double> steps) =>
        Math.Sqrt(steps.Where(step => step != 0).Average(step => step * step));

    private sealed record Move(GdbgComponent Before, GdbgComponent After);
}
