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

    private static void AssertAt(double[] centre, double size, double[] direction, double[] point) =>
        Assert.Equal(centre.Zip(direction, (c, d) => c + size * d), point, (a, b) => Math.Abs(a - b) < 1e-9);
}
