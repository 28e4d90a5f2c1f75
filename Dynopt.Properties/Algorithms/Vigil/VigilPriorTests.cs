namespace Dynopt.Properties.Algorithms;

/// <summary>Vigil with earlier data, on hills of height 1 in the unit cube. Each result is a mean over 20 seeds.</summary>
public class VigilPriorTests
{
    private static readonly double[] Top = [0.3, 0.7, 0.6, 0.25];
    private static readonly double[] Elsewhere = [0.8, 0.2, 0.2, 0.8];

    [Theory]
    [InlineData(0)]
    [InlineData(0.02)]
    public void Good_rows_cut_the_loss_of_the_first_evaluations(double noise)
    {
        (double evaluated, double best) = Loss(x => Hill(x, Top), 40, noise);
        (double evaluatedWithout, double bestWithout) = Loss(null, 40, noise);
        Assert.InRange(evaluated, 0, 0.4 * evaluatedWithout);
        Assert.InRange(best, 0, 0.4 * bestWithout);
    }

    [Theory]
    [InlineData(true, 1, 0)]
    [InlineData(true, 1e6, 0)]
    [InlineData(true, 1e-6, 0)]
    [InlineData(false, -1, 0)]
    [InlineData(false, 0, 0.5)]
    [InlineData(false, 1, 100)]
    [InlineData(false, 1, double.NaN)]
    public void Stale_or_misleading_rows_cost_little(bool moved, double gain, double offset) =>
        Assert.InRange(
            Loss(x => offset + gain * Hill(x, moved ? Elsewhere : Top), 300, 0).Best,
            0,
            Loss(null, 300, 0).Best + 20.0 / 300
        );

    [Fact]
    public void A_lower_hill_of_the_data_is_tracked_too()
    {
        static double Needle(double[] x, double[] top) => Math.Max(0, 1 - 20 * Terrain.Distance(x, top));
        static double[] Beside(double[] top) => [top[0] + 0.02, .. top[1..]];
        var optimizer = Create(1)
            .WithPrior([
                PriorRow.Of(Beside(Top), 0.6),
                PriorRow.Of(Beside(Elsewhere), 0.3),
                PriorRow.Of([0.5, 0.5, 0.5, 0.5], 0),
            ])
            .Run(x => Needle(x, Top) + 2 * Needle(x, Elsewhere), 400);
        Assert.Equal(2, optimizer.Best.Value, 0.01);
    }

    [Fact]
    public void A_row_that_broke_a_limit_is_no_start()
    {
        PriorRow Row(double[] point, double value, double heat) =>
            new([.. point], new Reading(value).With("heat", heat));
        var optimizer = Create(1)
            .WithLimits(Limit.AtMost("heat", 100))
            .WithPrior([Row(Elsewhere, 2, 120), Row(Top, 1, 80)]);
        Assert.Equal(Top, optimizer.Ask(), (a, b) => Math.Abs(a - b) < 1e-12);
    }

    [Fact]
    public void Whatever_the_rows_it_reaches_the_top_in_full_batches() =>
        Seeded.ForAll(
            from values in Seeded.Many(Seeded.Elements(0, 1, -1, 0.5, 1e308, -1e308, double.NaN), 0, 12)
            from spread in Seeded.Elements(0, 1e-9, 1)
            from batch in Seeded.Elements(1, 8)
            from seed in Seeded.Seeds
            select (values, spread, batch, seed),
            data =>
            {
                Draws draws = new(Rng.For(data.seed, 1, RngPurpose.Noise));
                var algorithm = Catalog.Algorithm("vigil").With("batch", data.batch);
                var optimizer = Optimizer
                    .Create(
                        Direction.Maximize,
                        Enumerable.Repeat(Bound.Linear(0, 1), 4),
                        algorithm,
                        Changes.Detected,
                        data.seed
                    )
                    .WithPrior(
                        data.values.Select(value => PriorRow.Of(Top.Select(_ => data.spread * draws.Uniform()), value))
                    );
                while (optimizer.Evaluations < 1500)
                {
                    Assert.True(data.batch == 1 || optimizer.AskBatch().Length == data.batch);
                    optimizer = optimizer.TellBatch(optimizer.AskBatch().Select(x => Hill(x, Top)));
                }

                Assert.InRange(optimizer.Best.Value, 0.999, 1);
            },
            60
        );

    private static double Hill(IReadOnlyList<double> x, double[] top) =>
        Math.Exp(-x.Zip(top, (a, b) => (a - b) * (a - b)).Sum() / 0.3);

    private static Optimizer Create(int seed) =>
        Optimizer.Create(Direction.Maximize, Enumerable.Repeat(Bound.Linear(0, 1), 4), seed);

    /// <summary>The mean shortfall at the points evaluated and at the best, after 150 random rows with the earlier values.</summary>
    private static (double Evaluated, double Best) Loss(Func<double[], double> earlier, int evaluations, double noise)
    {
        const int seeds = 20;
        (double evaluated, double best) = (0, 0);
        for (int seed = 1; seed <= seeds; seed++)
        {
            Draws draws = new(Rng.For(seed, 1, RngPurpose.Noise));
            var points = Enumerable
                .Range(0, earlier is null ? 0 : 150)
                .Select(_ => Top.Select(_ => draws.Uniform()).ToArray());
            var optimizer = Create(seed)
                .WithPrior(points.Select(x => PriorRow.Of(x, earlier(x) + noise * draws.Normal())));
            for (int n = 0; n < evaluations; n++)
            {
                double value = Hill(optimizer.Ask(), Top);
                optimizer = optimizer.Tell(value + noise * draws.Normal());
                (evaluated, best) = (evaluated + 1 - value, best + 1 - Hill(optimizer.Best.Point, Top));
            }
        }

        return (evaluated / (seeds * evaluations), best / (seeds * evaluations));
    }
}
