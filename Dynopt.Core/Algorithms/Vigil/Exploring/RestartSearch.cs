using Dynopt.Algorithms.Vigil.Climbing;
using Dynopt.Algorithms.Vigil.Readings;
using Dynopt.Numerics;

namespace Dynopt.Algorithms.Vigil.Exploring;

/// <summary>
/// A tracker that has converged may sit on a ripple, so a second climber starts from it with a larger radius. A wide
/// generation feels the trend beneath the ripples, and short strides average them away.
/// </summary>
internal sealed class RestartSearch(Parts parts)
{
    // The near restarts of an environment: the first one's radius in shifts, and how each is wider and slower.
    private const int MostNear = 8;
    private const double NearRadius = 0.4;
    private const double Widening = 2;
    private const double Slowing = 1.6;

    // The far ones: the fraction that spans the box, and the least radius and the mean rank of the source of the others.
    private const double WholeFraction = 0.25;
    private const double WholeSlowness = 16;
    private const double PartSlowness = 3;
    private const double LeastPart = 0.03;
    private const double MeanRank = 6;

    private readonly Climb _climb = new(parts);

    public VigilState AdvanceNear(VigilState state, Climber leader, ref Reader reader) =>
        Advance(state, state.Restart ?? Near(state, leader, reader.Step.Box), ref reader);

    public VigilState AdvanceFar(VigilState state, ref Reader reader) =>
        Advance(state, state.Restart ?? Far(state.Trackers, reader.Step), ref reader);

    /// <summary>A generation of the restart. If that ends it above its source, it becomes a tracker.</summary>
    private VigilState Advance(VigilState state, Restart restart, ref Reader reader)
    {
        Box box = reader.Step.Box;
        Climber climber = _climb.Evolve(restart.Climber, Role.Restart, restart.Slowness, state, ref reader).Climber;
        restart = restart.With(climber);
        int index = restart.Source(state.Trackers.AsSpan());
        Climber source = state.Trackers[index];
        if (!restart.HasEnded(source))
        {
            return state with { Restart = restart };
        }

        VigilState ended = state with { Restart = null, RestartCount = (state.RestartCount + 1) % MostNear };
        if (climber.Value <= source.Value)
        {
            return ended;
        }

        if (
            !Geometry.Within(
                climber.Mean.AsSpan(),
                source.Mean.AsSpan(),
                Climber.MergeReach * state.Estimates.ShiftIn(box)
            )
        )
        {
            return ended.WithTracker(climber, parts.Options.MostTrackers);
        }

        Climber successor = climber with
        {
            Anchor = source.Anchor,
            WideSlope = source.WideSlope,
            Shape = source.Shape,
            Fits = source.Fits,
        };
        return ended with { Trackers = state.Trackers.SetItem(index, successor) };
    }

    /// <summary>One that looks for the top of the leader's own hill.</summary>
    private static Restart Near(VigilState state, Climber leader, Box box)
    {
        double radius = NearRadius * state.Estimates.ShiftIn(box) * PortableMath.Pow(Widening, state.RestartCount);
        double slowness = PortableMath.Pow(Slowing, state.RestartCount);
        return Restart.From(leader, Math.Min(radius, Widest(box)), slowness, far: false);
    }

    /// <summary>
    /// One that follows the trend of the whole box from the leader, or of a part from a good tracker.
    /// </summary>
    private static Restart Far(ImmutableArray<Climber> trackers, StepContext step)
    {
        Climber[] ranked = [.. trackers.OrderByDescending(tracker => tracker.Value)];
        if (step.Random.Uniform() < WholeFraction)
        {
            return Restart.From(ranked[0], Widest(step.Box), WholeSlowness, far: true);
        }

        int rank = (int)(-MeanRank * PortableMath.Log(1 - step.Random.Uniform())) % ranked.Length;
        double part = PortableMath.Pow(LeastPart, step.Random.Uniform());
        return Restart.From(ranked[rank], part * Widest(step.Box), PartSlowness, far: true);
    }

    private static double Widest(Box box) => Radii.Greatest(box) / 2;
}
