using Dynopt.Parameters;

namespace Dynopt.Properties.Algorithms;

/// <summary>What holds for every algorithm in the registry, whatever its settings.</summary>
public class RegistryProperties : OverAllAlgorithms
{
    [Theory]
    [MemberData(nameof(Ids))]
    public void Exactly_the_budget_is_spent_and_changes_fall_on_every_fth(string id) =>
        Holds(id, Invariants.Budget, 30);

    [Theory]
    [MemberData(nameof(Ids))]
    public void A_step_is_pure_so_a_run_forks_anywhere(string id) => Holds(id, Invariants.Purity, 12);

    [Theory]
    [MemberData(nameof(Ids))]
    public void The_error_is_never_negative_and_never_rises(string id) => Holds(id, Invariants.Measures, 20);

    [Theory]
    [MemberData(nameof(Ids))]
    public void Ask_tell_visits_the_points_of_a_direct_run(string id) => Holds(id, Invariants.AskTell, 20);

    [Theory]
    [MemberData(nameof(Ids))]
    public void Resuming_anywhere_equals_not_stopping(string id) => Holds(id, Invariants.Resumption, 10);

    [Theory]
    [MemberData(nameof(Ids))]
    public void Extreme_problems_are_survived(string id)
    {
        (string, string)[][] extremes =
        [
            [("dimensions", "1")],
            [("dimensions", "100")],
            [("peaks", "1")],
            [("basis", "1000")],
            [("change_every", "1"), ("environments", "1500")],
            [("change_every", "1"), ("environments", "1")],
        ];
        var benchmarks =
            from extreme in extremes
            from changes in (string[])["detected", "informed"]
            select Catalog
                .Benchmark("mpb")
                .With("change_every", 1500)
                .With("environments", 3)
                .With("changes", changes)
                .With(extreme);
        foreach (var benchmark in benchmarks)
        {
            var end = Run.Execute(Catalog.Algorithm(id), benchmark, 0, 1);
            Assert.Equal(benchmark.Schedule.Budget, end.Evaluations);
            Assert.InRange(end.OfflineError, 0, 1e5);
        }
    }

    [Theory]
    [MemberData(nameof(TrackingIds))]
    public void It_follows_a_lone_peak_with_either_kind_of_change(string id)
    {
        foreach (string changes in (string[])["detected", "informed"])
        {
            var lone = Catalog
                .Benchmark("mpb")
                .With("peaks", 1)
                .With("dimensions", 2)
                .With("environments", 8)
                .With("changes", changes);

            // Two swarms lose their diversity, and two controllers have an untuned gain. That is why they are baselines.
            double limit = id is "pso" or "olpso" or "spsa" or "extremum-seeking" ? 20 : 1;
            Assert.InRange(Run.Execute(Catalog.Algorithm(id), lone, 0, 1).BestErrorBeforeChange, 0, limit);
        }
    }

    private static void Holds(string id, Func<Algorithm, Benchmark, long, IEnumerable<string>> invariant, int times) =>
        Seeded.ForAll(
            Scenario.Of(id),
            scenario => Assert.Empty(invariant(scenario.Algorithm, scenario.Benchmark, scenario.Seed)),
            times
        );
}
