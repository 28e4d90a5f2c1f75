using System.Numerics;

namespace Dynopt.Properties.Online;

public class BaselineTests
{
    private const double Dither = 0.02;

    [Theory]
    [InlineData(0.001)]
    [InlineData(1)]
    public void Spsa_steps_by_the_clipped_difference_of_a_mirrored_pair(double gain)
    {
        TestPlant plant = new();
        double[] centre = plant.Start;
        foreach (var pair in plant.Run(Catalog.Algorithm("spsa").With("gain", gain), 41)[1..].Chunk(2))
        {
            double[] signs = [.. pair[0].Point.Zip(centre, (x, c) => (double)Math.Sign(x - c))];
            AssertAt(centre, Dither, signs, pair[0].Point);
            AssertAt(centre, -Dither, signs, pair[1].Point);
            double step = Math.Clamp(gain * (pair[0].Reading - pair[1].Reading) / (2 * Dither), -Dither, Dither);
            centre = [.. centre.Zip(signs, (c, sign) => c + step * sign)];
        }
    }

    [Theory]
    [InlineData(0.001)]
    [InlineData(0.1)]
    public void Extremum_seeking_steps_by_the_clipped_rise_above_the_average(double gain)
    {
        TestPlant plant = new();
        var ticks = plant.Run(Catalog.Algorithm("extremum-seeking").With("gain", gain), 40);
        (double[] centre, double average) = (plant.Start, ticks[0].Reading);
        for (int t = 1; t < ticks.Length; t++)
        {
            double[] sines = [Math.Sin(1.1 * t), Math.Sin(2 * t), Math.Sin(2.9 * t)];
            AssertAt(centre, Dither, sines, ticks[t].Point);
            double step = Math.Clamp(gain * (ticks[t].Reading - average) / Dither, -Dither, Dither);
            (centre, average) = (
                [.. centre.Zip(sines, (c, sine) => c + step * sine)],
                average + 0.3 * (ticks[t].Reading - average)
            );
        }
    }

    [Fact]
    public void Extremum_seeking_can_be_slowed_and_demodulates_with_the_sines_as_they_come_back()
    {
        TestPlant plant = new();
        var told = Catalog
            .Algorithm("extremum-seeking")
            .With("slowdown", 4)
            .With("dead_time", 2)
            .With("lag", 3)
            .With("sensor_lag", 5);
        var ticks = plant.Run(told, 40);
        double[] frequencies = [1.1 / 4, 2.0 / 4, 2.9 / 4];
        static double Delay(double w, double lag) => (1 - Complex.Exp(new(-1 / lag, -w))).Phase;
        (double[] centre, double average) = (plant.Start, ticks[0].Reading);
        for (int t = 1; t < ticks.Length; t++)
        {
            AssertAt(centre, Dither, [.. frequencies.Select(w => Math.Sin(w * t))], ticks[t].Point);
            double step = 0.001 * (ticks[t].Reading - average) / Dither;
            centre =
            [
                .. centre.Zip(frequencies, (c, w) => c + step * Math.Sin(w * (t - 2) - Delay(w, 3) - Delay(w, 5))),
            ];
            average += 0.3 / 4 * (ticks[t].Reading - average);
        }
    }

    [Fact]
    public void Stay_reads_its_start_and_nothing_else() =>
        Assert.All(new TestPlant().Run(Catalog.Algorithm("stay"), 5), tick =>
            Assert.Equal([0.45, 0.55, 0.5], tick.Point)
        );

    // The first simplex is (50, 95), (60, 95), (50, 85), and the values rank it so. Its reflection is clipped to the box.
    [Theory]
    [InlineData(new[] { 2.5 }, new[] { 60.0, 100, 50, 100 })] // Reflect, and go on.
    [InlineData(new[] { 4.0 }, new[] { 60.0, 100, 65, 100 })] // Expand.
    [InlineData(new[] { 4.0, 5 }, new[] { 60.0, 100, 65, 100, 55, 100 })] // Keep the expansion.
    [InlineData(new[] { 4.0, 0 }, new[] { 60.0, 100, 65, 100, 50, 100 })] // Keep the reflection.
    [InlineData(new[] { 1.5, 1.7 }, new[] { 60.0, 100, 57.5, 100, 52.5, 90 })] // Contract outside.
    [InlineData(new[] { 0.0, 1.2 }, new[] { 60.0, 100, 52.5, 90, 57.5, 100 })] // Contract inside.
    [InlineData(new[] { 1.5, 1.2, 0 }, new[] { 60.0, 100, 57.5, 100, 55, 95, 50, 90 })] // Shrink.
    [InlineData(new[] { 0.0, 0.5, 0 }, new[] { 60.0, 100, 52.5, 90, 55, 95, 50, 90 })]
    public void Nelder_mead_makes_each_of_its_moves(double[] values, double[] expected)
    {
        var optimizer = Simplex();
        List<double> asked = [];
        foreach (double value in (double[])[3, 2, 1, .. values, 0])
        {
            asked.AddRange(optimizer.Ask());
            optimizer = optimizer.Tell(value);
        }

        Assert.Equal([50, 95, 60, 95, 50, 85, .. expected], asked, (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Fact]
    public void Nelder_mead_begins_again_at_its_best_after_a_change_and_when_all_has_failed()
    {
        Assert.Equal([60, 95], Simplex().Tell(1).Tell(2).Changed().Tell(0).Ask());
        Assert.Equal([50, 95], Simplex().Run(_ => double.NaN, 3).Ask());
    }

    private static Optimizer Simplex() =>
        Optimizer.CreateAt(
            Direction.Maximize,
            [Bound.Linear(0, 100), Bound.Linear(0, 100)],
            [50, 95],
            Catalog.Algorithm("nelder-mead")
        );

    private static void AssertAt(double[] centre, double size, double[] direction, double[] point) =>
        Assert.Equal(centre.Zip(direction, (c, d) => c + size * d), point, (a, b) => Math.Abs(a - b) < 1e-9);
}
