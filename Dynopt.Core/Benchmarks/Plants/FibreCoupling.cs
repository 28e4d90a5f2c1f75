namespace Dynopt.Benchmarks;

/// <summary>
/// The overlap of two Gaussian modes: exp(−(offset/w)² − (angle/θ)²) in each plane, with θ = λ/πw. Both mirrors turn the
/// beam alike and shift it a little differently, so the peak is a narrow, tilted ridge.
/// </summary>
/// <param name="Aligned">The tilt of each mirror that is right, in mrad: first and second mirror, across and then up.</param>
/// <param name="Creep">How fast each mount creeps, in mrad a tick.</param>
/// <param name="Power">The laser's departure from its nominal power.</param>
internal sealed record FibreCoupling(ImmutableArray<double> Aligned, ImmutableArray<double> Creep, double Power)
    : IPlant
{
    private const double RangeMrad = 10;
    private const double FirstMirrorMetres = 0.5;
    private const double SecondMirrorMetres = 0.2;
    private const double WaistMm = 0.6;
    private const double DivergenceMrad = 0.780 / (Math.PI * WaistMm);
    private const double CreepMrad = 0.0004;
    private const double JitterMrad = 0.001;

    public static IPlant First(Draws draws) =>
        new FibreCoupling(
            [.. Enumerable.Range(0, 4).Select(_ => draws.Uniform(-1, 1))],
            [.. Enumerable.Range(0, 4).Select(_ => CreepMrad * draws.Normal())],
            0
        );

    public double Output(ReadOnlySpan<double> settings)
    {
        double exponent = 0;
        for (int j = 0; j < 4; j += 2)
        {
            double first = (settings[j] - 0.5) * RangeMrad - Aligned[j];
            double second = (settings[j + 1] - 0.5) * RangeMrad - Aligned[j + 1];
            double offset = 2 * (FirstMirrorMetres * first + SecondMirrorMetres * second) / WaistMm;
            double angle = 2 * (first + second) / DivergenceMrad;
            exponent += offset * offset + angle * angle;
        }

        return (1 + Power) * PortableMath.Exp(-exponent);
    }

    public double[] Peak() => [.. Aligned.Select(tilt => tilt / RangeMrad + 0.5)];

    public IPlant Next(Draws draws) =>
        new FibreCoupling(
            [
                .. Aligned.Select(
                    (tilt, j) =>
                        Math.Clamp(tilt + Creep[j] + JitterMrad * draws.Normal(), -0.45 * RangeMrad, 0.45 * RangeMrad)
                ),
            ],
            [.. Creep.Select(creep => Plant.Wander(creep, CreepMrad, 500, draws))],
            Plant.Wander(Power, 0.02, 1000, draws)
        );
}
