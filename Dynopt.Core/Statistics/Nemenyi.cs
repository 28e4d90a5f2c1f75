using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;

namespace Dynopt.Statistics;

/// <summary>Nemenyi's test of all pairs of mean ranks, as Demšar (2006) describes it.</summary>
internal static class Nemenyi
{
    /// <summary>The least difference of two mean ranks that is significant.</summary>
    public static double CriticalDifference(int treatments, int blocks)
    {
        double range = Brent.FindRoot(q => ChanceOfRangeBelow(q, treatments) - (1 - Significance.Level), 1, 12);
        return range * Math.Sqrt(treatments * (treatments + 1.0) / (12.0 * blocks));
    }

    /// <summary>The longest stretches of two or more sorted mean ranks within which no difference is significant.</summary>
    public static IEnumerable<(int First, int Last)> Groups(IReadOnlyList<double> sorted, double criticalDifference) =>
        sorted
            .Select((rank, first) => (First: first, Last: sorted.Count(other => other - rank < criticalDifference) - 1))
            .Where(group => group.Last > group.First)
            .DistinctBy(group => group.Last);

    /// <summary>The distribution of the range of standard normal values, by integrating over the least of them.</summary>
    private static double ChanceOfRangeBelow(double range, int count)
    {
        double Density(double least) =>
            count
            * Normal.PDF(0, 1, least)
            * PortableMath.Pow(Normal.CDF(0, 1, least + range) - Normal.CDF(0, 1, least), count - 1);
        return Integrate.GaussLegendre(Density, -8, 6, order: 256);
    }
}
