using Dynopt.Shell.Storage;

namespace Dynopt.Shell.Optimize;

/// <summary>The folder of an optimization while one process adds to it.</summary>
internal sealed class JournalFolder : IDisposable
{
    private readonly Host _host;
    private readonly FileStream _lock;
    private readonly Journal _journal;
    private readonly JournalClockWriter _clock;
    private Optimization _stored;
    private CheckedLog? _log;

    public JournalFolder(string path, Optimization optimization, Registry registry, Host host)
    {
        Check(path, optimization, registry);
        (Path, _host, _journal, _clock) = (path, host, new(path), new(path));
        _lock = Files.Writable(path, () =>
        {
            Files.CreateFolder(path);
            return Files.TryLock(_journal.Path + ".lock")
                ?? throw new DynoptException($"Another dynopt is optimizing in {path}.");
        });
        try
        {
            _stored = Check(path, optimization, registry);
            LastEnd = RunEnd.Read(path, _journal);
            State = Replay(_stored.Start(registry));
            CheckedLog.Mend(_journal.Path);
            if (SetDoubtfulAside())
            {
                State = Replay(_stored.Start(registry));
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public string Path { get; }

    /// <summary>The state after the journal's lines. Whoever appends one applies it too.</summary>
    public JournalState State { get; }

    public RunEnd LastEnd { get; }

    /// <summary>The point at which the journal began; empty if none was given.</summary>
    public ImmutableArray<double> Start => _stored.Goal.Start ?? [];

    private CheckedLog Log => _log ??= new(_journal.Path);

    /// <summary>What a folder holds already, if anything.</summary>
    public static Optimization? Stored(string path) => Manifest.ExistsIn(path) ? Manifest.ReadOptimization(path) : null;

    /// <summary>Marks the folder as in use, before the first point is sent.</summary>
    public void Begin(ImmutableArray<string> command)
    {
        if (State.Optimizer.Evaluations > 0)
        {
            string source = _stored.Command.SequenceEqual(command)
                ? ""
                : $", which came from another command: {Text.Quote(_stored.Answerer)}";
            _host.Say($"Resuming after {Text.Of(State.Optimizer.Evaluations)} journalled evaluations{source}.");
        }

        Store(_stored with { Command = command });
        new RunEnd.Unknown().Write(Path, _journal);

        // Opening the journal syncs the folder, and with it the name of that mark.
        _ = Log;
    }

    public JournalLine.Prior KeepPrior(ImmutableArray<PriorRow> rows) => _journal.KeepPrior(rows);

    public void Append(JournalLine line)
    {
        if (line.Version > _stored.Version)
        {
            Store(_stored with { Version = line.Version });
        }

        Log.Append(line.ToString());
        if (line is JournalLine.Answer answer)
        {
            _clock.Answered(answer.Number);
        }
    }

    public void Flush() => Log.Flush();

    public void Doubt(long? from) => _journal.DoubtfulFrom = from;

    /// <summary>Ends the appending, and takes out whatever is still in doubt.</summary>
    public void Close(bool pointWasSent)
    {
        CloseLog();
        bool wasInDoubt = SetDoubtfulAside();
        new RunEnd.Orderly(pointWasSent || wasInDoubt).Write(Path, _journal);
    }

    /// <summary>Says where the plant went after the journal had failed.</summary>
    public void CloseUnrecorded(double[] position) => new RunEnd.Unrecorded(position).Write(Path, _journal);

    public void Dispose()
    {
        using (_lock)
        using (_clock)
        {
            try
            {
                CloseLog();
            }
            catch (IOException)
            {
                // Only a run that has failed already gets here with its journal open.
            }
        }
    }

    private static Optimization Check(string path, Optimization wanted, Registry registry)
    {
        Manifest.RefuseStrangers(path);
        Optimization stored = Stored(path) ?? wanted;
        return stored.DifferenceFrom(wanted, registry) is { } difference
            ? throw new DynoptException($"{path} holds another optimization: {difference}. Choose another --out.")
            : stored;
    }

    private void Store(Optimization optimization)
    {
        Manifest.Write(Path, optimization);
        _stored = optimization;
    }

    private void CloseLog() => Interlocked.Exchange(ref _log, null)?.Dispose();

    private JournalState Replay(Optimizer start)
    {
        JournalState state = new(start);
        _ = _journal.Replay(state, before: null, _host.Interruption).LongCount();
        return state;
    }

    private bool SetDoubtfulAside()
    {
        if (_journal.DoubtfulFrom is not long from)
        {
            return false;
        }

        string? aside = _journal.SetAside(from);
        if (aside is not null)
        {
            // The values are in doubt, but the plant did go to their points.
            if (State.Optimizer.Goal.LimitsSteps)
            {
                Append(new JournalLine.At([.. State.Optimizer.Position.Last]));
                Append(new JournalLine.Sent(State.NextPoint));
                CloseLog();
            }

            _host.Say(
                $"The answers from evaluation {Text.Of(from)} on may belong to other points. They are now in {aside}, and will be asked for again."
            );
        }

        _journal.DoubtfulFrom = null;
        return aside is not null;
    }
}
