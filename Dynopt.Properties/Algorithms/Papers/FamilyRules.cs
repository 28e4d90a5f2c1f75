using Dynopt.Operators;

namespace Dynopt.Properties.Algorithms;

/// <summary>The rules that Algorithm 1 of kamosi2010 and Algorithm 2 of liu2014 share.</summary>
public abstract class FamilyRules
{
    /// <summary>A parent that cannot improve, and so spawns nothing.</summary>
    private protected static Swarm Sated(Swarm parent) => parent.Following(parent.Best(), 1000);

    private protected abstract Algorithm Algorithm { get; }

    [Fact]
    public void A_run_begins_with_a_parent_spread_over_the_box()
    {
        var terrain = Terrain.Slope(5);
        var start = Assert.Single(terrain.Start<IPopulation>(Algorithm.With("parent_size", 100)).Subpopulations());
        Assert.Equal(terrain.Points, start.Members.Select(member => member.ToArray()));
        start.Members.SelectMany(member => member).AssertUniform(0, 100);
        Assert.Equal(terrain.Points.Max(x => x[0]), start.Best.Value);
    }

    [Fact]
    public void The_parent_and_each_child_follow_their_own_best()
    {
        const int D = 400;
        var terrain = Terrain.Flat(D);
        Swarm Drawn(double from, double to) =>
            terrain.SwarmAt(Terrain.Filled(D, from)).Following(Terrain.Filled(D, to), 1);
        var (parent, children) = Step(terrain, Algorithm.With("acceleration", 1), Drawn(10, 20), [Drawn(80, 60)]);
        parent.Places()[0].AssertUniform(10, 20);
        children[0].Places()[0].AssertUniform(60, 80);
    }

    [Theory]
    [InlineData(79, true, 79)]
    [InlineData(21, true, 50)]
    [InlineData(81, false, 50)]
    public void A_parent_particle_within_r_of_a_child_offers_its_place_and_starts_again(
        double x,
        bool leaves,
        double best
    )
    {
        var terrain = Terrain.Slope();
        var (parent, children) = Step(
            terrain,
            Algorithm.Still(),
            Sated(terrain.SwarmAt([x, 50])),
            [terrain.SwarmAt([50, 50])]
        );
        Assert.Equal([best, 50], children[0].Best());
        Assert.Equal(
            [
                [50, 50],
            ],
            children[0].Places()
        );
        Assert.Equal(leaves, parent.Places()[0][0] != x);
        Assert.Equal(parent.Places(), parent.Memories());
        Assert.Equal(parent.Places()[0][0], parent.Draft().Values[0]);
    }

    [Theory]
    [InlineData(49, 1)]
    [InlineData(50, 0)]
    [InlineData(51, 0)]
    public void A_child_is_born_only_when_the_parent_improves(double bestBefore, int births)
    {
        var terrain = Terrain.Slope();
        var parent = terrain.SwarmAt([50, 50], [10, 10]).Following([0, 0], bestBefore);
        Assert.Equal(births, Step(terrain, Algorithm.Still(), parent, []).Children.Length);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(300)]
    public void A_child_takes_the_parents_particles_within_r_and_is_filled_within_a_third_of_r(int size)
    {
        Terrain terrain = new(2, x => -Terrain.Distance(x, [50, 50]));
        double[][] places =
        [
            [50, 50],
            [50, 79],
            [50, 19],
        ];
        var (parent, children) = Step(
            terrain,
            Algorithm.Still().With("child_size", size),
            terrain.SwarmAt(places).Following([0, 0], -1),
            []
        );
        double[][] members = Assert.Single(children).Places();
        Assert.Equal(size, members.Length);
        Assert.Equal([50, 50], children[0].Best());
        Assert.Equal(places.Take(Math.Min(2, size)), members.Take(2));
        Assert.Equal([false, false, true], parent.Places().Select((x, i) => x.SequenceEqual(places[i])));
        if (size > 2)
        {
            // In a disc, the squared distance from the centre is uniform.
            members[2..].Select(x => Math.Pow(Terrain.Distance(x, [50, 50]), 2)).AssertUniform(0, 100);
        }
    }

    [Fact]
    public void New_particles_have_the_stated_velocities()
    {
        var terrain = Terrain.Flat(400);
        var (parent, children) = Step(
            terrain,
            Algorithm.Coasting().With("child_size", 2),
            terrain.SwarmAt(Terrain.Filled(400, 50)).Following(Terrain.Filled(400, 50), -1),
            []
        );
        parent.Velocities().AssertUniform(-50, 50);
        children[0].Velocities()[400..].AssertUniform(-10, 10);
    }

    [Fact]
    public void A_child_remembers_each_particles_best_and_its_own()
    {
        var terrain = Terrain.Slope();
        var child = terrain.SwarmAt([60, 50], [40, 50]).Remembering(1, [45, 50], 45).Moving(2);
        var after = Step(terrain, Algorithm.Coasting(), Sated(terrain.SwarmAt([0, 0])), [child]).Children[0];
        Assert.Equal(
            [
                [62, 52],
                [45, 50],
            ],
            after.Memories()
        );
        Assert.Equal([62, 52], after.Best());
    }

    [Theory]
    [InlineData(59, new double[] { 59 })]
    [InlineData(41, new double[] { 50 })]
    [InlineData(61, new double[] { 50, 61 })]
    public void Of_two_children_within_the_exclusion_radius_the_worse_is_destroyed(double other, double[] left)
    {
        var terrain = Terrain.Slope();
        var (_, children) = Step(
            terrain,
            Algorithm.Still().With("exclusion_radius", 10),
            Sated(terrain.SwarmAt([0, 0])),
            [terrain.SwarmAt([50, 50]), terrain.SwarmAt([other, 50])]
        );
        Assert.Equal(left, children.Select(child => child.AttractorValue));
    }

    [Fact]
    public void At_a_change_the_parent_forgets_and_each_child_restarts_within_r_s_of_its_best()
    {
        Terrain before = new(2, x => 500 - x[0]);
        var terrain = Terrain.Slope();
        var parent = before.SwarmAt([10, 10], [20, 20]).Remembering(0, [0, 0], 500);
        var child = before.SwarmAt([.. Enumerable.Repeat<double[]>([90, 90], 300)]).Following([50, 50], 450).Moving(3);
        terrain.Announced = true;
        (parent, var children) = Step(terrain, Algorithm, parent, [child]);

        Assert.Equal(302, terrain.Points.Count);
        Assert.Equal(
            [
                [10, 10],
                [20, 20],
            ],
            parent.Memories()
        );
        Assert.Equal(20, parent.AttractorValue);
        children[0].Places().Select(x => Math.Pow(Terrain.Distance(x, [50, 50]), 2)).AssertUniform(0, 0.25);
        Assert.Equal(children[0].Places(), children[0].Memories());
        Assert.Equal(children[0].Places().Max(x => x[0]), children[0].AttractorValue);
        Assert.Equal(child.Velocities(), children[0].Velocities());
    }

    private protected abstract (Swarm Parent, Swarm[] Children) Step(
        Terrain terrain,
        Algorithm algorithm,
        Swarm parent,
        Swarm[] children
    );
}
