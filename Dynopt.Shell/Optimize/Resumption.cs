using Dynopt.Live;
using Dynopt.Shell.Storage;

namespace Dynopt.Shell.Optimize;

/// <summary>What the command line says of a plant, which may be news to the journal that it resumes.</summary>
/// <param name="Goal">The goal as typed. On a resume its start is only compared with the journal's.</param>
/// <param name="At">Where the plant stands now, if the operator has said so.</param>
/// <param name="Prior">The earlier data; empty where there are none, or the journal has begun.</param>
internal sealed record Resumption(StoredGoal Goal, double[]? At, ImmutableArray<PriorRow> Prior)
{
    /// <summary>Checks it against the journal, if there is one, and brings the run up to date with it.</summary>
    public Recorder Begin(Optimizer fresh, JournalFolder? folder, ImmutableArray<string> command, Host host)
    {
        JournalState state = folder?.State ?? new(fresh);
        RunEnd lastEnd = folder?.LastEnd ?? new RunEnd.Orderly(PointWasSent: false);
        double[]? position = At ?? (lastEnd as RunEnd.Unrecorded)?.Position;
        Recorder recorder = new(state, folder);
        if (lastEnd is RunEnd.Unknown or RunEnd.Orderly { PointWasSent: true } && position is null)
        {
            recorder.MaybeSent();
        }

        JournalLine? change = folder is null ? null : ChangeTo(state.Optimizer, position, folder);
        folder?.Begin(command);
        if (lastEnd is RunEnd.Unknown && position is null && IsPlant(state.Optimizer, folder?.Start ?? []))
        {
            host.Say(
                "The last run did not end in order. If the power failed, the journal may lack its last moves, and the "
                    + "position of the plant is then not known. In that case stop, and give the position with --at."
            );
        }

        state.Noted += new Announcer(host).Announce;
        if (!Prior.IsEmpty && state.Optimizer.Evaluations == 0 && !state.HasPrior)
        {
            recorder.Record(folder?.KeepPrior(Prior) ?? new(Prior.Length) { Rows = Prior });
        }

        recorder.Record(change is null ? [] : [change]);
        return recorder;
    }

    private static bool IsPlant(Optimizer optimizer, ImmutableArray<double> start) =>
        optimizer.Goal.LimitsSteps
        || !start.IsEmpty
        || !optimizer.Limits.IsEmpty
        || optimizer.Algorithm.Id == Optimizer.OnlineAlgorithm;

    /// <summary>The line that records what differs from the journal, if anything does.</summary>
    private JournalLine? ChangeTo(Optimizer optimizer, double[]? position, JournalFolder folder)
    {
        StoredGoal stored = StoredGoal.Of(optimizer.Goal);
        ImmutableArray<StoredGoal.Range> limits = Goal.Limits ?? [];
        bool boundsDiffer = !stored.Bounds.SequenceEqual(Goal.Bounds);
        if (At is null && Doubt(optimizer, folder.Start) is { } doubt)
        {
            throw new DynoptException(
                $"{folder.Path} holds another optimization: {doubt}. Choose another --out, or, if the change is meant, "
                    + "confirm it by giving the present position with --at."
            );
        }

        // What the optimizer refuses must not get into the journal.
        JournalLine.Amendment amendment = new(Goal.Bounds, limits, position);
        _ = Mistakes
            .Catch(() => amendment.ApplyTo(optimizer))
            .MapFail(mistake => At is null ? $"{mistake} --at gives the present position." : mistake)
            .OrThrow();
        return boundsDiffer || !limits.SequenceEqual(stored.Limits ?? []) ? amendment
            : position is null ? null
            : new JournalLine.At(position);
    }

    /// <summary>A difference that is more likely a forgotten flag, or the wrong folder, than a decision.</summary>
    private string? Doubt(Optimizer optimizer, ImmutableArray<double> start)
    {
        Goal goal = optimizer.Goal;
        bool startStillFits = start.Zip(Goal.Bounds, (x, axis) => x >= axis.Lower && x <= axis.Upper).All(fits => fits);
        bool rangesDiffer = goal
            .Bounds.Zip(Goal.Bounds, (old, axis) => (old.Lower, old.Upper) != (axis.Lower, axis.Upper))
            .Contains(true);
        (bool Holds, string What)[] doubts =
        [
            (goal.LimitsSteps && Goal.Bounds.All(axis => axis.MaxStep is null), "it has a --max-step"),
            (!goal.Limits.IsEmpty && Goal.Limits is null or [], "it has --limits"),
            (startStillFits && Goal.Start is { } typed && !typed.SequenceEqual(start), "its --start differs"),
            (rangesDiffer && !IsPlant(optimizer, start), "its bounds differ"),
        ];
        return doubts.FirstOrDefault(doubt => doubt.Holds).What;
    }
}
