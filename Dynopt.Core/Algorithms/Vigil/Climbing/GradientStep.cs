using Dynopt.Algorithms.Vigil.Readings;
using Dynopt.Numerics;

namespace Dynopt.Algorithms.Vigil.Climbing;

/// <summary>
/// Moves a climber's mean along the gradient that a generation shows. The radius grows while successive steps agree, and
/// shrinks otherwise.
/// </summary>
internal static class GradientStep
{
    // The weight of a heading in the path, when a generation sees all axes.
    private const double PathRate = 0.54;

    // The radius grows by a factor while the signal is below so many deviations of the noise, or it would be lost.
    private const double NoiseDepth = 1.1;
    private const double GrowthInNoise = 1.2;

    // Rounding counts as noise of so many steps.
    private const double RoundingDepth = 1.5;

    // A generation that does not curve like a hill undoes so many that do.
    private const int ConvexPenalty = 10;

    public static Climbed Take(
        Climber climber,
        Generation samples,
        in StepRule rule,
        bool alongWalls,
        bool countsConcave,
        Estimates estimates,
        in Reader reader
    )
    {
        (Box box, double noise, bool tracking) = (reader.Step.Box, reader.Noise, samples.HasCentre);
        bool keepsOff = tracking && noise > 0 && NoGradient.KeepsOffEdge(climber);
        PairStatistics statistics = PairStatistics.Take(samples, failure: keepsOff ? -1 : 0);
        if (statistics.Range == 0)
        {
            // Flat, or all failed. Along the walls that says nothing of the way inward.
            return new(climber with { Mean = climber.Top, Slope = 0, Travelling = false, Exhausted = !alongWalls });
        }

        (double[] mean, double[] path, double radius) = Move(climber, samples, rule, box);
        bool travelling = radius > climber.Radius;
        double floor = Math.Max(noise, RoundingDepth * reader.Quality.Resolution);
        bool inNoise = floor > 0 && tracking && !keepsOff && statistics.Signal(samples) < NoiseDepth * floor;
        radius = keepsOff ? NoGradient.RadiusAtEdge(climber, statistics.Range, noise) : radius;
        radius = Math.Min(inNoise ? Math.Max(radius, GrowthInNoise * climber.Radius) : radius, Radii.Greatest(box));
        bool wide = estimates.IsWide(climber.Radius, box);
        bool keepsShape = climber.Shape.IsEmpty || !tracking || alongWalls || climber.Averaged > 0;
        double slope = climber.SlopeAfter(statistics.Spread / climber.Radius);
        Climber next = climber with
        {
            Mean = mean.Seal(),
            Path = path.Seal(),
            Radius = Math.Max(radius, Radii.Least(box)),
            Slope = slope,
            WideSlope = wide || climber.WideSlope == 0 ? slope : climber.WideSlope,
            Shape = keepsShape ? climber.Shape : Shapes.Learn(climber, samples),
            Generations = Math.Min(climber.Generations + 1, Climber.MostGenerations),
            Averaged = Math.Min(climber.Averaged + (inNoise ? 1 : 0), Climber.MostAveraged),
            Failures = 0,
            Concave =
                countsConcave && tracking && floor == 0
                    ? Math.Clamp(
                        climber.Concave + (samples.IsConcave() ? 1 : -ConvexPenalty),
                        0,
                        Climber.MostGenerations
                    )
                    : 0,
            Travelling = travelling && !inNoise,
            Exhausted = Radii.IsExhausted(radius, statistics.Range, climber.Value, box),
        };
        bool isClear = statistics.Spread > rule.ClearSpread * floor;
        return new(next, wide && isClear && box.Dimensions > 1 && !alongWalls ? statistics.Unevenness : null);
    }

    private static (double[] Mean, double[] Path, double Radius) Move(
        Climber climber,
        Generation samples,
        in StepRule rule,
        Box box
    )
    {
        Span<double> heading = stackalloc double[box.Dimensions];
        heading.Clear();
        double[] mean = climber.Mean.Draft();
        double[] path = new double[box.Dimensions];
        double stride = rule.Stride * climber.Radius / climber.Damping;
        Span<double> differences = stackalloc double[samples.Pairs];
        double odd = 0;
        for (int pair = 0; pair < samples.Pairs; pair++)
        {
            double height = (samples.PairValues[2 * pair] + samples.PairValues[2 * pair + 1]) / 2;
            differences[pair] =
                samples.Difference(pair) * (rule.Emphasis == 0 ? 1 : PortableMath.Exp(rule.Emphasis * height));
            odd += differences[pair] / 2 * (differences[pair] / 2);
        }

        double unit = odd > 0 ? 0.5 / Math.Sqrt(odd / samples.Pairs * samples.Pairs) * rule.HeadingLength : 0;
        for (int pair = 0; pair < samples.Pairs; pair++)
        {
            double weight = unit * differences[pair];
            Geometry.AddScaled(heading, weight, samples.Direction(pair));
            Geometry.AddScaled(mean, weight * stride, samples.Offset(pair));
        }

        double rate = PathRate * Math.Sqrt(Math.Min(1, (double)samples.Pairs / box.Dimensions));
        double fresh = Math.Sqrt(rate * (2 - rate));
        for (int j = 0; j < mean.Length; j++)
        {
            // Pushing against a wall is no progress.
            double free = mean[j] < box.Lower || mean[j] > box.Upper ? 0 : heading[j];
            path[j] = climber.Path.IsEmpty ? free : (1 - rate) * climber.Path[j] + fresh * free;
            mean[j] = box.Clamp(mean[j]);
        }

        double excess = Math.Min(1, Geometry.Dot(path, path) - rule.NeutralPath);
        return (mean, path, climber.Radius * Math.Min(PortableMath.Exp(rule.Gain * excess), rule.GreatestGrowth));
    }
}
