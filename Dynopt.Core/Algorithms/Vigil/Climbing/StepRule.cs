using System.Runtime.CompilerServices;

namespace Dynopt.Algorithms.Vigil.Climbing;

/// <summary>How a climber samples and moves in one generation.</summary>
/// <param name="Pairs">The mean number of mirrored pairs.</param>
/// <param name="Stride">The length of the mean's step, in radii.</param>
/// <param name="NeutralPath">The squared length of the path at which the radius stays as it is.</param>
/// <param name="Gain">The radius changes by exp(gain × (|path|² − neutral)).</param>
internal readonly record struct StepRule(double Pairs, double Stride, double NeutralPath, double Gain)
{
    private const double SmoothPairs = 2;

    // The pairs for each axis below which a generation sees too little of the gradient for the usual rule.
    private const double FewPairs = 0.2;

    /// <summary>How much more the highest pair counts than the lowest, as a power of e.</summary>
    public double Emphasis { get; init; }

    public double HeadingLength { get; init; } = 1;

    /// <summary>The greatest factor by which the radius may change.</summary>
    public double GreatestGrowth { get; init; } = double.PositiveInfinity;

    /// <summary>In deviations of the noise, the spread of values that shows the objective's own unevenness.</summary>
    public double ClearSpread { get; init; }

    /// <summary>A rough objective takes more pairs, longer strides and a radius that adapts faster.</summary>
    public static StepRule OfTracker(Estimates estimates, double roughness) =>
        Between(
            smooth: new(SmoothPairs, Stride: 0.47, NeutralPath: 1.18, Gain: 0.32),
            rough: new(1.33 * estimates.Pairs, Stride: 0.6, NeutralPath: 1.08, Gain: 0.52),
            roughness
        );

    /// <summary>A scout has far to go, so it strides a whole radius and shrinks late.</summary>
    public static StepRule OfScout(Estimates estimates) =>
        Between(
            smooth: new(SmoothPairs, Stride: 1, NeutralPath: 1, Gain: 0.4),
            rough: new(1.27 * estimates.Pairs, Stride: 1, NeutralPath: 0.93, Gain: 0.4),
            estimates.Roughness
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static StepRule Between(in StepRule smooth, in StepRule rough, double roughness) =>
        new(
            smooth.Pairs + (rough.Pairs - smooth.Pairs) * roughness,
            smooth.Stride + (rough.Stride - smooth.Stride) * roughness,
            smooth.NeutralPath + (rough.NeutralPath - smooth.NeutralPath) * roughness,
            smooth.Gain + (rough.Gain - smooth.Gain) * roughness
        );

    public StepRule Slowed(double slowness) => this with { Stride = Stride / slowness, Gain = Gain / slowness };

    /// <summary>
    /// The fewer axes a generation sees, the less its headings can agree, so the less is asked of them. Pairs beyond one
    /// for each axis repeat directions: they make the heading surer, not longer.
    /// </summary>
    public StepRule For(int pairs, int dimensions) =>
        ((double)pairs / dimensions) switch
        {
            > 1 => this with { HeadingLength = Math.Sqrt((double)dimensions / pairs) },
            < FewPairs and double perAxis => this with
            {
                NeutralPath = 1 + (NeutralPath - 1) * perAxis / FewPairs,
                Gain = Gain * Math.Sqrt(perAxis / FewPairs),
            },
            _ => this,
        };
}
