using Dynopt.Numerics;
using Dynopt.Objectives;

namespace Dynopt.Algorithms;

/// <summary>
/// Dynopt's own algorithm, described in docs/vigil.md. One tracker follows each known optimum, and each step spends a
/// few evaluations where they are most likely to lower the error.
/// </summary>
internal sealed class Vigil(VigilOptions options) : IMethod<VigilState>
{
    private readonly Agenda _agenda = new(options);
    private readonly ChangeResponse _changes = new(options);
    private readonly Climb _climb = new(options);
    private readonly Scouting _scouting = new(options);
    private readonly Restarting _restarting = new(options);

    public static Algorithm Definition { get; } =
        Algorithm
            .Define(
                "vigil",
                2,
                "Dynopt's own: a tracker on each optimum, and evaluations where they pay most",
                VigilOptions.Parameters,
                settings => new Vigil(new(settings))
            )
            .KeepingRevision(1, ("newton", "false"), ("restarts", "false"), ("memory", "false"));

    public VigilState Start(StepContext step)
    {
        VigilState empty = new([], null, Estimates.None(step.Box.Dimensions, options.Revised), new(), default, 0, 0);
        Meter meter = new(step, options, empty, double.NegativeInfinity);
        return _scouting.Advance(empty, null, ref meter) with { Clock = meter.Clock, Sensor = meter.Sensor };
    }

    public VigilState Step(VigilState state, StepContext step)
    {
        int leader = Agenda.Leader(state.Trackers.AsSpan());
        Tracker? best = leader == Agenda.None ? null : state.Trackers[leader];
        Meter meter = new(step, options, state, best?.Value ?? double.NegativeInfinity);
        bool announced = step.TakeAnnouncement();
        long lastProbe = state.LastProbe;
        VigilState next;
        if (announced && !_changes.IsToldTooOften(state))
        {
            next = _changes.AfterAnnouncement(state, best, step.Box);
        }
        else if (_changes.ProbeIsDue(state, best, step))
        {
            (next, lastProbe) = _changes.Probe(state, best, ref meter);
        }
        else if (state.Archive.IsDue && best is not null)
        {
            next = _changes.Recall(state, best, ref meter);
        }
        else
        {
            next = Work(state, leader, best, ref meter);
        }

        if (next.Scout is null && meter.Filler is { } filler)
        {
            next = next with { Scout = _scouting.At(filler, first: false, next.Estimates, step) };
        }

        if (next.Detector.Restless || meter.Sensor.Glitches || next.ToldOfDrift)
        {
            Recommend(state, next, ref meter);
        }

        return next with
        {
            Clock = meter.Clock,
            LastProbe = lastProbe,
            Sensor = meter.Sensor,
            LastAnnouncement = announced && options.Revised ? meter.Clock : state.LastAnnouncement,
            ToldOfDrift = state.ToldOfDrift || announced && state.Clock - state.LastAnnouncement < Ledger.DriftInterval,
        };
    }

    private static Tracker? MostAssured(VigilState state)
    {
        (Tracker? best, double highest) = (null, double.NegativeInfinity);
        foreach (Tracker tracker in state.Trackers)
        {
            double value = tracker.AssuredValue(state.Detector.Noise);
            (best, highest) = tracker.Staleness == 0 && value > highest ? (tracker, value) : (best, highest);
        }

        return best;
    }

    /// <summary>Under noise, drift or glitches the highest value seen would mislead, so a tracker is named.</summary>
    private void Recommend(VigilState before, VigilState after, ref Meter meter)
    {
        if (MostAssured(after) is not { } named)
        {
            return;
        }

        // One that comes to the top because another fell may have been left alone for long.
        bool unseen =
            options.Revised
            && !ReferenceEquals(named, MostAssured(before))
            && before.Trackers.Contains(named, ReferenceEqualityComparer.Instance);
        if (!unseen || double.IsFinite(meter.ReadOnce(named.Top.AsSpan())))
        {
            meter.Step.Recommend(named.Top.AsSpan(), named.Value);
        }
    }

    private VigilState Work(VigilState state, int leader, Tracker? best, ref Meter meter) =>
        _agenda.Choose(state, leader, meter.Step) switch
        {
            Agenda.None => _scouting.Advance(state, best, ref meter),
            Agenda.NearRestart => _restarting.Advance(state, leader, far: false, ref meter),
            Agenda.FarRestart => _restarting.Advance(state, leader, far: true, ref meter),
            int stale when state.Trackers[stale].Staleness > 0 => _changes.Remeasure(state, stale, best, ref meter),
            int chosen => Improve(state, chosen, ref meter),
        };

    /// <summary>A generation of one tracker. If it then meets another, the worse of the two goes.</summary>
    private VigilState Improve(VigilState state, int chosen, ref Meter meter)
    {
        Advanced advanced = _climb.Advance(state.Trackers[chosen], Role.Tracker, state, ref meter);
        Tracker moved = options.Revised ? WholeAxes.TryNeighbours(advanced.Tracker, ref meter) : advanced.Tracker;
        ImmutableArray<Tracker> trackers = state.Trackers.SetItem(chosen, moved);
        double shift = state.Estimates.ShiftIn(meter.Step.Box);
        double noise = options.Revised ? meter.Noise : 0;
        for (int i = 0; i < trackers.Length; i++)
        {
            Tracker other = trackers[i];
            double reach = Tuning.MergeRadius * (shift + (other.Radius + moved.Radius) / 2);
            if (Geometry.Within(other.Mean.AsSpan(), moved.Mean.AsSpan(), reach) && i != chosen && other.Staleness == 0)
            {
                trackers = trackers.RemoveAt(other.AssuredValue(noise) < moved.AssuredValue(noise) ? i : chosen);
                break;
            }
        }

        Estimates estimates = state.Estimates.WithFit(Role.Tracker, advanced.NewtonSucceeded);
        return state with
        {
            Trackers = trackers,
            Estimates =
                options.LearnsRoughness && advanced.Unevenness is double seen
                    ? estimates.WithUnevenness(seen)
                    : estimates,
        };
    }
}
