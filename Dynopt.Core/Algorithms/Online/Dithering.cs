using Dynopt.Numerics;

namespace Dynopt.Algorithms;

/// <summary>What the two classic controllers share: a dither and a gain, which are tuned to each plant.</summary>
internal sealed class Dithering(Settings settings)
{
    private static readonly Parameter Amplitude = Parameter.Number(
        "dither",
        0.02,
        1e-9,
        0.5,
        "Size of the trial moves, as a share of each range (a)."
    );
    private static readonly Parameter Gain = Parameter.Number(
        "gain",
        0.001,
        0,
        1e12,
        "Move in shares of a range, for each unit of the estimated slope (g)."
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
        double share = _gain * rise / _amplitude;
        return double.IsFinite(share)
            ? Moved(centre, Math.Clamp(share, -_amplitude, _amplitude), direction, box).Seal()
            : centre;
    }

    public static Subpopulation View(ImmutableArray<double> centre, ImmutableArray<double> last, double level) =>
        new([last], new(centre, level), Asleep: false, Explores: false);

    private static double[] Moved(ImmutableArray<double> centre, double share, ReadOnlySpan<double> direction, Box box)
    {
        double[] moved = centre.Draft();
        Geometry.AddScaled(moved, share * box.Width, direction);
        box.Clamp(moved);
        return moved;
    }
}
