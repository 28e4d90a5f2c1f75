using Dynopt.Algorithms.Vigil.Climbing;
using Dynopt.Algorithms.Vigil.Detection;
using Dynopt.Algorithms.Vigil.Readings;
using Dynopt.Algorithms.Vigil.Revision2;

namespace Dynopt.Algorithms.Vigil.Revision1;

/// <summary>Revision 1. It takes every reading at its word, and has no Newton steps, restarts or archive.</summary>
internal sealed class FirstVigil(VigilOptions options) : IMethod<VigilState>
{
    private const int ShortestEpoch = 20;
    private const double FirstUnevennessRate = 0.01;

    private readonly SecondAgenda _agenda = new(
        options,
        new()
        {
            RoughOptimism = 0.9,
            StaleOptimism = 3.4,
            ToleranceTime = 16,
            Polish = 0.06,
            Upkeep = 0.65,
            UpkeepRadius = 0.18,
        }
    );
    private readonly ProbeSchedule _probes = new(options);
    private readonly ChangeResponse _changes = new(SecondParts.Of(options));
    private readonly FirstClimb _climb = new(options);
    private readonly FirstScouting _scouting = new(options);

    public VigilState Start(StepContext step)
    {
        VigilState empty = VigilState.Empty(
            Estimates.None(step.Box.Dimensions) with
            {
                Novelty = 0,
                UnevennessRate = FirstUnevennessRate,
            }
        );
        Reader reader = new(step, options.Batch, empty, leader: null) { Trusts = true };
        return _scouting.Advance(empty, null, ref reader) with { Clock = reader.Clock };
    }

    public VigilState Step(VigilState state, StepContext step)
    {
        Climber? leader = state.Leader() is int index ? state.Trackers[index] : null;
        Reader reader = new(step, options.Batch, state, leader) { Trusts = true };
        VigilState next =
            step.TakeAnnouncement() && state.Clock - state.ChangeTimes.Last >= ShortestEpoch
                ? _changes.MakeStale(
                    state with
                    {
                        Detector = state.Detector with { Reference = null },
                    },
                    leader,
                    step.Box
                )
            : _probes.IsDue(state, leader, step) ? Check(state, leader, ref reader)
            : _agenda.Choose(state, state.Leader(), step) is Work.Track(int chosen) ? Track(state, chosen, ref reader)
            : _scouting.Advance(state, leader, ref reader);
        if (next.Detector.IsNoisy && next.MostAssured() is { } named)
        {
            step.Recommend(named.Top.AsSpan(), named.Value);
        }

        Climber? scout = next.Scout
            ?? (reader.Filler is { } filler ? FirstScouting.At(filler, first: false, next.Estimates, step) : null);
        return next with { Scout = scout, Clock = reader.Clock };
    }

    private VigilState Check(VigilState state, Climber? leader, ref Reader reader)
    {
        (bool changed, ChangeDetector detector) = FirstProbe.Take(state, leader, ref reader);
        VigilState next = state with { Detector = detector, LastProbe = reader.Clock };
        if (!changed)
        {
            return next;
        }

        reader.Step.TakeAnnouncement();
        reader.Step.ReportChange();
        return _changes.MakeStale(next, leader, reader.Step.Box);
    }

    private VigilState Track(VigilState state, int chosen, ref Reader reader)
    {
        if (state.Trackers[chosen].Staleness == 0)
        {
            Climbed climbed = _climb.Advance(state.Trackers[chosen], Role.Tracker, state.Estimates, ref reader);
            return state with
            {
                Trackers = state.Merged(chosen, climbed.Climber, noise: 0, reader.Step.Box),
                Estimates = state.Estimates.WithUnevenness(options.LearnsRoughness ? climbed.Unevenness : null),
            };
        }

        (int[] stale, double[] values) = (new int[options.Batch], new double[options.Batch]);
        for (int n = Tracking.ReadStale(state.Trackers, chosen, stale, values, ref reader) - 1; n >= 0; n--)
        {
            state = state.Remeasured(stale[n], values[n], learnsJump: true, reader.Step.Box);
        }

        return state;
    }
}
