using Dynopt.Algorithms.Papers;
using Dynopt.Operators;

namespace Dynopt.Properties.Algorithms;

/// <summary>Algorithms 2 to 4 of sharifi2015, with competition (§3.2) and hibernation (§3.3).</summary>
public class PsolsRules
{
    private const int D = 400;

    [Fact]
    public void By_Eqs_6_and_7_a_run_begins_with_a_scattered_swarm_and_no_agent()
    {
        var state = Terrain.Flat(D).Start<Psols.State>(Catalog.Algorithm("pso-nds"));
        Assert.Equal((3, 0), (state.Swarm.Size, state.Agents.Length));
        state.Swarm.Positions.ToArray().AssertUniform(0, 100);
        state.Swarm.Velocities().AssertUniform(-50, 50);
    }

    [Fact]
    public void By_Eq_9_a_particle_follows_the_best_and_not_its_own_memory()
    {
        var terrain = Terrain.Flat(D);
        var swarm = terrain
            .SwarmAt(Terrain.Filled(D, 50))
            .Remembering(0, new double[D], 1)
            .Following(Terrain.Filled(D, 60), 2);
        var psols = Catalog.Algorithm("pso-nds").With("blur", "false").With("inertia", 0.25).With("acceleration", 2);
        terrain.Step(psols, State(swarm.Moving(4)));
        terrain.Points[0].AssertUniform(51, 71);
    }

    [Fact]
    public void By_Eqs_8_and_10_the_best_is_blurred_most_for_the_nearest_particle()
    {
        // Two particles lie 1 and 3 from the best along the first axis, so their σ are 3/4 and 1/4.
        const int Axes = 1000;
        var terrain = Terrain.Flat(Axes);
        double[] At(double first) => [first, .. Terrain.Filled(Axes - 1, 50)];
        var swarm = terrain.SwarmAt(At(51), At(53)).Following(At(50), 1);
        terrain.Step(Catalog.Algorithm("pso-nds").With("acceleration", 1), State(swarm));

        // On the other axes a particle moves by r·σ·N(0, 1), whose variance is σ²/3.
        double Sigma(double[] x) => Math.Sqrt(3 * x.Skip(1).Average(value => (value - 50) * (value - 50)));
        Assert.Equal(0.75, Sigma(terrain.Points[0]), 0.075);
        Assert.Equal(0.25, Sigma(terrain.Points[1]), 0.025);
    }

    [Theory]
    [InlineData(2, 52)]
    [InlineData(-2, 50)]
    public void The_swarm_remembers_its_best(double speed, double best)
    {
        var terrain = Terrain.Slope();
        var state = State(terrain.SwarmAt([10, 50], [50, 50]).Moving(speed));
        Assert.Equal(best, terrain.Step(Catalog.Algorithm("pso-nds").Coasting(), state).Swarm.Best()[0]);
    }

    [Theory]
    [InlineData(60, true)]
    [InlineData(60.1, false)]
    public void Once_every_particle_is_within_R_min_of_the_best_an_agent_is_left_there_and_the_swarm_restarts(
        double y,
        bool converged
    )
    {
        Terrain terrain = new(2, x => -Terrain.Distance(x, [50, 50]));
        var swarm = terrain.SwarmAt([50, 45], [50, y]).Following([50, 50], 0);
        var after = terrain.Step(Catalog.Algorithm("pso-rw").Still(), State(swarm));
        Assert.Equal(
            converged
                ?
                [
                    [50, 50],
                ]
                : [],
            after.Agents.Select(agent => agent.Position.ToArray())
        );
        Assert.All(after.Agents, agent => Assert.Equal((0, 0.2, 0.5), (agent.Value, agent.Sigma, agent.Stride)));
        Assert.Equal(converged, after.Swarm.Places()[0][1] != 45);
    }

    [Theory]
    [InlineData(new double[] { 29, 71 }, 1000, new double[] { 29, 71, 50 })]
    [InlineData(new double[] { 29, 71 }, 2, new double[] { 29, 71 })]
    [InlineData(new double[] { 31 }, 1000, new double[] { 31 })]
    [InlineData(new double[] { 31, 69, 40, 90 }, 1000, new double[] { 69, 90 })]
    public void Where_agents_are_within_the_density_radius_the_fittest_stays_and_none_is_added(
        double[] before,
        int limit,
        double[] after
    )
    {
        var terrain = Terrain.Slope();
        var psols = Catalog.Algorithm("pso-rw").Still().With("sigma", 0).With("max_agents", limit);
        var state = State(terrain.SwarmAt([50, 50]), [.. before.Select(x => terrain.AgentAt([x, 50], sigma: 0))]);
        Assert.Equal(after, terrain.Step(psols, state).Agents.Select(agent => agent.Value));
    }

    /// <summary>On a plateau, a sweep of NDS costs 4 evaluations, and a trial of RW or ES costs 1.</summary>
    [Theory]
    [InlineData("pso-rw", 1, 1, 1)]
    [InlineData("pso-es", 1, 1, 1)]
    [InlineData("pso-nds", 4, 4, 4)]
    [InlineData("hpso-es", 0, 1, 1)]
    [InlineData("hpso-nds", 4, 0, 4)]
    [InlineData("cpso-es-nds", 5, 1, 1)]
    [InlineData("cpso-nds-nds", 8, 4, 4)]
    [InlineData("chpso-es-nds", 4, 1, 1)]
    [InlineData("chpso-nds-nds", 8, 0, 4)]
    public void Each_waking_agent_searches_once_and_the_best_competes_even_asleep(
        string id,
        int best,
        int other,
        int atLimit
    )
    {
        Terrain terrain = new(2, x => Math.Round(x[0] / 10));
        var state = State(
            Wandering(terrain),
            terrain.AgentAt([30, 50], stride: 0.009),
            terrain.AgentAt([70, 50], sigma: 0.009),
            terrain.AgentAt([50, 50], sigma: 0.01, stride: 0.01)
        );
        terrain.Step(Catalog.Algorithm(id).Still(), state);
        int Spent(double x) => terrain.Points.Count(point => Math.Abs(point[0] - x) < 5);
        Assert.Equal((best, other, atLimit), (Spent(70), Spent(30), Spent(50)));
    }

    [Fact]
    public void Without_agents_nothing_competes()
    {
        var terrain = Terrain.Flat();
        terrain.Step(Catalog.Algorithm("cpso-es-nds").Still(), State(Wandering(terrain)));
        Assert.Equal(2, terrain.Points.Count);
    }

    [Fact]
    public void At_a_change_the_swarm_restarts_and_agents_are_evaluated_again_and_get_their_first_steps()
    {
        var terrain = Terrain.Flat();
        var psols = Catalog.Algorithm("hpso-nds").Still();
        var state = terrain.Step(psols, State(Wandering(terrain), terrain.AgentAt([50, 50], 0.001, 0.001)));
        Assert.Equal([(false, true), (true, false)], state.Subpopulations().Select(s => (s.Asleep, s.Explores)));

        state = state with { Agents = [state.Agents[0] with { Value = 99, Headings = [-2, 2] }] };
        var after = terrain.StepAfterChange(psols, state);
        Assert.Equal([50, 50], terrain.Points[3]);
        Assert.Equal(
            [
                [49.5, 50],
                [50.5, 50],
                [50, 50.5],
                [50, 49.5],
            ],
            terrain.Points[^4..]
        );
        Assert.Equal((0, 0.2, false), (after.Agents[0].Value, after.Agents[0].Sigma, after.Agents[0].Asleep));
        Assert.Equal(terrain.Points[..3], after.Swarm.Places());
    }

    [Theory]
    [InlineData("swarm", 60, 10)]
    [InlineData("best", 60, 60)]
    [InlineData("best", 5, 10)]
    public void A_change_is_detected_by_evaluating_the_sentry_again(string sentry, double agent, double best)
    {
        Terrain terrain = new(2, x => x[0], Changes.Detected);
        var psols = Catalog.Algorithm("pso-rw").Still().With("sentry", sentry);
        var state = State(Wandering(terrain), terrain.AgentAt([agent, 50], sigma: 0));
        terrain.Step(psols, terrain.Step(psols, state));
        Assert.Equal(best, terrain.Points[0][0]);
    }

    [Fact]
    public void The_sentry_follows_a_swarm_that_has_restarted_lower()
    {
        Terrain terrain = new(2, x => x[0], Changes.Detected);
        var state = State(Wandering(terrain)) with { Sentry = new(new([90, 0], 90), Missed: false) };
        var after = terrain.Step(Catalog.Algorithm("pso-nds").Still(), state);
        Assert.Equal((90, 10), (terrain.Points[0][0], after.Sentry.Post?.Value));
    }

    /// <summary>A swarm that has not converged.</summary>
    private static Swarm Wandering(Terrain terrain) => terrain.SwarmAt([10, 0], [0, 100]);

    private static Psols.State State(Swarm swarm, params Agent[] agents) => new(swarm, [.. agents], default);
}
