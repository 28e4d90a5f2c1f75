using static Dynopt.Algorithms.Online.Helm.Revision1.HelmTuning;

namespace Dynopt.Algorithms.Online.Helm.Revision1;

/// <summary>
/// Finds the plant's scales. It reads the anchor a few times for the noise, and then mirrored pairs around it at a
/// growing radius, until one differs from the anchor by clearly more than that.
/// </summary>
/// <param name="Anchor">Where it looks.</param>
/// <param name="Radius">Of the present pair, as the root mean square over the axes.</param>
/// <param name="Readings">So far, in order.</param>
/// <param name="KnownNoise">Its deviation as an earlier model had it; infinite where there was none.</param>
internal sealed record Survey(
    ImmutableArray<double> Anchor,
    double Radius,
    ImmutableArray<double> Readings,
    double KnownNoise
)
{
    /// <summary>With the one that opens the first cycle, four.</summary>
    public const int ExtraReadings = 3;

    public static Survey At(ImmutableArray<double> anchor, double knownNoise) =>
        new(anchor, FirstRadius, [], knownNoise);

    /// <summary>Without the readings of a cycle that a failure has cut short.</summary>
    public Survey Rewound() =>
        Readings.Length > ExtraReadings
            ? this with
            {
                Readings = Readings[..^((Readings.Length - ExtraReadings) % 3)],
            }
            : this;

    /// <summary>The deviation of the noise, from the median difference between successive readings before the last pair.</summary>
    public double Noise()
    {
        double[] atAnchor = [.. Readings.Where((_, n) => n < ExtraReadings || (n - ExtraReadings) % 3 == 0)];
        double noise = Math.Min(MedianStep([.. Readings[..^2]]), 1.5 * MedianStep(atAnchor)) / 0.954;
        return double.IsFinite(KnownNoise) ? Math.Clamp(noise, 0.7 * KnownNoise, 1.5 * KnownNoise) : noise;
    }

    /// <summary>The anchor's reading, once there is one.</summary>
    public double? Level() => Readings.IsEmpty ? null : Median([.. Readings.Take(ExtraReadings + 1)]);

    public double Baseline() => Median([.. Readings[..^2].TakeLast(3)]);

    /// <summary>The larger difference of the last pair from the anchor.</summary>
    public double Contrast() => Math.Min(ContrastWith(Baseline()), ContrastWith(Readings[^3]));

    /// <summary>The part of it that is due to curvature and not to slope.</summary>
    public double Bend() => Math.Abs(Readings[^3] - Readings[^2] / 2 - Readings[^1] / 2);

    /// <summary>Whether both sides of a first pair fell so far that they may lie beyond the peak's flanks.</summary>
    public bool MayHaveOvershot() =>
        Radius <= FirstRadius
        && Radius > FirstRadius / 5
        && Bend() > Math.Max(OvershootingBend * Noise(), 0.4 * Contrast());

    public bool IsClear() => Contrast() > Threshold();

    /// <summary>Whether a further reading is clearly above the anchor's.</summary>
    public bool IsOutshoneBy(double reading) =>
        Readings.Length > ExtraReadings + 2 && reading > Baseline() + Threshold();

    private double Threshold() => ClearContrast * (1 + 3.0 / Readings.Length) * Noise();

    private double ContrastWith(double level) =>
        Math.Max(Math.Abs(Readings[^1] - level), Math.Abs(Readings[^2] - level));

    private static double MedianStep(double[] values) =>
        Median([.. values.Skip(1).Select((value, n) => Math.Abs(value - values[n]))]);

    private static double Median(double[] values)
    {
        Array.Sort(values);
        return values[values.Length / 2] / 2 + values[(values.Length - 1) / 2] / 2;
    }
}
