using Dynopt.Numerics;

namespace Dynopt.Algorithms.Online.Helm;

/// <summary>The peak as it was when the level was last high. Helm comes back here when it has lost its way.</summary>
/// <param name="Centre">Its top.</param>
/// <param name="Level">The reading there.</param>
/// <param name="Metric">Its curvature.</param>
/// <param name="Noise">The deviation of the readings.</param>
internal sealed record Home(ImmutableArray<double> Centre, double Level, Metric Metric, double Noise)
{
    // With each pair of pulses, a lower level is accepted by this fraction.
    private const double Acceptance = 0.008;

    // The peak has vanished when the curvature is surely below this fraction of what it was.
    private const double Vanished = 0.4;

    /// <summary>The fall below its level that Helm has reacted to.</summary>
    public double KnownFall { get; init; }

    /// <summary>Whether that came at once, as when a source goes off.</summary>
    public bool FellSuddenly { get; init; }

    public static Home Of(PeakModel model) => new(model.Centre, model.Level(), model.Metric, model.Variances.Scatter());

    /// <summary>Whether the readings have shown its curvature.</summary>
    public bool IsKnown() => Metric.Axes.Average(axis => axis.Support()) > 0.5;

    public bool IsAbove(PeakModel model) =>
        model.Level() < Level - Deviations.Wild * Math.Max(Noise, Math.Sqrt(model.Variances.Noise));

    /// <summary>Under other conditions, which move the top and change the level.</summary>
    public Home Shifted(ImmutableArray<double> shift, double change) =>
        this with
        {
            Centre = Centre.Plus(shift),
            Level = Level + change,
        };

    /// <summary>Follows the model while the level stays high.</summary>
    /// <param name="model">The present one.</param>
    /// <param name="centre">The latest centre at which the plant has been read.</param>
    public Home After(PeakModel model, ImmutableArray<double> centre)
    {
        double level = Math.Max(model.Level(), Level + Acceptance * (model.Level() - Level));
        return IsAbove(model) ? this with { Level = level } : Of(model) with { Centre = centre, Level = level };
    }

    /// <summary>Whether the level has fallen, and neither the peak's curvature nor any slope is left.</summary>
    public bool IsLost(PeakModel model, QuadraticFilter filter) =>
        IsAbove(model)
        && (FellSuddenly || IsKnown())
        && model.Steepness(filter, Metric.Inverse) < Vanished
        && model.Gain(filter) < Deviations.Clear * model.Metric.ExpectedLoss(filter.SlopeCovariance().Seal());
}
