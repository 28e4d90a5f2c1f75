using Dynopt.Operators;

namespace Dynopt.Properties.Algorithms;

/// <summary>What the papers' swarms share.</summary>
public class SwarmRules
{
    [Theory]
    [InlineData(2)]
    [InlineData(200)]
    public void Each_restarted_particle_has_the_value_of_its_own_new_place(int dimensions)
    {
        var terrain = Terrain.Slope(dimensions);
        var swarm = terrain.SwarmAt([.. Enumerable.Repeat(Terrain.Filled(dimensions, 50), 3)]).Draft();
        swarm.Scatter([2, 0], 1, terrain.Context());
        double[][] places = swarm.Seal().Places();
        Assert.Equal([places[2], places[0]], terrain.Points);
        Assert.Equal(places.Select(x => x[0]), swarm.MemoryValues.ToArray());
    }

    [Theory]
    [InlineData(49, 50)]
    [InlineData(51, 51)]
    public void A_swarm_takes_an_offered_point_only_if_it_is_better(double offered, double best) =>
        Assert.Equal([best, 0], Terrain.Slope().SwarmAt([50, 0]).Offered([offered, 0], offered).Best());

    [Fact]
    public void A_blank_swarm_takes_any_value() =>
        Assert.Equal(-5, SwarmDraft.Blank(1, 2).Seal().Offered([1, 1], -5).AttractorValue);

    [Theory]
    [InlineData(60, 10, 20)]
    [InlineData(10, 60, 20)]
    [InlineData(10, 20, 60)]
    public void The_leader_is_the_best_of_the_parent_and_its_children(double parent, double first, double second)
    {
        Swarm At(double x) => Terrain.Slope().SwarmAt([x, 0]);
        Family<int> family = new(At(parent), [new(At(first), 0), new(At(second), 0)], default);
        Assert.Equal(60, family.Leader().AttractorValue);
    }
}
