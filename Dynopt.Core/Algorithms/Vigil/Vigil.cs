using Dynopt.Algorithms.Vigil.Detection;
using Dynopt.Algorithms.Vigil.Exploring;
using Dynopt.Algorithms.Vigil.Readings;
using Dynopt.Objectives;

namespace Dynopt.Algorithms.Vigil;

/// <summary>
/// Dynopt's own algorithm, described in docs/vigil.md. One tracker follows each known optimum, and each step spends a
/// few evaluations where they are most likely to lower the error.
/// </summary>
internal sealed class Vigil(Parts parts) : IMethod<VigilState>
{
    private readonly ProbeSchedule _probes = new(parts.Options);
    private readonly ChangeResponse _changes = new(parts);
    private readonly Tracking _tracking = new(parts);
    private readonly Scouting _scouting = new(parts);
    private readonly RestartSearch _restarts = new(parts);

    public static Algorithm Definition { get; } =
        Algorithm
            .Define(
                "vigil",
                3,
                "Dynopt's own: a tracker on each optimum, and evaluations where they pay most",
                VigilOptions.Parameters,
                settings => new Vigil(Parts.Of(new(settings)))
            )
            .KeepingRevision(
                2,
                settings => new Vigil(Revision2.SecondParts.Of(new(settings))),
                ("line_search", "false"),
                ("interleave", "false"),
                ("survey", "10")
            )
            .KeepingRevision(
                1,
                settings => new Revision1.FirstVigil(new(settings)),
                ("newton", "false"),
                ("restarts", "false"),
                ("memory", "false"),
                ("line_search", "false"),
                ("interleave", "false"),
                ("survey", "10")
            );

    public VigilState Start(StepContext step)
    {
        VigilState empty = VigilState.Empty(Estimates.None(step.Box.Dimensions));
        Reader reader = new(step, parts.Options.Batch, empty, leader: null);
        VigilState first = parts.UsesPrior
            ? PriorStart.Begin(empty, parts.Options.MostTrackers, ref reader)
            : InitialSearch.Search(empty, ref reader);
        return first with { Clock = reader.Clock, Quality = reader.Quality };
    }

    public VigilState Step(VigilState state, StepContext step)
    {
        int? leading = state.Leader();
        Climber? leader = leading is int index ? state.Trackers[index] : null;
        Reader reader = new(step, parts.Options.Batch, state, leader, parts.JumpsToTrust);
        bool announced = step.TakeAnnouncement();
        long lastProbe = state.LastProbe;
        VigilState next;
        if (announced && !state.HasJustBeenTold(parts.Options.Batch))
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
            Work work = parts.Agenda.Choose(state, leading, step);
            (next, lastProbe) =
                work is not Work.Track && _probes.Interleaved(state) is { } probes
                    ? DoBetween(probes, work, state, leader, ref reader)
                    : (Do(work, state, leader, ref reader), lastProbe);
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

    /// <summary>Work that a change interrupts is thrown away, since its values belong to two environments.</summary>
    private (VigilState Next, long LastProbe) DoBetween(
        Interleaving probes,
        Work work,
        VigilState state,
        Climber? leader,
        ref Reader reader
    )
    {
        reader.Interleaved = probes;
        VigilState next = Do(work, state, leader, ref reader);
        (probes, reader.Interleaved) = (reader.Interleaved.GetValueOrDefault(), null);
        return !probes.SawChange ? (next, probes.LastProbe)
            : reader.Step.Interrupted ? (state, probes.LastProbe)
            : _changes.Check(state, leader, ref reader);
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
