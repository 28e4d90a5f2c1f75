using Dynopt.Numerics;
using Dynopt.Parameters;

namespace Dynopt.Properties.Algorithms;

/// <summary>On a user's bounds, a wall neither traps an algorithm nor keeps it off.</summary>
public class WallTests : OverAllAlgorithms
{
    private const int Seeds = 4;

    [Theory]
    [MemberData(nameof(TrackingIds))]
    public void An_optimum_just_inside_the_bounds_does_not_end_on_a_wall(string id) =>
        Assert.All(Ends(Catalog.Algorithm(id), [0.98, 0.02, 0.97]), end =>
        {
            Assert.DoesNotContain(end, x => x is 0 or 1);
            Assert.Equal([0.98, 0.02, 0.97], end, (a, b) => Math.Abs(a - b) < 0.015);
        });

    [Theory]
    [MemberData(nameof(TrackingIds))]
    public void An_optimum_on_a_wall_is_reached(string id) =>
        Assert.All(Ends(Catalog.Algorithm(id), [1.1, -0.1, 0.5]), end =>
            Assert.Equal([1, 0], end[..2], (a, b) => Math.Abs(a - b) < 0.005)
        );

    [Fact]
    public void The_released_revision_still_stops_at_walls() =>
        Assert.Contains(Ends(Catalog.Algorithm("olmpso").Revised(1), [0.98, 0.02, 0.97]), end =>
            end.Any(x => x is 0 or 1)
        );

    /// <summary>For each seed, the best of 5,000 points on −|x − top|² in the unit cube.</summary>
    private static IEnumerable<double[]> Ends(Algorithm algorithm, double[] top)
    {
        Bowl bowl = new([.. top.Select(x => 100 * x)]);
        var still = Benchmark.Define("bowl", 1, "", [], (_, _) => bowl).With("environments", 1);
        return Enumerable
            .Range(1, Seeds)
            .Select(run =>
                Run.Steps(algorithm, still.Start(0, run).Confined(), Rng.For(0, run, RngPurpose.Algorithm))
                    .SelectMany(step => step.Evaluations)
                    .MaxBy(sample => sample.Value)
                    .Point.Select(x => x / 100)
                    .ToArray()
            );
    }

    // A user's bounds reach the algorithm as this box.
    private sealed class Bowl(double[] top) : Landscape
    {
        public override Box Box => new(top.Length, 0, 100);

        public override double Optimum => 0;

        public override double Value(ReadOnlySpan<double> point) => -Geometry.SquaredDistance(point, top) / 1e4;

        public override Landscape Next(Draws draws) => this;
    }
}
