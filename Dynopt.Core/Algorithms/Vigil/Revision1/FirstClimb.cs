using Dynopt.Algorithms.Vigil.Climbing;
using Dynopt.Algorithms.Vigil.Readings;

namespace Dynopt.Algorithms.Vigil.Revision1;

/// <summary>Revision 1's generation, which always follows the gradient.</summary>
internal sealed class FirstClimb(VigilOptions options)
{
    private const double LeastAveragingRate = 0.05;

    public Climbed Advance(Climber climber, Role role, Estimates estimates, ref Reader reader)
    {
        (Box box, bool tracking) = (reader.Step.Box, role == Role.Tracker);
        climber = tracking && options.LearnsShape ? Shapes.BeginIfSlow(climber) : climber;
        StepRule rule = tracking
            ? StepRule.Between(new(2, 0.47, 1.18, 0.32), new(estimates.Pairs, 0.42, 1.08, 0.52), estimates.Roughness)
            : new(estimates.Between(2, estimates.Pairs), Stride: 1, NeutralPath: 1, Gain: 0.4);
        int pairs = Generation.DrawPairs(rule.Pairs, options.LeastPairs, tracking, reader);
        bool alongWalls =
            tracking
            && climber.Mean.AsSpan().ContainsAny(box.Lower, box.Upper)
            && reader.Step.Random.Uniform() < Climb.AlongWalls;
        Generation samples = new(pairs, box.Dimensions, tracking, new double[Generation.Size(pairs, box.Dimensions)]);
        samples.SampleAroundMean(climber, alongWalls, ref reader);
        Sample top = samples.TopOf(climber, LeastAveragingRate, reader);
        climber = climber with { Top = top.Point, Value = top.Value };
        return GradientStep.Take(climber, samples, rule, alongWalls, countsConcave: false, estimates, reader);
    }
}
