using Dynopt.Shell.Storage;

namespace Dynopt.Shell.Optimize;

/// <summary>The folder of an optimization while one process adds to it.</summary>
internal sealed class JournalFolder : IDisposable
{
    private readonly string _path;
    private readonly Host _host;
    private readonly FileStream _lock;
    private readonly Journal _journal;
    private readonly int _version;
    private readonly CheckedLog _log;

    public JournalFolder(string path, Optimization optimization, Registry registry, Host host)
    {
        Check(path, optimization, registry);
        (_path, _host, _journal) = (path, host, new(path));
        _lock = Files.Writable(path, () =>
        {
            Files.CreateFolder(path);
            return Files.TryLock(_journal.Path + ".lock")
                ?? throw new DynoptException($"Another dynopt is optimizing in {path}.");
        });
        try
        {
            Optimization stored = Check(path, optimization, registry);
            _version = stored.Version;
            State = Replay(stored.Start(registry));
            Manifest.Write(path, stored with { Command = optimization.Command });
            CheckedLog.Mend(_journal.Path);
            if (SetDoubtfulAside())
            {
                State = Replay(stored.Start(registry));
            }

            SayResuming(stored, optimization);
            _log = new(_journal.Path);
        }
        catch
        {
            _lock.Dispose();
            throw;
        }
    }

    /// <summary>The state after the journal's lines. Whoever appends one applies it too.</summary>
    public JournalState State { get; }

    /// <summary>What a folder holds already, if anything.</summary>
    public static Optimization? Stored(string path) => Manifest.ExistsIn(path) ? Manifest.ReadOptimization(path) : null;

    /// <summary>Refuses what only a newer journal can record.</summary>
    public void RequireVersion2(string what)
    {
        if (_version < 2)
        {
            throw new DynoptException(
                $"{_path} holds a journal of format version 1, which cannot record {what}. Choose another --out."
            );
        }
    }

    public void Append(JournalLine line) => _log.Append(line.ToString());

    public void Doubt(long? from) => _journal.DoubtfulFrom = from;

    /// <summary>Ends the appending, and takes out whatever is still in doubt.</summary>
    public void Close()
    {
        _log.Dispose();
        SetDoubtfulAside();
    }

    public void Dispose()
    {
        using (_lock)
        {
            _log.Dispose();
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
            // The plant is at the last point answered or at the next, which is within a step of both.
            if (State.Optimizer.Goal.LimitsSteps)
            {
                using CheckedLog log = new(_journal.Path);
                log.Append(new JournalLine.Visit(State.NextPoint).ToString());
            }

            _host.Say(
                $"The answers from evaluation {Text.Of(from)} on may belong to other points. They are now in {aside}, and will be asked for again."
            );
        }

        _journal.DoubtfulFrom = null;
        return aside is not null;
    }

    private void SayResuming(Optimization stored, Optimization now)
    {
        if (State.Optimizer.Evaluations > 0)
        {
            string source = stored.Command.SequenceEqual(now.Command)
                ? ""
                : $", which came from another command: {Text.Quote(stored.Answerer)}";
            _host.Say($"Resuming after {Text.Of(State.Optimizer.Evaluations)} journalled evaluations{source}.");
        }
    }
}
