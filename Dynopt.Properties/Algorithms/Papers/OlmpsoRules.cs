using Dynopt.Algorithms.Papers;
using Dynopt.Operators;

namespace Dynopt.Properties.Algorithms;

/// <summary>Algorithms 1 and 2 of liu2014.</summary>
public class OlmpsoRules : FamilyRules
{
    private const int D = 400;

    private protected override Algorithm Algorithm => Catalog.Algorithm("olmpso");

    [Fact]
    public void The_parents_best_is_its_best_pbest()
    {
        var terrain = Terrain.Slope();
        var parent = Sated(terrain.SwarmAt([10, 0], [20, 0]).Remembering(0, [90, 0], 90));
        Assert.Equal([90, 0], Step(terrain, Algorithm.Still(), parent, []).Parent.Best());
    }

    [Fact]
    public void By_Eq_6_each_axis_is_drawn_to_the_source_that_its_exemplar_names()
    {
        var terrain = Terrain.Flat(2 * D);
        var swarm = terrain
            .SwarmAt(Terrain.Filled(2 * D, 50))
            .Remembering(0, Terrain.Filled(2 * D, 40), 1)
            .Following(Terrain.Filled(2 * D, 70), 2)
            .Moving(4);
        Exemplars exemplars = new([.. Enumerable.Range(0, 2 * D).Select(axis => axis < D)], [-1], [0]);
        double[] x = Sweep(terrain, Algorithm.With("inertia", 0.25).With("acceleration", 2), swarm, exemplars)
            .Swarm.Places()[0];
        x[..D].AssertUniform(51, 91);
        x[D..].AssertUniform(31, 51);
    }

    [Fact]
    public void Each_particle_follows_its_own_exemplar_to_its_own_neighbour()
    {
        var terrain = Terrain.Flat();
        var swarm = terrain.SwarmAt([40, 40], [50, 50]).Following([90, 90], 1);
        Exemplars exemplars = new([true, false, false, true], [-1, 0], [0, 0]);
        double[][] places = Sweep(terrain, Algorithm.Still().With("acceleration", 1), swarm, exemplars).Swarm.Places();
        Assert.Equal([1, 0], places[0].Select(x => Math.Sign(x - 40)));
        Assert.Equal([0, -1], places[1].Select(x => Math.Sign(x - 50)));
    }

    [Fact]
    public void On_a_separable_function_an_exemplar_takes_each_axis_from_the_better_source() =>
        Seeded.ForAll(Seeded.Many(Seeded.Elements(true, false), 1, 60), neighbourIsBetter =>
        {
            int size = neighbourIsBetter.Length;
            Terrain terrain = new(size, x => x.Sum());
            double[] best = [.. neighbourIsBetter.Select(better => better ? 60.0 : 40)];
            var swarm = terrain.SwarmAt(Terrain.Filled(size, 50)).Following(best, 1e6);
            var exemplars = Sweep(terrain, Algorithm.Still(), swarm, Exemplars.Unbuilt).Extra;
            Assert.Equal(neighbourIsBetter, exemplars.FromNeighbour);
            Assert.Equal([-1], exemplars.Neighbour.ToArray());

            // The parent, the M rows, the prediction, and the particle itself.
            Assert.Equal(OrthogonalDesign.Rows(size) + 3, terrain.Points.Count);
            Assert.Equal(best.Select(x => Math.Max(x, 50)), terrain.Points[^2]);
        });

    [Fact]
    public void The_best_row_stands_when_the_prediction_is_worse()
    {
        // Table I of the paper, with a pit at the predicted point.
        Terrain terrain = new(3, x => x is [2, 3, 5] ? 0 : 100 * x[0] - 10 * x[1] - x[2]);
        bool[] takeSecond = new bool[3];
        OrthogonalDesign.Combine([1, 3, 5], [2, 4, 6], takeSecond, terrain.Context());
        Assert.Equal([true, false, true], takeSecond);
    }

    [Fact]
    public void The_best_particle_learns_from_any_other_and_the_others_from_the_best()
    {
        var terrain = Terrain.Slope();
        var swarm = terrain.SwarmAt([50, 41], [60, 42], [50, 43], [50, 44]);
        HashSet<int> partners = [];
        for (int seed = 0; seed < 30; seed++)
        {
            var neighbours = Sweep(terrain, Algorithm.Still(), swarm, Exemplars.Unbuilt, seed).Extra.Neighbour;
            Assert.Equal([-1, -1, -1], neighbours.RemoveAt(1).ToArray());
            Assert.Contains(terrain.Points, x => x.SequenceEqual([60, 41 + neighbours[1]]));
            partners.Add(neighbours[1]);
        }

        Assert.Equal([0, 2, 3], partners.Order());
    }

    [Theory]
    [InlineData(5, 0, false, 6)]
    [InlineData(5, 1, false, 0)]
    [InlineData(6, 0, true, 1)]
    public void An_exemplar_is_rebuilt_after_more_than_G_idle_iterations(
        int idle,
        double speed,
        bool rebuilt,
        int after
    )
    {
        var terrain = Terrain.Slope();
        var swarm = terrain.SwarmAt([50, 50]).Moving(speed);
        var exemplars = Sweep(terrain, Algorithm.Coasting(), swarm, new([true, true], [-1], [idle])).Extra;
        Assert.Equal(rebuilt ? 7 : 2, terrain.Points.Count);
        Assert.Equal(after, exemplars.Stagnation[0]);
    }

    [Fact]
    public void Plain_children_build_no_exemplar_and_a_change_discards_them_all()
    {
        var terrain = Terrain.Slope();
        var swarm = terrain.SwarmAt([50, 50]).Moving(1);
        var plain = Sweep(terrain, Algorithm.Coasting().With("orthogonal_learning", "false"), swarm, Exemplars.Unbuilt);
        Assert.Equal(
            [
                [0, 0],
                [51, 51],
            ],
            terrain.Points
        );
        Assert.Equal([51, 51], plain.Swarm.Best());

        terrain.Announced = true;
        Assert.Same(Exemplars.Unbuilt, Sweep(terrain, Algorithm, swarm, Exemplars.FollowingBest(swarm)).Extra);
    }

    [Theory]
    [InlineData(1, 100)]
    [InlineData(2, 105)]
    public void Particles_leave_the_box_from_revision_2_on(int revision, double x)
    {
        var terrain = Terrain.Flat();
        var algorithm = Parameters.Configurable.Revised(Algorithm, revision).Coasting();
        Assert.Equal(
            [
                [x, x],
            ],
            Step(terrain, algorithm, terrain.SwarmAt([95, 95]).Moving(10), []).Parent.Places()
        );
    }

    [Theory]
    [InlineData(0, 0.9, 1)]
    [InlineData(50, 0.65, 51)]
    [InlineData(100, 0.4, 100)]
    public void The_inertia_of_olpso_falls_by_line_5(int generation, double inertia, int next)
    {
        var terrain = Terrain.Slope();
        var swarm = terrain.SwarmAt([50, 50]).Moving(1);
        Olpso.State state = new(swarm, Exemplars.FollowingBest(swarm), generation, default);
        state = terrain.Step(Catalog.Algorithm("olpso"), state);
        Assert.Equal(inertia, state.Swarm.Velocities()[0], 1e-12);
        Assert.Equal(next, state.Generation);
    }

    [Fact]
    public void At_a_change_olpso_evaluates_its_pbests_and_begins_again()
    {
        var terrain = Terrain.Slope();
        var swarm = terrain.SwarmAt([50, 50]).Remembering(0, [30, 30], 99);
        Olpso.State state = new(swarm, Exemplars.FollowingBest(swarm), 70, default);
        state = terrain.StepAfterChange(Catalog.Algorithm("olpso"), state);
        Assert.Equal((30, 0, Exemplars.Unbuilt), (state.Swarm.AttractorValue, state.Generation, state.Exemplars));
    }

    private protected override (Swarm Parent, Swarm[] Children) Step(
        Terrain terrain,
        Algorithm algorithm,
        Swarm parent,
        Swarm[] children
    )
    {
        var next = terrain.Step<Family<Exemplars>>(
            algorithm,
            new(
                parent,
                [.. children.Select(child => new Child<Exemplars>(child, Exemplars.FollowingBest(child)))],
                default
            )
        );
        return (next.Parent, [.. next.Children.Select(child => child.Swarm)]);
    }

    /// <summary>The child after a step beside a parent that rests at the origin.</summary>
    private static Child<Exemplars> Sweep(
        Terrain terrain,
        Algorithm algorithm,
        Swarm child,
        Exemplars exemplars,
        int seed = 1
    )
    {
        Family<Exemplars> state = new(terrain.SwarmAt(new double[child.Dimensions]), [new(child, exemplars)], default);
        return terrain.Step(algorithm, state, seed).Children[0];
    }
}
