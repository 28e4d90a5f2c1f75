using Dynopt.Algorithms.Vigil;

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

    [Fact]
    public void Newton_steps_reach_the_top_of_a_smooth_hill_in_a_few_generations()
    {
        double Cost(string newton) =>
            Minimizer(Catalog.Algorithm("vigil").With("newton", newton), 5).Run(Static["sphere"].Cost, 120).Best.Value;
        Assert.InRange(Cost("true"), 0, 1e-10);
        Assert.InRange(Cost("false"), 1e-4, 100);
    }

    [Fact]
    public void Restarts_find_the_trend_beneath_too_many_optima()
    {
        static double Rastrigin(double[] x) => x.Sum(v => (v - 1) * (v - 1) + 10 - 10 * Math.Cos(2 * Math.PI * v));
        int Solved(string restarts) =>
            Enumerable
                .Range(1, 4)
                .Count(seed =>
                    Minimizer(Catalog.Algorithm("vigil").With("restarts", restarts), 5, seed)
                        .Run(Rastrigin, 40_000)
                        .Best.Value < 1e-6
                );
        Assert.InRange(Solved("true"), 3, 4);
        Assert.InRange(Solved("false"), 0, 1);
    }

    [Fact]
    public void It_returns_at_once_to_an_optimum_that_recurs()
    {
        double CostSoonAfterAChange(string memory)
        {
            var optimizer = Minimizer(Catalog.Algorithm("vigil").With("memory", memory), 8);
            double sum = 0;
            for (int epoch = 0; epoch < 18; epoch++)
            {
                double Cost(double[] x) =>
                    x.Select((v, axis) => Math.Abs(v - 3 * Math.Sin(epoch % 3 * 2 + axis))).Sum();
                optimizer = optimizer.Changed().Run(Cost, 40);
                sum += epoch >= 12 ? optimizer.Best.Value / 6 : 0;
                optimizer = optimizer.Run(Cost, 1500);
            }

            return sum;
        }

        Assert.InRange(CostSoonAfterAChange("true"), 0, CostSoonAfterAChange("false") / 10);
    }

    [Fact]
    public void It_finds_the_right_whole_numbers_beside_steep_continuous_axes() =>
        Assert.All(Enumerable.Range(1, 10), seed =>
        {
            Bound[] bounds =
            [
                Bound.Whole(0, 20),
                Bound.Whole(0, 7),
                Bound.Whole(0, 300),
                Bound.Linear(0, 1),
                Bound.Linear(0, 1),
            ];
            static double Cost(double[] x) =>
                Math.Abs(x[0] - 13)
                + Math.Abs(x[1] - 2)
                + 0.01 * Math.Abs(x[2] - 77)
                + 1000 * (Math.Abs(x[3] - 0.3) + Math.Abs(x[4] - 0.6));
            Assert.InRange(Optimizer.Create(Direction.Minimize, bounds, seed).Run(Cost, 4000).Best.Value, 0, 1e-3);
        });

    [Fact]
    public void A_start_on_the_foot_of_a_narrow_peak_is_climbed_although_other_points_are_better() =>
        Assert.All(Enumerable.Range(1, 5), seed =>
        {
            static double Value(double[] x) =>
                Math.Max(-Math.Sqrt(x.Sum(v => (v - 2) * (v - 2))), 5 - 30 * Math.Sqrt(x.Sum(v => (v + 3) * (v + 3))));
            var optimizer = Optimizer.CreateAt(
                Direction.Maximize,
                Enumerable.Repeat(Bound.Linear(-5, 5), 4),
                [-3, -3, -3, -3.45],
                Catalog.Algorithm("vigil"),
                Changes.Detected,
                seed
            );
            Assert.InRange(optimizer.Run(Value, 600).Best.Value, 4.9, 5);
        });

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

    private static Optimizer Minimizer(Algorithm algorithm, int dimensions, int seed = 1) =>
        Optimizer.Create(
            Direction.Minimize,
            Enumerable.Repeat(Bound.Linear(-5, 5), dimensions),
            algorithm,
            Changes.Detected,
            seed
        );
}
