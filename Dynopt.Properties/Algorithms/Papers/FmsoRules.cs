using Dynopt.Algorithms.Papers;
using Dynopt.Operators;
using Dynopt.Parameters;

namespace Dynopt.Properties.Algorithms;

/// <summary>Steps 1 to 7 of li2008, and the two operators that it takes from other papers.</summary>
public class FmsoRules
{
    private const int D = 400;

    /// <summary>FMSO in which only Eq. 5 moves anything, after five failures.</summary>
    private static Algorithm Still =>
        Catalog.Algorithm("fmso").Still().With("fep_step", 0).With("least_jump", 0).With("failure_limit", 5);

    [Fact]
    public void Step_2_gives_each_individual_a_Cauchy_offspring_scaled_by_its_own_step()
    {
        var terrain = Terrain.Flat(D);
        var parent = terrain.SwarmAt(Terrain.Filled(D, 50)).Moving(Math.Log(0.1));
        terrain.Step(Catalog.Algorithm("fmso"), Family(parent));
        Assert.Single(terrain.Points).AssertCauchy(50, 0.3);
    }

    [Fact]
    public void Step_sizes_adapt_by_the_log_normal_rule_of_FEP()
    {
        // Whatever is evaluated last is best, so the offspring nearly always takes the parent's place.
        int evaluations = 0;
        Terrain terrain = new(16, _ => ++evaluations);
        var parent = terrain.SwarmAt(Terrain.Filled(16, 50)).Moving(1);
        var fmso = Catalog.Algorithm("fmso").With("tournament", 100);
        CauchyEvolution evolution = new(fmso.Settings, new(fmso.Settings));
        double[][] logSteps =
        [
            .. Enumerable
                .Range(0, 600)
                .Select(seed =>
                {
                    var population = parent.Draft();
                    evolution.Fep(population, terrain.Context(seed));
                    return population.Velocities.ToArray();
                }),
        ];

        // The shared draw has the variance 1 / 2D, and each axis's own has 1 / 2√D.
        logSteps.Select(steps => steps[0] - steps[1]).AssertNormal(0, Math.Sqrt(2 / 8.0));
        logSteps.Select(steps => steps.Average()).AssertNormal(1, Math.Sqrt(1 / 32.0 + 1 / 8.0 / 16));
    }

    [Fact]
    public void Selection_keeps_mostly_the_fitter_of_parents_and_offspring()
    {
        var terrain = Terrain.Slope();
        var parent = terrain.SwarmAt([.. Enumerable.Repeat<double[]>([50, 50], 200)]).Following([0, 0], 1000);
        var after = terrain.Step(Catalog.Algorithm("fmso"), Family(parent)).Parent;
        Assert.InRange(after.Places().Count(x => x[0] > 50), 0.75 * terrain.Points.Count(x => x[0] > 50), 200);
        Assert.InRange(after.Places().Count(x => x[0] < 50), 0, 5);
        Assert.Equal(after.Places().Max(x => x[0]), after.AttractorValue);
    }

    [Theory]
    [InlineData(49, 1)]
    [InlineData(50, 0)]
    public void Step_3_makes_a_child_only_when_the_parent_improves(double bestBefore, int births)
    {
        var terrain = Terrain.Slope();
        var state = Family(terrain.SwarmAt([50, 50]).Following([0, 0], bestBefore));
        Assert.Equal(births, terrain.Step(Still, state).Children.Length);
    }

    [Fact]
    public void At_the_limit_a_new_child_replaces_the_one_with_the_most_failures() =>
        Seeded.ForAll(
            Gen.Shuffle([0, 1, 2]).Zip(Seeded.Whole(3, 4)),
            given =>
            {
                var (failures, limit) = given;
                var terrain = Terrain.Flat();
                var state = Family(
                    terrain.SwarmAt([90, 90]).Following([0, 0], -1),
                    [.. failures.Select((count, c) => (terrain.SwarmAt([10 * c, 0]), count))]
                );
                var after = terrain.Step(Still.With("max_children", limit).With("radius", 1), state);
                var kept = Enumerable.Range(0, 3).Where(c => limit > 3 || failures[c] < 2).Select(c => 10 * c);
                Assert.Equal(
                    [.. kept, 90],
                    after.Children.Select(child => (int)Math.Round(child.Swarm.Best()[0])).Order()
                );
            },
            30
        );

    [Theory]
    [InlineData(3, new double[] { 30, 50, 90 })]
    [InlineData(2, new double[] { 10, 50, 90 })]
    public void Of_children_with_equal_failures_the_worst_is_replaced(int revision, double[] left)
    {
        var terrain = Terrain.Slope();
        (Swarm, int) At(double x) => (terrain.SwarmAt([x, 0]), 1);
        var state = Family(terrain.SwarmAt([90, 90]).Following([0, 0], -1), At(30), At(10), At(50));
        var fmso = Still.Revised(revision).Still().With("fep_step", 0).With("least_jump", 0).With("mutation", 0);
        var after = terrain.Step(fmso.With("max_children", 3).With("child_size", 1).With("radius", 1), state);
        Assert.Equal(left, after.Children.Select(child => child.Swarm.AttractorValue).Order());
    }

    [Theory]
    [InlineData(74, true)]
    [InlineData(76, false)]
    public void Step_4_moves_a_parent_individual_within_r_into_the_child_for_its_worst(double x, bool joins)
    {
        var terrain = Terrain.Slope();
        var parent = terrain.SwarmAt([x, 50]).Following([0, 0], 1000);
        var after = terrain.Step(Still, Family(parent, (terrain.SwarmAt([50, 50], [45, 50]), 0)));

        // The child's sweep and its two offspring are the last evaluations.
        Assert.Equal(
            [
                [50, 50],
                [joins ? x : 45, 50],
            ],
            terrain.Points[^4..^2]
        );
        Assert.Equal(joins ? x : 50, after.Children[0].Swarm.AttractorValue);
        Assert.Equal(joins, after.Parent.Places()[0][0] != x);
    }

    [Fact]
    public void An_individual_joins_a_child_at_rest()
    {
        var terrain = Terrain.Slope();
        var parent = terrain.SwarmAt([52, 50]).Following([0, 0], 1000).Moving(3);
        terrain.Step(Still.Coasting(), Family(parent, (terrain.SwarmAt([50, 50], [45, 50]), 0)));
        Assert.Equal([52, 50], terrain.Points[^3]);
    }

    [Fact]
    public void Step_5_is_a_PSO_move_and_then_a_Cauchy_jump_scaled_by_the_speed()
    {
        var terrain = Terrain.Flat(D);
        var child = terrain.SwarmAt(Terrain.Filled(D, 50)).Moving(-0.25);
        terrain.Step(Still.Coasting().With("least_jump", 0.15), Family(terrain.SwarmAt(new double[D]), (child, 0)));
        Assert.Equal(Terrain.Filled(D, 49.75), terrain.Points[1]);
        terrain.Points[2].AssertCauchy(49.75, 0.4);
    }

    [Theory]
    [InlineData(3, 3, 0, 4, false)]
    [InlineData(3, 4, 0, 5, true)]
    [InlineData(3, 5, 0, 5, true)]
    [InlineData(3, 4, 1, 0, false)]
    [InlineData(2, 5, 0, 6, true)]
    public void Steps_5_and_6_count_failures_up_to_the_limit_and_mutate_there(
        int revision,
        int before,
        double speed,
        int after,
        bool mutates
    )
    {
        var terrain = Terrain.Slope();
        var state = Family(terrain.SwarmAt([0, 0]), (terrain.SwarmAt([50, 50]).Moving(speed), before));
        var fmso = Still
            .Revised(revision)
            .Coasting()
            .With("fep_step", 0)
            .With("least_jump", 0)
            .With("failure_limit", 5);
        Assert.Equal(after, terrain.Step(fmso, state).Children[0].Extra.Failures);
        Assert.Equal(mutates ? 4 : 3, terrain.Points.Count);
    }

    [Fact]
    public void By_Eq_5_the_best_particle_jumps_by_a_normal_step_and_a_better_place_becomes_the_best()
    {
        Terrain terrain = new(D, x => x.Distinct().Count() > 1 ? 1000 : x[0]);
        var child = terrain.SwarmAt(Terrain.Filled(D, 40), Terrain.Filled(D, 50));
        var state = Family(terrain.SwarmAt(new double[D]), (child, 5));
        var after = terrain.Step(Still.With("mutation", 3), state).Children[0].Swarm;
        terrain.Points[^1].AssertNormal(50, 3);
        Assert.Equal(terrain.Points[^1], after.Best());
        int mutant = Array.FindIndex(after.Places(), x => x.SequenceEqual(after.Best()));
        Assert.Equal(after.Best(), after.Velocities().Chunk(D).ElementAt(mutant).Select(jump => 50 + jump));
    }

    [Theory]
    [InlineData(74, new double[] { 74 })]
    [InlineData(76, new double[] { 50, 76 })]
    public void Step_7_destroys_the_worse_of_two_children_within_r(double other, double[] left)
    {
        var terrain = Terrain.Slope();
        var state = Family(terrain.SwarmAt([0, 0]), (terrain.SwarmAt([50, 50]), 0), (terrain.SwarmAt([other, 50]), 0));
        Assert.Equal(left, terrain.Step(Still, state).Children.Select(child => child.Swarm.AttractorValue));
    }

    [Theory]
    [InlineData(8.7, 1)]
    [InlineData(8.8, 2)]
    public void Eq_4_gives_the_radius_of_its_formula(double distance, int left)
    {
        // √(5 · 100 / (2 + 0.25 · (20 − 2))) = 8.77
        var terrain = Terrain.Flat(5);
        var fmso = Still.With("radius", "eq4").With("eq4_c", 0.25).With("eq4_min_width", 2).With("eq4_max_width", 20);
        (Swarm, int) At(double x) => (terrain.SwarmAt([x, 50, 50, 50, 50]), 0);
        Assert.Equal(
            left,
            terrain.Step(fmso, Family(terrain.SwarmAt(new double[5]), At(0), At(distance))).Children.Length
        );
    }

    [Fact]
    public void At_a_change_every_memory_is_evaluated_again()
    {
        Terrain before = new(2, x => 500 - x[0]);
        var child = before.SwarmAt([50, 50], [60, 50]).Remembering(1, [55, 50], 445);
        var terrain = Terrain.Slope();
        var after = terrain.StepAfterChange(Still, Family(before.SwarmAt([10, 0], [20, 0]), (child, 2)));
        Assert.Equal(
            [
                [50, 50],
                [55, 50],
                [10, 0],
                [20, 0],
            ],
            terrain.Points
        );
        Assert.Equal((20, 55), (after.Parent.AttractorValue, after.Children[0].Swarm.AttractorValue));
    }

    private static Family<Fmso.Stagnation> Family(Swarm parent, params (Swarm Swarm, int Failures)[] children) =>
        new(
            parent,
            [.. children.Select(child => new Child<Fmso.Stagnation>(child.Swarm, new(child.Failures)))],
            default
        );
}
