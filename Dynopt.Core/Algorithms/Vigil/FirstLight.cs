using Dynopt.Numerics;

namespace Dynopt.Algorithms;

/// <summary>
/// The search for a first signal. Where nearly all of the box reads as noise or as one value, there is nothing to climb,
/// so random points are read until one proves to stand out.
/// </summary>
internal static class FirstLight
{
    /// <summary>
    /// A signal that is still unseen after so many evaluations may be broad and faint, which climbing finds.
    /// </summary>
    public const int MostEvaluations = 1000;

    private const int Candidates = 12;
    private const double Proof = 5;
    private const int MostRepeats = 16;

    /// <summary>One round of the search. It gives the first tracker, if it can.</summary>
    public static VigilState Search(VigilState state, ref Meter meter)
    {
        StepContext step = meter.Step;
        int dimensions = step.Box.Dimensions;
        int count = meter.RoundUp(Candidates);
        Span<double> points = new double[count * dimensions];
        Span<double> values = stackalloc double[count];
        step.Scatter(points);
        meter.Read(points, values);
        int best = Geometry.ArgMax(values);
        Sample found = new([.. points.Slice(best * dimensions, dimensions)], values[best]);
        double[] all = Array.FindAll(values.ToArray(), double.IsFinite);
        if (all.Length == 0 || all.Length > 2 && !StandsOut(found, all, ref meter))
        {
            return state;
        }

        // The longer the search took, the narrower the peak is likely to be.
        double spacing = step.Box.Width * Math.Sqrt(dimensions) * PortableMath.Pow(meter.Clock, -1.0 / dimensions);
        Tracker first = Tracker.At(found, Math.Min(Scouting.LargestRadius(step.Box), 0.3 * spacing));

        // A start point that was not the best may still lie on the hill that its user means.
        bool startIsLeft = state.Clock == 0 && best > 0 && !step.Actuators.Start.IsEmpty && double.IsFinite(values[0]);
        return state with
        {
            Trackers = [first],
            Scout = startIsLeft ? Tracker.At(new(step.Actuators.Start, values[0]), first.Radius / 4) : null,
            Estimates = state.Estimates with { Range = Math.Min(found.Value - all.Min(), 1e290) },
        };
    }

    /// <summary>
    /// A sequential test of whether the point's repeats lie a deviation above the mean of all points.
    /// </summary>
    private static bool StandsOut(Sample found, double[] all, ref Meter meter)
    {
        if (all.Min() == found.Value)
        {
            return false;
        }

        double mean = all.Sum(value => value / all.Length);
        double deviation = 1.25 * all.Sum(value => Math.Abs(value - mean) / all.Length);
        double excess = 0;
        for (int repeat = 0; repeat < MostRepeats && excess >= 0; repeat++)
        {
            double again = meter.ReadOnce(found.Point.AsSpan());
            excess += double.IsFinite(again) ? again - mean - deviation : 0;
            if (Math.Abs(again - found.Value) <= deviation / 50 || excess > Proof * deviation)
            {
                return true;
            }
        }

        return excess > 0;
    }
}
