using static Dynopt.Algorithms.Online.Helm.QuadraticFilter;
using static Dynopt.Algorithms.Online.Helm.Vectors;

namespace Dynopt.Algorithms.Online.Helm;

/// <summary>How noisy and how restless the plant has been. All but the first are added at each tick.</summary>
/// <param name="Noise">Of a reading.</param>
/// <param name="Level">Of the level's random walk.</param>
/// <param name="LevelRate">Of the change in the level's rate.</param>
/// <param name="Walk">Of the optimum's random walk, on each axis.</param>
/// <param name="Rate">Of the change in the optimum's velocity, on each axis.</param>
internal sealed record Variances(double Noise, double Level, double LevelRate, double Walk, double Rate)
{
    // The optimum's walk at first, as a fraction of the distance that loses a deviation of the noise.
    private const double FirstWalk = 0.028;
    private const double FirstRate = 1e-4;

    // The sizes of the steps of learning, which are up to three times as large in the first ticks.
    private const double NoiseLearning = 0.02;
    private const double LevelLearning = 0.15;
    private const double DriftLearning = 0.6;
    private const double EarlyTicks = 200;

    // Errors whose mean square stays below this fraction of the expected one lower the noise by as much at each tick.
    private const double Quiet = 0.2;

    // A variance that has stopped mattering gets no gradient, so each is kept within reach of another.
    private const double LeastRate = 2e-6;
    private const double MostRate = 0.05;
    private const double MostLevel = 30;

    /// <summary>The running mean square of the errors, in deviations.</summary>
    public double Fit { get; init; } = 1;

    /// <summary>Before anything is known of the drift, on a peak of this mean curvature.</summary>
    public static Variances Assumed(double noise, double curvature)
    {
        double walk = Square(FirstWalk) * Math.Min(2 * noise / curvature, Square(Dither.Widest));
        return new(noise * noise, 1e-2 * noise * noise, 1e-4 * noise * noise, walk, FirstRate * walk);
    }

    /// <summary>The deviation of a reading from the last at the same point, but for the last one's own noise.</summary>
    public double Scatter() => Math.Sqrt(Noise + Level);

    /// <summary>
    /// One step of maximum likelihood. The noise follows the size of the errors. Each other variance grows where a larger
    /// gain would have forecast better (Sutton 1992).
    /// </summary>
    /// <param name="forecast">What the filter expected.</param>
    /// <param name="surprise">The error in deviations, with outliers cut.</param>
    /// <param name="deviation">Of the error.</param>
    /// <param name="ticks">The readings so far.</param>
    public Variances Learn(Forecast forecast, double surprise, double deviation, long ticks)
    {
        double pace = 1 + 2 * EarlyTicks / (EarlyTicks + ticks);
        double Adjusted(double variance, Part part, double rate)
        {
            double score = surprise * Math.Clamp(forecast.Sensitivity((int)part) / deviation, -1, 1);
            return variance * PortableMath.Exp(Math.Clamp(pace * rate * score, -1, 1));
        }

        double scale =
            1
            + pace
                * NoiseLearning
                * (surprise * surprise - 1)
                * Math.Sqrt(Noise + Level)
                / Math.Max(deviation, Scatter());
        double fit = Fit + Quiet * (surprise * surprise - Fit);
        scale *= fit < Quiet && Noise + Level > deviation * deviation / 2 ? 1 - Quiet : 1;
        double level = scale * Adjusted(Level, Part.Level, LevelLearning);
        double noise = scale * Noise * (Noise + scale * Level) / (Noise + level);
        noise = Math.Max(noise, level / MostLevel);
        double walk = Math.Clamp(Adjusted(Walk, Part.Slope, DriftLearning), 1e-20, 1e-2);
        return new(
            noise,
            Math.Max(level, 1e-4 * noise),
            Math.Clamp(Adjusted(LevelRate, Part.LevelRate, LevelLearning), 1e-8 * noise, noise),
            walk,
            Math.Clamp(Adjusted(Rate, Part.SlopeRate, DriftLearning), LeastRate * walk, MostRate * walk)
        )
        {
            Fit = fit,
        };
    }
}
