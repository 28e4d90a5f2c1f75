using Dynopt.Algorithms.Vigil.Climbing;
using Dynopt.Algorithms.Vigil.Readings;

namespace Dynopt.Algorithms.Vigil.Exploring;

/// <summary>
/// The search for a first signal. Where nearly all of the box reads as noise or as one value, there is nothing to climb,
/// so random points are read until one proves to stand out.
/// </summary>
internal static class InitialSearch
{
    /// <summary>
    /// A signal that is still unseen after so many evaluations may be broad and faint, which climbing finds.
    /// </summary>
    public const int MostEvaluations = 1000;

    private const int Candidates = 12;

    // The deviations that a point's repeats must gather, unless one agrees with it to this part of a deviation.
    private const double Proof = 5;
    private const int MostRepeats = 16;
    private const double AgreementsInDeviation = 50;

    // The deviation of normal values over their mean absolute deviation, which an outlier moves less.
    private const double DeviationPerDistance = 1.25;

    // The first tracker's radius over the spacing of the points so far, and that of a scout at the start over the tracker's.
    private const double RadiusPerSpacing = 0.3;
    private const double StartRadius = 0.25;

    /// <summary>One round of the search. It gives the first tracker, if it can.</summary>
    public static VigilState Search(VigilState state, ref Reader reader)
    {
        StepContext step = reader.Step;
        int dimensions = step.Box.Dimensions;
        RandomPoints candidates = RandomPoints.Read(Candidates, ref reader);
        (Sample found, double[] values) = (candidates.At(candidates.Highest), [.. candidates.Values]);
        double[] all = Array.FindAll(values, double.IsFinite);
        if (all.Length == 0 || all.Length > 2 && !StandsOut(found, all, ref reader))
        {
            return state;
        }

        // The longer the search took, the narrower the peak is likely to be.
        double spacing = step.Box.Width * Math.Sqrt(dimensions) * PortableMath.Pow(reader.Clock, -1.0 / dimensions);
        Climber first = Climber.At(found, Math.Min(Scouting.LargestRadius(step.Box), RadiusPerSpacing * spacing));

        // A start point that was not the best may still lie on the hill that its user means.
        bool startIsLeft =
            state.Clock == 0 && values[0] < found.Value && !step.Actuators.Start.IsEmpty && double.IsFinite(values[0]);
        return state with
        {
            Trackers = [first],
            Scout = startIsLeft ? Climber.At(new(step.Actuators.Start, values[0]), StartRadius * first.Radius) : null,
            Estimates = state.Estimates with
            {
                Range = Math.Min(found.Value - all.Min(), PairStatistics.GreatestRange),
            },
        };
    }

    /// <summary>
    /// A sequential test of whether the point's repeats lie a deviation above the mean of all points.
    /// </summary>
    private static bool StandsOut(Sample found, double[] all, ref Reader reader)
    {
        if (all.Min() == found.Value)
        {
            return false;
        }

        double mean = all.Sum(value => value / all.Length);
        double deviation = DeviationPerDistance * all.Sum(value => Math.Abs(value - mean) / all.Length);
        double excess = 0;
        for (int repeat = 0; repeat < MostRepeats && excess >= 0; repeat++)
        {
            double again = reader.ReadOnce(found.Point.AsSpan());
            excess += double.IsFinite(again) ? again - mean - deviation : 0;
            if (Math.Abs(again - found.Value) <= deviation / AgreementsInDeviation || excess > Proof * deviation)
            {
                return true;
            }
        }

        return excess > 0;
    }
}
