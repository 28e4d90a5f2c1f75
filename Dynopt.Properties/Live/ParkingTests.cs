using Dynopt.Live;

namespace Dynopt.Properties.Live;

public class ParkingTests
{
    private static readonly Bound[] Line = [Bound.Linear(0, 200).Named("x").WithMaxStep(2)];

    public static TheoryData<string> Ids => ["climber", "helm", "vigil", "hmso"];

    [Theory]
    [MemberData(nameof(Ids))]
    public void A_best_point_that_fails_while_parking_gives_way_and_parking_ends(string id)
    {
        Optimizer away = Away(Create(id).Run(Bowl, 61));
        Optimizer after = Optimizer.Restore(away.Park(_ => double.NaN).Save(), AlgorithmOf(id));
        Assert.False(after.IsParked);
        Assert.True(!after.HasBest || !after.Best.Point.SequenceEqual(away.Best.Point));
        Assert.InRange(after.Evaluations - away.Evaluations, 2, 100);
    }

    [Fact]
    public void When_a_dead_sensor_has_failed_the_best_and_the_runner_up_the_last_good_place_is_the_best()
    {
        Optimizer away = Create("vigil").Run(Bowl, 61).Visited([70], Bowl([70]));
        Optimizer after = Optimizer.Restore(away.Park(_ => double.NaN).Save());
        Assert.Equal(new([70], 900, after.Evaluations - 62), after.Best);
        Assert.False(after.Changed().HasBest);
        Assert.True(after.Park(Bowl).IsParked);
    }

    [Fact]
    public void Parking_goes_on_to_the_runner_up()
    {
        Optimizer away = Away(Create("vigil").Run(Bowl, 200));
        Optimizer parked = away.Park(x => x[0] == away.Best.Point[0] ? double.NaN : Bowl(x));
        Assert.True(parked.IsParked);
        Assert.NotEqual(away.Best.Point[0], parked.Best.Point[0]);
    }

    [Fact]
    public void Parking_holds_the_best_point_until_a_late_plant_has_arrived()
    {
        Optimizer away = Away(Create("climber").With("dead_time", 4).Run(Bowl, 40));
        double best = away.Best.Point[0];
        List<double> sent = [];

        // The first readings at the best point still come from the places before, and some fail.
        Optimizer parked = away.Park(x =>
        {
            sent.Add(x[0]);
            return sent.Count(y => y == best) is 1 or 3 ? double.NaN : -1000 - sent.Count;
        });
        Assert.Equal((true, best, 5), (parked.IsParked, parked.Best.Point[0], sent.Count(x => x == best)));
        Assert.Equal(away.WayToBest().Select(x => x[0]), sent);
    }

    [Fact]
    public void A_settling_time_that_was_learned_from_visits_alone_is_waited_for() =>
        Assert.Equal(4, Create("climber").With("dead_time", 4).Visited([31], 1).WayToBest().Count());

    [Fact]
    public void A_plant_whose_read_back_is_elsewhere_is_not_parked()
    {
        PlantLoop loop = new(Away(Create("vigil").Run(Bowl, 61)));
        foreach (double[] x in loop.Park())
        {
            loop.TellReading(new Reading(Bowl(x)).With("x", 150));
        }

        Assert.False(loop.Optimizer.IsParked);
        foreach (double[] x in loop.Park())
        {
            loop.TellReading(new Reading(Bowl(x)).With("x", x[0] + 3));
        }

        Assert.True(loop.Optimizer.IsParked);
    }

    [Theory]
    [MemberData(nameof(Ids))]
    public void A_run_with_a_budget_ends_parked_on_its_last_evaluation(string id) =>
        Seeded.ForAll(
            Seeded.Whole(4, 60),
            budget =>
            {
                Optimizer optimizer = id == "climber" ? Create(id).With("dead_time", 3) : Create(id);
                for (long left = budget; left > 0; left--)
                {
                    double[] visit = Parking.NextWithin(optimizer, left);
                    double[] x = visit ?? optimizer.Ask();
                    bool isTold = visit is null && Parking.Allows(optimizer, new(Bowl(x)), left);
                    optimizer = isTold ? optimizer.Tell(Bowl(x)) : optimizer.Visited(x, Bowl(x));
                }

                Assert.Null(Parking.WhyNotParked(optimizer));
            },
            15
        );

    [Fact]
    public async Task The_loop_keeps_the_step_limit_after_a_cancelled_measurement()
    {
        using CancellationTokenSource source = new();
        List<double> moves = [];
        async Task<double> Measure(double[] x, CancellationToken token)
        {
            moves.Add(x[0]);
            await (moves.Count == 45 ? source.CancelAsync() : Task.CompletedTask);
            token.ThrowIfCancellationRequested();
            return Bowl(x);
        }

        PlantLoop loop = new(Create("hmso"));
        await Assert.ThrowsAsync<OperationCanceledException>(async () =>
        {
            while (true)
            {
                loop.Tell(await Measure(loop.Ask(), source.Token));
            }
        });
        Assert.Equal(44, loop.Optimizer.Evaluations);
        foreach (double[] point in loop.Park())
        {
            loop.Tell(await Measure(point, CancellationToken.None));
        }

        Assert.Equal((true, moves[^1]), (loop.Optimizer.IsParked, loop.Optimizer.Best.Point[0]));
        Assert.InRange(moves.Zip(moves.Skip(1), (a, b) => Math.Abs(a - b)).Max(), 0, 2);
    }

    [Fact]
    public void The_loop_refuses_a_value_without_a_point_and_a_point_without_a_value()
    {
        PlantLoop loop = new(Away(Create("vigil").Run(Bowl, 9)));
        Assert.Contains("Call Ask", Assert.Throws<DynoptException>(() => loop.Tell(1)).Message);
        Assert.Contains("Tell the value", Assert.Throws<DynoptException>(() => loop.Park().Count()).Message);
    }

    [Fact]
    public void A_wrapping_axis_parks_the_short_way_round()
    {
        Bound[] phase = [Bound.Linear(0, 360).Wrapping().WithMaxStep(8)];
        var optimizer = Optimizer.CreateAt(Direction.Maximize, phase, [10], Catalog.Algorithm("hmso")).Tell(1);
        Assert.Equal([356, 4, 10], optimizer.StandsAt([348]).WayToBest().Select(x => x[0]));
    }

    private static Algorithm AlgorithmOf(string id) => id == "climber" ? Climber.Definition : Catalog.Algorithm(id);

    private static Optimizer Create(string id) => Optimizer.CreateAt(Direction.Minimize, Line, [30], AlgorithmOf(id));

    private static Optimizer Away(Optimizer optimizer) => optimizer.StandsAt([optimizer.Best.Point[0] + 7]);

    private static double Bowl(double[] x) => (x[0] - 40) * (x[0] - 40);
}
