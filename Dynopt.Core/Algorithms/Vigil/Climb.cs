using Dynopt.Numerics;

namespace Dynopt.Algorithms;

/// <summary>
/// One generation of a tracker: sample around the mean, step along the gradient, and adapt the radius.
/// </summary>
internal sealed class Climb(int leastPairs, bool learnsShape, int revision)
{
    // Relative to the box or to a value, a difference below this is rounding.
    private const double Resolution = 1e-14;

    // The largest radius as a share of the diagonal, and the share of generations at a wall that run along it.
    private const double GreatestStep = 0.2;
    private const double AlongWalls = 0.7;

    /// <summary>
    /// The tracker after the generation and, where it could be measured, the unevenness of the samples.
    /// </summary>
    public (Tracker Next, double? Unevenness) Advance(
        Tracker tracker,
        bool scouting,
        Estimates estimates,
        double noise,
        ref Meter meter
    )
    {
        StepContext step = meter.Step;
        int dimensions = step.Box.Dimensions;
        tracker = !scouting && NeedsShape(tracker) ? tracker with { Shape = Shapes.Identity(dimensions) } : tracker;
        StepRule rule = scouting ? StepRule.OfScout(estimates) : StepRule.OfTracker(estimates);
        int pairs = dimensions == 1 ? 1 : Math.Max(leastPairs, (int)(rule.Pairs + step.Random.Uniform()));
        int centres = scouting ? 0 : 1;
        pairs = (meter.RoundUp(2 * pairs + centres) - centres) / 2;
        bool alongWalls =
            !scouting
            && tracker.Mean.AsSpan().ContainsAny(step.Box.Lower, step.Box.Upper)
            && step.Random.Uniform() < AlongWalls;
        int size = Generation.Size(pairs, dimensions);
        Generation samples = new(
            pairs,
            dimensions,
            withCentre: !scouting,
            size <= 1024 ? stackalloc double[size] : new double[size]
        );
        samples.Sample(tracker, alongWalls, ref meter);

        (ImmutableArray<double> top, double value) = Best(tracker, samples, noise);
        PairStatistics statistics = PairStatistics.Take(samples);
        if (statistics.Range == 0)
        {
            // Flat, or all failed. Along the walls that says nothing of the way inward.
            return (
                tracker with
                {
                    Mean = top,
                    Top = top,
                    Value = value,
                    Slope = 0,
                    Travelling = false,
                    Exhausted = !alongWalls,
                },
                null
            );
        }

        double slope = statistics.Spread / tracker.Radius;
        slope = tracker.Slope > 0 ? Math.Clamp(0.7 * tracker.Slope + 0.3 * slope, slope / 4, slope * 4) : slope;
        bool wide = tracker.Radius > 0.2 * estimates.ShiftIn(step.Box);

        (double[] mean, double[] path, double radius) = Move(tracker, samples, statistics, rule, step.Box);
        bool travelling = radius > tracker.Radius;

        // Once noise drowns the signal, a smaller radius would only lose it altogether.
        bool drowning = noise > 0 && !scouting && statistics.Signal(samples) < Tuning.NoiseDepth * noise;
        radius = Math.Min(
            drowning ? Math.Max(radius, 1.2 * tracker.Radius) : radius,
            GreatestStep * step.Box.Width * Math.Sqrt(dimensions)
        );
        Tracker next = tracker with
        {
            Mean = mean.Seal(),
            Path = path.Seal(),
            Radius = Math.Max(radius, Resolution * step.Box.Width),
            Top = top,
            Value = value,
            Slope = slope,
            WideSlope = wide || tracker.WideSlope == 0 ? slope : tracker.WideSlope,
            Shape =
                tracker.Shape.IsEmpty || alongWalls || tracker.Averaged > 0
                    ? tracker.Shape
                    : Shapes.Learn(tracker, samples),
            Generations = Math.Min(tracker.Generations + 1, 1_000_000),
            Averaged = Math.Min(tracker.Averaged + (drowning ? 1 : 0), 100),
            Travelling = travelling && !drowning,
            Exhausted = radius < Resolution * step.Box.Width || statistics.Range < Resolution * Math.Abs(value),
        };
        return (next, wide && dimensions > 1 && !alongWalls ? statistics.Unevenness : null);
    }

    /// <summary>On a round hill a tracker would have converged long before.</summary>
    private bool NeedsShape(Tracker tracker) =>
        learnsShape
        && tracker is { Shape.IsEmpty: true, Averaged: 0, Mean.Length: > 1 and <= Shapes.MostDimensions }
        && tracker.Generations > Tuning.ShapeAfter * (tracker.Mean.Length + 2);

    /// <summary>
    /// Under noise or drift the highest sample is no guide, so a tracker is worth what its mean has lately been.
    /// </summary>
    private static (ImmutableArray<double> Top, double Value) Best(Tracker tracker, Generation samples, double noise)
    {
        if (noise > 0 && samples.HasCentre)
        {
            double rate = Math.Max(1.0 / (1 + 2 * tracker.Averaged), 0.05);
            return !double.IsFinite(samples.CentreValue)
                ? (tracker.Top, tracker.Value)
                : (
                    tracker.Mean,
                    double.IsFinite(tracker.Value)
                        ? tracker.Value * (1 - rate) + samples.CentreValue * rate
                        : samples.CentreValue
                );
        }

        int best = Geometry.ArgMax(samples.Values);
        double value = samples.Values[best] - 2 * noise;
        return value > tracker.Value ? ([.. samples.Point(best)], value) : (tracker.Top, tracker.Value);
    }

    /// <summary>
    /// Steps along the gradient. The radius grows while successive steps agree, and shrinks otherwise.
    /// </summary>
    private (double[] Mean, double[] Path, double Radius) Move(
        Tracker tracker,
        Generation samples,
        PairStatistics statistics,
        StepRule rule,
        Box box
    )
    {
        Span<double> heading = stackalloc double[box.Dimensions];
        heading.Clear();
        double[] mean = tracker.Mean.Draft();
        double[] path = new double[box.Dimensions];
        double stride = rule.Stride * tracker.Radius / tracker.Damping;
        double unit = statistics.Odd > 0 ? 0.5 / Math.Sqrt(statistics.Odd * samples.Pairs) : 0;

        // Pairs beyond one for each axis repeat directions: they make the heading surer, not longer.
        unit *= revision > 1 && samples.Pairs > box.Dimensions ? Math.Sqrt((double)box.Dimensions / samples.Pairs) : 1;
        for (int pair = 0; pair < samples.Pairs; pair++)
        {
            double weight = unit * (samples.PairValues[2 * pair] - samples.PairValues[2 * pair + 1]);
            Geometry.AddScaled(heading, weight, samples.Direction(pair));
            Geometry.AddScaled(mean, weight * stride, samples.Offset(pair));
        }

        double rate = Tuning.PathRate * Math.Sqrt(Math.Min(1, (double)samples.Pairs / box.Dimensions));
        double fresh = Math.Sqrt(rate * (2 - rate));
        for (int j = 0; j < mean.Length; j++)
        {
            // Pushing against a wall is no progress.
            double free = mean[j] < box.Lower || mean[j] > box.Upper ? 0 : heading[j];
            path[j] = tracker.Path.IsEmpty ? free : (1 - rate) * tracker.Path[j] + fresh * free;
            mean[j] = box.Clamp(mean[j]);
        }

        double excess = Math.Min(1, Geometry.Dot(path, path) - rule.NeutralPath);
        return (mean, path, tracker.Radius * PortableMath.Exp(rule.Gain * excess));
    }
}
