namespace Dynopt.Benchmarks;

/// <summary>
/// Linear optics with a constant beta function: a kick moves the beam at each later aperture by the sine of the phase
/// between them. Each aperture passes exp(−x²/2a²). All magnets follow the hall's temperature, each in its own measure.
/// </summary>
/// <param name="Nominal">Each magnet's right setting at the mean temperature.</param>
/// <param name="Sensitivity">How far it moves at the extreme of the temperature.</param>
/// <param name="Errors">Each power supply's own drift.</param>
/// <param name="Phase">Of the temperature's cycle.</param>
internal sealed record BeamLine(
    ImmutableArray<double> Nominal,
    ImmutableArray<double> Sensitivity,
    ImmutableArray<double> Errors,
    double Phase
) : IPlant
{
    private const int Magnets = 12;
    private const double PhaseAdvance = 75 * Math.PI / 180;
    private const double Aperture = 0.35;
    private const double TicksPerCycle = 3000;

    private static readonly ImmutableArray<double> Response =
    [
        .. Enumerable.Range(1, Magnets).Select(cells => PortableMath.Sin(cells * PhaseAdvance)),
    ];

    public static IPlant First(Draws draws) =>
        new BeamLine(
            [.. Enumerable.Range(0, Magnets).Select(_ => draws.Uniform(0.4, 0.6))],
            [.. Enumerable.Range(0, Magnets).Select(_ => draws.Uniform(-0.1, 0.1))],
            [.. new double[Magnets]],
            draws.Uniform(0, Math.Tau)
        );

    public double Output(ReadOnlySpan<double> settings)
    {
        double[] right = Peak();
        double squares = 0;
        for (int aperture = 0; aperture < Magnets; aperture++)
        {
            double orbit = 0;
            for (int j = 0; j <= aperture; j++)
            {
                orbit += Response[aperture - j] * (settings[j] - right[j]);
            }

            squares += orbit * orbit;
        }

        return PortableMath.Exp(-squares / (2 * Aperture * Aperture));
    }

    public double[] Peak()
    {
        double temperature = PortableMath.Sin(Phase);
        return
        [
            .. Nominal.Select((setting, j) => Math.Clamp(setting + Sensitivity[j] * temperature + Errors[j], 0, 1)),
        ];
    }

    public IPlant Next(Draws draws) =>
        this with
        {
            Errors = [.. Errors.Select(error => Plant.Wander(error, 0.02, 5000, draws))],
            Phase = (Phase + Math.Tau / TicksPerCycle) % Math.Tau,
        };
}
