using Dynopt.Algorithms.Baselines;
using Dynopt.Algorithms.Papers;
using Dynopt.Operators;

namespace Dynopt.Properties.Algorithms;

/// <summary>
/// When a swarm's best is updated. On a slope, the first particle passes the best, on which the second is at rest. So the
/// second moves in the same sweep only if the best has already followed the first.
/// </summary>
public class BestUpdateRules
{
    public static TheoryData<string> Offering =>
        [.. Catalog.Algorithms.Where(a => a.Settings.Has("best_update")).Select(a => a.Id)];

    [Theory]
    [InlineData("pso", "sweep", false)]
    [InlineData("pso", "particle", true)]
    [InlineData("pso-nds", "sweep", false)]
    [InlineData("pso-nds", "particle", true)]
    [InlineData("olpso", "sweep", false)]
    [InlineData("olpso", "particle", true)]
    public void A_particle_sees_what_the_one_before_it_found_only_if_the_best_is_updated_after_each(
        string id,
        string update,
        bool moves
    )
    {
        var terrain = Terrain.Slope(1);
        var draft = terrain.SwarmAt([50], [50]).Draft();
        draft.Velocity(0)[0] = 10;
        var (swarm, algorithm) = (draft.Seal(), Catalog.Algorithm(id).With("best_update", update));
        object state = id switch
        {
            "pso" => new Rpso.State(swarm, default),
            "olpso" => new Olpso.State(swarm, Exemplars.FollowingBest(swarm), 0, default),
            _ => new Psols.State(swarm, [], default),
        };
        terrain.Step(id == "pso-nds" ? algorithm.With("blur", "false") : algorithm, state);
        Assert.True(terrain.Points[0][0] > 55);
        Assert.Equal(moves, terrain.Points[1][0] > 50);
    }

    [Theory]
    [MemberData(nameof(Offering))]
    public void Every_algorithm_that_offers_the_choice_heeds_it(string id)
    {
        var brief = Catalog.Benchmark("mpb").With("environments", 1);
        string Digest(Algorithm algorithm) => Run.Execute(algorithm, brief, 0, 1).Digest;
        Assert.NotEqual(Digest(Catalog.Algorithm(id)), Digest(Catalog.Algorithm(id).With("best_update", "particle")));
    }
}
