using Dynopt.Algorithms.Vigil.Detection;

namespace Dynopt.Algorithms.Vigil;

/// <summary>
/// Decides what gets the next evaluations: first any tracker that could beat the leader, then the background work.
/// </summary>
internal sealed class Agenda(VigilOptions options) : IAgenda
{
    // What a tracker may still gain: in slopes times radii, in its last gain, and in jumps while it is stale.
    private const double SmoothOptimism = 2.25;
    private const double RoughOptimism = 0.7;
    private const double GainOptimism = 4;
    private const double StaleOptimism = 4;

    // No gain is urgent that is less than values move in so many evaluations, or than so many deviations of the noise.
    private const double ToleranceTime = 50;
    private const double NoiseTolerance = 3;

    // Before a first announced change, finding optima matters more than the last fraction of the range of values.
    private const double EarlyTolerance = 0.002;

    // The fraction of steps that is kept from urgent work, which on a hard objective would never end. It is larger while
    // scouts find new optima. After a change it grows from zero over this fraction of a period, or sooner among ripples.
    private const double Reserve = 0.22;
    private const double NoisyReserve = 0.43;
    private const double NoveltyReserve = 0.2;
    private const double Recovery = 0.2;

    // The chance of polishing the leader, between changes and while nothing changes.
    private const double PolishChance = 0.025;
    private const double StaticPolishChance = 0.45;

    // The chance of a visit to any tracker, whose optimum may have risen while the probes saw no change.
    private const double VisitChance = 0.025;

    // The chance of upkeep, and the fraction of that which goes to scouts while they find new optima.
    private const double UpkeepChance = 0.76;
    private const double NoveltyScouting = 0.68;

    // In shifts, the radius to which upkeep brings a tracker as high as the leader, and the lowest tracker.
    private const double FinestRadius = 0.025;
    private const double CoarsestRadius = 1.25;

    // Among ripples a small radius costs much and gains little, so it is this much larger there. There are none where
    // this fraction of Newton steps succeeds.
    private const double RippleRadius = 0.3;
    private const double SmoothFit = 0.85;

    // Near restarts: their chance on a rough objective, and the leader's radius in shifts below which they begin.
    private const double NearChance = 0.37;
    private const double NearBelow = 0.07;

    // Far restarts: their chance after so many evaluations for each axis without a change; and their chance after as many
    // in all, if the novelty shows too many optima to track.
    private const double FarChance = 0.7;
    private const double LongTime = 1000;
    private const double CrowdedChance = 0.3;
    private const double Crowded = 0.7;

    public Work Choose(VigilState state, int? leading, StepContext step)
    {
        if (leading is not int leader)
        {
            // Just after a change, the old best is the best guess.
            return state.Trackers.IsEmpty
                ? new Work.Scout()
                : new Work.Track(state.Trackers.Index().MaxBy(tracker => tracker.Item.Value).Index);
        }

        if (state.Clock < state.FollowsPriorUntil && !state.Trackers[leader].Exhausted)
        {
            return new Work.Track(leader);
        }

        int? urgent = step.Random.Uniform() < Reserved(state) ? null : Urgent(state, leader, step);
        return (urgent ?? Routine(state, leader, step)) is int index
            ? new Work.Track(index)
            : Explore(state, state.Trackers[leader], step);
    }

    private static double Reserved(VigilState state)
    {
        double extra = NoveltyReserve * state.Estimates.Novelty;
        double recovered =
            (state.Clock - state.ChangeTimes.Last)
                / (1 + Recovery * (1 - Ripples(state.Estimates)) * state.ChangeTimes.Period)
            ?? 1;
        return state.Detector.IsNoisy ? NoisyReserve + extra : (Reserve + extra) * Math.Min(recovered, 1);
    }

    private static double Tolerance(VigilState state, StepContext step)
    {
        (Estimates estimates, ChangeTimes times) = (state.Estimates, state.ChangeTimes);
        return NoiseTolerance * state.Detector.Noise
            + (AwaitsFirstChange(state, step) ? EarlyTolerance * estimates.Range * estimates.Novelty : 0)
            + (times.IsOverdue(state.Clock) ? 0 : ToleranceTime * estimates.Jump / (1 + times.Period) ?? 0);
    }

    private static bool AwaitsFirstChange(VigilState state, StepContext step) =>
        step.Changes == Changes.Informed && state.ChangeTimes.Period is null && !IsLong(state.Clock, step.Box);

    /// <summary>From 0 to 1. A sharp peak looks rough too, but Newton steps succeed on it.</summary>
    private static double Ripples(Estimates estimates) =>
        estimates.Roughness * Math.Max(0, 1 - estimates.TrackerFit / SmoothFit);

    private static bool IsLong(long evaluations, Box box) => evaluations > LongTime * box.Dimensions;

    /// <summary>The tracker with the highest optimistic value, if that beats the leader; or a leader that may lag.</summary>
    private int? Urgent(VigilState state, int leader, StepContext step)
    {
        ReadOnlySpan<Climber> trackers = state.Trackers.AsSpan();
        double optimism = state.Estimates.Between(SmoothOptimism, RoughOptimism) * Math.Sqrt(step.Box.Dimensions);
        double jump = (options.IsLazy ? state.Estimates.Jump : null) ?? double.PositiveInfinity;
        int? chosen = trackers[leader].MayLag(state.Detector.IsNoisy) ? leader : null;
        double highest = trackers[leader].Value + Tolerance(state, step);
        for (int i = 0; i < trackers.Length; i++)
        {
            Climber tracker = trackers[i];
            double bound = tracker.Value;
            if (tracker.Staleness > 0)
            {
                bound += StaleOptimism * jump * Math.Sqrt(tracker.Staleness);
                bound = double.IsFinite(bound) ? bound : double.PositiveInfinity;
            }

            // The slope tells what is left on a cone. On a sharper peak the last gain tells more.
            bound +=
                tracker.Exhausted || !options.IsOptimistic && i != leader
                    ? 0
                    : double.MaxNative(
                        optimism * tracker.Slope * tracker.Radius / tracker.Damping,
                        GainOptimism * tracker.Gain
                    );
            (chosen, highest) = bound > highest ? (i, bound) : (chosen, highest);
        }

        return chosen;
    }

    private int? Routine(VigilState state, int leader, StepContext step)
    {
        double chance = step.Random.Uniform();
        bool isStatic = state.ChangeTimes.IsOverdue(state.Clock) && !AwaitsFirstChange(state, step);
        double upkeep = options.KeepsUp ? UpkeepChance * (1 - NoveltyScouting * state.Estimates.Novelty) : 0;
        return chance < VisitChance ? step.Random.Index(state.Trackers.Length)
            : chance < VisitChance + (isStatic ? StaticPolishChance : PolishChance) && !state.Trackers[leader].Exhausted
                ? leader
            : 1 - chance < upkeep ? MostNeglected(state, state.Trackers[leader].Value, step.Box)
            : null;
    }

    /// <summary>
    /// The tracker whose radius is furthest above the one that its rank allows. The rank counts its value before the last
    /// change too, since a tracker beside a sharp peak sees nothing of its height.
    /// </summary>
    private static int? MostNeglected(VigilState state, double leading, Box box)
    {
        ReadOnlySpan<Climber> trackers = state.Trackers.AsSpan();
        double depth = StaleOptimism * state.Estimates.Jump ?? 0;
        foreach (Climber tracker in trackers)
        {
            depth = double.IsFinite(tracker.Value) ? double.MaxNative(depth, leading - tracker.Value) : depth;
        }

        (int? chosen, double worst) = (null, state.Estimates.ShiftIn(box));
        double finest = FinestRadius + RippleRadius * Ripples(state.Estimates);
        double laxity = depth > 0 ? (CoarsestRadius - finest) / depth : 0;
        for (int i = 0; i < trackers.Length; i++)
        {
            Climber tracker = trackers[i];
            double deficit = double.MaxNative(0, leading - double.MaxNative(tracker.Value, tracker.EarlierValue));
            double neglect = tracker.Radius / (tracker.Damping * (finest + laxity * deficit));
            bool isDue = neglect > worst || tracker.Travelling;
            (chosen, worst) = isDue && !tracker.Exhausted ? (i, Math.Max(neglect, worst)) : (chosen, worst);
        }

        return chosen;
    }

    private Work Explore(VigilState state, Climber leader, StepContext step)
    {
        if (!options.UsesRestarts || state.Detector.IsNoisy || !double.IsFinite(leader.Value))
        {
            return new Work.Scout();
        }

        Estimates estimates = state.Estimates;
        double far =
            IsLong(state.Clock - state.ChangeTimes.Last, step.Box) ? FarChance
            : estimates.Novelty > Crowded && IsLong(state.Clock, step.Box) ? CrowdedChance
            : 0;
        bool near =
            leader.Exhausted || leader.Radius < NearBelow * estimates.ShiftIn(step.Box) || state.Restart is not null;
        double chance = step.Random.Uniform();
        return chance < far ? new Work.RestartFar()
            : near && 1 - chance < NearChance * estimates.Roughness * (1 - estimates.Novelty)
                ? new Work.RestartNear(leader)
            : new Work.Scout();
    }
}
