using Dynopt.Algorithms.Vigil.Exploring;
using Dynopt.Algorithms.Vigil.Readings;
using Dynopt.Numerics;

namespace Dynopt.Algorithms.Vigil.Revision2;

/// <summary>Revision 2's start for a scout: of ten random points, the one that cones at the trackers explain least.</summary>
internal sealed class ConeStart : IScoutStart
{
    private const int Candidates = 10;

    public (VigilState Next, Sample? Start) Look(VigilState state, ref Reader reader)
    {
        RandomPoints read = RandomPoints.Read(Candidates, ref reader);
        return read.Values[read.Highest] > reader.LeadingValue
            ? (state, read.At(read.Highest))
            : (
                state,
                read.At(
                    LeastExplained(
                        read.Points.AsSpan(),
                        read.Values.AsSpan(),
                        state.Trackers.AsSpan(),
                        state.Estimates.Roughness
                    )
                )
            );
    }

    /// <summary>
    /// A point on a known hill lies below its tracker by about that tracker's slope times the distance. The point that
    /// falls furthest short of this for every tracker is the likeliest to be on a new hill.
    /// </summary>
    private static int LeastExplained(
        ReadOnlySpan<double> points,
        ReadOnlySpan<double> values,
        ReadOnlySpan<Climber> trackers,
        double roughness
    )
    {
        double usual = 0;
        foreach (Climber tracker in trackers)
        {
            usual += tracker.WideSlope / trackers.Length;
        }

        // On a rugged objective one tracker's slope says little, so the mean of all is used.
        Span<double> slopes = stackalloc double[trackers.Length];
        for (int t = 0; t < trackers.Length; t++)
        {
            slopes[t] = trackers[t].WideSlope + roughness * (usual - trackers[t].WideSlope);
        }

        int dimensions = points.Length / values.Length;
        (int chosen, double least, int likeliest) = (Geometry.ArgMax(values), double.PositiveInfinity, 0);
        for (int i = 0; i < values.Length; i++)
        {
            // The tracker that explained the last point is asked first: one broad hill often explains most.
            ReadOnlySpan<double> point = points.Slice(i * dimensions, dimensions);
            double steepest = double.IsFinite(values[i]) ? 0 : least;
            int t = likeliest;
            for (int asked = 0; asked < trackers.Length && steepest < least; asked++)
            {
                double drop = double.MaxNative(trackers[t].Value - values[i], 0) / slopes[t];
                double squared = drop * drop / Geometry.SquaredDistance(trackers[t].Mean.AsSpan(), point);
                (steepest, likeliest) = squared > steepest ? (squared, t) : (steepest, likeliest);
                t = t + 1 < trackers.Length ? t + 1 : 0;
            }

            (chosen, least) = steepest < least ? (i, steepest) : (chosen, least);
        }

        return chosen;
    }
}
