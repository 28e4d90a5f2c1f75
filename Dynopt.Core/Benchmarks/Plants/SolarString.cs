namespace Dynopt.Benchmarks;

/// <summary>
/// Four panels in series by the single-diode model, as two soft shadows cross them. A panel that cannot carry the
/// current is bypassed, so the power has a peak for each level of sun.
/// </summary>
/// <param name="Tick">Within the passage of the shadows, which repeats.</param>
/// <param name="Depth">The fraction of the sun that the first shadow takes.</param>
/// <param name="SecondDepth">That of the thinner one behind it.</param>
internal sealed record SolarString(int Tick, double Depth, double SecondDepth) : IPlant
{
    public const int Ticks = 12_000;

    private const int Panels = 4;
    private const double ShortCircuitAmps = 9;
    private const double OpenCircuitVolts = 38;
    private const double ThermalVolts = 1.9;
    private const double BypassVolts = 0.6;
    private const double FullSunWatts = 1105;

    public static IPlant First(Draws draws) => new SolarString(0, draws.Uniform(0.75, 0.85), draws.Uniform(0.6, 0.7));

    public double Output(ReadOnlySpan<double> settings) => Power(settings[0], Suns());

    /// <summary>Between two levels of sun the same panels work, and the power has one peak.</summary>
    public double[] Peak()
    {
        double[] suns = Suns();
        double[] levels = [0, .. suns.Order()];
        return
        [
            Enumerable
                .Range(0, Panels)
                .Select(n => Plant.Maximum(fraction => Power(fraction, suns), levels[n], levels[n + 1]))
                .MaxBy(fraction => Power(fraction, suns)),
        ];
    }

    public IPlant Next(Draws draws) => this with { Tick = (Tick + 1) % Ticks };

    private static double Power(double fraction, double[] suns)
    {
        double volts = 0;
        foreach (double sun in suns)
        {
            volts +=
                sun > fraction
                    ? Math.Max(-BypassVolts, OpenCircuitVolts + ThermalVolts * PortableMath.Log(sun - fraction))
                    : -BypassVolts;
        }

        return Math.Max(0, fraction * ShortCircuitAmps * volts / FullSunWatts);
    }

    private static double Shadow(double distance) =>
        1 / (1 + distance * distance * distance * distance * distance * distance);

    private double[] Suns()
    {
        double travelled = 14.0 * Tick / Ticks;
        return
        [
            .. Enumerable
                .Range(0, Panels)
                .Select(panel =>
                    (1 - Depth * Shadow((panel + 2.5 - travelled) / 1.1))
                    * (1 - SecondDepth * Shadow((panel + 9 - travelled) / 0.7))
                ),
        ];
    }
}
