using Dynopt.Algorithms.Vigil.Readings;
using Dynopt.Numerics;

namespace Dynopt.Algorithms.Vigil.Detection;

/// <summary>The best points of past environments, for objectives that return to them.</summary>
/// <param name="Points">The latest comes last.</param>
/// <param name="Recurrence">The fraction of recent environments whose best point was here already.</param>
/// <param name="IsDue">Whether the points are yet to be read in this environment.</param>
internal sealed record Archive(ImmutableArray<ImmutableArray<double>> Points, double Recurrence, bool IsDue)
{
    private const int MostPoints = 32;
    private const double Rate = 0.2;
    private const double LeastRecurrence = 0.1;

    // In shifts, how near two points are the same; and the fraction of a period that reading may take on a mere chance.
    private const double SamePlace = 0.1;
    private const double FreeFraction = 0.002;
    private const double LeastPeriodPerPoint = 10;

    public static Archive Empty { get; } = new([], 0, false);

    public Archive AfterChange(ImmutableArray<double> best, double shift, double period)
    {
        int known = Points.Length - 1;
        while (known >= 0 && !Geometry.Within(Points[known].AsSpan(), best.AsSpan(), SamePlace * shift))
        {
            known--;
        }

        // An optimum that has stayed where it was needs no archive.
        bool recurred = known >= 0 && known < Points.Length - 1;
        double recurrence = Recurrence + Rate * ((recurred ? 1 : 0) - Recurrence);
        ImmutableArray<ImmutableArray<double>> kept =
            known >= 0 || Points.Length == MostPoints ? Points.RemoveAt(Math.Max(known, 0)) : Points;
        bool pays =
            recurrence > LeastRecurrence && kept.Length < period / LeastPeriodPerPoint
            || kept.Length < FreeFraction * period;
        return new(kept.Add(best), recurrence, pays && kept.Length > 0);
    }

    /// <summary>The best of the points now. The latest is left to its tracker.</summary>
    public Sample Recall(ref Reader reader)
    {
        double[] values = new double[Points.Length - 1];
        reader.Read([.. Points.SkipLast(1).SelectMany(point => point)], values);
        int best = Geometry.ArgMax(values);
        return new(Points[best], values[best]);
    }
}
