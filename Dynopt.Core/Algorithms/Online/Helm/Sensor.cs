using static Dynopt.Algorithms.Online.HelmTuning;

namespace Dynopt.Algorithms.Online;

/// <summary>What the readings have shown of the sensor, in the model's units.</summary>
/// <param name="Variance">Of its noise.</param>
/// <param name="Calibration">The recent mean of the squared surprise, which is 1 where the variances are right.</param>
/// <param name="Scatter">The recent mean miss of a forecast, which also holds what the plant's own changes add.</param>
/// <param name="Liveliness">The recent mean squared step between readings, in units of what noise alone would give.</param>
/// <param name="Resolution">The least such step. Rounded readings are no more exact than that, however often they repeat.</param>
/// <param name="Last">The last reading.</param>
internal readonly record struct Sensor(
    double Variance,
    double Calibration,
    double Scatter,
    double Liveliness,
    double Resolution,
    double Last
)
{
    private const double RecentRate = 0.1;

    public static Sensor Assumed(double variance) => new(variance, 1, Math.Sqrt(variance), 1, 1, 0);

    /// <summary>The size below which a difference between readings means nothing.</summary>
    public double Floor() => Math.Max(Math.Sqrt(Variance), ScatterWeight * Scatter);

    /// <summary>Whether the readings differ by clearly more than noise, which takes a signal.</summary>
    public bool IsLively() => Liveliness > 2.3;

    /// <param name="value">The reading.</param>
    /// <param name="surprise">Its miss in deviations, clipped if it was an outlier.</param>
    /// <param name="deviation">That of its forecast, noise included.</param>
    /// <param name="rounding">What floating point leaves of a difference that is none.</param>
    /// <param name="ticks">The readings before it.</param>
    public Sensor See(double value, double surprise, double deviation, double rounding, long ticks)
    {
        double step = Math.Abs(value - Last);
        double resolution = step > rounding ? Math.Min(Resolution, step) : Resolution;
        double least = Math.Max(rounding * rounding, resolution * resolution / 12);
        double rate = Math.Max(Calibration < 0.25 ? QuietRate : NoiseRate, 1.0 / (ticks + 8));
        return new(
            Math.Max(least, Variance * (1 + rate * Math.Sqrt(Variance) / deviation * (surprise * surprise - 1))),
            Calibration + RecentRate * (surprise * surprise - Calibration),
            Scatter + RecentRate / 3 * (Math.Min(Math.Abs(surprise) * deviation, 3 * Floor()) - Scatter),
            Liveliness + RecentRate * (Math.Min(step * step / (2 * Variance), 4) - Liveliness),
            resolution,
            value
        );
    }

    /// <summary>A plant that has jumped may be less exact than it seemed at rest.</summary>
    public Sensor AfterJump(double value, double error) =>
        this with
        {
            Variance = Math.Max(Variance, JumpNoise * error * (JumpNoise * error)),
            Last = value,
        };
}
