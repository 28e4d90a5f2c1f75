using Dynopt.Numerics;

namespace Dynopt.Algorithms;

/// <summary>
/// Dynopt's own algorithm, described in docs/vigil.md. One tracker follows each known optimum, and each step spends a
/// few evaluations where they are most likely to lower the error.
/// </summary>
internal sealed class Vigil(Settings settings) : IMethod<Vigil.State>
{
    /// <summary>The clock counts Vigil's evaluations.</summary>
    internal sealed record State(
        ImmutableArray<Tracker> Trackers,
        Tracker? Scout,
        Lore Lore,
        Watch Watch,
        Rhythm Rhythm,
        long Clock,
        long LastProbe
    );

    private const int InformedProbeInterval = 100;
    private const int ShortestEpoch = 20;

    private static readonly Parameter MostTrackers = Parameter.Whole(
        "max_trackers",
        60,
        1,
        1000,
        "Most optima to follow."
    );
    private static readonly Parameter LeastPairs = Parameter.Whole(
        "min_pairs",
        2,
        2,
        500,
        "Least mirrored pairs in a batch. Raise it to keep many workers busy."
    );
    private static readonly Parameter ProbeInterval = Parameter.Whole(
        "probe_interval",
        6,
        1,
        1_000_000,
        "Least evaluations between two tests for a change."
    );
    private static readonly Parameter Optimism = Parameter.Flag(
        "optimism",
        true,
        "Work on any tracker that could beat the best."
    );
    private static readonly Parameter Upkeep = Parameter.Flag(
        "upkeep",
        true,
        "Keep the other trackers on their optima."
    );
    private static readonly Parameter Laziness = Parameter.Flag(
        "lazy",
        true,
        "After a change, skip trackers that cannot have become the best."
    );
    private static readonly Parameter Anticipation = Parameter.Flag(
        "anticipation",
        true,
        "Stay at the best point when a change is due."
    );
    private static readonly Parameter ShiftLearning = Parameter.Flag(
        "learn_shift",
        true,
        "Learn how far optima move; otherwise take 1% of the box."
    );
    private static readonly Parameter RoughnessLearning = Parameter.Flag(
        "learn_roughness",
        true,
        "Use larger generations on a rugged objective."
    );
    private static readonly Parameter ShapeLearning = Parameter.Flag(
        "learn_shape",
        true,
        "Learn the shape of a narrow valley or ridge."
    );

    private readonly Agenda _agenda = new(settings.Flag(Optimism), settings.Flag(Upkeep), settings.Flag(Laziness));
    private readonly Climb _climb = new(settings.Whole(LeastPairs), settings.Flag(ShapeLearning));
    private readonly int _mostTrackers = settings.Whole(MostTrackers);
    private readonly int _probeInterval = settings.Whole(ProbeInterval);
    private readonly bool _anticipates = settings.Flag(Anticipation);
    private readonly bool _learnsShift = settings.Flag(ShiftLearning);
    private readonly bool _learnsRoughness = settings.Flag(RoughnessLearning);

    public static Algorithm Definition { get; } =
        Algorithm.Define(
            "vigil",
            1,
            "Dynopt's own: a tracker on each optimum, and evaluations where they pay most",
            [
                MostTrackers,
                LeastPairs,
                ProbeInterval,
                Optimism,
                Upkeep,
                Laziness,
                Anticipation,
                ShiftLearning,
                RoughnessLearning,
                ShapeLearning,
            ],
            settings => new Vigil(settings)
        );

    public State Start(StepContext step) =>
        new(
            [],
            Scouting.Launch(first: true, roughness: 0, step),
            Lore.None(step.Box.Dimensions),
            new(),
            default,
            step.Evaluations,
            0
        );

    public State Step(State state, StepContext step)
    {
        long start = state.Clock - step.Evaluations;
        int leader = Agenda.Leader(state.Trackers.AsSpan());
        Tracker? best = leader == Agenda.None ? null : state.Trackers[leader];
        bool due =
            _anticipates
            && !state.Watch.Restless
            && best?.Value > double.NegativeInfinity
            && state.Rhythm.IsDue(state.Clock);

        // Announcements in quick succession are answered as one; the watch finds any that this misses.
        State next;
        if (step.TakeAnnouncement() && state.Clock - state.Rhythm.Last >= ShortestEpoch)
        {
            next = Respond(state with { Watch = state.Watch with { Post = null } }, best, step.Box);
        }
        else if (
            due
            || state.Clock - state.LastProbe
                >= (step.Changes == Changes.Informed && !state.Watch.Restless ? InformedProbeInterval : _probeInterval)
        )
        {
            next = Probe(state, best, start, step);
        }
        else
        {
            int chosen = _agenda.Choose(state, leader, step);
            next =
                chosen == Agenda.None ? Scout(state, best, step)
                : state.Trackers[chosen].Staleness > 0 ? Remeasure(state, chosen, step)
                : Improve(state, chosen, step);
        }

        if (
            next.Watch.Restless
            && Agenda.Leader(next.Trackers.AsSpan()) is not Agenda.None and int now
            && !ReferenceEquals(next.Trackers[now], best)
        )
        {
            step.Recommend(next.Trackers[now].Top.AsSpan(), next.Trackers[now].Value);
        }

        return next with
        {
            Clock = start + step.Evaluations,
        };
    }

    /// <summary>
    /// Evaluates a stale tracker's mean. If it had converged, the difference shows how much values jump.
    /// </summary>
    private static State Remeasure(State state, int chosen, StepContext step)
    {
        Tracker tracker = state.Trackers[chosen];
        double value = step.Evaluate(tracker.Mean.AsSpan());
        double jump = Math.Abs(value - tracker.Value) / Math.Sqrt(tracker.Staleness);
        return state with
        {
            Trackers = state.Trackers.SetItem(
                chosen,
                tracker with
                {
                    Top = tracker.Mean,
                    Value = value,
                    Staleness = 0,
                }
            ),
            Lore =
                double.IsFinite(jump) && (state.Lore.Jump is null || tracker.Radius < 3 * state.Lore.ShiftIn(step.Box))
                    ? state.Lore.WithJump(jump)
                    : state.Lore,
        };
    }

    private State Probe(State state, Tracker? best, long start, StepContext step)
    {
        // Drift is a change at every probe. It is answered at intervals, unless it is far larger than usual.
        double least =
            state.Clock - state.Rhythm.Last < Tuning.DriftEpoch + Tuning.DriftEpochPerTracker * state.Trackers.Length
                ? 20 * (state.Lore.Jump ?? double.PositiveInfinity)
                : 0;
        (bool changed, Watch watch) = state.Watch.Probe(best, least, step);
        State probed = state with { Watch = watch, LastProbe = start + step.Evaluations };
        if (!changed)
        {
            return probed;
        }

        step.TakeAnnouncement();
        step.ReportChange();
        return Respond(probed, best, step.Box);
    }

    /// <summary>
    /// After a change every value is stale, and every radius widens by the distance that optima move.
    /// </summary>
    private State Respond(State state, Tracker? best, Box box)
    {
        Lore lore =
            _learnsShift && best is { Anchor.IsEmpty: false }
                ? state.Lore.WithShift(Geometry.Distance(best.Anchor.AsSpan(), best.Mean.AsSpan()))
                : state.Lore;
        Rhythm rhythm = state.Rhythm.Beat(state.Clock);
        double shift = lore.ShiftIn(box);
        double widening = Tuning.Widening * shift;
        return state with
        {
            Trackers = ImmutableArray.CreateRange(state.Trackers, tracker =>
                tracker.AfterChange(widening, keepsPath: state.Watch.Restless) with
                {
                    Anchor =
                        ReferenceEquals(tracker, best) && tracker.Radius / tracker.Damping < 2 * shift
                            ? tracker.Mean
                            : [],
                }
            ),
            Scout = state.Scout is { } scout ? scout with { Value = double.NegativeInfinity } : null,
            Lore = lore.WithPeriod(rhythm.Period.GetValueOrDefault(), box.Dimensions),
            Rhythm = rhythm,
        };
    }

    /// <summary>A generation of one tracker. If it then meets another, the worse of the two goes.</summary>
    private State Improve(State state, int chosen, StepContext step)
    {
        (Tracker moved, double? unevenness) = _climb.Advance(
            state.Trackers[chosen],
            scouting: false,
            state.Lore,
            state.Watch.Noise,
            step
        );
        ImmutableArray<Tracker> trackers = state.Trackers.SetItem(chosen, moved);
        double shift = state.Lore.ShiftIn(step.Box);
        for (int i = 0; i < trackers.Length; i++)
        {
            Tracker other = trackers[i];
            double reach = Tuning.MergeRadius * (shift + (other.Radius + moved.Radius) / 2);
            if (Geometry.Within(other.Mean.AsSpan(), moved.Mean.AsSpan(), reach) && i != chosen && other.Staleness == 0)
            {
                trackers = trackers.RemoveAt(other.Value < moved.Value ? i : chosen);
                break;
            }
        }

        return state with
        {
            Trackers = trackers,
            Lore = _learnsRoughness && unevenness is double seen ? state.Lore.WithUnevenness(seen) : state.Lore,
        };
    }

    /// <summary>A generation of the scout, which becomes a tracker once it leads or has settled.</summary>
    private State Scout(State state, Tracker? best, StepContext step)
    {
        if (state.Scout is null)
        {
            return state with { Scout = Scouting.Launch(first: best is null, state.Lore.Roughness, step) };
        }

        Tracker scout = _climb.Advance(state.Scout, scouting: true, state.Lore, state.Watch.Noise, step).Next;
        bool leads = scout.Value > (best?.Value ?? double.NegativeInfinity);
        if (!leads && (scout.Exhausted || Scouting.IsRedundant(scout, state.Trackers.AsSpan(), step.Box)))
        {
            return state with { Scout = null };
        }

        if (!leads && !Scouting.HasSettled(scout, step.Box))
        {
            return state with { Scout = scout };
        }

        ImmutableArray<Tracker> trackers = state.Trackers.Add(scout);
        return state with
        {
            Trackers =
                trackers.Length <= _mostTrackers
                    ? trackers
                    : trackers.RemoveAt(trackers.Index().MinBy(tracker => tracker.Item.Value).Index),
            Scout = null,
        };
    }
}
