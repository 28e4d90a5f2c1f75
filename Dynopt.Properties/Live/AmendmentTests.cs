namespace Dynopt.Properties.Live;

/// <summary>Going on after the operator has changed the bounds, the limits or the position.</summary>
public class AmendmentTests
{
    private static readonly Bound[] Before = [Bound.Linear(0, 10).WithMaxStep(1), Bound.Log(1, 100)];

    public static TheoryData<string> Ids => ["climber", "helm", "vigil", "hmso", "spsa"];

    [Theory]
    [MemberData(nameof(Ids))]
    public void New_bounds_and_steps_hold_from_the_present_position_and_across_a_checkpoint(string id)
    {
        Bound[] after = [Bound.Linear(8, 20).WithMaxStep(0.5), Bound.Log(0.1, 20)];
        Optimizer amended = Running(id).WithBounds(after, at: [9, 5]);
        Optimizer restored = Optimizer.Restore(amended.Save(), AlgorithmOf(id));
        for (double last = 9; amended.Evaluations < 500;)
        {
            double[] x = amended.Ask();
            Assert.Equal(x, restored.Ask());
            Assert.InRange(x[0], Math.Max(8, last - 0.5), Math.Min(20, last + 0.5));
            Assert.InRange(x[1], 0.1, 20);
            (amended, restored, last) = (amended.Tell(Slope(x)), restored.Tell(Slope(x)), x[0]);
        }

        Assert.Equal(amended.Best, restored.Best);
        Assert.InRange(amended.Best.Point[0], id == "spsa" ? 8 : 10.5, 20);
    }

    [Theory]
    [MemberData(nameof(Ids))]
    public void Giving_the_same_bounds_and_limits_again_changes_nothing(string id) =>
        Assert.Equal(Running(id).Save(), Running(id).WithBounds(Before).WithLimits().Save());

    [Theory]
    [MemberData(nameof(Ids))]
    public void Wider_bounds_keep_the_best_and_the_counts(string id)
    {
        Optimizer wider = Running(id).WithBounds([Bound.Linear(-10, 30).WithMaxStep(1), Before[1]]);
        Assert.Equal(
            (Running(id).Best.Value, Running(id).Best.Age, 60),
            (wider.Best.Value, wider.Best.Age, wider.Evaluations)
        );
        Assert.Equal(Running(id).Best.Point[0], wider.Best.Point[0], 1e-12);
    }

    [Fact]
    public void A_controller_keeps_its_state_and_gets_the_new_range_in_its_old_coordinates()
    {
        Optimizer running = Running("climber");
        Optimizer amended = running.WithBounds([Bound.Linear(-5, 2), Before[1]]);
        Assert.Same(running.Session.State, amended.Session.State);
        Assert.Equal((-50, 20), amended.Session.Boundary.Actuators.Range(0, amended.Session.Box));
        Assert.False(amended.HasBest);
    }

    [Fact]
    public void Another_algorithm_keeps_its_state_when_only_a_step_changes() =>
        Assert.Equal(Running("vigil").WantedAt(0), Running("vigil").WithBounds([Bound.Linear(0, 10), Before[1]]).Ask());

    [Theory]
    [MemberData(nameof(Ids))]
    public void A_tighter_limit_withdraws_the_best_and_a_looser_one_does_not(string id)
    {
        Optimizer limited = Running(id).WithLimits(Limit.AtMost("heat", 5));
        Assert.False(limited.HasBest);
        for (int n = 0; n < 60; n++)
        {
            limited = limited.TellReading(new Reading(Slope(limited.Ask()) + n).With("heat", 0));
        }

        Assert.Equal(limited.Best, limited.WithLimits(Limit.AtMost("heat", 6)).Best);
    }

    [Fact]
    public void A_position_before_the_first_evaluation_is_the_start() =>
        Assert.Equal([7, 3], Create("vigil").StandsAt([7, 3]).Ask());

    [Fact]
    public void A_change_that_cannot_keep_both_bounds_and_step_is_refused()
    {
        static void Refused(string message, Func<object> call) =>
            Assert.Contains(message, Assert.Throws<DynoptException>(call).Message);
        Optimizer running = Running("climber").StandsAt([2, 5]);
        Refused("stands at x1 = 2, and no point", () =>
            running.WithBounds([Bound.Linear(4, 9).WithMaxStep(1), Before[1]])
        );
        Assert.InRange(running.WithBounds([Bound.Linear(2.5, 9).WithMaxStep(1), Before[1]]).Ask()[0], 2.5, 3);
        Refused("x1 = 2 or 3", () => running.Sent([3, 5]).WithBounds([Before[0].WithMaxStep(0.1), Before[1]]));
        Assert.InRange(running.Sent([3, 5]).WithBounds([Before[0].WithMaxStep(0.75), Before[1]]).Ask()[0], 2.25, 2.75);
        Refused("present position has x1 = 11", () => running.StandsAt([11, 5]));
        Refused("number of axes", () => running.WithBounds([Before[0]]));
        Refused("before the first evaluation", () => running.With("dead_time", 1));
    }

    private static Algorithm AlgorithmOf(string id) => id == "climber" ? Climber.Definition : Catalog.Algorithm(id);

    private static Optimizer Create(string id) =>
        Optimizer.CreateAt(Direction.Maximize, Before, [5, 10], AlgorithmOf(id));

    private static Optimizer Running(string id) => Create(id).Run(Slope, 60);

    private static double Slope(double[] x) => x[0] - Math.Abs(Math.Log(x[1] / 8));
}
