namespace Dynopt.Properties.Algorithms;

/// <summary>What the built-in algorithms show of themselves, tested as a user would: through the public view.</summary>
public class PopulationProperties : OverAllAlgorithms
{
    /// <summary>Those that end each iteration by removing the worse of two that meet, and the name of their radius.</summary>
    public static TheoryData<string, string> Excluding =>
        new()
        {
            { "fmso", "radius" },
            { "mpso", "exclusion_radius" },
            { "hmso", "exclusion_radius" },
            { "olmpso", "exclusion_radius" },
            { "gilsa", "exclusion_radius" },
        };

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
        var last = Run.Steps(Catalog.Algorithm(id), Peaks(2, 2000, 1), 0, 1).SkipLast(1).Last();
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

    [Theory]
    [MemberData(nameof(Excluding))]
    public void Exclusion_holds_after_every_step_while_nothing_changes(string id, string parameter) =>
        ForAllRuns(id, parameter, environments: 1, (steps, radius) =>
            Assert.Empty(Invariants.Exclusion(steps, radius))
        );

    // The papers' responses to a change move the bests, and leave exclusion to the next iteration.
    [Theory]
    [MemberData(nameof(Excluding))]
    public void Exclusion_is_restored_one_step_after_a_change(string id, string parameter) =>
        ForAllRuns(id, parameter, environments: 3, (steps, radius) =>
        {
            bool[] broken = [.. steps.Select(step => Invariants.Exclusion([step], radius).Count > 0)];
            Assert.DoesNotContain((true, true), broken.Zip(broken.Skip(1)));
            Assert.InRange(broken.Count(breach => breach), 0, 2);
        });

    private static void ForAllRuns(
        string id,
        string parameter,
        int environments,
        Action<IEnumerable<StepResult<BenchmarkObjective>>, double> property
    ) =>
        Seeded.ForAll(
            from dimensions in Gen.Choose(1, 5)
            from radius in Seeded.Between(1, 50)
            from seed in Seeded.Seeds
            select (dimensions, radius, seed),
            run =>
                property(
                    Run.Steps(
                            Catalog.Algorithm(id).With(parameter, run.radius),
                            Peaks(run.dimensions, 1500, environments),
                            run.seed,
                            1
                        )
                        .Skip(1), // The first step only scatters.
                    run.radius
                ),
            8
        );

    private static Benchmark Peaks(int dimensions, int period, int environments) =>
        Catalog
            .Benchmark("mpb")
            .With("dimensions", dimensions)
            .With("change_every", period)
            .With("environments", environments);
}
