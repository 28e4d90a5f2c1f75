using static Dynopt.Algorithms.Online.Helm.Revision1.HelmTuning;

namespace Dynopt.Algorithms.Online.Helm.Revision1;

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

    /// <summary>
    /// The most that the noise's deviation can be, going by readings repeated at one point. Without it a model that
    /// misfits would take its misses for noise, widen the dither, and misfit the more.
    /// </summary>
    public double Ceiling { get; init; }

    /// <summary>The ceiling that the survey gave, below which it never sinks.</summary>
    public double LeastCeiling { get; init; }

    public static Sensor Assumed(double variance, double ceiling) =>
        new(variance, 1, Math.Sqrt(variance), 1, 1, 0) { Ceiling = ceiling, LeastCeiling = ceiling };

    /// <summary>The size below which a difference between readings means nothing.</summary>
    public double Floor() => Math.Max(Math.Sqrt(Variance), Math.Min(Scatter, Ceiling));

    /// <summary>Whether a repeated reading is needed to tell more noise from a misfit.</summary>
    public bool PressesCeiling() => Floor() > 0.9 * Ceiling;

    /// <summary>Keeps the ceiling at about twice the deviation that repeats show, whatever the outliers.</summary>
    public Sensor Repeated(double value) =>
        this with
        {
            Ceiling = Math.Max(LeastCeiling, Ceiling * (Math.Abs(value - Last) > 0.67 * Ceiling ? 1.4 : 0.9)),
        };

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
        double variance = Variance * (1 + rate * Math.Sqrt(Variance) / deviation * (surprise * surprise - 1));
        return this with
        {
            Variance = Math.Max(least, Math.Min(variance, Math.Max(Variance, Ceiling * Ceiling))),
            Calibration = Calibration + RecentRate * (surprise * surprise - Calibration),
            Scatter = Scatter + RecentRate / 3 * (Math.Min(Math.Abs(surprise) * deviation, 3 * Floor()) - Scatter),
            Liveliness = Liveliness + RecentRate * (Math.Min(step * step / (2 * Variance), 4) - Liveliness),
            Resolution = resolution,
            Last = value,
        };
    }

    public Sensor NoisyBy(double deviation) =>
        this with
        {
            Variance = Math.Max(Variance, Math.Min(deviation * deviation, Ceiling * Ceiling)),
        };

    /// <summary>A plant that has jumped may be less exact than it seemed at rest.</summary>
    public Sensor AfterJump(double value, double error) =>
        this with
        {
            Variance = Math.Max(Variance, JumpNoise * error * (JumpNoise * error)),
            Ceiling = Math.Max(Ceiling, NoiseCeiling * JumpNoise * Math.Abs(error)),
            Last = value,
        };
}
