namespace Dynopt.Algorithms.Vigil.Climbing;

/// <summary>
/// What the pairs of a generation say. All but the range are in units of the range, so nothing can overflow.
/// </summary>
/// <param name="Range">The highest value minus the lowest.</param>
/// <param name="Mean">The mean of the pairs' values.</param>
/// <param name="Odd">The mean square of half of each pair's difference: what a gradient explains.</param>
/// <param name="Even">The variance of the pairs' midpoints, which is near zero on a smooth, round hill.</param>
internal readonly record struct PairStatistics(double Range, double Mean, double Odd, double Even)
{
    /// <summary>Differences of values are kept below this, so that no sum of them overflows.</summary>
    public const double GreatestRange = 1e290;

    private const double LeastRange = 1e-290;

    public double Spread => Range * Math.Sqrt(Odd + Even);

    /// <summary>About 0 on a smooth hill, and 1 on pure noise.</summary>
    public double? Unevenness => Even + Odd > 0 ? 2 * Even / (Even + Odd) : null;

    /// <summary>
    /// Maps the generation's values onto 0 … 1 in place, with failures as the worst or below, and sums them up.
    /// </summary>
    public static PairStatistics Take(Generation samples, double failure = 0)
    {
        double range = Normalize(samples.Values, failure);
        double sum = 0;
        double odd = 0;
        double even = 0;
        ReadOnlySpan<double> values = samples.PairValues;
        for (int i = 0; i < values.Length; i += 2)
        {
            double difference = (values[i] - values[i + 1]) / 2;
            double middle = (values[i] + values[i + 1]) / 2;
            (sum, odd, even) = (sum + middle, odd + difference * difference, even + middle * middle);
        }

        double mean = sum / samples.Pairs;
        return new(range, mean, odd / samples.Pairs, Math.Max(0, even - sum * mean) / Math.Max(samples.Pairs - 1, 1));
    }

    /// <summary>How far the samples' values lie from the centre's.</summary>
    public double Signal(Generation samples) => Range * (samples.CentreValue - Mean + Math.Sqrt(Odd));

    private static double Normalize(Span<double> values, double failure)
    {
        double least = double.PositiveInfinity;
        double greatest = double.NegativeInfinity;
        foreach (double value in values)
        {
            least = double.IsFinite(value) ? double.MinNative(least, value) : least;
            greatest = double.MaxNative(greatest, value);
        }

        double range = Math.Clamp(greatest - least, 0, GreatestRange);
        double scale = 1 / Math.Max(range, LeastRange);
        foreach (ref double value in values)
        {
            value = double.IsFinite(value) ? double.MinNative((value - least) * scale, 1) : failure;
        }

        return range;
    }
}
