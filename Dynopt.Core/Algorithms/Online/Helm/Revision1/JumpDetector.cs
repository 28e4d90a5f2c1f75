using static Dynopt.Algorithms.Online.Helm.Revision1.HelmTuning;

namespace Dynopt.Algorithms.Online.Helm.Revision1;

/// <summary>Tells a jump from outliers, by Page's cumulative sum over surprises of one sign.</summary>
/// <param name="Sum">The evidence so far, negative for a fall.</param>
/// <param name="Outliers">The recent share of readings that were outliers. The more there are, the less each proves.</param>
/// <param name="DitherOutliers">The recent share among dithered readings, marked down by each outlier at rest.</param>
internal readonly record struct JumpDetector(double Sum, double Outliers, double DitherOutliers)
{
    private const double OutlierMemory = 300;

    /// <summary>So many outliers in a row would come by chance once in this many ticks.</summary>
    private const double TicksBetweenFalseAlarms = 20_000;

    public bool Suspects() => Math.Abs(Sum) > JumpThreshold / 3;

    public bool IsSure() => Math.Abs(Sum) > JumpThreshold;

    /// <summary>Outliers that come only with the dither are the plant's true shape, such as a cliff.</summary>
    public bool Misfits() => DitherOutliers > 0.3 + 2 * Math.Min(Outliers, 0.05);

    public JumpDetector See(double surprise, bool resting, bool announced)
    {
        double inARow = PortableMath.Log(TicksBetweenFalseAlarms) / -PortableMath.Log(Math.Clamp(Outliers, 1e-3, 0.3));
        double most = JumpThreshold / (announced ? 1 : inARow);
        double evidence = Math.Min(Math.Abs(surprise) - JumpSlack, most * 1.01);
        bool outlier = Math.Abs(surprise) > OutlierDeviations;

        // An ordinary reading clears a suspicion that a wild one raised.
        double kept = surprise * Sum > 0 ? Math.Abs(Sum) : 0;
        double sum = Math.Max(0, (evidence < 0 ? kept / 2 : kept) + evidence);
        double ditherOutliers = resting
            ? DitherOutliers * (outlier ? 0.7 : 1)
            : DitherOutliers + 0.06 * ((outlier ? 1 : 0) - DitherOutliers);
        return new(
            Math.CopySign(sum, surprise),
            Outliers + ((outlier && !Suspects() ? 1 : 0) - Outliers) / OutlierMemory,
            ditherOutliers
        );
    }
}
