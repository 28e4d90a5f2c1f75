using Dynopt.Numerics;

namespace Dynopt.Algorithms;

/// <summary>Generations whose samples show no gradient to follow, and what a tracker does then.</summary>
internal static class Obstacles
{
    /// <summary>For so many generations after a failure, a tracker counts as near a failing region.</summary>
    public const int EdgeGenerations = 20;

    private const int FailuresToLoseValue = 3;
    private const int FlatGenerations = 30;

    // A sample stands out when it is so many times the range of the others above them.
    private const double Standout = 10;

    // Under noise the radius beside a failing region shrinks slowly, and grows whenever the region reaches the mean. So
    // it comes to match the speed of the edge.
    private const int KeepingOff = 5;
    private const double EdgeShrinkage = 0.985;
    private const double ClearEdgeShrinkage = 0.85;
    private const double EdgeGrowth = 1.8;

    /// <summary>Whether failures push it away, so that its mean is safe to recommend.</summary>
    public static bool KeepsOffEdge(Tracker tracker) => tracker.NearEdge > EdgeGenerations - KeepingOff;

    public static double RadiusAtEdge(Tracker tracker, double range, double noise) =>
        (range > 3 * noise ? ClearEdgeShrinkage : EdgeShrinkage) * tracker.Radius;

    /// <summary>
    /// The tracker after such a generation, or null after an ordinary one. It has its new value already.
    /// </summary>
    public static Tracker? Avoid(Tracker tracker, Generation samples, ChangeDetector detector, in Meter meter)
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

        Box box = meter.Step.Box;
        if (!samples.HasCentre)
        {
            bool overshot = StandsOut(tracker.Value, values[best], lowest, meter);
            return overshot && failures == 0 ? Resized(tracker with { Mean = tracker.Top }, 0.5, box) : null;
        }

        if (failures == values.Length)
        {
            return AllFailed(tracker, box);
        }

        if (double.IsNegativeInfinity(samples.CentreValue) && !detector.FailsAtRandom)
        {
            return CentreFailed(tracker, new([.. samples.Point(best)], values[best]), detector.Restless, box);
        }

        if (values[best] == lowest && failures > 0)
        {
            return Resized(tracker, 0.7, box);
        }

        if (values[best] == lowest)
        {
            return Flat(tracker, detector.Restless, box);
        }

        // A sample far above all others is on a peak much narrower than the radius.
        bool standsOut = failures == 0 && values.Length > 3 && StandsOut(values[best], second, lowest, meter);
        return standsOut
            ? Resized(
                tracker with
                {
                    Mean = [.. samples.Point(best)],
                    Averaged = values[best] > tracker.Value + meter.Tolerance ? 0 : tracker.Averaged,
                },
                best == 0 ? 0.5 : 0.8,
                box
            )
            : null;
    }

    private static bool StandsOut(double value, double second, double lowest, in Meter meter) =>
        value - second > Standout * Math.Max(second - lowest - 3 * meter.Noise, 0) + 0.8 * meter.Tolerance;

    /// <summary>The edge of a failing region has passed over it, so it looks further and further.</summary>
    private static Tracker AllFailed(Tracker tracker, Box box) =>
        Resized(tracker, 2, box) with
        {
            Value = tracker.Failures + 1 < FailuresToLoseValue ? tracker.Value : double.NegativeInfinity,
            Failures = Math.Min(tracker.Failures + 1, FailuresToLoseValue),
            Travelling = true,
            Exhausted = tracker.Radius >= Climb.GreatestRadius(box),
        };

    private static Tracker CentreFailed(Tracker tracker, Sample refuge, bool restless, Box box) =>
        Resized(tracker, restless ? EdgeGrowth : 1, box) with
        {
            Mean = refuge.Point,
            Top = restless ? refuge.Point : tracker.Top,
            Value = double.IsFinite(tracker.Value) ? tracker.Value : refuge.Value,
            Path = [],
            Travelling = true,
        };

    /// <summary>Rounded readings hide a gentle slope, which a wider generation shows.</summary>
    private static Tracker? Flat(Tracker tracker, bool restless, Box box)
    {
        bool converged = tracker.Slope > 0 && tracker.Slope * tracker.Radius < 1e-11 * Math.Abs(tracker.Value);
        bool hopeless = tracker.Radius >= Climb.GreatestRadius(box) || tracker.Averaged >= FlatGenerations;
        return !restless && (converged || hopeless)
            ? null
            : Resized(tracker, restless ? 1.1 : 1.5, box) with
            {
                Averaged = Math.Min(tracker.Averaged + 1, Tracker.MostAveraged),
            };
    }

    private static Tracker Resized(Tracker tracker, double factor, Box box) =>
        tracker with
        {
            Radius = Math.Clamp(factor * tracker.Radius, Climb.LeastRadius(box), Climb.GreatestRadius(box)),
            Generations = Math.Min(tracker.Generations + 1, Tracker.MostGenerations),
            Failures = 0,
            Travelling = false,
            Exhausted = factor * tracker.Radius < Climb.LeastRadius(box),
        };
}
