using Dynopt.Numerics;
using static Dynopt.Numerics.Geometry;

namespace Dynopt.Algorithms.Online.Helm.Revision1;

/// <summary>
/// A plane beyond which readings failed. Its normal is a moving average of the ways out that failed, after Arnold and
/// Hansen (2012). It recedes with age, because the true edge may have.
/// </summary>
/// <param name="Normal">Of length 1, pointing out.</param>
/// <param name="Failure">How far along the normal the last failure was.</param>
/// <param name="Margin">How far short of it to stay.</param>
/// <param name="Hits">The failures that it explains.</param>
/// <param name="Age">The ticks since the last one.</param>
internal sealed record Edge(ImmutableArray<double> Normal, double Failure, double Margin, int Hits, int Age)
{
    private const int TicksPerHit = 25;
    private const int MostHits = 8;
    private const double LeastMargin = 0.002;

    /// <summary>The age at which the limit is back at the last failure.</summary>
    private double Patience => TicksPerHit * Hits;

    public static Edge Found(ReadOnlySpan<double> failed, double[] outward)
    {
        double distance = Math.Sqrt(Dot(outward, outward));
        ScaleTo(outward, 1);
        return new(outward.Seal(), Dot(outward, failed), distance / 2, 1, 0);
    }

    public bool HasReceded() => Age >= Patience / 2;

    public bool HasLapsed() => Age > 5 * Patience;

    /// <summary>How far a point lies beyond today's limit.</summary>
    public double Excess(ReadOnlySpan<double> point)
    {
        double waited = Age / Patience;
        return Dot(Normal.AsSpan(), point) - (Failure + Margin * (waited * waited * waited - 1));
    }

    public Edge Hit(ReadOnlySpan<double> failed, double[] outward)
    {
        double stride = Math.Sqrt(Dot(outward, outward));
        ScaleTo(outward, 1.0 / (1 + Hits / 2.0));
        AddScaled(outward, 1, Normal.AsSpan());
        ScaleTo(outward, 1);

        // An early failure means that the edge comes nearer, or runs otherwise than thought.
        double margin = Math.Max(LeastMargin, Math.Min(Margin * (HasReceded() ? 0.6 : 1.3), 2 * stride));
        return new(outward.Seal(), Dot(outward, failed), margin, Math.Min(Hits + 1, MostHits), 0);
    }
}
