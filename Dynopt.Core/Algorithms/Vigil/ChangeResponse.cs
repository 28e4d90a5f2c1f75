using Dynopt.Numerics;

namespace Dynopt.Algorithms;

/// <summary>When Vigil looks for a change, and what it does after one.</summary>
internal sealed class ChangeResponse(VigilOptions options)
{
    private const int InformedProbeInterval = 100;
    private const int BatchesBetweenProbes = 4;
    private const int ShortestEpoch = 20;
    private const int EscapeAttempts = 6;

    // In jumps: how far below the leader a tracker still shows how values jump, and how great a fall is no summit's.
    private const double TellingDeficit = 0.8;
    private const double Collapse = 4.6;

    private readonly Climb _climb = new(options);

    /// <summary>Announcements in quick succession tell of drift, which the detector is better at answering.</summary>
    public bool IsToldTooOften(VigilState state) =>
        options.Revised ? HasJustBeenTold(state) : state.Clock - state.ChangeTimes.Last < ShortestEpoch;

    public VigilState AfterAnnouncement(VigilState state, Tracker? best, Box box) =>
        Respond(state with { Detector = state.Detector with { Reference = null } }, best, box);

    public bool ProbeIsDue(VigilState state, Tracker? best, StepContext step)
    {
        bool steady = !state.Detector.Restless;
        bool isTold = step.Changes == Changes.Informed && steady && !HasJustBeenTold(state);
        int interval = isTold ? InformedProbeInterval : options.ProbeInterval;
        interval = options.Batch > 1 ? Math.Max(interval, BatchesBetweenProbes * options.Batch) : interval;
        bool hasJustFailed = options.Revised && state.Detector.Failures > 0;
        return state.Clock - state.LastProbe >= interval
            || hasJustFailed
            || options.Anticipates
                && steady
                && best?.Value > double.NegativeInfinity
                && state.ChangeTimes.IsDue(state.Clock);
    }

    /// <summary>
    /// The state after a probe, which mostly is the same one, and the clock at which the probe ended.
    /// </summary>
    public (VigilState Next, long Clock) Probe(VigilState state, Tracker? best, ref Meter meter)
    {
        // Drift is a change at every probe. It is answered at intervals, unless it is far larger than usual.
        double least =
            state.Clock - state.ChangeTimes.Last
            < Tuning.DriftEpoch + Tuning.DriftEpochPerTracker * state.Trackers.Length
                ? 20 * (state.Estimates.Jump ?? double.PositiveInfinity)
                : 0;
        (bool changed, ChangeDetector detector) = state.Detector.Probe(best, least, ref meter);
        VigilState next = ReferenceEquals(detector, state.Detector) ? state : state with { Detector = detector };
        long clock = meter.Clock;
        if (!changed)
        {
            return (next, clock);
        }

        meter.Step.TakeAnnouncement();
        next = Respond(next, best, meter.Step.Box);
        if (options.Revised && state.Detector.Failures > 0 && detector.Reference is null && best is not null)
        {
            next = Escape(next, state.Trackers.IndexOf(best, 0, ReferenceEqualityComparer.Instance), ref meter);
        }

        meter.Step.ReportChange();
        return (next, clock);
    }

    /// <summary>Reads the archive. A point that beats the leader gets a tracker.</summary>
    public VigilState Recall(VigilState state, Tracker best, ref Meter meter)
    {
        Sample recalled = state.Archive.Recall(ref meter);
        VigilState next = state with { Archive = state.Archive with { IsDue = false } };
        double radius = options.Balance.UpkeepRadius * state.Estimates.ShiftIn(meter.Step.Box);
        return recalled.Value > best.Value + meter.Tolerance
            ? next.WithTracker(Tracker.At(recalled, radius), options.MostTrackers)
            : next;
    }

    /// <summary>Evaluates a stale tracker's mean, and those of others where a batch has room for them.</summary>
    public VigilState Remeasure(VigilState state, int chosen, Tracker? best, ref Meter meter)
    {
        Span<int> stale = stackalloc int[options.Batch];
        int count = 0;
        int room = options.Batch - 1;
        for (int i = 0; i < state.Trackers.Length; i++)
        {
            if (i == chosen || state.Trackers[i].Staleness > 0 && room-- > 0)
            {
                stale[count++] = i;
            }
        }

        int dimensions = meter.Step.Box.Dimensions;
        Span<double> points = count == 1 ? stackalloc double[dimensions] : new double[count * dimensions];
        Span<double> values = stackalloc double[count];
        for (int n = 0; n < count; n++)
        {
            state.Trackers[stale[n]].Mean.CopyTo(points[(n * dimensions)..]);
        }

        // From the last, since a tracker may be removed.
        meter.Read(points, values);
        for (int n = count - 1; n >= 0; n--)
        {
            state = WithValue(state, stale[n], values[n], best, ref meter);
        }

        return state;
    }

    private bool HasJustBeenTold(VigilState state) =>
        state.Clock - state.LastAnnouncement < Math.Max(ShortestEpoch, 2 * options.Batch);

    /// <summary>
    /// After a change every value is stale, and every radius widens by the distance that optima move.
    /// </summary>
    private VigilState Respond(VigilState state, Tracker? best, Box box)
    {
        Estimates estimates =
            options.LearnsShift && best is { Anchor.IsEmpty: false }
                ? state.Estimates.WithShift(Geometry.Distance(best.Anchor.AsSpan(), best.Mean.AsSpan()))
                : state.Estimates;
        ChangeTimes times = state.ChangeTimes.WithChangeAt(state.Clock);
        double period = times.Period.GetValueOrDefault();
        double shift = estimates.ShiftIn(box);

        // Changes that leave no time to converge are a drift in small steps.
        bool hurried = options.Revised && period < 1.5 * ShortestEpoch && state.Clock > 10 * ShortestEpoch;
        ChangeDetector detector = hurried
            ? state.Detector.AsRestless(estimates.Jump.GetValueOrDefault() / 4)
            : state.Detector;
        return state with
        {
            Trackers = ImmutableArray.CreateRange(state.Trackers, tracker =>
                tracker.AfterChange(
                    Tuning.Widening * shift,
                    detector.Restless,
                    anchors: ReferenceEquals(tracker, best) && tracker.Radius / tracker.Damping < 2 * shift
                )
            ),
            Scout = state.Scout is { } scout ? scout with { Value = double.NegativeInfinity } : null,
            Restart = state.Restart?.AfterChange(),
            Restarts = 0,
            Detector = detector,
            Archive =
                options.Remembers && best is not null
                    ? state.Archive.AfterChange(best.Top, shift, period)
                    : state.Archive,
            Estimates = estimates.WithPeriod(period, box.Dimensions),
            ChangeTimes = times,
        };
    }

    /// <summary>
    /// Gives a stale tracker its new value. If it had converged, the difference shows how values jump.
    /// </summary>
    private VigilState WithValue(VigilState state, int index, double value, Tracker? best, ref Meter meter)
    {
        (Tracker tracker, Estimates estimates) = (state.Trackers[index], state.Estimates);
        if (options.Revised && !double.IsFinite(value) && double.IsFinite(tracker.Value))
        {
            return Escape(state, index, ref meter);
        }

        double jump = Math.Abs(value - tracker.Value) / Math.Sqrt(tracker.Staleness);
        double usual = estimates.Jump ?? 0;
        double record = best?.Value ?? double.NegativeInfinity;
        bool collapsed = estimates.Jumps > 2 && usual > 0 && Math.Min(jump, record - value) > Collapse * usual;
        if (options.Revised && collapsed && !state.Detector.Restless)
        {
            // No summit is so much less steady than the leader's: this one was caught in a ripple on a slope.
            return state with { Trackers = state.Trackers.RemoveAt(index) };
        }

        bool converged = estimates.Jump is null || tracker.Radius < 3 * estimates.ShiftIn(meter.Step.Box);
        bool matters = !options.Revised || record - Math.Max(value, tracker.Value) < TellingDeficit * usual;
        return state with
        {
            Trackers = state.Trackers.SetItem(index, tracker with { Top = tracker.Mean, Value = value, Staleness = 0 }),
            Estimates = double.IsFinite(jump) && converged && matters ? estimates.WithJump(jump) : estimates,
        };
    }

    /// <summary>
    /// A tracker's point has started to fail. It looks for the nearest that does not, and reads that last.
    /// </summary>
    private VigilState Escape(VigilState state, int index, ref Meter meter)
    {
        Tracker tracker = state.Trackers[index] with { Value = double.NegativeInfinity, Staleness = 0 };
        int attempts = 0;
        bool escaped = false;
        while (!escaped && attempts++ < EscapeAttempts)
        {
            tracker = _climb.Advance(tracker, Role.Tracker, state, ref meter).Tracker;
            escaped = double.IsFinite(tracker.Value) && double.IsFinite(meter.ReadOnce(tracker.Mean.AsSpan()));
        }

        // An edge that has passed the whole first generation moves further than was thought.
        bool learns = options.LearnsShift && escaped && attempts > 1;
        return state with
        {
            Trackers = state.Trackers.SetItem(index, tracker),
            Estimates = learns ? state.Estimates.WithShift(2 * tracker.Radius) : state.Estimates,
        };
    }
}
