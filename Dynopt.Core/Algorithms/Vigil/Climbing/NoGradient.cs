using Dynopt.Algorithms.Vigil.Detection;
using Dynopt.Algorithms.Vigil.Readings;
using Dynopt.Numerics;

namespace Dynopt.Algorithms.Vigil.Climbing;

/// <summary>Generations whose samples show no gradient to follow, and what a climber does then.</summary>
internal static class NoGradient
{
    /// <summary>For so many generations after a failure, a climber counts as near a failing region.</summary>
    public const int EdgeGenerations = 20;

    private const int FailuresToLoseValue = 3;

    // Equal values widen the radius for up to so many generations, unless the slope has shrunk to rounding error.
    private const int FlatGenerations = 30;
    private const double FlatGrowth = 1.5;
    private const double NoisyFlatGrowth = 1.1;
    private const double Rounding = 1e-11;

    // The factor on the radius when the best point is the old one, another, or one of equals beside failures.
    private const double OvershotShrinkage = 0.5;
    private const double StandoutShrinkage = 0.8;
    private const double PlateauShrinkage = 0.7;

    // Values that lie within so many deviations of the noise show no slope.
    private const double NoiseRange = 3;

    // A sample stands out when it is so many times the range of the others above them, plus so many tolerances.
    private const double Standout = 10;
    private const double StandoutTolerances = 0.8;

    // Under noise the radius beside a failing region shrinks slowly, and grows whenever the region reaches the mean. So
    // it comes to match the speed of the edge.
    private const int KeepingOff = 5;
    private const double EdgeShrinkage = 0.985;
    private const double ClearEdgeShrinkage = 0.85;
    private const double EdgeGrowth = 1.8;

    /// <summary>Whether failures push it away, so that its mean is safe to recommend.</summary>
    public static bool KeepsOffEdge(Climber climber) => climber.NearEdge > EdgeGenerations - KeepingOff;

    public static double RadiusAtEdge(Climber climber, double range, double noise) =>
        (range > NoiseRange * noise ? ClearEdgeShrinkage : EdgeShrinkage) * climber.Radius;

    /// <summary>
    /// The climber after such a generation, or null after an ordinary one. It has its new value already.
    /// </summary>
    public static Climber? Respond(Climber climber, Generation samples, ChangeDetector detector, in Reader reader)
    {
        ReadOnlySpan<double> values = samples.Values;
        int best = Geometry.ArgMax(values);
        (double second, double lowest, int failures) = (double.NegativeInfinity, values[best], 0);
        for (int i = 0; i < values.Length; i++)
        {
            bool failed = double.IsNegativeInfinity(values[i]);
            failures += failed ? 1 : 0;
            lowest = failed ? lowest : double.MinNative(lowest, values[i]);
            second = i == best ? second : double.MaxNative(second, values[i]);
        }

        Box box = reader.Step.Box;
        if (!samples.HasCentre)
        {
            bool overshot = StandsOut(climber.Value, values[best], lowest, reader);
            return overshot && failures == 0
                ? Resized(climber with { Mean = climber.Top }, OvershotShrinkage, box)
                : null;
        }

        if (failures == values.Length)
        {
            return AllFailed(climber, box);
        }

        if (double.IsNegativeInfinity(samples.CentreValue) && !detector.FailsAtRandom)
        {
            return CentreFailed(climber, new([.. samples.Point(best)], values[best]), detector.IsNoisy, box);
        }

        if (values[best] == lowest && failures > 0)
        {
            return Resized(climber, PlateauShrinkage, box);
        }

        if (values[best] == lowest)
        {
            return Flat(climber, detector.IsNoisy, box);
        }

        // A sample far above all others is on a peak much narrower than the radius.
        bool standsOut = failures == 0 && values.Length > 3 && StandsOut(values[best], second, lowest, reader);
        return standsOut
            ? Resized(
                climber with
                {
                    Mean = [.. samples.Point(best)],
                    Averaged = values[best] > climber.Value + reader.Tolerance ? 0 : climber.Averaged,
                },
                best == 0 ? OvershotShrinkage : StandoutShrinkage,
                box
            )
            : null;
    }

    private static bool StandsOut(double value, double second, double lowest, in Reader reader) =>
        value - second
        > Standout * Math.Max(second - lowest - NoiseRange * reader.Noise, 0) + StandoutTolerances * reader.Tolerance;

    /// <summary>The edge of a failing region has passed over it, so it looks further and further.</summary>
    private static Climber AllFailed(Climber climber, Box box) =>
        Resized(climber, 2, box) with
        {
            Value = climber.Failures + 1 < FailuresToLoseValue ? climber.Value : double.NegativeInfinity,
            Failures = Math.Min(climber.Failures + 1, FailuresToLoseValue),
            Travelling = true,
            Exhausted = climber.Radius >= Radii.Greatest(box),
        };

    private static Climber CentreFailed(Climber climber, Sample refuge, bool noisy, Box box) =>
        Resized(climber, noisy ? EdgeGrowth : 1, box) with
        {
            Mean = refuge.Point,
            Top = noisy ? refuge.Point : climber.Top,
            Value = double.IsFinite(climber.Value) ? climber.Value : refuge.Value,
            Path = [],
            Travelling = true,
        };

    /// <summary>Rounded readings hide a gentle slope, which a wider generation shows.</summary>
    private static Climber? Flat(Climber climber, bool noisy, Box box)
    {
        bool converged = climber.Slope > 0 && climber.Slope * climber.Radius < Rounding * Math.Abs(climber.Value);
        bool givesUp = climber.Radius >= Radii.Greatest(box) || climber.Averaged >= FlatGenerations;
        return !noisy && (converged || givesUp)
            ? null
            : Resized(climber, noisy ? NoisyFlatGrowth : FlatGrowth, box) with
            {
                Averaged = Math.Min(climber.Averaged + 1, Climber.MostAveraged),
            };
    }

    private static Climber Resized(Climber climber, double factor, Box box) =>
        climber with
        {
            Radius = Math.Clamp(factor * climber.Radius, Radii.Least(box), Radii.Greatest(box)),
            Generations = Math.Min(climber.Generations + 1, Climber.MostGenerations),
            Failures = 0,
            Travelling = false,
            Exhausted = factor * climber.Radius < Radii.Least(box),
        };
}
