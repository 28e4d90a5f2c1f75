using Dynopt.Algorithms.Rivals;
using Dynopt.Operators;

namespace Dynopt.Properties.Algorithms.Rivals;

/// <summary>The behaviours of the fish, and the rules of mNAFSA's swarms. On the slope, a point's value is its first coordinate.</summary>
public class MnafsaTests
{
    private const int D = 400;

    private static Algorithm Algorithm => Catalog.Algorithm("mnafsa");

    [Fact]
    public void A_preying_fish_tries_a_point_within_the_visual_range_and_moves_only_to_a_better_one()
    {
        var terrain = Terrain.Slope();
        var fish = terrain.SwarmAt([.. Enumerable.Repeat<double[]>([50, 50], D)]).Draft();
        FishSwarm.Prey(fish, 2, terrain.Context());
        terrain.Points.Select(x => x[1]).AssertUniform(48, 52);
        Assert.Equal(terrain.Points.Select(x => x[0] > 50 ? x : [50, 50]), fish.Seal().Places());
        Assert.Equal(terrain.Points.Max(x => x[0]), fish.AttractorValue);
    }

    [Fact]
    public void A_fish_follows_the_best_by_a_random_part_of_the_visual_range_on_each_axis()
    {
        var terrain = Terrain.Slope(D);
        var fish = terrain.SwarmAt(Terrain.Filled(D, 50), Terrain.Filled(D, 60)).Draft();
        FishSwarm.Follow(fish, 2 * Math.Sqrt(D), terrain.Context());
        Assert.Single(terrain.Points).AssertUniform(50, 52);
    }

    [Fact]
    public void Only_the_fish_that_are_worse_than_the_centre_move_toward_it()
    {
        var terrain = Terrain.Slope(1);
        var fish = terrain.SwarmAt([10], [50], [60]).Draft();
        FishSwarm.Gather(fish, 2, terrain.Context());
        Assert.Equal((2, 40), (terrain.Points.Count, terrain.Points[0][0]));
        Assert.InRange(fish.Values[0], 10.001, 12);
        Assert.Equal([50, 60], fish.Values[1..].ToArray());
    }

    [Fact]
    public void The_best_fish_goes_to_a_better_centre()
    {
        Terrain terrain = new(1, x => -Math.Abs(x[0] - 51));
        var fish = terrain.SwarmAt([40], [60]).Draft();
        FishSwarm.Gather(fish, 2, terrain.Context());
        Assert.Equal((50, 50), (fish.Position(1)[0], fish.Attractor[0]));
    }

    [Fact]
    public void The_visual_range_shrinks_by_up_to_a_quarter()
    {
        var terrain = Terrain.Flat();
        var state = State(At(terrain, 50) with { Visual = 4 });
        Enumerable
            .Range(0, D)
            .Select(seed => terrain.Step(Algorithm, state, seed).Groups[0].Visual)
            .AssertUniform(3, 4);
    }

    [Theory]
    [InlineData(8, 50, false)]
    [InlineData(9, 49.4, false)]
    [InlineData(9, 49.6, true)]
    public void A_new_swarm_starts_when_the_best_has_hardly_moved_in_ten_iterations(
        int earlier,
        double oldest,
        bool converges
    )
    {
        var terrain = Terrain.Flat();
        var group = At(terrain, 50) with
        {
            Converged = false,
            RecentBests = [oldest, .. Terrain.Filled(2 * earlier - 1, 50)],
        };
        var after = terrain.Step(Algorithm, State(group)).Groups;
        Assert.Equal((converges, converges ? 2 : 1), (after[0].Converged, after.Length));
    }

    [Theory]
    [InlineData(35, 50)]
    [InlineData(65, 65)]
    public void Of_the_newest_swarm_and_one_near_it_the_worse_starts_afresh(double newest, double kept)
    {
        var terrain = Terrain.Slope();
        var after = terrain.Step(Algorithm, State(At(terrain, 50), At(terrain, newest))).Groups;
        Assert.Equal(2, after.Length);
        Assert.Equal((kept, 25, false), (after[0].Fish.AttractorValue, after[1].Visual, after[1].Converged));
    }

    [Theory]
    [InlineData(0.39, true)]
    [InlineData(0.41, false)]
    public void A_narrow_swarm_sleeps_unless_it_is_the_best(double radius, bool sleeps)
    {
        var terrain = Terrain.Slope();
        var other = At(terrain, 10) with { Fish = terrain.SwarmAt([10, 50 - radius], [10, 50 + radius]) };
        var after = terrain.Step(Algorithm, State(other, At(terrain, 90))).Groups;
        Assert.Equal((sleeps, false), (after[0].Asleep, after[1].Asleep));
    }

    [Theory]
    [InlineData("converged", 7)]
    [InlineData("all", 1.2)]
    public void At_a_change_converged_swarms_wake_and_scatter_by_the_longest_move(string reset, double explorerVisual)
    {
        var terrain = Terrain.Flat();
        Mnafsa.Group Tracker(double x, double moved) =>
            At(terrain, x) with
            {
                Fish = terrain.SwarmAt([.. Enumerable.Repeat<double[]>([x, 50], D)]),
                Mark = [x - moved, 50],
                Asleep = true,
            };
        var state = State(Tracker(10, 2), Tracker(50, 3), At(terrain, 90) with { Converged = false, Visual = 7 });

        // The step ends after the first swarm's turn, so the other two are as the change left them.
        var after = terrain.StepAfterChange(Algorithm.With("visual_reset", reset), state).Groups;
        after[1].Fish.Places().Select(x => x[0]).AssertUniform(47, 53);
        Assert.Equal((false, 50), (after[1].Asleep, after[1].Mark[0]));
        Assert.Equal(1.2, after[1].Visual, 1e-9);
        Assert.Equal([90, 50], after[2].Fish.Places()[0]);
        Assert.Equal(explorerVisual, after[2].Visual, 1e-9);
    }

    /// <summary>A converged swarm of one fish, which cannot move.</summary>
    private static Mnafsa.Group At(Terrain terrain, double x) =>
        new(terrain.SwarmAt([x, 50]), Visual: 0, [], [], Converged: true, Asleep: false);

    private static Mnafsa.State State(params Mnafsa.Group[] groups) => new([.. groups], default);
}
