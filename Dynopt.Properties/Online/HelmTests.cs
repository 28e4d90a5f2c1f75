namespace Dynopt.Properties.Online;

/// <summary>What Helm promises an operator. Each loss is the true one at the points visited, dither included.</summary>
public class HelmTests
{
    private static readonly Algorithm Helm = Catalog.Algorithm("helm");
    private static readonly TestPlant Drifting = new() { Start = [0.53, 0.56, 0.45], Top = TestPlant.Swinging };

    [Fact]
    public void It_follows_a_drift_and_names_the_top()
    {
        var ticks = Drifting.Run(Helm, 1500);
        Assert.Equal(Drifting.Start, ticks[0].Point);
        Assert.InRange(Loss(ticks[200..]), 0, 0.012);
        Assert.InRange(Drifting.Height([.. ticks[^1].Recommended.Value.Point], 1499), 0.98, 1);
        Assert.Equal(1, ticks[^1].Recommended.Value.Value, 0.025);
    }

    [Fact]
    public void The_dither_shrinks_on_a_plant_at_rest() =>
        Assert.InRange(Loss(new TestPlant().Run(Helm, 2500)[2000..]), 0, 0.004);

    [Fact]
    public void A_plant_without_noise_needs_no_other_setting() =>
        Assert.InRange(Loss((Drifting with { Noise = 0 }).Run(Helm, 1000)[300..]), 0, 0.001);

    [Theory]
    [InlineData(1e-6, 0)]
    [InlineData(1e6, 0)]
    [InlineData(1e150, 0)]
    [InlineData(1, 1e6)]
    [InlineData(1, -1e6)]
    public void Units_do_not_matter(double scale, double shift) =>
        Assert.Equal(
            Loss(Drifting.Run(Helm, 500)),
            Loss((Drifting with { Sensor = (y, _, _, _) => y * scale + shift }).Run(Helm, 500)),
            0.002
        );

    [Fact]
    public void It_recovers_from_a_jump_within_a_hundred_ticks() =>
        Assert.All(Seeds(new() { Top = (_, tick) => tick < 400 ? 0.5 : 0.58 }, 600), ticks =>
            Assert.InRange(Loss(ticks[500..]), 0, 0.015)
        );

    [Theory]
    [InlineData(5)]
    [InlineData(-5)]
    [InlineData(1e12)]
    public void Outliers_cost_little_in_most_runs(double glitch)
    {
        TestPlant plant = Drifting with { Sensor = (y, _, _, draws) => draws.Uniform() < 0.03 ? glitch : y };
        double[] losses = [.. Enumerable.Range(1, 5).Select(seed => Loss(plant.Run(Helm, 900, seed)[300..])).Order()];
        Assert.InRange(losses[2], 0, 0.016);
        Assert.InRange(losses[4], 0, 0.06);
    }

    [Fact]
    public void A_level_that_swings_by_itself_is_no_slope() =>
        Assert.InRange(
            Loss(
                (Drifting with { Sensor = (y, _, tick, _) => y + 0.3 * PortableMath.Sin(tick / 60.0) }).Run(Helm, 1500)[
                    400..
                ]
            ),
            0,
            0.018
        );

    [Fact]
    public void A_peak_narrower_than_the_first_pair_is_held() =>
        Assert.All(Seeds(new() { Start = [0.501, 0.499, 0.5], Width = 0.004 }, 400), ticks =>
            Assert.InRange(Loss(ticks[100..]), 0, 0.02)
        );

    [Fact]
    public void A_steep_direction_among_many_does_not_lose_the_peak() =>
        Assert.All(Enumerable.Range(1, 12), run =>
            Assert.InRange(
                Run.Execute(Helm, Catalog.Benchmark("beamline").With("environments", 150), 7, run).OnlineError,
                0,
                0.2
            )
        );

    [Fact]
    public void A_sensor_that_becomes_noisier_is_lived_with() =>
        Assert.InRange(
            Loss(
                (Drifting with { Sensor = (y, _, tick, draws) => y + (tick > 300 ? 0.06 * draws.Normal() : 0) }).Run(
                    Helm,
                    1500
                )[700..]
            ),
            0,
            0.05
        );

    [Fact]
    public void Rounded_readings_do_not_starve_the_dither() =>
        Assert.InRange(
            Loss((Drifting with { Noise = 0, Sensor = (y, _, _, _) => Math.Round(100 * y) }).Run(Helm, 1200)[200..]),
            0,
            0.008
        );

    [Theory]
    [InlineData(0.01, 1)]
    [InlineData(0, 1)]
    [InlineData(0.01, 0.05)]
    public void It_finds_a_peak_from_the_dark(double noise, double maxStep) =>
        Assert.All(
            Seeds(
                new()
                {
                    Start = [0.2, 0.7],
                    Width = 0.05,
                    Noise = noise,
                    MaxStep = maxStep,
                },
                1200
            ),
            ticks => Assert.InRange(Loss(ticks[1100..]), 0, 0.03)
        );

    [Fact]
    public void It_finds_a_peak_that_has_jumped_out_of_sight() =>
        Assert.All(Seeds(new() { Width = 0.07, Top = (_, tick) => tick < 300 ? 0.5 : 0.3 }, 1100), ticks =>
            Assert.InRange(Loss(ticks[1000..]), 0, 0.03)
        );

    [Fact]
    public void It_is_back_soon_after_the_source_was_off() =>
        Assert.All(
            Seeds(
                new()
                {
                    Start = [0.49, 0.51, 0.5],
                    Width = 0.03,
                    Sensor = (y, _, tick, draws) => tick is >= 300 and < 500 ? 0.01 * draws.Normal() : y,
                },
                800
            ),
            ticks => Assert.InRange(Loss(ticks[700..]), 0, 0.03)
        );

    [Fact]
    public void After_a_failure_it_goes_back_and_keeps_off_the_edge() =>
        Assert.All(
            Seeds(new() { Start = [0.35, 0.45], Sensor = (y, x, _, _) => x[0] + x[1] > 0.9 ? double.NaN : y }, 1500),
            ticks =>
            {
                var failures = ticks[..^1]
                    .Index()
                    .Where(tick => double.IsNaN(tick.Item.Reading))
                    .Select(tick => tick.Index)
                    .ToArray();
                Assert.InRange(failures.Length, 1, 60);
                Assert.DoesNotContain(failures, n => failures.Contains(n + 1) && failures.Contains(n + 2));

                // The best allowed point, (0.45, 0.45), loses 0.105.
                Assert.InRange(Loss(ticks[700..]), 0.1, 0.135);
            }
        );

    [Fact]
    public void Short_steps_along_an_edge_do_not_cross_it() =>
        Assert.All(
            Seeds(
                new()
                {
                    Start = [0.45, 0.25],
                    MaxStep = 0.01,
                    Sensor = (y, x, _, _) => x[0] + 2 * x[1] > 1.35 ? double.NaN : y,
                },
                900
            ),
            ticks => Assert.InRange(ticks[400..].Count(tick => double.IsNaN(tick.Reading)), 0, 25)
        );

    [Fact]
    public void It_leaves_a_wall_when_the_optimum_comes_back_inside() =>
        Assert.InRange(
            Loss(
                new TestPlant
                {
                    Start = [0.95, 0.5],
                    Top = (j, tick) => j == 0 ? Math.Clamp(1.4 - tick * 5e-4, 0.85, 1.1) : 0.5,
                }.Run(Helm, 1300)[850..]
            ),
            0,
            0.02
        );

    [Fact]
    public void It_gives_way_to_an_edge_that_comes_over_it()
    {
        var ticks = new TestPlant
        {
            Start = [0.5, 0.5],
            Sensor = (y, x, tick, _) => tick > 300 && x[0] > 0.4 ? double.NaN : y,
        }.Run(Helm, 1200);
        Assert.InRange(ticks[700..].Count(tick => double.IsNaN(tick.Reading)), 0, 25);
        Assert.InRange(Loss(ticks[900..]), 0.19, 0.26);
    }

    [Fact]
    public void A_sensor_that_drops_out_makes_no_edges() =>
        Assert.InRange(
            Loss(
                (Drifting with { Sensor = (y, _, _, draws) => draws.Uniform() < 0.1 ? double.NaN : y }).Run(Helm, 1500)[
                    400..
                ]
            ),
            0,
            0.02
        );

    [Fact]
    public void A_start_that_fails_is_left() =>
        Assert.InRange(
            Loss(
                new TestPlant { Start = [0.8, 0.5], Sensor = (y, x, _, _) => x[0] > 0.7 ? double.NaN : y }.Run(
                    Helm,
                    700
                )[500..]
            ),
            0,
            0.02
        );

    [Theory]
    [InlineData("helm")]
    [InlineData("spsa")]
    [InlineData("extremum-seeking")]
    public void Its_own_moves_keep_to_the_step_and_to_whole_numbers(string id)
    {
        TestPlant plant = Drifting with
        {
            Start = [0.5, 0.6, 0.4],
            MaxStep = 0.01,
            WholeSteps = 20,
            Sensor = (y, _, _, draws) => draws.Uniform() < 0.05 ? double.NaN : y,
        };
        var points = plant.Run(Catalog.Algorithm(id), 600).Select(tick => tick.Point).ToArray();
        Assert.All(points, point => Assert.Equal(Math.Round(20 * point[0]), 20 * point[0], 1e-9));
        Assert.All(points.Zip(points[1..]), pair =>
            Assert.Equal(pair.First[1..], pair.Second[1..], (a, b) => Math.Abs(a - b) < 0.01 + 1e-12)
        );
    }

    [Fact]
    public void A_whole_number_knob_follows_the_optimum()
    {
        var ticks = new TestPlant
        {
            Start = [0.3, 0.5],
            WholeSteps = 10,
            Top = (j, tick) => j == 0 ? 0.3 + tick * 0.0003 : 0.5,
        }.Run(Helm, 1350);
        Assert.Equal(0.7, ticks[^1].Recommended.Value.Point[0], 1e-9);
        Assert.InRange(Loss(ticks), 0, 0.04);
    }

    [Fact]
    public void Exploring_takes_its_share_and_moves_to_a_better_peak()
    {
        TestPlant rival = new()
        {
            Start = [0.2, 0.2],
            Width = 0.08,
            Top = (_, _) => 0.8,
        };
        TestPlant two = rival with { Top = (_, _) => 0.2, Sensor = (y, x, tick, _) => y + 1.3 * rival.Height(x, tick) };
        Assert.All(two.Run(Helm, 1000), tick => Assert.InRange(tick.Point[0], 0, 0.4));

        var ticks = two.Run(Helm.With("explore", 0.2), 1500)[1000..];
        Assert.All(ticks, tick => Assert.Equal(0.8, tick.Recommended.Value.Point[0], 0.03));
        Assert.InRange(ticks.Count(tick => rival.Height(tick.Point, 0) < 0.95), 80, 110);
    }

    [Fact]
    public void Its_memory_does_not_grow()
    {
        Draws draws = new(Rng.For(0, 1, RngPurpose.Noise));
        double Reading(double[] x) =>
            x[0] > 0.6 ? double.NaN : -Math.Abs(x[0] - 0.7) - x[1] * x[1] + 0.01 * draws.Normal();
        var early = Optimizer
            .Create(Direction.Maximize, [Bound.Linear(0, 1), Bound.Linear(-1, 1)], Helm.With("explore", 0.1))
            .Run(Reading, 1000);
        Assert.InRange(early.Run(Reading, 9000).Save().Length, 0, 1.25 * early.Save().Length);
    }

    [Fact]
    public void Too_many_axes_are_refused_by_name() =>
        Assert.Contains(
            "up to 200 axes",
            Assert
                .Throws<DynoptException>(() =>
                    Optimizer.Create(Direction.Maximize, Enumerable.Repeat(Bound.Linear(0, 1), 201), Helm)
                )
                .Message
        );

    private static IEnumerable<TestPlant.Tick[]> Seeds(TestPlant plant, int ticks) =>
        Enumerable.Range(1, 3).Select(seed => plant.Run(Helm, ticks, seed));

    private static double Loss(TestPlant.Tick[] ticks) => ticks.Average(tick => tick.Loss);
}
