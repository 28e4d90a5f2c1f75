namespace Dynopt.Statistics;

/// <summary>The mean and spread of one or more values.</summary>
internal readonly record struct Summary(int Count, double Mean, double? Variance)
{
    /// <summary>One value has no standard error.</summary>
    public double? StandardError => Variance is double variance ? Math.Sqrt(variance / Count) : null;

    public static Summary Of(IReadOnlyList<double> values)
    {
        // Measured from the first value, so that equal values have exactly no variance.
        double first = values[0];
        double mean = first + Enumerable.Sum(values, value => value - first) / values.Count;
        double squares = Enumerable.Sum(values, value => (value - mean) * (value - mean));
        return new(values.Count, mean, values.Count > 1 ? squares / (values.Count - 1) : null);
    }

    /// <summary>A quantile of sorted values, by linear interpolation.</summary>
    public static double Quantile(IReadOnlyList<double> sorted, double fraction)
    {
        double position = fraction * (sorted.Count - 1);
        int below = (int)position;
        return sorted[below] + (position - below) * (sorted[Math.Min(below + 1, sorted.Count - 1)] - sorted[below]);
    }
}
