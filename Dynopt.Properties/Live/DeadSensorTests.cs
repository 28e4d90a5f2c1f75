namespace Dynopt.Properties.Live;

public class DeadSensorTests
{
    [Fact]
    public void When_the_last_good_point_fails_too_the_one_before_it_is_the_best()
    {
        var optimizer = Optimizer
            .CreateAt(Direction.Maximize, [Bound.Linear(0, 10)], [5], Catalog.Algorithm("pso"))
            .Tell(9)
            .Visited([3], 2)
            .Visited([5], 9)
            .Visited([5], double.NaN);
        Assert.Equal(new([3], 2, 2), optimizer.Best);
        Assert.False(optimizer.Visited([3], double.NaN).HasBest);
    }
}
