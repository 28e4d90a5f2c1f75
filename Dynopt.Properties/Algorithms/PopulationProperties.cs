namespace Dynopt.Properties.Algorithms;

/// <summary>What the built-in algorithms show of themselves, tested as a user would: through the public view.</summary>
public class PopulationProperties : OverAllAlgorithms
{
    [Theory]
    [MemberData(nameof(Ids))]
    public void The_view_is_well_formed_whatever_the_settings(string id) =>
        Seeded.ForAll(
            Scenario.Of(id),
            scenario =>
                Assert.Empty(Invariants.View(Run.Steps(scenario.Algorithm, scenario.Benchmark, scenario.Seed, 1))),
            6
        );

    [Theory]
    [MemberData(nameof(Ids))]
    public void On_a_still_landscape_the_view_has_bests_with_their_true_values(string id)
    {
        var still = Catalog.Benchmark("mpb").With("dimensions", 2).With("change_every", 2000).With("environments", 1);
        var last = Run.Steps(Catalog.Algorithm(id), still, 0, 1).SkipLast(1).Last();
        var bests = last.State.Subpopulations.Select(one => one.Best).Where(best => double.IsFinite(best.Value));
        Assert.NotEmpty(bests);

        // These three probe around their best, and so hold only an estimate of its value.
        if (id is not ("helm" or "extremum-seeking" or "spsa"))
        {
            Assert.All(bests, best =>
                Assert.Equal(last.Objective.Landscape.Value(best.Point.AsSpan()), best.Value, 1e-6)
            );
        }
    }
}
