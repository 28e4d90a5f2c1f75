using Dynopt.Operators;

namespace Dynopt.Properties.Algorithms;

/// <summary>The three local searches of sharifi2015, §3.1.5. The lines are those of Algorithm 5.</summary>
public class LocalSearchRules
{
    private static LocalSearch Search => new(Catalog.Algorithm("pso-nds").Settings);

    [Fact]
    public void Line_4_chooses_each_direction_at_random()
    {
        var headings = Search.Create(new double[400], 0, 0.2, Terrain.Flat().Context().Random).Headings;
        Assert.Equal<sbyte>([-1, 1], headings.Distinct().Order());
        Assert.InRange(headings.Count(heading => heading == 1), 160, 240);
    }

    [Fact]
    public void Lines_9_to_22_try_each_axis_ahead_and_then_back_and_keep_what_is_better()
    {
        Terrain terrain = new(3, x => x[0] - x[1]);
        var agent = Search.Improve(
            terrain.AgentAt([50, 50, 50], stride: 1),
            SearchKind.NaiveDirected,
            terrain.Context()
        );
        Assert.Equal(
            [
                [51, 50, 50],
                [51, 51, 50],
                [51, 49, 50],
                [51, 49, 51],
                [51, 49, 49],
            ],
            terrain.Points
        );
        Assert.Equal((2, 1), (agent.Value, agent.Stride));

        // The next sweep goes the way that worked, and leaves out the axis that failed.
        agent = Search.Improve(agent, SearchKind.NaiveDirected, terrain.Context());
        Assert.Equal(
            [
                [52, 49, 50],
                [52, 48, 50],
            ],
            terrain.Points
        );
        Assert.Equal([52, 48, 50], agent.Position.ToArray());
    }

    [Fact]
    public void Lines_23_to_26_shrink_the_step_once_every_axis_has_failed_and_try_them_all_again()
    {
        var terrain = Terrain.Flat();
        var agent = terrain.AgentAt([50, 50], stride: 5) with { Headings = [2, 1] };
        agent = Search.Improve(agent, SearchKind.NaiveDirected, terrain.Context());
        Assert.Equal(
            [
                [50, 55],
                [50, 45],
            ],
            terrain.Points
        );
        Search.Improve(agent, SearchKind.NaiveDirected, terrain.Context());
        Assert.Equal(
            [
                [51, 50],
                [49, 50],
                [50, 49],
                [50, 51],
            ],
            terrain.Points
        );
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(1, 0)]
    [InlineData(0, 1)]
    public void The_step_keeps_its_length_while_any_axis_gains(double first, double second)
    {
        Terrain terrain = new(2, x => first * x[0] + second * x[1]);
        var agent = terrain.AgentAt([50, 50], stride: 5);
        Assert.Equal(5, Search.Improve(agent, SearchKind.NaiveDirected, terrain.Context()).Stride);
    }

    [Theory]
    [InlineData(true, 1, 1.5)]
    [InlineData(true, 0, 0.9036)]
    [InlineData(false, 1, 1)]
    [InlineData(false, 0, 1)]
    public void A_Gaussian_trial_is_kept_if_better_and_only_the_evolution_strategy_adapts_by_the_one_fifth_rule(
        bool adapts,
        double found,
        double factor
    )
    {
        Terrain terrain = new(400, _ => found);
        var before = terrain.AgentAt(Terrain.Filled(400, 50), sigma: 2) with { Value = 0 };
        var after = new LocalSearch(Catalog.Algorithm("pso-rw").With("walk", "gaussian").Settings).Improve(
            before,
            adapts ? SearchKind.EvolutionStrategy : SearchKind.RandomWalk,
            terrain.Context()
        );
        Assert.Single(terrain.Points).AssertNormal(50, 2);
        Assert.Equal(found > 0 ? terrain.Points[0] : Terrain.Filled(400, 50), after.Position);
        Assert.Equal(found, after.Value);
        Assert.Equal(2 * factor, after.Sigma, 1e-4);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(50)]
    public void The_random_walk_tries_a_point_that_is_uniform_in_a_ball_of_radius_sigma(int dimensions)
    {
        var terrain = Terrain.Flat(dimensions);
        var (agent, step, search) = (
            terrain.AgentAt(Terrain.Filled(dimensions, 50), sigma: 2),
            terrain.Context(),
            Search
        );
        Assert.All(Enumerable.Range(0, 400), _ =>
            Assert.Same(agent, search.Improve(agent, SearchKind.RandomWalk, step))
        );

        // The fraction of the ball's volume that is nearer to its centre is uniform.
        terrain
            .Points.Select(x => Math.Pow(Terrain.Distance(x, agent.Position.AsSpan()) / 2, dimensions))
            .AssertUniform(0, 1);
    }

    [Fact]
    public void No_search_leaves_the_box() => Assert.All(Enum.GetValues<SearchKind>(), kind =>
        {
            var terrain = Terrain.Flat(20);
            Search.Improve(terrain.AgentAt(Terrain.Filled(20, 100), 5, 5), kind, terrain.Context());
            Assert.Equal(100, terrain.Points.SelectMany(x => x).Max());
        });
}
