using Dynopt.Live;
using Dynopt.Objectives;

namespace Dynopt.Properties.Live;

/// <summary>What a plant can say beside its value: outputs, conditions, read-backs and earlier data.</summary>
public class ReadingTests
{
    private static readonly Bound[] Axes =
    [
        Bound.Linear(0, 10).Named("fuel"),
        Bound.Linear(3, 3),
        Bound.Linear(0, 360).Named("phase").Wrapping(),
    ];

    private static readonly Reading Sound = new Reading(5).With("heat", 90).With("load", 2);

    [Fact]
    public void A_controller_hears_outputs_conditions_and_read_backs_in_its_own_coordinates()
    {
        Optimizer told = Kiln(Climber.Definition).TellReading(Sound.With("phase", -90).With("note", double.NaN));
        Observation seen = Climber.StateOf(told).Last;
        Assert.Equal("([20, 25], -5, [20, 75], [90], [2])", Show(seen));
        Assert.Equal(PlantActivity.Tracking, told.Status.Activity);
        Assert.Null(Kiln(Catalog.Algorithm("vigil")).TellReading(Sound).Status);
    }

    [Fact]
    public void A_controller_hears_a_visit_and_a_breach_and_neither_becomes_the_best()
    {
        Optimizer start = Kiln(Climber.Definition).TellReading(Sound);
        Optimizer visited = start.VisitedReading([9, 3, 180], new Reading(1).With("heat", 99).With("load", 0));
        Assert.Equal("([90, 50], -1, [], [99], [0])", Show(Climber.StateOf(visited).Last));
        Assert.Equal(start.Best.Point.ToArray(), visited.Best.Point.ToArray());

        Optimizer hot = start.TellReading(new Reading(0).With("heat", 101).With("load", 0));
        Assert.Equal((0, 5, 1, 0), (Climber.StateOf(hot).Last.Value, hot.Best.Value, hot.Breaches, hot.Failures));
        Assert.False(Kiln(Climber.Definition).TellReading(new Reading(0).With("heat", 101).With("load", 0)).HasBest);
    }

    [Theory]
    [InlineData("vigil")]
    [InlineData("hmso")]
    public void To_other_algorithms_a_breach_is_a_failure(string id)
    {
        Optimizer limited = Kiln(Catalog.Algorithm(id));
        Optimizer failing = Optimizer.CreateAt(Direction.Minimize, Axes, [2, 3, 90], Catalog.Algorithm(id));
        for (int n = 0; n < 500; n++)
        {
            double fuel = limited.Ask()[0];
            Assert.Equal(failing.Ask(), limited.Ask());
            limited = limited.TellReading(new Reading(-fuel).With("heat", 20 * fuel).With("load", 0));
            failing = failing.Tell(20 * fuel > 100 ? double.NaN : -fuel);
        }

        Assert.InRange(limited.Best.Point[0], 4.5, 5);
        Assert.Equal((failing.Failures, failing.Failures), (limited.Failures, limited.Breaches));
    }

    [Fact]
    public void Every_wrong_name_is_reported_with_the_evaluation()
    {
        Optimizer optimizer = Kiln(Climber.Definition).TellReading(Sound).TellFailure();
        Reading wrong = new Reading(1).With("fuel", double.NaN).With("heat", 1).With("heat", 1);
        string message = Refusal(() => optimizer.TellReading(wrong));
        Assert.Contains("evaluation 3 gives 'fuel' as NaN", message);
        Assert.Contains("evaluation 3 gives 'heat' more than once", message);
        Assert.Contains("evaluation 3 lacks 'load'", message);
        Assert.Contains("lacks 'heat'", Refusal(() => optimizer.Tell(1)));
        Assert.Contains("lacks 'heat'", Refusal(() => optimizer.Visited([1, 3, 1], 1)));
    }

    [Fact]
    public void Input_beyond_the_stated_capacity_is_refused()
    {
        Optimizer optimizer = Kiln(Climber.Definition);
        string[] names = [.. Enumerable.Range(0, 101).Select(n => $"n{n}")];
        Reading Naming(int count) => names.Take(count).Aggregate(Sound, (reading, name) => reading.With(name, 0));
        Assert.Equal(1, optimizer.TellReading(Naming(100)).Evaluations);
        Assert.Contains("more than 100 names", Refusal(() => optimizer.TellReading(Naming(101))));
        Assert.Contains("20 conditions, not 21", Refusal(() => optimizer.WithConditions(names[..21])));
        Assert.Contains("20 limits", Refusal(() => optimizer.WithLimits(names[..21].Select(n => Limit.AtMost(n, 1)))));
        Assert.Contains("100000 rows", Refusal(() => optimizer.WithPrior(Enumerable.Repeat(Row(1, 1), int.MaxValue))));
    }

    [Fact]
    public void A_goal_reports_all_its_mistakes_at_once()
    {
        StoredGoal axes = new(
            Direction.Maximize,
            [new(2, 1, false), new(0, 1.5, true, Whole: true)],
            null,
            [new("a b", 2, 1)]
        );
        Assert.StartsWith("5 mistakes", Refusal(axes.ToGoal));
        StoredGoal names = StoredGoal.Of(Kiln(Climber.Definition).Goal) with
        {
            Start = [11, 4, 0],
            Conditions = ["heat"],
        };
        Assert.StartsWith("3 mistakes", Refusal(names.ToGoal));
        Assert.Contains("must be linear", Refusal(Bound.Log(1, 2).Wrapping));
        Assert.Contains("finite end", Refusal(() => Limit.AtMost("heat", double.PositiveInfinity)));
    }

    [Fact]
    public void Prior_rows_inside_the_bounds_reach_the_first_step_also_through_a_checkpoint()
    {
        Optimizer primed = Kiln(Climber.Definition).WithPrior([Row(1, 450), Row(11, 0), new([5, 3, 0], Sound)]);
        Optimizer told = Optimizer.Restore(primed.Save(), Climber.Definition).TellReading(Sound);
        Assert.Equal(
            ["([10, 25], -7, [], [NaN], [NaN])", "([50, 0], -5, [], [90], [2])"],
            Climber.StateOf(told).Prior.Select(Show)
        );
        Assert.Empty(Optimizer.Restore(told.Save(), Climber.Definition).Goal.Prior);
        Assert.Contains("before the first evaluation", Refusal(() => told.WithPrior([])));
        Assert.Contains("Row 2 of", Refusal(() => primed.WithPrior([Row(1, 1), PriorRow.Of([1], 1)])));
    }

    private static Optimizer Kiln(Algorithm algorithm) =>
        Optimizer
            .CreateAt(Direction.Minimize, Axes, [2, 3, 90], algorithm)
            .WithLimits(Limit.AtMost("heat", 100))
            .WithConditions("load");

    private static PriorRow Row(double fuel, double phase) => PriorRow.Of([fuel, 3, phase], 7);

    private static string Refusal(Func<object> call) => Assert.Throws<DynoptException>(call).Message;

    private static string Show(Observation o) => Seeded.Show((o.Setting, o.Value, o.ReadBack, o.Outputs, o.Conditions));
}
