using Dynopt.Algorithms.Baselines;
using Dynopt.Operators;

namespace Dynopt.Properties.Algorithms;

/// <summary>How the papers' baselines respond to a change.</summary>
public class BaselineRules
{
    [Theory]
    [InlineData("rpso", 20)]
    [InlineData("pso", 70)]
    public void At_a_change_rpso_resets_each_pbest_to_the_position_and_pso_evaluates_it_again(
        string id,
        double remembered
    )
    {
        var terrain = Terrain.Slope();
        Rpso.State state = new(terrain.SwarmAt([20, 0]).Remembering(0, [70, 0], 1000), default);
        var after = terrain.StepAfterChange(Catalog.Algorithm(id).With("size", 1).With("relocated", 0), state).Swarm;
        Assert.Equal([remembered, 0], Assert.Single(terrain.Points));
        Assert.Equal((remembered, remembered), (after.Memories()[0][0], after.AttractorValue));
    }

    [Fact]
    public void At_a_change_rpso_moves_half_of_its_particles_to_random_points()
    {
        var terrain = Terrain.Slope();
        Rpso.State state = new(terrain.SwarmAt([.. Enumerable.Repeat<double[]>([20, 0], 30)]), default);
        var after = terrain.StepAfterChange(Catalog.Algorithm("rpso"), state).Swarm;
        Assert.Equal(15, after.Places().Count(x => x[0] != 20));
        Assert.Equal(after.Places(), after.Memories());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void After_a_change_cellular_pso_searches_at_random_for_so_many_iterations(int iterations)
    {
        // Only PSO heeds the velocity, which carries the particle far beyond the search radius.
        var terrain = Terrain.Flat();
        var cellular = Catalog
            .Algorithm("cellular-pso")
            .Coasting()
            .With("size", 1)
            .With("search_iterations", iterations);
        CellularPso.State state = new(terrain.SwarmAt([55, 55]).Moving(10), Cells.None, default);
        state = terrain.StepAfterChange(cellular, state);
        for (int n = 0; n < iterations; n++)
        {
            Assert.InRange(Terrain.Distance(terrain.Points[0], [55, 55]), 1e-9, 1);
            state = terrain.Step(cellular, state, seed: n + 2);
        }

        Assert.InRange(terrain.Points[0][0], 64, 66);
    }
}
