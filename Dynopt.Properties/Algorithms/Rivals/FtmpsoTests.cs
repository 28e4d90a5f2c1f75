using Dynopt.Algorithms.Rivals;
using Dynopt.Operators;
using static Dynopt.Properties.Algorithms.Rivals.Transitions;

namespace Dynopt.Properties.Algorithms.Rivals;

public class FtmpsoTests
{
    private static Transition<Ftmpso.State>[] Steps => Of<Ftmpso.State>("ftmpso");

    [Fact]
    public void Only_the_finder_the_waking_trackers_and_the_trials_cost_evaluations()
    {
        var steps = Steps;
        Assert.Contains(steps, t => t.Before.Trackers.Any(tracker => tracker.Asleep));
        steps.Check(
            t => !t.Responds && !t.Before.Trackers.IsEmpty && !t.After.Finder.Path.IsEmpty,
            t => Assert.Equal(10 + 5 * t.Before.Trackers.Count(tracker => !tracker.Asleep) + 20, t.Evaluations.Length)
        );
    }

    [Fact]
    public void A_tracker_sleeps_when_it_is_slow_unless_it_is_the_best() =>
        Steps.Check(
            t => !t.Responds && t.After.Trackers.Length > 1,
            t =>
            {
                double best = t.After.Trackers.Max(tracker => tracker.Swarm.AttractorValue);
                Assert.All(t.After.Trackers, tracker =>
                {
                    bool slow = tracker.Swarm.Draft().Velocities.ToArray().All(v => Math.Abs(v) <= 0.4);
                    Assert.False(tracker.Asleep && (!slow || tracker.Swarm.AttractorValue == best));
                });
            }
        );

    [Fact]
    public void The_trials_climb_within_a_cloud_that_shrinks()
    {
        Ftmpso.Finder far = new(Ring(10, 95, 95, 0, Hill), []);
        Ftmpso.Tracker tracker = new(Ring(5, 40, 40, 0, Hill), Asleep: true, Trail.None);
        var step = From(new Ftmpso.State(far, [tracker], Cloud: 0.5, default), Catalog.Algorithm("ftmpso"), Hill);
        Sample best = new([40, 40], Hill(40, 40));
        foreach (var trial in step.Evaluations[^20..])
        {
            Assert.InRange(trial.Reach(best.Point.AsSpan()), 1e-9, 0.5);
            best = trial.Value > best.Value ? trial : best;
        }

        Assert.Equal(best.Value, step.After.Trackers[0].Swarm.AttractorValue);
        Assert.InRange(step.After.Cloud, 0.4, 0.49999);
    }

    [Theory]
    [InlineData(10.5, 90, 2, true)]
    [InlineData(11.5, 90, 1, false)]
    [InlineData(10.5, 40, 1, true)]
    public void A_finder_that_has_stopped_leaves_a_tracker_unless_one_is_near(
        double twoAgo,
        double held,
        int trackers,
        bool restarts
    )
    {
        Ftmpso.Finder finder = new(
            Ring(10, 10, 10, 0, Flat),
            [
                [twoAgo, 10],
                [10, 10],
            ]
        );
        Ftmpso.Tracker tracker = new(Ring(5, held, 10, 0, Flat), Asleep: true, Trail.None);
        var after = From(new Ftmpso.State(finder, [tracker], 0, default), Catalog.Algorithm("ftmpso"), Flat).After;
        Assert.Equal((trackers, restarts), (after.Trackers.Length, after.Finder.Path.IsEmpty));
        Assert.All(after.Trackers, one => Assert.Equal(5, one.Swarm.Size));
    }

    [Fact]
    public void A_change_wakes_and_spreads_every_tracker_by_half_the_learned_shift() =>
        Steps.Check(
            t => t.Responds,
            t =>
            {
                double shift = LearnedShift.Of(t.After.Trackers.Select(tracker => tracker.Trail), new(5, 0, 100));
                Assert.Equal(0.2 * shift, t.After.Cloud);
                Assert.DoesNotContain(t.After.Trackers, tracker => tracker.Asleep);
                Assert.All(t.Before.Trackers.Zip(t.Evaluations.Chunk(5)), pair =>
                {
                    double[] reaches = [.. pair.Second.Select(sample => sample.Reach(pair.First.Swarm.Attractor))];
                    Assert.Equal(0, reaches[0]);
                    Assert.InRange(reaches.Max(), 0.25 * shift, 0.5 * shift);
                });
            }
        );

    [Theory]
    [InlineData(0.4, true)]
    [InlineData(0.5, false)]
    public void Only_waking_trackers_fly_and_a_slow_one_falls_asleep(double speed, bool sleeps)
    {
        var terrain = Terrain.Slope();
        var waking = Tracker(terrain.SwarmAt([20, 90]).Moving(speed));
        var best = Tracker(terrain.SwarmAt([90, 10]).Moving(1)) with { Asleep = true };
        var after = terrain.Step(Coasting, State(terrain.SwarmAt([5, 5]), waking, best));
        Assert.Equal(
            [(5, false, true), (20 + speed, sleeps, false), (90, false, false)],
            after.Subpopulations().Select(s => (s.Best.Value, s.Asleep, s.Explores))
        );
    }

    [Theory]
    [InlineData(50, 85, new double[] { 85 })]
    [InlineData(85, 50, new double[] { 85 })]
    [InlineData(50, 86, new double[] { 50, 86 })]
    public void The_worse_of_two_trackers_within_half_their_spacing_goes(double first, double second, double[] left)
    {
        // Half the spacing of two in the plane is 35.4.
        var terrain = Terrain.Slope();
        var state = State(
            terrain.SwarmAt([0, 0]),
            Tracker(terrain.SwarmAt([first, 90])),
            Tracker(terrain.SwarmAt([second, 90]))
        );
        Assert.Equal(left, terrain.Step(Coasting, state).Trackers.Select(tracker => tracker.Swarm.AttractorValue));
    }

    [Fact]
    public void The_finder_flies_and_remembers_its_last_two_bests()
    {
        var terrain = Terrain.Slope();
        var state = State(terrain.SwarmAt([10, 10]).Moving(2));
        state = terrain.Step(Coasting, terrain.Step(Coasting, terrain.Step(Coasting, state)));
        Assert.Equal([14, 16], state.Finder.Path.Select(best => best[0]));
    }

    [Fact]
    public void A_new_tracker_stands_on_the_finders_pbests()
    {
        var terrain = Terrain.Slope();
        var state = State(terrain.SwarmAt([50, 50], [10, 10]).Remembering(1, [30, 30], 30));
        state = terrain.Step(Coasting, terrain.Step(Coasting, terrain.Step(Coasting, state)));
        Assert.Equal([50, 50, 30, 30], state.Trackers.Single().Swarm.Positions.ToArray());
        Assert.Equal([50, 50, 30, 30], terrain.Points[^2..].SelectMany(x => x));
    }

    [Fact]
    public void A_change_draws_the_trackers_velocities_and_evaluates_the_finders_pbests()
    {
        var terrain = Terrain.Slope(400);
        var swarm = terrain.SwarmAt(Terrain.Filled(400, 50));
        var finder = swarm.Remembering(0, Terrain.Filled(400, 30), 99);
        var after = terrain.StepAfterChange(Coasting, State(finder, Tracker(swarm)));
        after.Trackers[0].Swarm.Velocities().AssertUniform(-0.5, 0.5);
        Assert.Equal(30, after.Finder.Swarm.AttractorValue);
    }

    [Fact]
    public void A_change_is_detected_at_the_best_tracker()
    {
        Terrain terrain = new(2, x => x[0], Changes.Detected);
        var state = State(terrain.SwarmAt([5, 5]), Tracker(terrain.SwarmAt([90, 90])));
        terrain.Step(Coasting, terrain.Step(Coasting, state));
        Assert.Equal([90, 90], terrain.Points[0]);
    }

    private static Algorithm Coasting => Catalog.Algorithm("ftmpso").Coasting().With("trials", 0);

    private static Ftmpso.Tracker Tracker(Swarm swarm) => new(swarm, Asleep: false, Trail.None);

    private static Ftmpso.State State(Swarm finder, params Ftmpso.Tracker[] trackers) =>
        new(new(finder, []), [.. trackers], 0, default);
}
