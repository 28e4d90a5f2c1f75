using Dynopt.Numerics;

namespace Dynopt.Algorithms;

/// <summary>
/// Dynopt's own algorithm, described in docs/vigil.md. One tracker follows each known optimum, and each step spends a
/// few evaluations where they are most likely to lower the error.
/// </summary>
internal sealed class Vigil(Settings settings) : IMethod<VigilState>
{
    private const int InformedProbeInterval = 100;
    private const int ShortestEpoch = 20;
    private const int BatchesBetweenProbes = 4;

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
        "Least mirrored pairs in a generation."
    );
    private static readonly Parameter Batch = Parameter.Whole(
        "batch",
        1,
        1,
        1000,
        "Above 1, every batch has this many points: set it to the number of workers."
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
    private readonly Climb _climb = new(settings.Whole(LeastPairs), settings.Flag(ShapeLearning), settings.Revision);
    private readonly int _batch = settings.Whole(Batch);
    private readonly int _mostTrackers = settings.Whole(MostTrackers);
    private readonly int _probeInterval = settings.Whole(ProbeInterval);
    private readonly bool _anticipates = settings.Flag(Anticipation) && settings.Whole(Batch) == 1;
    private readonly bool _learnsShift = settings.Flag(ShiftLearning);
    private readonly bool _learnsRoughness = settings.Flag(RoughnessLearning);

    public static Algorithm Definition { get; } =
        Algorithm
            .Define(
                "vigil",
                2,
                "Dynopt's own: a tracker on each optimum, and evaluations where they pay most",
                [
                    MostTrackers,
                    Batch,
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
            )
            .KeepingRevision(1);

    public VigilState Start(StepContext step)
    {
        Meter meter = new(step, _batch);
        Tracker? scout = Scouting.Launch(first: true, roughness: 0, ref meter);
        return new([], scout, Estimates.None(step.Box.Dimensions), new(), default, step.Evaluations, 0);
    }

    public VigilState Step(VigilState state, StepContext step)
    {
        long start = state.Clock - step.Evaluations;
        int leader = Agenda.Leader(state.Trackers.AsSpan());
        Tracker? best = leader == Agenda.None ? null : state.Trackers[leader];
        Meter meter = new(step, _batch);
        VigilState next;

        // Announcements in quick succession are answered as one; the detector finds any that this misses.
        if (step.TakeAnnouncement() && state.Clock - state.ChangeTimes.Last >= ShortestEpoch)
        {
            next = Respond(state with { Detector = state.Detector with { Reference = null } }, best, step.Box);
        }
        else if (ChangeIsDue(state, best) || ProbeIsDue(state, step))
        {
            next = Probe(state, best, start, ref meter);
        }
        else
        {
            next = Work(state, leader, best, ref meter);
        }

        if (next.Scout is null && meter.Filler is { } filler)
        {
            next = next with { Scout = Scouting.At(filler, first: false, next.Estimates.Roughness, step) };
        }

        Recommend(next, best, step);
        return next with { Clock = start + step.Evaluations };
    }

    /// <summary>Under noise or drift the highest value seen would mislead, so the leader is named as the best.</summary>
    private static void Recommend(VigilState state, Tracker? before, StepContext step)
    {
        int leader = state.Detector.Restless ? Agenda.Leader(state.Trackers.AsSpan()) : Agenda.None;
        if (leader != Agenda.None && !ReferenceEquals(state.Trackers[leader], before))
        {
            step.Recommend(state.Trackers[leader].Top.AsSpan(), state.Trackers[leader].Value);
        }
    }

    private bool ChangeIsDue(VigilState state, Tracker? best) =>
        _anticipates
        && !state.Detector.Restless
        && best?.Value > double.NegativeInfinity
        && state.ChangeTimes.IsDue(state.Clock);

    private bool ProbeIsDue(VigilState state, StepContext step)
    {
        bool isTold = step.Changes == Changes.Informed && !state.Detector.Restless;
        int interval = isTold ? InformedProbeInterval : _probeInterval;
        return state.Clock - state.LastProbe
            >= (_batch > 1 ? Math.Max(interval, BatchesBetweenProbes * _batch) : interval);
    }

    private VigilState Work(VigilState state, int leader, Tracker? best, ref Meter meter) =>
        _agenda.Choose(state, leader, meter.Step) switch
        {
            Agenda.None => Scout(state, best, ref meter),
            int stale when state.Trackers[stale].Staleness > 0 => Remeasure(state, stale, ref meter),
            int chosen => Improve(state, chosen, ref meter),
        };

    /// <summary>
    /// Evaluates a stale tracker's mean. If it had converged, the difference shows how much values jump.
    /// </summary>
    private static VigilState Remeasure(VigilState state, int chosen, ref Meter meter)
    {
        StepContext step = meter.Step;
        Tracker tracker = state.Trackers[chosen];
        double value = meter.Read(tracker.Mean.AsSpan());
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
            Estimates =
                double.IsFinite(jump)
                && (state.Estimates.Jump is null || tracker.Radius < 3 * state.Estimates.ShiftIn(step.Box))
                    ? state.Estimates.WithJump(jump)
                    : state.Estimates,
        };
    }

    private VigilState Probe(VigilState state, Tracker? best, long start, ref Meter meter)
    {
        StepContext step = meter.Step;
        // Drift is a change at every probe. It is answered at intervals, unless it is far larger than usual.
        double least =
            state.Clock - state.ChangeTimes.Last
            < Tuning.DriftEpoch + Tuning.DriftEpochPerTracker * state.Trackers.Length
                ? 20 * (state.Estimates.Jump ?? double.PositiveInfinity)
                : 0;
        (bool changed, ChangeDetector detector) = state.Detector.Probe(best, least, ref meter);
        VigilState probed = state with { Detector = detector, LastProbe = start + step.Evaluations };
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
    private VigilState Respond(VigilState state, Tracker? best, Box box)
    {
        Estimates estimates =
            _learnsShift && best is { Anchor.IsEmpty: false }
                ? state.Estimates.WithShift(Geometry.Distance(best.Anchor.AsSpan(), best.Mean.AsSpan()))
                : state.Estimates;
        ChangeTimes times = state.ChangeTimes.WithChangeAt(state.Clock);
        double shift = estimates.ShiftIn(box);
        double widening = Tuning.Widening * shift;
        return state with
        {
            Trackers = ImmutableArray.CreateRange(state.Trackers, tracker =>
                tracker.AfterChange(widening, keepsPath: state.Detector.Restless) with
                {
                    Anchor =
                        ReferenceEquals(tracker, best) && tracker.Radius / tracker.Damping < 2 * shift
                            ? tracker.Mean
                            : [],
                }
            ),
            Scout = state.Scout is { } scout ? scout with { Value = double.NegativeInfinity } : null,
            Estimates = estimates.WithPeriod(times.Period.GetValueOrDefault(), box.Dimensions),
            ChangeTimes = times,
        };
    }

    /// <summary>A generation of one tracker. If it then meets another, the worse of the two goes.</summary>
    private VigilState Improve(VigilState state, int chosen, ref Meter meter)
    {
        StepContext step = meter.Step;
        (Tracker moved, double? unevenness) = _climb.Advance(
            state.Trackers[chosen],
            scouting: false,
            state.Estimates,
            state.Detector.Noise,
            ref meter
        );
        ImmutableArray<Tracker> trackers = state.Trackers.SetItem(chosen, moved);
        double shift = state.Estimates.ShiftIn(step.Box);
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
            Estimates =
                _learnsRoughness && unevenness is double seen ? state.Estimates.WithUnevenness(seen) : state.Estimates,
        };
    }

    /// <summary>A generation of the scout, which becomes a tracker once it leads or has settled.</summary>
    private VigilState Scout(VigilState state, Tracker? best, ref Meter meter)
    {
        StepContext step = meter.Step;
        if (state.Scout is null)
        {
            return state with { Scout = Scouting.Launch(first: best is null, state.Estimates.Roughness, ref meter) };
        }

        Tracker scout = _climb
            .Advance(state.Scout, scouting: true, state.Estimates, state.Detector.Noise, ref meter)
            .Next;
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
