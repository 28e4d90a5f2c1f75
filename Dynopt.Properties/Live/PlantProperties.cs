using Dynopt.Live;

namespace Dynopt.Properties.Live;

/// <summary>What a running plant needs of every algorithm: a start, kinds of axes, a limit on the step, and parking.</summary>
public class PlantProperties : OverAllAlgorithms
{
    private static readonly Bound[] Axes =
    [
        Bound.Linear(0.1, 0.7).Named("gain").WithMaxStep(0.1),
        Bound.Linear(3, 3).WithMaxStepShare(0.1),
        Bound.Log(1e-6, 0.3).WithMaxStepShare(0.3),
        Bound.Whole(-4, 9).WithMaxStep(2.5),
        Bound.Log(1, 64).InWholeNumbers().WithMaxStep(20),
    ];

    private static readonly double[] Start = [0.3, 3, 0.007, 0, 5];

    [Theory]
    [MemberData(nameof(Ids))]
    public void Steps_keep_their_limit_from_the_start_through_parking_and_checkpoints(string id)
    {
        List<double[]> visited = [];
        double Plant(double[] x)
        {
            visited.Add(x);
            return visited.Count % 17 == 0 ? double.NaN : Output(x);
        }

        var optimizer = Optimizer.CreateAt(Direction.Maximize, Axes, Start, Catalog.Algorithm(id));
        for (int round = 0; round < 3; round++)
        {
            optimizer = Optimizer.Restore(optimizer.Run(Plant, 101).Save()).Park(Plant);
            Assert.True(!optimizer.HasBest || optimizer.Best.Point.SequenceEqual(visited[^1]));
            optimizer = Optimizer.Restore(optimizer.Save());
        }

        Assert.Equal(Start, visited[0]);
        Assert.Equal((visited.Count, visited.Count / 17), (optimizer.Evaluations, optimizer.Failures));
        foreach (var (j, axis) in Axes.Index())
        {
            Assert.All(visited, x => Assert.InRange(x[j], axis.Lower, axis.Upper));
            Assert.True(!axis.IsWhole || visited.All(x => double.IsInteger(x[j])));
            Assert.True(
                visited.Zip(visited.Skip(1)).All(pair => Math.Abs(pair.First[j] - pair.Second[j]) <= axis.MaxStep)
            );
        }
    }

    [Fact]
    public void A_move_planned_in_the_box_needs_no_point_on_the_way() =>
        Seeded.ForAll(
            Seeded.Between(0, 100).Zip(Seeded.Between(0, 100)),
            move =>
            {
                var mapping = Optimizer
                    .CreateAt(Direction.Maximize, Axes, Start, Catalog.Algorithm("spsa"))
                    .Goal.Mapping;
                double[] from = mapping.ToUser([.. Enumerable.Repeat(move.Item1, 4)]);
                double[] to = mapping.ToUser([.. Enumerable.Repeat(move.Item2, 4)]);
                double[] reached = mapping.ToUser([
                    .. Enumerable.Range(0, 4).Select(j => mapping.Reach(j, move.Item1, move.Item2)),
                ]);
                Assert.Equal(reached, PlantPosition.At([.. from]).Toward([.. Axes], reached));
                Assert.All(PlantPosition.At([.. from]).Toward([.. Axes], to).Zip(reached), pair =>
                    Assert.Equal(pair.First, pair.Second, 1e-12)
                );
            },
            300
        );

    [Fact]
    public void The_age_of_the_best_counts_the_points_on_the_way()
    {
        Bound[] bounds = [Bound.Linear(0, 1).WithMaxStep(0.1), Bound.Linear(0, 1)];
        var optimizer = Optimizer.Create(Direction.Maximize, bounds, Catalog.Algorithm("mqso"));
        List<double[]> visited = [];
        for (int n = 0; n < 1500; n++)
        {
            visited.Add(optimizer.Ask());
            optimizer = optimizer.Tell(Math.Sin(9 * visited[^1][0]) + Math.Sin(7 * visited[^1][1]));
            Assert.Equal(optimizer.Best.Point, visited[^(1 + (int)optimizer.Best.Age)]);
        }

        Assert.InRange(optimizer.Counters.Offsets.Length, 1, 200);
    }

    [Fact]
    public void A_fixed_axis_changes_nothing_for_the_others()
    {
        var plain = Optimizer.Find(Direction.Minimize, [Bound.Linear(0, 1)], x => Math.Abs(x[0] - 0.3), 200);
        var wider = Optimizer.Find(
            Direction.Minimize,
            [Bound.Linear(7, 7), Bound.Linear(0, 1)],
            x => Math.Abs(x[1] - 0.3),
            200
        );
        Assert.Equal([7, plain.Point[0]], wider.Point.ToArray());
    }

    [Fact]
    public void The_start_comes_alone_and_can_be_the_best_exactly()
    {
        Bound[] bounds = [Bound.Linear(0.1, 0.7), Bound.Log(1e-6, 1)];
        var optimizer = Optimizer.CreateAt(Direction.Maximize, bounds, [0.3, 0.007], Catalog.Algorithm("fmso"));
        Assert.Equal(
            [
                [0.3, 0.007],
            ],
            optimizer.AskBatch()
        );
        Assert.Equal([0.3, 0.007], optimizer.Tell(1).Run(_ => 0, 20).Best.Point.ToArray());
    }

    [Fact]
    public void What_cannot_be_honoured_is_refused_by_name()
    {
        static void Refused(string message, Func<object> call) =>
            Assert.Contains(message, Assert.Throws<DynoptException>(call).Message);
        static Optimizer At(params double[] start) =>
            Optimizer.CreateAt(Direction.Maximize, Axes, start, Catalog.Algorithm("vigil"));
        Refused("5, not 0", () => At());
        Refused("gain = 0.8, which is outside", () => At(0.8, 3, 0.1, 0, 5));
        Refused("gain = NaN", () => At(double.NaN, 3, 0.1, 0, 5));
        Refused("x4 = 0.5, which is not a whole", () => At(0.3, 3, 0.1, 0.5, 5));
        Refused("above zero", () => Axes[0].WithMaxStep(0));
        Refused("cannot move by less", () => Axes[0].WithMaxStep(1e-20));
        Refused("at least 1", () => Axes[3].WithMaxStepShare(0.05));
        Refused("at least 1", () => Bound.Linear(0, 9).WithMaxStep(0.5).InWholeNumbers());
        Refused("whole limits", () => Bound.Whole(0, 2.5));
        Refused("nothing to search", () => Optimizer.Create(Direction.Maximize, [Axes[1]]));
        Refused("named 'gain'", () => Optimizer.Create(Direction.Maximize, [Axes[0], Axes[0]]));
        Refused("helm", () => Optimizer.Create(Direction.Maximize, Axes, Catalog.Algorithm("vigil").InBatchesOf(4)));
    }

    private static double Output(double[] x) => -Math.Abs(x[0] - 0.6) - x[2] - Math.Abs(x[3] - 7) - Math.Abs(x[4] - 30);
}
