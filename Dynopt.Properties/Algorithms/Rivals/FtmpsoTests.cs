using Dynopt.Algorithms;
using Dynopt.Operators;
using static Dynopt.Properties.Algorithms.Rivals.Transitions;

namespace Dynopt.Properties.Algorithms.Rivals;

public class FtmpsoTests
{
    private static readonly Transition<Ftmpso.State>[] Steps = Of<Ftmpso.State>("ftmpso");

    [Fact]
    public void Only_the_finder_the_waking_trackers_and_the_trials_cost_evaluations()
    {
        Assert.Contains(Steps, t => t.Before.Trackers.Any(tracker => tracker.Asleep));
        Steps.Check(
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
}
