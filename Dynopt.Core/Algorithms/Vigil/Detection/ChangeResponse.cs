using Dynopt.Algorithms.Vigil.Readings;
using Dynopt.Numerics;

namespace Dynopt.Algorithms.Vigil.Detection;

/// <summary>What Vigil does when it is told of a change, or finds one.</summary>
internal sealed class ChangeResponse(Parts parts)
{
    // Drift is a change at every probe. It is answered after so many evaluations, or when it exceeds so many jumps.
    private const double DriftEpoch = 35;
    private const double DriftEpochPerTracker = 20;
    private const double SuddenJumps = 20;

    // Changes that come closer than this, after so many evaluations, are drift. Its noise is this fraction of a jump.
    private const double DriftPeriod = 30;
    private const int DriftProof = 200;
    private const double DriftNoise = 0.25;

    // In shifts: how much a tracker widens at a change, and the radius below which its move measures the shift.
    private const double Widening = 0.9;
    private const double AnchorRadius = 2;

    private readonly Tracking _tracking = new(parts);

    /// <summary>Under noise or drift, a smaller difference at a probe is not yet worth a response.</summary>
    public static double LeastChange(VigilState state) =>
        state.Clock - state.ChangeTimes.Last < DriftEpoch + DriftEpochPerTracker * state.Trackers.Length
            ? SuddenJumps * (state.Estimates.Jump ?? double.PositiveInfinity)
            : 0;

    public VigilState AfterAnnouncement(VigilState state, Climber? leader, Box box) =>
        Respond(state with { Detector = state.Detector with { Reference = null } }, leader, box);

    /// <summary>The state after a probe, which mostly is the same one, and the clock at which the probe ended.</summary>
    public (VigilState Next, long Clock) Check(VigilState state, Climber? leader, ref Reader reader)
    {
        (bool changed, ChangeDetector detector) = Probe.Take(state.Detector, leader, LeastChange(state), ref reader);
        VigilState next = ReferenceEquals(detector, state.Detector) ? state : state with { Detector = detector };
        long clock = reader.Clock;
        if (!changed)
        {
            return (next, clock);
        }

        reader.Step.TakeAnnouncement();
        next = Respond(next, leader, reader.Step.Box);
        if (state.Detector.Failures > 0 && detector.Reference is null && leader is not null)
        {
            next = _tracking.Escape(
                next,
                state.Trackers.IndexOf(leader, 0, ReferenceEqualityComparer.Instance),
                ref reader
            );
        }

        reader.Step.ReportChange();
        return (next, clock);
    }

    /// <summary>After a change every value is stale, and every radius widens by the distance that optima move.</summary>
    public VigilState MakeStale(VigilState state, Climber? leader, Box box)
    {
        Estimates estimates =
            parts.Options.LearnsShift && leader is { Anchor.IsEmpty: false }
                ? state.Estimates.WithShift(Geometry.Distance(leader.Anchor.AsSpan(), leader.Mean.AsSpan()))
                : state.Estimates;
        ChangeTimes times = state.ChangeTimes.WithChangeAt(state.Clock);
        double period = times.Period.GetValueOrDefault();
        double shift = estimates.ShiftIn(box);
        return state with
        {
            Trackers = ImmutableArray.CreateRange(state.Trackers, tracker =>
                tracker.AfterChange(
                    Widening * shift,
                    state.Detector.IsNoisy,
                    anchors: ReferenceEquals(tracker, leader) && tracker.Radius / tracker.Damping < AnchorRadius * shift
                )
            ),
            Scout = state.Scout is { } scout ? scout with { Value = double.NegativeInfinity } : null,
            Restart = state.Restart?.AfterChange(),
            RestartCount = 0,
            Survey = [],
            Archive =
                parts.Options.Remembers && leader is not null
                    ? state.Archive.AfterChange(leader.Top, shift, period)
                    : state.Archive,
            Estimates = estimates.WithPeriod(period, box.Dimensions),
            ChangeTimes = times,
        };
    }

    private VigilState Respond(VigilState state, Climber? leader, Box box)
    {
        bool drifts = state.ChangeTimes.WithChangeAt(state.Clock).Period < DriftPeriod && state.Clock > DriftProof;
        double noise = DriftNoise * state.Estimates.Jump.GetValueOrDefault();
        return MakeStale(drifts ? state with { Detector = state.Detector.AsNoisy(noise) } : state, leader, box);
    }
}
