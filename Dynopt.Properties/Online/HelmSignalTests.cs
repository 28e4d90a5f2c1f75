using static Dynopt.Properties.Online.HeldPlant;

namespace Dynopt.Properties.Online;

/// <summary>What Helm gains from limits, conditions, read-backs, visits and earlier data.</summary>
public class HelmSignalTests
{
    private static readonly HeldPlant Kiln = new(Hill(0.7, 0.6, 0.25), 0.35, 0.45)
    {
        Sensor = draws => (y, x, t) => new Reading(y).With("heat", Heat(x, t) + draws.Normal()),
        Setup = helm => helm.WithLimits(Limit.AtMost("heat", 100)),
    };

    private static readonly HeldPlant Far = new(
        (x, _) => PortableMath.Exp(-x.Sum(z => (z - 0.6) * (z - 0.6)) / 0.08),
        0.35,
        0.4,
        0.38
    );

    [Fact]
    public void A_drifting_limit_is_kept_at_about_the_cost_of_a_penalty()
    {
        var run = Kiln.Run(900);
        var penalized = (
            Kiln with
            {
                Sensor = draws => (y, x, t) => new(y - 0.03 * Math.Max(0, Heat(x, t) + draws.Normal() - 100)),
                Setup = helm => helm,
            }
        ).Run(900);
        Assert.InRange(run.Where((tick, t) => Heat(tick.Place, t) > 103).Count(), 0, 9);
        Assert.InRange(Heat([.. run[^1].Helm.Best.Point], 899), 94, 101);
        Assert.InRange(run.Average(tick => tick.Output), penalized.Average(tick => tick.Output) - 0.035, 1);
    }

    [Fact]
    public void From_beyond_a_limit_it_first_gets_inside()
    {
        var run = (Kiln with { Start = [0.75, 0.5] }).Run(150);
        Assert.Equal("an output is beyond its limit", run[0].Helm.Status.Reason);
        Assert.InRange(run.Where((tick, t) => t > 15 && Heat(tick.Place, t) > 103).Count(), 0, 4);
    }

    [Fact]
    public void It_moves_with_a_condition()
    {
        static double Load(int tick) => (tick / 40 * 0.618 + 0.3) % 1;
        HeldPlant untold = new((x, t) => Hill(0.4 + 0.2 * Load(t), 0.55 - 0.1 * Load(t), 0.15)(x, t), 0.45, 0.5);
        HeldPlant told = untold with
        {
            Sensor = _ => (y, _, t) => new Reading(y).With("load", 50 + 30 * Load(t)),
            Setup = helm => helm.WithConditions("load"),
        };
        Assert.InRange(told.Loss(1500, seeds: 2), 0, 0.5 * untold.Loss(1500, seeds: 2));
    }

    [Theory]
    [InlineData(0.04, 0)]
    [InlineData(1e-9, 0.015)]
    public void It_learns_from_where_the_plant_really_was(double grain, double scatter)
    {
        HeldPlant untold = new(Drifting(0.12), 0.45, 0.5)
        {
            Actuator = (x, draws) => Math.Round(x / grain) * grain + scatter * draws.Normal(),
        };
        HeldPlant told = untold with { Sensor = _ => (y, x, _) => new Reading(y).With("x1", x[0]).With("x2", x[1]) };
        Assert.InRange(told.Loss(1000), 0, 0.9 * untold.Loss(1000));
    }

    [Fact]
    public void It_takes_up_a_better_place_that_the_operator_has_found()
    {
        static double Two(double[] x) => Hill(0.2, 0.2, 0.08)(x, 0) + 2 * Hill(0.8, 0.8, 0.08)(x, 0);
        var helm = new HeldPlant((x, _) => Two(x), 0.2, 0.2).Run(100)[^1].Helm;
        var visited = helm.Visited([0.78, 0.8], Two([0.78, 0.8]));
        Assert.Equal(helm.Best.Point.AsEnumerable(), visited.Best.Point);
        Assert.Equal(2, Two([.. visited.Run(Two, 60).Best.Point]), 0.05);
    }

    [Fact]
    public void Earlier_data_shorten_the_climb() =>
        Assert.InRange(WithPrior(x => x).Loss(40, seeds: 5), 0, 0.4 * Far.Loss(40, seeds: 5));

    [Fact]
    public void Stale_data_cost_little() =>
        Assert.InRange(
            WithPrior(x => [1 - x[0], x[1], 1 - x[2]]).Loss(100, seeds: 8),
            0,
            1.4 * Far.Loss(100, seeds: 8)
        );

    [Fact]
    public void A_phase_is_followed_through_a_whole_turn() =>
        Assert.InRange(
            new HeldPlant((x, t) => (1 + PortableMath.Cos(Math.Tau * (x[0] - 0.9 - t / 1000.0))) / 2, 0.9)
            {
                Axis = (bound, _) => bound.Wrapping().WithMaxStep(0.05),
            }.Loss(1200, seeds: 1),
            0,
            0.01
        );

    [Fact]
    public void What_was_learned_stays_when_the_bounds_change()
    {
        HeldPlant plant = new(Hill(0.5, 0.5, 0.12), 0.45, 0.5) { Lateness = _ => (2, 0, 0) };
        var helm = plant.Run(300)[^1].Helm.WithBounds([Bound.Linear(0.3, 2), Bound.Linear(0, 0.7)], at: [0.6, 0.5]);
        Assert.Equal((PlantActivity.Tracking, 2), (helm.Status.Activity, helm.Status.DeadTime));
        Assert.Equal([0.5, 0.5], helm.Best.Point, (a, b) => Math.Abs(a - b) < 0.02);
    }

    private static double Heat(double[] x, int tick) =>
        20 + 100 * x[0] + 50 * x[1] + 5 * PortableMath.Sin(tick / 200.0);

    private static HeldPlant WithPrior(Func<double[], double[]> then)
    {
        Draws draws = new(Rng.For(9, 1, RngPurpose.Noise));
        PriorRow[] rows =
        [
            .. Enumerable
                .Range(0, 150)
                .Select(_ => (double[])[draws.Uniform(), draws.Uniform(), draws.Uniform()])
                .Select(x => PriorRow.Of(x, Far.Output(then(x), 0) + 0.01 * draws.Normal())),
        ];
        return Far with { Setup = helm => helm.WithPrior(rows) };
    }
}
