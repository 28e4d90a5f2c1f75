using Dynopt.Objectives;

namespace Dynopt.Properties.Live;

public class LedgerTests : OverAllAlgorithms
{
    private const double Failure = double.NegativeInfinity;

    [Theory]
    [MemberData(nameof(Ids))]
    public void A_point_that_has_just_failed_is_not_the_best_of_any_algorithm(string id)
    {
        var optimizer = Optimizer.Create(Direction.Minimize, [Bound.Linear(0, 1)], Catalog.Algorithm(id));
        for (int time = 0; time < 1500; time++)
        {
            double x = optimizer.Ask()[0];
            bool fails = x < 0.2 + 0.0004 * time;
            optimizer = fails ? optimizer.TellFailure() : optimizer.Tell(x);
            Assert.False(fails && optimizer.HasBest && optimizer.Best.Point[0] == x);
        }
    }

    [Fact]
    public void A_best_that_fails_gives_way_to_the_runner_up_and_returns_when_it_succeeds()
    {
        Ledger failed = See(default, (1, 8), (2, 9), (3, 1), (2, Failure));
        Assert.Equal((1, 8, 3), Best(failed));
        Assert.Equal((2, 9, 0), Best(See(failed, (2, 9))));
    }

    [Fact]
    public void A_runner_up_that_is_never_measured_again_gives_way_to_what_has_been()
    {
        Ledger failed = See(default, (1, 8), (2, 9), (2, Failure));
        Assert.Equal((5, 4, 29), Best(See(failed, [(5, 4), .. Enumerable.Repeat((3.0, 1.0), 29)])));
    }

    [Fact]
    public void A_point_that_has_failed_cannot_be_recommended_until_it_succeeds()
    {
        Ledger failed = See(See(default, (1, 8), (2, 9)).Recommend([2], 8.5, 2), (2, Failure));
        Assert.Equal((1, 8, 2), Best(failed.Recommend([2], 8.5, 3)));
        Assert.Equal((2, 8.5, 0), Best(See(failed, (2, 9)).Recommend([2], 8.5, 4)));
    }

    [Fact]
    public void Recommending_a_point_again_does_not_make_it_younger()
    {
        Ledger later = See(See(default, (1, 8)).Recommend([1], 7, 1), (2, 9), (3, 9));
        Assert.Equal((1, 7.5, 2), Best(later.Recommend([1], 7.5, 3)));
        Assert.Equal((1, 7, 0), Best(See(later, (1, 6))));
    }

    [Fact]
    public void One_announcement_empties_the_best_but_a_stream_of_them_only_ages_it()
    {
        Ledger once = See(default, (1, 8)).Forget();
        Assert.Null(once.Best);
        Ledger stream = See(See(once, (2, 7)).Forget(), (3, 1)).Forget();
        Assert.Equal((2, 7, 1), Best(stream));
        Assert.Equal((3, 1, 0), Best(See(stream, [.. Enumerable.Repeat((3.0, 1.0), 30)])));
        Assert.Null(See(stream, [.. Enumerable.Repeat((3.0, 1.0), 100)]).Forget().Best);
    }

    private static Ledger See(Ledger ledger, params (double Point, double Value)[] samples) =>
        samples.Aggregate(ledger, (known, sample) => known.See([sample.Point], new(sample.Value, AfterChange: false)));

    private static (double Point, double Value, long Age) Best(Ledger ledger) =>
        (ledger.Best.Value.Point[0], ledger.Best.Value.Value, ledger.Evaluations - ledger.BestAt);
}
