using Dynopt.Numerics;

namespace Dynopt.Algorithms.Online;

/// <summary>What the two classic controllers fraction: a dither and a gain, which are tuned to each plant.</summary>
internal sealed class Dithering(Settings settings)
{
    private static readonly Parameter Amplitude = Parameter.Number(
        "dither",
        0.02,
        1e-9,
        0.5,
        "Size of the trial moves, as a fraction of each range (a)."
    );
    private static readonly Parameter Gain = Parameter.Number(
        "gain",
        0.001,
        0,
        1e12,
        "Move in fractions of a range, for each unit of the estimated slope (g)."
    );

    private readonly double _amplitude = settings.Number(Amplitude);
    private readonly double _gain = settings.Number(Gain);

    public static ImmutableArray<Parameter> Parameters { get; } = [Amplitude, Gain];

    /// <summary>The point x + a·d, as near as the plant can get from where it is.</summary>
    public double[] Trial(
        ImmutableArray<double> centre,
        ReadOnlySpan<double> direction,
        ReadOnlySpan<double> from,
        StepContext step
    ) => step.Toward(from, Moved(centre, _amplitude, direction, step.Box));

    /// <summary>x + clip(g·rise/a, ±a)·d. A failed reading moves nothing.</summary>
    public ImmutableArray<double> Climb(
        ImmutableArray<double> centre,
        ReadOnlySpan<double> direction,
        double rise,
        Box box
    )
    {
        double fraction = _gain * rise / _amplitude;
        return double.IsFinite(fraction)
            ? Moved(centre, Math.Clamp(fraction, -_amplitude, _amplitude), direction, box).Seal()
            : centre;
    }

    public static Subpopulation View(ImmutableArray<double> centre, ImmutableArray<double> last, double level) =>
        new([last], new(centre, level), Asleep: false, Explores: false);

    private static double[] Moved(
        ImmutableArray<double> centre,
        double fraction,
        ReadOnlySpan<double> direction,
        Box box
    )
    {
        double[] moved = centre.Draft();
        Geometry.AddScaled(moved, fraction * box.Width, direction);
        box.Clamp(moved);
        return moved;
    }
}
