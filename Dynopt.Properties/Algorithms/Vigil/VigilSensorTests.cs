namespace Dynopt.Properties.Algorithms;

/// <summary>Vigil's best point must be true, whatever gives the readings. Every box is the unit cube.</summary>
public class VigilSensorTests
{
    private delegate double Instrument(double[] point, int time, Draws draws);

    [Theory]
    [InlineData(0.01)]
    [InlineData(0)]
    public void It_follows_the_edge_of_a_region_that_fails(double noise)
    {
        static double Limit(int time) => 0.2 + 0.0001 * time;
        double astray = MeanOverSecondHalf(
            dimensions: 1,
            evaluations: 6000,
            (x, time, draws) => x[0] < Limit(time) ? double.NaN : -x[0] + noise * draws.Normal(),
            (best, time) => Math.Abs(best.Point[0] - Limit(time)) > 0.02 ? 1 : 0
        );
        Assert.InRange(astray, 0, 0.02);
    }

    [Theory]
    [InlineData(10, 255)]
    [InlineData(3, 64)]
    public void Rounded_readings_do_not_lose_a_drifting_optimum(int dimensions, int levels) =>
        Assert.InRange(
            MeanOverSecondHalf(dimensions, 8000, (x, time, _) => Math.Round(levels * Hill(x, time)), Loss),
            0,
            0.01
        );

    [Theory]
    [InlineData(5, 0)]
    [InlineData(-5, 0)]
    [InlineData(5, 0.02)]
    [InlineData(-1e6, 0.02)]
    public void A_glitch_is_not_the_best(double glitch, double noise)
    {
        double wrong = MeanOverSecondHalf(
            dimensions: 3,
            evaluations: 3000,
            (x, _, draws) => draws.Uniform() < 0.01 ? glitch : Hill(x, 0) + noise * draws.Normal(),
            (best, _) => Hill(best.Point, 0) < 0.8 || Math.Abs(best.Value - 1) > 0.2 ? 1 : 0
        );
        Assert.InRange(wrong, 0, 0.005);
    }

    [Fact]
    public void Passes_and_failures_give_the_best_rate_and_an_honest_estimate()
    {
        Best[] ends =
        [
            .. Enumerable
                .Range(1, 10)
                .Select(seed =>
                    Track(3, 2000, seed, (x, _, draws) => draws.Uniform() < 0.8 * Hill(x, 0) ? 1 : 0).Last().Best
                ),
        ];
        Assert.All(ends, best => Assert.InRange(0.8 * Hill(best.Point, 0), 0.7, 0.8));
        Assert.InRange(ends.Average(best => Math.Abs(best.Value - 0.8 * Hill(best.Point, 0))), 0, 0.07);
    }

    [Theory]
    [InlineData(1, Changes.Detected)]
    [InlineData(1, Changes.Informed)]
    [InlineData(10, Changes.Informed)]
    [InlineData(50, Changes.Informed)]
    public void Announcing_every_tick_of_a_drift_does_no_harm(int tick, Changes changes)
    {
        var optimizer = Create(3, 1, changes);
        double loss = 0;
        for (int time = 0; time < 4000; time++)
        {
            optimizer = optimizer.Tell(Hill(optimizer.Ask(), time / tick * tick));
            optimizer = (time + 1) % tick == 0 ? optimizer.Changed() : optimizer;
            loss += time >= 2000 ? Loss(optimizer.Best, time) / 2000 : 0;
        }

        Assert.InRange(loss, 0, 0.003);
    }

    [Fact]
    public void A_narrow_peak_over_noise_is_found_as_soon_as_by_a_plain_evolution_strategy()
    {
        static double Peak(IReadOnlyList<double> x) =>
            Math.Exp(-(Math.Pow(x[0] - 0.7, 2) + Math.Pow(x[1] - 0.4, 2)) / (2 * 0.015 * 0.015));
        var needed = Enumerable
            .Range(1, 101)
            .Select(seed =>
                Track(2, 3000, seed, (x, _, draws) => Peak(x) + 0.01 * draws.Normal())
                    .TakeWhile(o => Peak(o.Best.Point) < 0.8)
                    .Count()
            );
        Assert.InRange(needed.Order().ElementAt(50), 0, 247);
    }

    [Theory]
    [InlineData(500, "true", 6000, 1e-4)]
    [InlineData(1000, "true", 10_000, 1e-4)]
    [InlineData(150, "false", 10_000, 1e-2)]
    public void It_does_not_stall_in_high_dimensions(int dimensions, string newton, int evaluations, double limit)
    {
        double[] centre = [.. Enumerable.Range(0, dimensions).Select(axis => 0.5 + 0.3 * Math.Sin(axis))];
        var optimizer = Optimizer.Create(
            Direction.Minimize,
            Cube(dimensions),
            Catalog.Algorithm("vigil").With("newton", newton)
        );
        double Cost(double[] x) => 10 * Dynopt.Numerics.Geometry.SquaredDistance(x, centre) / dimensions;
        Assert.InRange(optimizer.Run(Cost, evaluations).Best.Value, 0, limit);
    }

    [Fact]
    public void Noise_does_not_drive_it_to_a_wall()
    {
        static double Cost(IReadOnlyList<double> x) =>
            Math.Pow(x[0] - 0.98, 2) + Math.Pow(x[1] - 0.02, 2) + Math.Pow(x[2] - 0.97, 2);
        Assert.All(Enumerable.Range(1, 5), seed =>
            Assert.InRange(
                Cost(Track(3, 5000, seed, (x, _, draws) => 1e-4 * draws.Normal() - Cost(x)).Last().Best.Point),
                0,
                1e-4
            )
        );
    }

    [Fact]
    public void Its_best_is_good_honestly_valued_and_truly_dated_on_any_sensor()
    {
        var sensors =
            from dimensions in Seeded.Whole(1, 6)
            from gain in Seeded.Elements(1e-6, 1, 1e5)
            from offset in Seeded.Elements(0, -3, 100)
            from noise in Seeded.Elements(0, 0.001, 0.02)
            from levels in Seeded.Elements(100, 4096, 1e13)
            from glitch in Seeded.Elements<double?>(null, 5, -5, 1000)
            from failsBelow in Seeded.Elements(0, 0.3, 0.45)
            from seed in Seeded.Seeds
            select (dimensions, gain, offset, noise, levels, glitch, failsBelow, seed);
        Seeded.ForAll(
            sensors,
            sensor =>
            {
                Dictionary<string, int> lastRead = [];
                double Read(double[] x, int time, Draws draws)
                {
                    if (x[0] < sensor.failsBelow)
                    {
                        return double.NaN;
                    }

                    lastRead[Key(x)] = time;
                    double value =
                        draws.Uniform() < 0.01 && sensor.glitch is double glitch
                            ? glitch
                            : Hill(x, 0) + sensor.noise * draws.Normal();
                    return sensor.gain * (sensor.offset + Math.Round(sensor.levels * value) / sensor.levels);
                }

                int wrong = 0;
                foreach (var optimizer in Track(sensor.dimensions, 3000, sensor.seed, Read).Skip(2000))
                {
                    Best best = optimizer.Best;
                    Assert.Equal(optimizer.Evaluations - 1 - lastRead[Key(best.Point)], best.Age);
                    wrong +=
                        Loss(best, 0) > 0.05
                        || Math.Abs(best.Value / sensor.gain - sensor.offset - Hill(best.Point, 0)) > 0.1
                            ? 1
                            : 0;
                }

                Assert.InRange(wrong, 0, 20);
            },
            60
        );
    }

    private static string Key(IEnumerable<double> point) =>
        string.Join(' ', point.Select(BitConverter.DoubleToInt64Bits));

    /// <summary>A hill of height 1, whose top swings around the centre once in 10,000 evaluations.</summary>
    private static double Hill(IReadOnlyList<double> x, int time) =>
        Math.Exp(
            -x.Select((v, axis) => Math.Pow(v - 0.5 - 0.2 * Math.Sin(2 * Math.PI * time / 10_000 + 1.57 * axis), 2))
                .Sum() / 0.18
        );

    private static double Loss(Best best, int time) => 1 - Hill(best.Point, time);

    private static IEnumerable<Bound> Cube(int dimensions) => Enumerable.Repeat(Bound.Linear(0, 1), dimensions);

    private static Optimizer Create(int dimensions, int seed, Changes changes = Changes.Detected) =>
        Optimizer.Create(Direction.Maximize, Cube(dimensions), Catalog.Algorithm("vigil"), changes, seed);

    /// <summary>The optimizer after each evaluation.</summary>
    private static IEnumerable<Optimizer> Track(int dimensions, int evaluations, int seed, Instrument read)
    {
        Draws draws = new(Rng.For(seed, 1, RngPurpose.Noise));
        var optimizer = Create(dimensions, seed);
        for (int time = 0; time < evaluations; time++)
        {
            yield return optimizer = optimizer.Tell(read(optimizer.Ask(), time, draws));
        }
    }

    /// <summary>Over four runs. A moment without a best counts as 1.</summary>
    private static double MeanOverSecondHalf(
        int dimensions,
        int evaluations,
        Instrument read,
        Func<Best, int, double> score
    ) =>
        Enumerable
            .Range(1, 4)
            .SelectMany(seed => Track(dimensions, evaluations, seed, read).Skip(evaluations / 2))
            .Average(o => o.HasBest ? score(o.Best, (int)o.Evaluations) : 1);
}
