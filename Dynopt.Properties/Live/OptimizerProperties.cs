namespace Dynopt.Properties.Live;

public class OptimizerProperties : OverAllAlgorithms
{
    private static readonly Bound[] Square = [Bound.Linear(0, 100), Bound.Linear(0, 100)];

    [Theory]
    [MemberData(nameof(Ids))]
    public void Points_stay_in_bounds_and_failures_never_become_the_best(string id)
    {
        Bound[] kinds =
        [
            Bound.Linear(1e-6, 1e-3),
            Bound.Linear(-5000, 5000),
            Bound.Log(1e-9, 7),
            Bound.Linear(-double.MaxValue, double.MaxValue),
            Bound.Linear(0.1, 0.3),
        ];
        double[] awkward =
        [
            double.NaN,
            double.PositiveInfinity,
            double.NegativeInfinity,
            double.MaxValue,
            -double.MaxValue,
            0,
            double.Epsilon,
        ];
        var cases =
            from count in Seeded.Whole(1, 4)
            from bounds in Seeded.Elements(kinds).ArrayOf(count)
            from rate in Seeded.Elements(0, 0.02, 0.5, 1)
            from seed in Seeded.Seeds
            select (bounds, rate, seed);
        Seeded.ForAll(
            cases,
            given =>
            {
                Draws draws = new(Rng.For(given.seed, 1, RngPurpose.Noise));
                var optimizer = Create(id, Direction.Maximize, given.bounds, given.seed);
                int failures = 0;
                for (int n = 0; n < 1200; n++)
                {
                    double[] x = optimizer.Ask();
                    Assert.True(
                        x.Zip(given.bounds)
                            .All(axis => axis.First >= axis.Second.Lower && axis.First <= axis.Second.Upper)
                    );
                    double value =
                        draws.Uniform() < given.rate
                            ? awkward[draws.Index(awkward.Length)]
                            : x[0] / given.bounds[0].Upper + n / 400;
                    failures += double.IsFinite(value) ? 0 : 1;
                    optimizer = optimizer.Tell(value);
                    Assert.True(!optimizer.HasBest || double.IsFinite(optimizer.Best.Value));
                }

                Assert.Equal((1200, failures), (optimizer.Evaluations, optimizer.Failures));
            },
            12
        );
    }

    [Theory]
    [MemberData(nameof(Ids))]
    public void Minimizing_the_negative_visits_the_same_points(string id)
    {
        var (up, down) = (Create(id, Direction.Maximize, Square), Create(id, Direction.Minimize, Square));
        for (int n = 0; n < 1000; n++)
        {
            Assert.Equal(up.Ask(), down.Ask());
            double value = Cone(30 + n / 300, 0)(up.Ask());
            (up, down) = (up.Tell(value), down.Tell(-value));
        }

        Assert.Equal(up.Best.Value, -down.Best.Value);
    }

    [Theory]
    [MemberData(nameof(TrackingIds))]
    public void After_a_change_the_best_is_of_the_new_objective(string id)
    {
        var before = Create(id, Direction.Maximize, Square).Run(Cone(30, 100), 2000);
        Assert.False(before.Changed().HasBest);
        Assert.Equal(before.AskBatch(), before.Changed().AskBatch());
        foreach (var after in new[] { before.Changed().Run(Cone(31, 0), 1), before.Run(Cone(31, 0), 1000) })
        {
            // A controller names its operating point, with an estimate from the readings around it.
            Assert.Equal(Cone(31, 0)([.. after.Best.Point]), after.Best.Value, HoldsOnePoint(id) ? 5.0 : 0);
            Assert.InRange(after.Best.Age, 0, 1000);
        }
    }

    [Theory]
    [MemberData(nameof(TrackingIds))]
    public void A_spell_of_failures_is_recovered_from(string id) =>
        Seeded.ForAll(
            Seeded.Whole(0, 600).Zip(Seeded.Elements(1, 2, 300)),
            given =>
            {
                var optimizer = Create(id, Direction.Maximize, Square)
                    .Run(Cone(30, 0), given.Item1)
                    .Run(_ => double.NaN, given.Item2)
                    .Run(Cone(30, 0), 6000);

                // The untuned controllers' dither alone loses up to 3.
                Assert.InRange(optimizer.Best.Value, id is "spsa" or "extremum-seeking" ? -5 : -0.5, 0);
            },
            4
        );

    [Theory]
    [InlineData("vigil")]
    [InlineData("chpso-es-nds")]
    public void A_lopsided_box_is_tracked_as_well_as_a_square(string id)
    {
        double Error(Bound[] bounds) =>
            Enumerable
                .Range(0, 20)
                .Running(Create(id, Direction.Maximize, bounds), (optimizer, epoch) =>
                    optimizer.Run(
                        x =>
                            Cone(30 + epoch, 0)([
                                .. x.Zip(bounds, (v, b) => 100 * (v - b.Lower) / (b.Upper - b.Lower)),
                            ]),
                        500
                    )
                )
                .Average(o => -o.Best.Value);
        Assert.InRange(Error(Square), 0, 0.05);
        Assert.InRange(Error([Bound.Linear(1e-6, 1e-3), Bound.Linear(-5000, 5000)]), 0, 0.05);
    }

    [Fact]
    public void A_logarithmic_axis_finds_a_tiny_optimum() =>
        Assert.Equal(
            3e-8,
            Optimizer.Find(Direction.Minimize, [Bound.Log(1e-12, 1)], x => Math.Abs(Math.Log(x[0] / 3e-8)), 1000).Point[
                0
            ],
            1e-12
        );

    [Fact]
    public void A_batch_may_be_told_whole_in_parts_or_point_by_point()
    {
        var start = Create("fmso", Direction.Maximize, Square);
        double[] values = [.. start.AskBatch().Select(Cone(30, 0))];
        Assert.Equal(100, values.Length);
        Assert.Equal(start.Run(Cone(30, 0), 100).Save(), start.TellBatch(values).Save());
        Assert.Equal(start.TellBatch(values).Save(), start.TellBatch(values[..7]).TellBatch(values[7..]).Save());
        Assert.Contains("100 points", Assert.Throws<DynoptException>(() => start.TellBatch([.. values, 0])).Message);
    }

    [Fact]
    public void A_batch_may_be_told_in_any_order_and_saved_meanwhile()
    {
        var ordered = Optimizer.Create(Direction.Maximize, Square, Catalog.Algorithm("vigil").InBatchesOf(7));
        var shuffled = ordered;
        Random random = new(1);
        for (int n = 0; n < 12; n++)
        {
            double[][] batch = ordered.AskBatch();
            ordered = ordered.TellBatch(batch.Select(Cone(30, 0)));
            random.Shuffle(batch);
            foreach (var (told, x) in batch.Index())
            {
                Assert.Equal((7 - told, 7 * n + told), (shuffled.AskBatch().Length, shuffled.Evaluations));
                shuffled = Optimizer.Restore(shuffled.TellAt(x, Cone(30, 0)(x)).Save());
            }

            Assert.Equal(ordered.AskBatch(), shuffled.AskBatch());
            Assert.Equal(ordered.Best, shuffled.Best);
        }
    }

    [Fact]
    public void An_early_value_counts_at_once_and_does_not_outlive_a_change()
    {
        var start = Create("fmso", Direction.Maximize, Square);
        double[] third = start.AskBatch()[2];
        var early = start.TellAt(third, 9);
        Assert.Equal(new([.. third], 9, 0), early.Best);
        Assert.Contains("does not wait", Assert.Throws<DynoptException>(() => early.TellAt(third, 9)).Message);
        Assert.False(early.Changed().HasBest);
        Assert.Equal(1, early.Changed().Run(_ => 1, 5).Best.Value);
    }

    [Theory]
    [InlineData("vigil")]
    [InlineData("amqso")]
    [InlineData("pso-nds")]
    public void Memory_stays_bounded_on_pure_noise(string id)
    {
        Draws draws = new(Rng.For(0, 1, RngPurpose.Noise));
        Assert.InRange(
            Create(id, Direction.Maximize, Square).Run(_ => draws.Normal(), 100_000).Save().Length,
            0,
            200_000
        );
    }

    [Fact]
    public void Bad_arguments_are_refused_by_name()
    {
        static void Refused(string message, Func<object> call) =>
            Assert.Contains(message, Assert.Throws<DynoptException>(call).Message);
        Refused("lower first", () => Bound.Linear(1, 0));
        Refused("finite", () => Bound.Linear(0, double.NaN));
        Refused("positive", () => Bound.Log(0, 1));
        Refused("bounds", () => Optimizer.Create(Direction.Maximize, []));
        Refused("direction", () => Optimizer.Create(default, Square));
        Refused("vigil can", () => Catalog.Algorithm("hmso").InBatchesOf(4));
        Refused("Did you mean 'hmso'", () => Catalog.Algorithm("hsmo"));
    }

    private static Optimizer Create(string id, Direction direction, Bound[] bounds, long seed = 0) =>
        Optimizer.Create(direction, bounds, Catalog.Algorithm(id), Changes.Detected, seed);

    private static Func<double[], double> Cone(double centre, double height) =>
        x => height - Math.Sqrt(x.Sum(v => (v - centre) * (v - centre)));
}
