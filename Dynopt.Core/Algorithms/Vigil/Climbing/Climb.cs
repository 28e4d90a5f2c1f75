using Dynopt.Algorithms.Vigil.Readings;

namespace Dynopt.Algorithms.Vigil.Climbing;

/// <summary>A climber after a generation, with what the generation has shown of the objective.</summary>
/// <param name="Climber">The climber.</param>
/// <param name="Unevenness">That of the samples, where it could be measured.</param>
/// <param name="NewtonSucceeded">Null unless the generation was a Newton step.</param>
internal readonly record struct Climbed(Climber Climber, double? Unevenness = null, bool? NewtonSucceeded = null);

/// <summary>What a climber is for.</summary>
internal enum Role
{
    Tracker,
    Scout,
    Restart,
}

/// <summary>One generation of a climber: a Newton step where those work, and otherwise samples and a gradient step.</summary>
internal sealed class Climb(Parts parts)
{
    /// <summary>The fraction of a tracker's generations at a wall that run along it.</summary>
    public const double AlongWalls = 0.7;

    // Deep ripples make the low values erratic, so differences among the high ones count for more.
    private const double RoughEmphasis = 2;

    // Clamped samples push the mean to the wall. With short strides that would pass for a long way to go.
    private const double GrowthAtWall = 0.8;

    private const double ClearSpread = 3;
    private const double LeastAveragingRate = 0.015;

    public Climbed Advance(Climber climber, Role role, VigilState state, ref Reader reader)
    {
        climber = role == Role.Tracker && parts.Options.LearnsShape ? Shapes.BeginIfSlow(climber) : climber;
        return parts.Options.TriesNewton && Newton.IsWorthTrying(climber, role, parts.Newton, state, reader.Step)
            ? Newton.Advance(climber, parts.Newton, parts.Options.SearchesLines, state.Estimates, ref reader)
            : Evolve(climber, role, slowness: 1, state, ref reader);
    }

    public Climbed Evolve(Climber climber, Role role, double slowness, VigilState state, ref Reader reader)
    {
        (Box box, Draws random, Estimates estimates) = (reader.Step.Box, reader.Step.Random, state.Estimates);
        bool tracking = role == Role.Tracker;
        StepRule rule = Rule(climber, role, estimates).Slowed(slowness);
        int pairs = Generation.DrawPairs(rule.Pairs, parts.Options.LeastPairs, withCentre: tracking, reader);
        bool alongWalls = tracking && CanRunAlongWalls(climber.Mean.AsSpan(), box) && random.Uniform() < AlongWalls;
        int size = Generation.Size(pairs, box.Dimensions);
        Span<double> buffer = size <= Generation.MostOnStack ? stackalloc double[size] : new double[size];
        Generation samples = new(pairs, box.Dimensions, withCentre: tracking, buffer);
        samples.SampleAroundMean(climber, alongWalls, ref reader);

        Sample top = samples.TopOf(climber, LeastAveragingRate, reader);
        bool meetsEdge = !state.Detector.FailsAtRandom && samples.Values.Contains(double.NegativeInfinity);
        climber = climber with
        {
            Top = top.Point,
            Value = top.Value,
            Pause = Math.Max(climber.Pause - 1, 0),
            NearEdge = meetsEdge ? NoGradient.EdgeGenerations : Math.Max(climber.NearEdge - 1, 0),
        };
        if (
            !alongWalls
            && role != Role.Restart
            && NoGradient.Respond(climber, samples, state.Detector, reader) is { } moved
        )
        {
            return new(moved);
        }

        bool cramped = climber.Averaged > 0 && !alongWalls && samples.TouchesWall(box);
        rule = rule.For(pairs, box.Dimensions) with
        {
            Emphasis = reader.Noise > 0 ? 0 : RoughEmphasis * estimates.Roughness,
            GreatestGrowth = cramped ? GrowthAtWall : double.PositiveInfinity,
            ClearSpread = ClearSpread,
        };
        return GradientStep.Take(climber, samples, rule, alongWalls, parts.Options.TriesNewton, estimates, reader);
    }

    /// <summary>In a corner such a generation would read only noise, which would widen the radius without end.</summary>
    private static bool CanRunAlongWalls(ReadOnlySpan<double> mean, Box box) =>
        mean.ContainsAny(box.Lower, box.Upper) && mean.ContainsAnyExcept(box.Lower, box.Upper);

    /// <summary>To a tracker that has come down to the noise, any objective is rough.</summary>
    private static StepRule Rule(Climber climber, Role role, Estimates estimates) =>
        role == Role.Scout
            ? StepRule.OfScout(estimates)
            : StepRule.OfTracker(estimates, climber.Averaged > 0 ? 1 : estimates.Roughness);
}
