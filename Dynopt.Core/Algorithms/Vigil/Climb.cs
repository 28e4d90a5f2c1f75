using System.Runtime.CompilerServices;
using Dynopt.Numerics;

namespace Dynopt.Algorithms;

/// <summary>A tracker after a generation, with what the generation has shown of the objective.</summary>
/// <param name="Tracker">The tracker.</param>
/// <param name="Unevenness">That of the samples, where it could be measured.</param>
/// <param name="NewtonSucceeded">Null unless the generation was a Newton step.</param>
internal readonly record struct Advanced(Tracker Tracker, double? Unevenness = null, bool? NewtonSucceeded = null);

/// <summary>What a climber is for.</summary>
internal enum Role
{
    Tracker,
    Scout,
    Restart,
}

/// <summary>
/// One generation of a tracker: sample around the mean, step along the gradient, and adapt the radius.
/// </summary>
internal sealed class Climb(VigilOptions options)
{
    // Relative to the box or to a value, a difference below this is rounding.
    private const double Resolution = 1e-14;

    // The largest radius as a share of the diagonal, and the share of generations at a wall that run along it.
    private const double GreatestStep = 0.2;
    private const double AlongWalls = 0.7;

    public static double LeastRadius(Box box) => Resolution * box.Width;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double GreatestRadius(Box box) => GreatestStep * box.Width * Math.Sqrt(box.Dimensions);

    public static bool IsExhausted(double radius, double range, double value, Box box) =>
        radius < LeastRadius(box) || range < Resolution * Math.Abs(value);

    public Advanced Advance(Tracker tracker, Role role, VigilState state, ref Meter meter)
    {
        if (role == Role.Tracker && NeedsShape(tracker))
        {
            tracker = tracker with { Shape = Shapes.Identity(tracker.Mean.Length) };
        }

        return options.TriesNewton && Newton.IsWorthTrying(tracker, role, state, meter.Step)
            ? Newton.Advance(tracker, state.Estimates, ref meter)
            : Evolve(tracker, role, slowness: 1, state, ref meter);
    }

    public Advanced Evolve(Tracker tracker, Role role, double slowness, VigilState state, ref Meter meter)
    {
        StepContext step = meter.Step;
        (Box box, int dimensions) = (step.Box, step.Box.Dimensions);
        bool tracking = role == Role.Tracker;
        StepRule rule = Rule(tracker, role, state.Estimates).Slowed(slowness);
        int pairs = dimensions == 1 ? 1 : Math.Max(options.LeastPairs, (int)(rule.Pairs + step.Random.Uniform()));
        int centres = tracking ? 1 : 0;
        pairs = (meter.RoundUp(2 * pairs + centres) - centres) / 2;
        rule = options.Revised ? rule.ForPairsPerAxis((double)pairs / dimensions) : rule;
        bool alongWalls =
            tracking && CanRunAlongWalls(tracker.Mean.AsSpan(), box) && step.Random.Uniform() < AlongWalls;
        int size = Generation.Size(pairs, dimensions);
        Generation samples = new(
            pairs,
            dimensions,
            withCentre: tracking,
            size <= 1024 ? stackalloc double[size] : new double[size]
        );
        samples.DrawDirections(step.Random);
        samples.SampleAroundMean(tracker, alongWalls, ref meter);

        (ImmutableArray<double> top, double value) = Best(tracker, samples, meter);
        bool meetsEdge =
            options.Revised && !state.Detector.FailsAtRandom && samples.Values.Contains(double.NegativeInfinity);
        tracker = tracker with
        {
            Top = top,
            Value = value,
            Pause = Math.Max(tracker.Pause - 1, 0),
            NearEdge = meetsEdge ? Obstacles.EdgeGenerations : Math.Max(tracker.NearEdge - 1, 0),
        };
        bool mayDivert = options.Revised && !alongWalls && role != Role.Restart;
        return mayDivert && Obstacles.Avoid(tracker, samples, state.Detector, meter) is { } diverted
            ? new(diverted)
            : FollowGradient(tracker, samples, rule, alongWalls, state.Estimates, meter);
    }

    private Advanced FollowGradient(
        Tracker tracker,
        Generation samples,
        StepRule rule,
        bool alongWalls,
        Estimates estimates,
        in Meter meter
    )
    {
        (Box box, double noise, bool tracking) = (meter.Step.Box, meter.Noise, samples.HasCentre);
        bool keepsOff = tracking && noise > 0 && Obstacles.KeepsOffEdge(tracker);
        PairStatistics statistics = PairStatistics.Take(samples, failure: keepsOff ? -1 : 0);
        if (statistics.Range == 0)
        {
            // Flat, or all failed. Along the walls that says nothing of the way inward.
            return new(tracker with { Mean = tracker.Top, Slope = 0, Travelling = false, Exhausted = !alongWalls });
        }

        double emphasis = noise > 0 ? 0 : options.Balance.Emphasis * estimates.Roughness;
        (double[] mean, double[] path, double radius) = Move(tracker, samples, rule, emphasis, box);

        // Clamped samples push the mean to the wall. With short strides that would pass for a long way to go.
        bool cramped = options.Revised && tracker.Averaged > 0 && !alongWalls && samples.TouchesWall(box);
        radius = cramped ? Math.Min(radius, 0.8 * tracker.Radius) : radius;
        bool travelling = radius > tracker.Radius;

        // Once noise or rounding drowns the signal, a smaller radius would only lose it altogether.
        double floor = Math.Max(noise, Tuning.RoundingDepth * meter.Sensor.Resolution);
        bool drowning = floor > 0 && tracking && !keepsOff && statistics.Signal(samples) < Tuning.NoiseDepth * floor;
        radius = keepsOff ? Obstacles.RadiusAtEdge(tracker, statistics.Range, noise) : radius;
        radius = Math.Min(drowning ? Math.Max(radius, 1.2 * tracker.Radius) : radius, GreatestRadius(box));
        bool wide = tracker.Radius > Tuning.WideRadius * estimates.ShiftIn(box);
        bool keepsShape = tracker.Shape.IsEmpty || !tracking || alongWalls || tracker.Averaged > 0;
        bool counts = options.TriesNewton && tracking && floor == 0;
        double slope = tracker.SlopeAfter(statistics.Spread / tracker.Radius);
        Tracker next = tracker with
        {
            Mean = mean.Seal(),
            Path = path.Seal(),
            Radius = Math.Max(radius, LeastRadius(box)),
            Slope = slope,
            WideSlope = wide || tracker.WideSlope == 0 ? slope : tracker.WideSlope,
            Shape = keepsShape ? tracker.Shape : Shapes.Learn(tracker, samples),
            Generations = Math.Min(tracker.Generations + 1, Tracker.MostGenerations),
            Averaged = Math.Min(tracker.Averaged + (drowning ? 1 : 0), Tracker.MostAveraged),
            Failures = 0,
            Concave = counts
                ? Math.Clamp(tracker.Concave + (samples.IsConcave() ? 1 : -10), 0, Tracker.MostGenerations)
                : 0,
            Travelling = travelling && !drowning,
            Exhausted = IsExhausted(radius, statistics.Range, tracker.Value, box),
        };
        bool isClear = !options.Revised || statistics.Spread > Tuning.ClearSpread * floor;
        return new(next, wide && isClear && box.Dimensions > 1 && !alongWalls ? statistics.Unevenness : null);
    }

    /// <summary>
    /// In a corner such a generation would read only noise, which would widen the radius without end.
    /// </summary>
    private bool CanRunAlongWalls(ReadOnlySpan<double> mean, Box box) =>
        mean.ContainsAny(box.Lower, box.Upper) && (!options.Revised || mean.ContainsAnyExcept(box.Lower, box.Upper));

    /// <summary>To a tracker that has come down to the noise, any objective is rough.</summary>
    private StepRule Rule(Tracker tracker, Role role, Estimates estimates) =>
        role == Role.Scout
            ? StepRule.OfScout(estimates, options.Balance)
            : StepRule.OfTracker(
                estimates,
                options.Revised && tracker.Averaged > 0 ? 1 : estimates.Roughness,
                options.Balance
            );

    /// <summary>On a round hill a tracker would have converged long before.</summary>
    private bool NeedsShape(Tracker tracker) =>
        options.LearnsShape
        && tracker is { Shape.IsEmpty: true, Averaged: 0, Mean.Length: > 1 and <= Shapes.MostDimensions }
        && Math.Max(tracker.Generations, 2 * tracker.Concave) > Tuning.ShapeAfter * (tracker.Mean.Length + 2);

    /// <summary>
    /// Under noise or drift the highest sample is no guide, so a tracker is worth what its mean has lately been.
    /// </summary>
    private (ImmutableArray<double> Top, double Value) Best(Tracker tracker, Generation samples, in Meter meter)
    {
        double noise = meter.Noise;
        if (noise > 0 && samples.HasCentre)
        {
            return double.IsFinite(samples.CentreValue)
                ? (tracker.Mean, Average(tracker, samples.CentreValue, meter))
                : (tracker.Top, tracker.Value);
        }

        int best = Geometry.ArgMax(samples.Values);
        double value = samples.Values[best] - 2 * noise;
        return value > tracker.Value ? ([.. samples.Point(best)], value) : (tracker.Top, tracker.Value);
    }

    private double Average(Tracker tracker, double reading, in Meter meter)
    {
        if (!double.IsFinite(tracker.Value))
        {
            return reading;
        }

        // A glitch that has passed every test would spoil a long average.
        bool guarded = meter.Sensor.Glitches && tracker.Averaged > 0;
        reading = guarded
            ? Math.Clamp(reading, tracker.Value - meter.Tolerance, tracker.Value + meter.Tolerance)
            : reading;
        double rate = Math.Max(1.0 / (1 + 2 * tracker.Averaged), options.Balance.LeastAveragingRate);
        return tracker.Value * (1 - rate) + reading * rate;
    }

    /// <summary>
    /// Steps along the gradient. The radius grows while successive steps agree, and shrinks otherwise.
    /// </summary>
    private (double[] Mean, double[] Path, double Radius) Move(
        Tracker tracker,
        Generation samples,
        StepRule rule,
        double emphasis,
        Box box
    )
    {
        Span<double> heading = stackalloc double[box.Dimensions];
        heading.Clear();
        double[] mean = tracker.Mean.Draft();
        double[] path = new double[box.Dimensions];
        double stride = rule.Stride * tracker.Radius / tracker.Damping;
        Span<double> differences = stackalloc double[samples.Pairs];
        double odd = 0;
        for (int pair = 0; pair < samples.Pairs; pair++)
        {
            // Deep ripples make the low values erratic, so differences among the high ones count for more.
            double height = (samples.PairValues[2 * pair] + samples.PairValues[2 * pair + 1]) / 2;
            differences[pair] = samples.Difference(pair) * (emphasis == 0 ? 1 : PortableMath.Exp(emphasis * height));
            odd += differences[pair] / 2 * (differences[pair] / 2);
        }

        double unit = odd > 0 ? 0.5 / Math.Sqrt(odd / samples.Pairs * samples.Pairs) : 0;

        // Pairs beyond one for each axis repeat directions: they make the heading surer, not longer.
        unit *=
            options.Revised && samples.Pairs > box.Dimensions ? Math.Sqrt((double)box.Dimensions / samples.Pairs) : 1;
        for (int pair = 0; pair < samples.Pairs; pair++)
        {
            double weight = unit * differences[pair];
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
