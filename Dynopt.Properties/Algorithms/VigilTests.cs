using Dynopt.Algorithms;

namespace Dynopt.Properties.Algorithms;

public class VigilTests
{
    private static readonly Dictionary<string, (double Lower, double Upper, Func<double[], double> Cost)> Static = new()
    {
        ["sphere"] = (-5, 5, x => x.Sum(v => (v - 1) * (v - 1))),
        ["rosenbrock"] = (-5, 10, x =>
            x.Zip(x.Skip(1), (a, b) => 100 * (b - a * a) * (b - a * a) + (1 - a) * (1 - a)).Sum()
        ),
        ["rotated ellipsoid"] = (-5, 5, x =>
            x.Select((_, j) => Math.Pow(30, j) * Math.Pow(x[..(j + 1)].Sum() - 1, 2)).Sum()
        ),
        ["optimum on two walls"] = (0, 1, x => x[0] + 3 * (1 - x[1]) + x[2..].Sum(v => (v - 0.3) * (v - 0.3))),
        ["beside a region that fails"] = (-5, 5, x => x[0] > 1.001 ? double.NaN : x.Sum(v => (v - 1) * (v - 1))),
        ["beside a huge penalty"] = (-5, 5, x => x[0] > 1.5 ? double.MaxValue : x.Sum(v => (v - 1) * (v - 1))),
    };

    public static TheoryData<string> StaticNames => [.. Static.Keys];

    [Theory]
    [MemberData(nameof(StaticNames))]
    public void It_converges_on_a_static_objective(string name) =>
        Seeded.ForAll(
            Seeded.Seeds,
            seed =>
            {
                var (lower, upper, cost) = Static[name];
                Assert.InRange(
                    Optimizer
                        .Create(Direction.Minimize, Enumerable.Repeat(Bound.Linear(lower, upper), 5), seed)
                        .Run(cost, 20_000)
                        .Best.Value,
                    0,
                    1e-6
                );
            },
            5
        );

    [Fact]
    public void Without_a_shape_it_cannot_follow_a_curved_valley()
    {
        var (lower, upper, cost) = Static["rosenbrock"];
        var round = Catalog.Algorithm("vigil").With("learn_shape", "false");
        Assert.True(
            Optimizer
                .Create(Direction.Minimize, Enumerable.Repeat(Bound.Linear(lower, upper), 5), round)
                .Run(cost, 20_000)
                .Best.Value > 1e-3
        );
    }

    [Theory]
    [InlineData(1.0 / (1 << 20))]
    [InlineData(1 << 20)]
    public void Scaling_the_values_changes_no_point(double factor)
    {
        Landscape[] landscapes = [.. Catalog.Benchmark("mpb").Start(0, 1).Landscapes().Take(10)];
        Optimizer plain = Optimizer.Create(Direction.Maximize, Enumerable.Repeat(Bound.Linear(0, 100), 5));
        Optimizer scaled = plain;
        for (int n = 0; n < 10_000; n++)
        {
            Assert.Equal(plain.Ask(), scaled.Ask());
            double value = landscapes[n / 1000].Value(plain.Ask());
            (plain, scaled) = (plain.Tell(value), scaled.Tell(factor * value));
        }
    }

    [Fact]
    public void It_learns_the_shift_the_period_and_the_noise()
    {
        static VigilState After(Benchmark benchmark) =>
            (VigilState)
                Run.Steps(
                        Catalog.Algorithm("vigil"),
                        benchmark.With("environments", 40).With("change_every", 2000),
                        0,
                        1
                    )
                    .SkipLast(1)
                    .Last()
                    .State.Value;

        var quiet = After(Catalog.Benchmark("mpb").With("shift", 3));
        Assert.Equal(3, quiet.Estimates.Shift.Value, 0.5);
        Assert.Equal(2000, quiet.ChangeTimes.Period.Value, 20.0);
        Assert.Equal(0, quiet.Detector.Noise);
        Assert.InRange(quiet.Estimates.Roughness, 0, 0.3);
        Assert.InRange(After(Catalog.Benchmark("gmpb")).Estimates.Roughness, 0.7, 1);
        Assert.Equal(2, After(Catalog.Benchmark("gmpb").With("noise", 2)).Detector.Noise, 0.8);
    }

    [Theory]
    [InlineData(0.1, 0, 0.02)]
    [InlineData(0, 0.001, 0.03)]
    [InlineData(0.1, 0.001, 0.1)]
    public void Its_best_is_truly_good_and_honestly_valued_under_noise_and_drift(
        double noise,
        double speed,
        double limit
    )
    {
        Draws draws = new(Rng.For(0, 1, RngPurpose.Noise));
        var optimizer = Optimizer.Create(Direction.Minimize, Enumerable.Repeat(Bound.Linear(-5, 5), 2));
        double Cost(IReadOnlyList<double> x) =>
            Math.Pow(x[0] - 3 * Math.Sin(speed * optimizer.Evaluations), 2)
            + Math.Pow(x[1] - 3 * Math.Cos(speed * optimizer.Evaluations), 2);

        List<(double True, double Claimed)> bests = [];
        while (optimizer.Evaluations < 8000)
        {
            optimizer = optimizer.Tell(Cost(optimizer.Ask()) + noise * draws.Normal());
            bests.Add((Cost(optimizer.Best.Point), optimizer.Best.Value));
        }

        Assert.InRange(bests.Skip(2000).Average(best => best.True), 0, limit);

        // The luckiest sample would flatter by three deviations.
        Assert.InRange(bests.Skip(2000).Average(best => best.True - best.Claimed), -limit, limit);
    }

    [Theory]
    [InlineData(1, 16, 0)]
    [InlineData(2, 3, 0.01)]
    [InlineData(5, 16, 0)]
    [InlineData(10, 64, 0.01)]
    public void Every_batch_is_full_and_few_are_needed(int dimensions, int batch, double noise)
    {
        Draws draws = new(Rng.For(0, 1, RngPurpose.Noise));
        static double Cost(IEnumerable<double> x) => x.Average(v => (v - 1) * (v - 1));
        var optimizer = Optimizer.Create(
            Direction.Minimize,
            Enumerable.Repeat(Bound.Linear(-5, 5), dimensions),
            Catalog.Algorithm("vigil").With("batch", batch)
        );
        for (int round = 0; round < 200; round++)
        {
            Assert.Equal(batch, optimizer.AskBatch().Length);
            optimizer = optimizer.TellBatch(optimizer.AskBatch().Select(x => Cost(x) + noise * draws.Normal()));
        }

        Assert.InRange(Cost(optimizer.Best.Point), 0, 1e-8 + noise);
    }

    [Fact]
    public void It_moves_to_a_peak_that_rises_while_the_best_stays_as_it_was()
    {
        static Func<double[], double> Peaks(double second) =>
            x =>
                Math.Max(5 - Math.Abs(x[0] - 2) - Math.Abs(x[1] - 2), second - Math.Abs(x[0] - 8) - Math.Abs(x[1] - 8));
        var optimizer = Optimizer
            .Create(Direction.Maximize, [Bound.Linear(0, 10), Bound.Linear(0, 10)])
            .Run(Peaks(3), 3000);
        Assert.Equal(7, optimizer.Run(Peaks(7), 3000).Best.Value, 1e-3);
    }
}
