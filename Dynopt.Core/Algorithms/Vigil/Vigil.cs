using Dynopt.Algorithms.Vigil.Detection;
using Dynopt.Algorithms.Vigil.Exploring;
using Dynopt.Algorithms.Vigil.Readings;
using Dynopt.Objectives;

namespace Dynopt.Algorithms.Vigil;

/// <summary>
/// Dynopt's own algorithm, described in docs/vigil.md. One tracker follows each known optimum, and each step spends a
/// few evaluations where they are most likely to lower the error.
/// </summary>
internal sealed class Vigil(VigilOptions options) : IMethod<VigilState>
{
    private readonly Agenda _agenda = new(options, new());
    private readonly ProbeSchedule _probes = new(options);
    private readonly ChangeResponse _changes = new(options);
    private readonly Tracking _tracking = new(options);
    private readonly Scouting _scouting = new(options);
    private readonly RestartSearch _restarts = new(options);

    public static Algorithm Definition { get; } =
        Algorithm
            .Define(
                "vigil",
                2,
                "Dynopt's own: a tracker on each optimum, and evaluations where they pay most",
                VigilOptions.Parameters,
                settings => new Vigil(new(settings))
            )
            .KeepingRevision(
                1,
                settings => new Revision1.FirstVigil(new(settings)),
                ("newton", "false"),
                ("restarts", "false"),
                ("memory", "false")
            );

    public VigilState Start(StepContext step)
    {
        VigilState empty = VigilState.Empty(Estimates.None(step.Box.Dimensions));
        Reader reader = new(step, options.Batch, empty, leader: null);
        return _scouting.Advance(empty, null, ref reader) with { Clock = reader.Clock, Quality = reader.Quality };
    }

    public VigilState Step(VigilState state, StepContext step)
    {
        int? leading = state.Leader();
        Climber? leader = leading is int index ? state.Trackers[index] : null;
        Reader reader = new(step, options.Batch, state, leader);
        bool announced = step.TakeAnnouncement();
        long lastProbe = state.LastProbe;
        VigilState next;
        if (announced && !state.HasJustBeenTold(options.Batch))
        {
            next = _changes.AfterAnnouncement(state, leader, step.Box);
        }
        else if (state.Detector.Failures > 0 || _probes.IsDue(state, leader, step))
        {
            (next, lastProbe) = _changes.Check(state, leader, ref reader);
        }
        else if (state.Archive.IsDue && leader is not null)
        {
            next = _tracking.Recall(state, leader, ref reader);
        }
        else
        {
            next = Do(_agenda.Choose(state, leading, step), state, leader, ref reader);
        }

        if (next.Scout is null && reader.Filler is { } filler)
        {
            next = next with { Scout = Scouting.At(filler, first: false, next.Estimates, step) };
        }

        if (next.Detector.IsNoisy || reader.Quality.Glitches || next.ToldOfDrift)
        {
            Recommend(state, next, ref reader);
        }

        return next with
        {
            Clock = reader.Clock,
            LastProbe = lastProbe,
            Quality = reader.Quality,
            LastAnnouncement = announced ? reader.Clock : state.LastAnnouncement,
            ToldOfDrift = state.ToldOfDrift || announced && state.Clock - state.LastAnnouncement < Ledger.DriftInterval,
        };
    }

    /// <summary>Under noise, drift or glitches the highest value seen would mislead, so a tracker is named.</summary>
    private static void Recommend(VigilState before, VigilState after, ref Reader reader)
    {
        if (after.MostAssured() is not { } named)
        {
            return;
        }

        // One that comes to the top because another fell may have been left alone for long.
        bool unseen =
            !ReferenceEquals(named, before.MostAssured())
            && before.Trackers.Contains(named, ReferenceEqualityComparer.Instance);
        if (!unseen || double.IsFinite(reader.ReadOnce(named.Top.AsSpan())))
        {
            reader.Step.Recommend(named.Top.AsSpan(), named.Value);
        }
    }

    private VigilState Do(Work work, VigilState state, Climber? leader, ref Reader reader) =>
        work switch
        {
            Work.Track(int index) when state.Trackers[index].Staleness > 0 => _tracking.Remeasure(
                state,
                index,
                leader,
                ref reader
            ),
            Work.Track(int index) => _tracking.Improve(state, index, ref reader),
            Work.RestartNear(Climber source) => _restarts.AdvanceNear(state, source, ref reader),
            Work.RestartFar => _restarts.AdvanceFar(state, ref reader),
            _ => _scouting.Advance(state, leader, ref reader),
        };
}
