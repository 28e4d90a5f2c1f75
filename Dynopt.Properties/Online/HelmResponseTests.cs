using static Dynopt.Properties.Online.HeldPlant;

namespace Dynopt.Properties.Online;

/// <summary>Plants that answer late, and starts that are far from the top.</summary>
public class HelmResponseTests
{
    private static readonly HeldPlant Prompt = new(Drifting(0.12), 0.45, 0.5);

    [Theory]
    [InlineData(1, 0, 0)]
    [InlineData(0, 3.476, 0)]
    [InlineData(0, 0, 3.476)]
    public void A_late_plant_is_held(int deadTime, double lag, double sensorLag) =>
        Assert.InRange(Late(deadTime, lag, sensorLag).Loss(3000, seeds: 2), 0, 0.015);

    [Theory]
    [InlineData(0, 0, 0)]
    [InlineData(3, 0, 0)]
    [InlineData(8, 0, 0)]
    [InlineData(0, 5, 0)]
    [InlineData(0, 15, 0)]
    [InlineData(0, 0, 5)]
    [InlineData(0, 0, 15)]
    public void The_response_is_learned_and_shown(int deadTime, double lag, double sensorLag)
    {
        // By the median, since a long lag is misjudged in some runs.
        var learned = Enumerable
            .Range(1, 3)
            .Select(seed => Late(deadTime, lag, sensorLag).Run(600, seed)[^1].Helm.Status)
            .ToArray();
        double total = lag + sensorLag;
        Assert.InRange(learned.Select(status => status.DeadTime).Order().ElementAt(1), deadTime, deadTime + total / 4);
        Assert.InRange(
            learned.Select(status => status.Lag + status.SensorLag).Order().ElementAt(1),
            0.6 * total,
            1.5 * total
        );
    }

    [Fact]
    public void A_change_of_dead_time_is_noticed()
    {
        var run = (Prompt with { Lateness = tick => (tick < 500 ? 0 : 3, 0, 0) }).Run(1300);
        Assert.Equal((0, 3), (run[499].Helm.Status.DeadTime, run[^1].Helm.Status.DeadTime));
        Assert.InRange(run[1100..].Average(tick => 1 - tick.Output), 0, 0.015);
    }

    [Fact]
    public void What_the_operator_says_is_believed()
    {
        var run = (Late(14, 2, 0) with { Setup = helm => helm.With("dead_time", 14).With("lag", 2) }).Run(900);
        Assert.All(run, tick => Assert.Equal((14, 2), (tick.Helm.Status.DeadTime, tick.Helm.Status.Lag)));
        Assert.InRange(run[500..].Average(tick => 1 - tick.Output), 0, 0.02);
    }

    [Fact]
    public void A_slow_heater_is_not_driven_to_its_ends() =>
        Assert.All(
            new HeldPlant((x, _) => 1 - 8 * (x[0] - 0.55) * (x[0] - 0.55), 0.45) { Lateness = _ => (0, 5, 0) }.Run(
                1000
            ),
            tick => Assert.InRange(tick.Setting[0], 0.25, 0.8)
        );

    [Fact]
    public void A_poor_start_is_left_quickly() =>
        Assert.InRange(
            new HeldPlant(
                (x, _) => PortableMath.Exp(-x.Sum(z => (z - 0.46) * (z - 0.46)) / 0.045),
                0.3,
                0.3,
                0.3,
                0.3
            ).Loss(100, seeds: 20),
            0,
            0.14
        );

    private static HeldPlant Late(int deadTime, double lag, double sensorLag) =>
        Prompt with
        {
            Lateness = _ => (deadTime, lag, sensorLag),
        };
}
