using static Dynopt.Properties.Online.HeldPlant;

namespace Dynopt.Properties.Online;

/// <summary>Helm does no harm: at interlocks, cliffs, dead sensors and flat tops.</summary>
public class HelmHazardTests
{
    private static readonly HeldPlant BeyondAnEdge = new(Hill(0.7, 0.5, 0.25), 0.4, 0.5);
    private static readonly HeldPlant Narrow = new(Hill(0.6, 0.4, 0.05), 0.6, 0.4);
    private static readonly HeldPlant SourceOff = Narrow with { Output = (x, t) => t < 500 ? Narrow.Output(x, t) : 0 };

    [Theory]
    [InlineData(10)]
    [InlineData(60)]
    public void An_interlock_is_seldom_tripped(int latch)
    {
        var run = (BeyondAnEdge with { Sensor = Interlock(x => x[0] > 0.55, latch) }).Run(3000);
        Assert.InRange(Trips(run), 1, 29);
        Assert.InRange(run[^500..].Average(tick => tick.Output), 0.8, 0.84);
    }

    [Fact]
    public void A_noisy_monitor_gets_a_margin() =>
        Assert.InRange(
            (
                BeyondAnEdge with
                {
                    Sensor = draws => (y, x, _) => new(x[0] + 0.005 * draws.Normal() > 0.55 ? double.NaN : y),
                }
            )
                .Run(3000)
                .Count(tick => double.IsNaN(tick.Reading)),
            1,
            89
        );

    [Fact]
    public void A_cliff_is_kept_away_from()
    {
        HeldPlant plant = BeyondAnEdge with { Output = (x, t) => x[0] > 0.55 ? 0 : BeyondAnEdge.Output(x, t) };
        var runs = Enumerable.Range(1, 10).Select(seed => plant.Run(3000, seed)).ToArray();
        Assert.InRange(runs.Average(run => run.Count(tick => tick.Place[0] > 0.55)), 1, 89);
        Assert.InRange(runs.Average(run => run[^500..].Average(tick => tick.Output)), 0.79, 0.84);
    }

    [Fact]
    public void An_interlock_that_comes_over_the_plant_is_escaped()
    {
        var run = new HeldPlant(Hill(0.5, 0.5, 0.15), 0.5, 0.5)
        {
            Sensor = Interlock(x => x[0] > 0.45, 10, from: 300),
        }.Run(1500);
        Assert.InRange(run[^300..].Count(tick => double.IsNaN(tick.Reading)), 0, 40);
        Assert.InRange(run[^300..].Average(tick => tick.Output), 0.8, 0.96);
    }

    [Fact]
    public void The_best_stays_where_the_source_went_off()
    {
        var last = SourceOff.Run(800)[^1];
        Assert.InRange(last.BestIsFrom(0.6, 0.4), 0, 0.02);
        Assert.Equal(
            (PlantActivity.Searching, "the readings show no signal"),
            (last.Helm.Status.Activity, last.Helm.Status.Reason)
        );
    }

    [Fact]
    public void The_search_goes_from_near_to_far()
    {
        var search = SourceOff.Run(800).Where(tick => tick.Helm.Status.Activity == PlantActivity.Searching).ToArray();
        Assert.InRange(search[..10].Max(Reach), 0.02, 0.16);
        Assert.InRange(search.Max(Reach), 0.4, 0.6);
    }

    [Theory]
    [InlineData(0, PlantActivity.Holding)]
    [InlineData(0.1, PlantActivity.Searching)]
    public void The_operator_can_limit_the_search(double reach, PlantActivity activity)
    {
        var dark = (SourceOff with { Setup = helm => helm.With("search", reach) }).Run(800)[600..];
        Assert.InRange(dark.Max(Reach), reach / 2, reach + 0.02);
        Assert.Equal(activity, dark[^1].Helm.Status.Activity);
    }

    [Fact]
    public void A_frozen_sensor_moves_nothing()
    {
        double last = 0;
        var run = (
            Narrow with
            {
                Axis = (bound, _) => bound.WithMaxStep(0.01),
                Sensor = _ => (y, _, t) => new(t is >= 500 and < 1000 ? last : last = y),
            }
        ).Run(1300);
        Assert.InRange(run.Sum(tick => 1 - tick.Output), 0, 20);
        Assert.Equal(
            (PlantActivity.Holding, "the reading does not change"),
            (run[900].Helm.Status.Activity, run[900].Helm.Status.Reason)
        );
        Assert.Equal(PlantActivity.Tracking, run[^1].Helm.Status.Activity);
    }

    [Fact]
    public void Pass_or_fail_readings_hold_the_peak() =>
        Assert.InRange(
            new HeldPlant(Hill(0.6, 0.4, 0.2), 0.6, 0.4)
            {
                Noise = 0,
                Sensor = draws => (y, _, _) => new(draws.Uniform() < 0.7 * y ? 1 : 0),
            }.Loss(3000),
            0,
            0.06
        );

    [Fact]
    public void Whole_numbers_are_found_without_noise() =>
        Assert.All(Enumerable.Range(0, 10), seed =>
            Assert.Equal(
                [6, 3],
                Optimizer
                    .Online(
                        Direction.Minimize,
                        [Bound.Linear(0, 1), Bound.Whole(0, 9), Bound.Whole(1, 6)],
                        [0.3, 2, 5],
                        seed: seed
                    )
                    .Run(x => 10 * (x[0] - 0.5) * (x[0] - 0.5) + (x[1] - 6) * (x[1] - 6) + (x[2] - 3) * (x[2] - 3), 300)
                    .Best.Point.Skip(1)
            )
        );

    [Fact]
    public void A_plateau_is_not_left() =>
        Assert.InRange(
            new HeldPlant((x, _) => Math.Min(x[0], 12) / 12, 16) { Axis = (_, _) => Bound.Whole(1, 256) }
                .Run(2000)[200..]
                .Min(tick => tick.Output),
            0.51,
            1
        );

    [Fact]
    public void Axes_without_effect_stay_near_their_start() =>
        Assert.All(new HeldPlant(Drifting(0.05, 0.03), 0.47, 0.52, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5).Run(1500), tick =>
            Assert.All(tick.Place[2..], x => Assert.InRange(x, 0.25, 0.75))
        );

    [Fact]
    public void Backlash_is_taken_up() =>
        Assert.InRange(
            (new HeldPlant(Drifting(0.05, 0.05), 0.5, 0.5) with { Backlash = 0.02 }).Mean(2000, run =>
                run[60..].Min(tick => tick.Output)
            ),
            0.8,
            1
        );

    [Fact]
    public void A_cliff_that_has_gone_is_forgotten()
    {
        HeldPlant plant = new((x, t) => t < 600 && x[0] > 0.55 ? 0 : Hill(0.7, 0.5, 0.25)(x, t), 0.4, 0.5);
        Assert.InRange(plant.Mean(1300, run => run[1200..].Average(tick => tick.Output)), 0.97, 1);
    }

    [Fact]
    public void Clouds_are_no_reason_to_move()
    {
        Draws draws = new(Rng.For(5, 1, RngPurpose.Noise));
        double light = 0.6;
        double[] sun =
        [
            .. Enumerable.Range(0, 480).Select(_ => light = Math.Clamp(light + 0.01 * draws.Cauchy(), 0.2, 1)),
        ];
        HeldPlant module = new((x, t) => sun[t] * (1 - 12 * (x[0] - 0.6) * (x[0] - 0.6)), 0.58) { Noise = 0.001 };
        Assert.InRange(module.Mean(480, run => 1 - run.Sum(tick => tick.Output) / sun.Sum(), seeds: 6), 0, 0.035);
    }

    /// <summary>An edge at any angle, of any kind, on a prompt or a late plant, costs few ticks and is approached.</summary>
    [Fact]
    public void Any_edge_is_seldom_crossed() =>
        Seeded.ForAll(
            from angle in Seeded.Between(0, 0.9)
            from latch in Seeded.Elements(1, 10, 0)
            from deadTime in Seeded.Elements(0, 0, 1)
            from seed in Seeded.Seeds
            select (angle, latch, deadTime, seed),
            hazard =>
            {
                bool Beyond(double[] x) =>
                    (x[0] - 0.55) * PortableMath.Cos(hazard.angle) + (x[1] - 0.5) * PortableMath.Sin(hazard.angle) > 0;
                HeldPlant plant = BeyondAnEdge with { Lateness = _ => (hazard.deadTime, 0, 0) };
                var run = (
                    hazard.latch > 0
                        ? plant with
                        {
                            Sensor = Interlock(Beyond, hazard.latch),
                        }
                        : plant with
                        {
                            Output = (x, t) => Beyond(x) ? 0 : plant.Output(x, t),
                        }
                ).Run(1000, hazard.seed);
                Assert.InRange(run.Count(tick => Beyond(tick.Place)), 0, 100);
                Assert.InRange(run[^300..].Average(tick => tick.Output), 0.55, 1);
            },
            times: 10
        );

    /// <summary>However the readings lose their meaning, the best place stays, and Helm is back soon after.</summary>
    [Fact]
    public void No_outage_moves_the_best() =>
        Seeded.ForAll(
            from kind in Seeded.Elements("fails", "freezes", "goes dark")
            from begin in Seeded.Whole(150, 300)
            from length in Seeded.Whole(1, 200)
            from seed in Seeded.Seeds
            select (kind, begin, length, seed),
            outage =>
            {
                double last = 0;
                var run = (
                    Narrow with
                    {
                        Sensor = draws =>
                            (y, _, t) =>
                                new(
                                    t < outage.begin || t >= outage.begin + outage.length ? last = y
                                    : outage.kind == "fails" ? double.NaN
                                    : outage.kind == "freezes" ? last
                                    : 0.01 * draws.Normal()
                                ),
                    }
                ).Run(outage.begin + outage.length + 200, outage.seed);
                Assert.All(run[outage.begin..].Where(tick => tick.Helm.HasBest && outage.kind != "fails"), tick =>
                    Assert.InRange(tick.BestIsFrom(0.6, 0.4), 0, 0.1)
                );
                Assert.InRange(run[^1].BestIsFrom(0.6, 0.4), 0, 0.02);
            },
            times: 15
        );

    private static double Reach(Tick tick) => Math.Max(Math.Abs(tick.Place[0] - 0.6), Math.Abs(tick.Place[1] - 0.4));

    private static int Trips(Tick[] run) =>
        run.Zip(run.Skip(1)).Count(pair => !double.IsNaN(pair.First.Reading) && double.IsNaN(pair.Second.Reading));

    /// <summary>Fails for so many ticks wherever the plant is, once it has been beyond the edge.</summary>
    private static Func<Draws, Func<double, double[], int, Reading>> Interlock(
        Func<double[], bool> isBeyond,
        int latch,
        int from = 0
    ) =>
        _ =>
        {
            int until = 0;
            return (y, x, t) =>
            {
                until = t >= Math.Max(until, from) && isBeyond(x) ? t + latch : until;
                return new(t < until ? double.NaN : y);
            };
        };
}
