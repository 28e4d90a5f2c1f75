using Dynopt.Algorithms.Papers;
using Dynopt.Operators;

namespace Dynopt.Properties.Algorithms;

/// <summary>Algorithm 1 of kamosi2010.</summary>
public class HmsoRules : FamilyRules
{
    private protected override Algorithm Algorithm => Catalog.Algorithm("hmso");

    [Fact]
    public void A_child_sleeps_exactly_when_it_has_converged_and_is_more_than_the_margin_below_the_best() =>
        Seeded.ForAll(
            from id in Seeded.Elements("hmso", "hmso", "hmso", "mpso")
            from test in Seeded.Elements("diameter", "radius")
            from radius in Seeded.Elements(0.5, 1.5, 2.5)
            from margin in Seeded.Whole(0, 8)
            from gap in Seeded.Whole(0, 8)
            from parentLeads in Seeded.Elements(true, false)
            select (id, test, radius, margin, gap, parentLeads),
            given =>
            {
                var terrain = Terrain.Slope();
                var algorithm = Catalog.Algorithm(given.id).Still().With("convergence_test", given.test);
                algorithm = algorithm.With("convergence_radius", given.radius).With("sleep_margin", given.margin);
                var child = terrain.SwarmAt([50, 50], [50, 49], [50, 51]);
                var (leader, laggard) = (terrain.SwarmAt([50 + given.gap, 100]), terrain.SwarmAt([0, 0]));
                var state = given.parentLeads ? Family(leader, child, laggard) : Family(laggard, child, leader);

                int size = given.test == "diameter" ? 2 : 1;
                Assert.Equal(
                    given.id == "hmso" && size < given.radius && given.gap > given.margin,
                    terrain.Step(algorithm, state).Children[0].Extra.Asleep
                );
            },
            300
        );

    [Fact]
    public void The_best_that_a_child_is_held_to_includes_what_this_iteration_found()
    {
        var terrain = Terrain.Slope();
        var state = Family(terrain.SwarmAt([0, 0]), terrain.SwarmAt([50, 90]).Moving(6), terrain.SwarmAt([50, 40]));
        Assert.Equal([false, true], terrain.Step(Algorithm.Coasting(), state).Children.Select(c => c.Extra.Asleep));

        state = Family(terrain.SwarmAt([50, 90]).Moving(6), terrain.SwarmAt([50, 40]));
        Assert.True(terrain.Step(Algorithm.Coasting().With("child_size", 1), state).Children[0].Extra.Asleep);
    }

    [Fact]
    public void A_sleeping_child_neither_moves_nor_costs_until_a_change()
    {
        var terrain = Terrain.Slope();
        Child<Hmso.Sleep> sleeper = new(terrain.SwarmAt([50, 50]).Moving(1), new(Asleep: true));
        Family<Hmso.Sleep> state = new(terrain.SwarmAt([0, 0]), [sleeper], default);
        Assert.Equal([sleeper], terrain.Step(Algorithm, state).Children.ToArray());
        Assert.Equal(
            [
                [0, 0],
            ],
            terrain.Points
        );
        Assert.Equal([(false, true), (true, false)], state.Subpopulations().Select(s => (s.Asleep, s.Explores)));
        Assert.False(terrain.StepAfterChange(Algorithm, state).Children[0].Extra.Asleep);
    }

    [Fact]
    public void The_parents_best_is_its_best_present_position()
    {
        var terrain = Terrain.Slope();
        var parent = Sated(terrain.SwarmAt([10, 0], [20, 0]).Remembering(0, [90, 0], 90));
        Assert.Equal([20, 0], Step(terrain, Algorithm.Still(), parent, []).Parent.Best());
    }

    [Theory]
    [InlineData(0, 60)]
    [InlineData(70, 70)]
    public void A_change_is_detected_by_evaluating_the_best_of_all_swarms_again(double parent, double best)
    {
        double lift = 0;
        Terrain terrain = new(2, x => x[0] + lift, Changes.Detected);
        var state = Family(terrain.SwarmAt([parent, 0]), terrain.SwarmAt([20, 50]), terrain.SwarmAt([60, 50]));
        state = terrain.Step(Algorithm.Still(), terrain.Step(Algorithm.Still(), state));
        Assert.Equal(best, terrain.Points[0][0]);
        Assert.Equal(
            [
                [20, 50],
            ],
            state.Children[0].Swarm.Places()
        );

        lift = 1;
        Assert.NotEqual(
            [
                [20, 50],
            ],
            terrain.Step(Algorithm.Still(), state).Children[0].Swarm.Places()
        );
    }

    private protected override (Swarm Parent, Swarm[] Children) Step(
        Terrain terrain,
        Algorithm algorithm,
        Swarm parent,
        Swarm[] children
    )
    {
        var next = terrain.Step(algorithm, Family(parent, children));
        return (next.Parent, [.. next.Children.Select(child => child.Swarm)]);
    }

    private static Family<Hmso.Sleep> Family(Swarm parent, params Swarm[] children) =>
        new(parent, [.. children.Select(child => new Child<Hmso.Sleep>(child, default))], default);
}
