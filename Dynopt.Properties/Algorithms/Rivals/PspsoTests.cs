using Dynopt.Algorithms.Rivals;
using static Dynopt.Properties.Algorithms.Rivals.Transitions;

namespace Dynopt.Properties.Algorithms.Rivals;

public class PspsoTests
{
    private static readonly Algorithm NoRefill = Catalog.Algorithm("pspso").With("refill_share", 0.01);

    [Fact]
    public void It_searches_alike_whether_or_not_it_is_told_of_changes() =>
        Assert.Equal(
            Run.Execute(Catalog.Algorithm("pspso"), Peaks, 3, 1).Digest,
            Run.Execute(Catalog.Algorithm("pspso"), Peaks.With("changes", "detected"), 3, 1).Digest
        );

    [Fact]
    public void One_swarm_is_evaluated_again_and_shaken()
    {
        var step = From(
            new Pspso.State([Niche(50, 1) with { Swarm = Ring(7, 50, 50, 0, (_, _) => 9) }]),
            NoRefill,
            Hill
        );
        var swarm = step.After.Niches.Single().Swarm;
        Assert.Equal((14, 0), (step.Evaluations.Length, swarm.AttractorValue));
        Assert.InRange(swarm.Draft().Velocities.ToArray().Max(Math.Abs), 1.5, 2.5);
    }

    [Theory]
    [InlineData(11, 1)]
    [InlineData(9, 2)]
    public void The_worse_of_two_within_both_birth_radii_is_removed(double radius, int left)
    {
        var after = From(new Pspso.State([Niche(60, radius), Niche(50, 30)]), NoRefill, Hill).After;
        Assert.Equal((left, 0), (after.Niches.Length, after.Niches[^1].Swarm.AttractorValue));
    }

    [Fact]
    public void Converged_swarms_sleep_except_the_best_and_leave_their_bests_at_a_refill()
    {
        Pspso.State two = new([Niche(80, 1), Niche(50, 1)]);
        Assert.Equal([true, false], From(two, NoRefill, Hill).After.Niches.Select(niche => niche.Asleep));
        var step = From(two, Catalog.Algorithm("pspso"), Hill);
        Assert.Equal(Enumerable.Repeat((7, false), 10), step.After.Niches.Select(n => (n.Swarm.Size, n.Asleep)));
        Assert.Single(step.Evaluations[^63..], sample => sample.Distance([80, 50]) == 0);
    }

    [Fact]
    public void A_live_best_does_not_outlast_a_silent_change()
    {
        var optimizer = Optimizer.Create(
            Direction.Maximize,
            [Bound.Linear(0, 100), Bound.Linear(0, 100)],
            Catalog.Algorithm("pspso")
        );
        for (int n = 0; n < 1000; n++)
        {
            double[] x = optimizer.Ask();
            optimizer = optimizer.Tell(n < 500 ? Hill(x[0], x[1]) : Hill(x[0] - 20, x[1]) - 100);
        }

        Assert.InRange(optimizer.Best.Value, -110, -100);
    }

    [Fact]
    public void New_particles_are_grouped_with_their_neighbours_and_start_within_a_quarter_of_the_width()
    {
        var niches = Terrain.Slope(10).Start<Pspso.State>(Catalog.Algorithm("pspso")).Niches;
        niches.SelectMany(niche => niche.Swarm.Velocities()).AssertUniform(-25, 25);
        double[][] points = [.. niches.SelectMany(niche => niche.Swarm.Places())];
        double[] best = points.MaxBy(x => x[0]);
        Assert.Equal(
            points.OrderBy(x => Terrain.Distance(x, best)).Take(7).Select(x => x[0]).Order(),
            niches[0].Swarm.Places().Select(x => x[0]).Order()
        );
    }

    [Fact]
    public void A_kick_is_uniform()
    {
        var terrain = Terrain.Flat(400);
        Pspso.State one = new([new(terrain.SwarmAt(Terrain.Filled(400, 50)), 1, Asleep: false, Outdated: false)]);
        terrain.Step(NoRefill, one).Niches[0].Swarm.Velocities().AssertUniform(-2.5, 2.5);
    }

    [Theory]
    [InlineData(50, 52, false, new double[] { 52 })]
    [InlineData(52, 50, false, new double[] { 52 })]
    [InlineData(50, 52, true, new double[] { 50, 52 })]
    public void The_better_of_two_neighbours_stays_and_a_sleeper_neither_flies_nor_competes(
        double first,
        double second,
        bool sleeps,
        double[] left
    )
    {
        var terrain = Terrain.Slope();
        Pspso.State two = new([
            new(terrain.SwarmAt([first, 50]).Moving(sleeps ? 1 : 0), 5, sleeps, false),
            new(terrain.SwarmAt([second, 50]), 5, false, false),
        ]);
        Assert.Equal(left, terrain.Step(NoRefill.Coasting(), two).Niches.Select(niche => niche.Swarm.Places()[0][0]));
    }

    [Theory]
    [InlineData(50, false, false, false)]
    [InlineData(99, false, false, true)]
    [InlineData(99, true, false, false)]
    [InlineData(99, false, true, false)]
    public void A_stale_value_reports_a_change_unless_that_is_known(
        double remembered,
        bool outdated,
        bool announced,
        bool reports
    )
    {
        var terrain = Terrain.Slope();
        Pspso.State one = new([
            new(terrain.SwarmAt([50, 50]).Remembering(0, [50, 50], remembered), 1, false, outdated),
        ]);
        terrain.Announced = announced;
        Assert.False(terrain.Step(NoRefill, one).Niches[0].Outdated);
        Assert.Equal(reports, terrain.ChangeReported);
    }

    private static Pspso.Niche Niche(double x, double birthRadius) =>
        new(Ring(7, x, 50, 0, Hill), birthRadius, Asleep: false, Outdated: false);
}
