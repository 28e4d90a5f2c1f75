using Dynopt.Shell.Storage;

namespace Dynopt.Shell.Optimize;

/// <summary>The folder of an optimization while one process adds to it.</summary>
internal sealed class JournalFolder : IDisposable
{
    private readonly FileStream _lock;
    private readonly Journal _journal;
    private readonly CheckedLog _log;

    public JournalFolder(string path, Optimization optimization, Registry registry, Host host)
    {
        Check(path, optimization);
        _journal = new(path);
        _lock = Files.Writable(path, () =>
        {
            Directory.CreateDirectory(path);
            return Files.TryLock(_journal.Path + ".lock")
                ?? throw new DynoptException($"Another dynopt is optimizing in {path}.");
        });
        try
        {
            // The stored revision decides whether the journal can still be continued.
            Optimization stored = Check(path, optimization);
            Resumed = stored.Start(registry);
            foreach ((_, Optimizer after) in _journal.Replay(Resumed))
            {
                host.Interruption.ThrowIfCancellationRequested();
                Resumed = after;
            }

            if (Resumed.Evaluations > 0)
            {
                host.Say(
                    $"Resuming after {Text.Of(Resumed.Evaluations)} journalled evaluations"
                        + (
                            stored.Command.SequenceEqual(optimization.Command)
                                ? "."
                                : $", which came from another command: {Text.Quote(string.Join(' ', stored.Command))}."
                        )
                );
            }

            Manifest.Write(path, optimization);
            CheckedLog.Mend(_journal.Path);
            _log = new(_journal.Path);
        }
        catch
        {
            _lock.Dispose();
            throw;
        }
    }

    /// <summary>The optimizer after every answer that the journal could give it.</summary>
    public Optimizer Resumed { get; }

    /// <summary>An answer that was journalled but not yet used.</summary>
    public double? Recall(long number) => _journal.Early.GetValueOrDefault(number)?.Value;

    public void Append(JournalEntry entry) => _log.Append(entry.ToString());

    public void Dispose()
    {
        _log.Dispose();
        _lock.Dispose();
    }

    private static Optimization Check(string path, Optimization wanted)
    {
        Manifest.RefuseStrangers(path);
        Optimization stored = Manifest.ExistsIn(path) ? Manifest.ReadOptimization(path) : wanted;
        return stored.DifferenceFrom(wanted) is { } difference
            ? throw new DynoptException($"{path} holds another optimization: {difference}. Choose another --out.")
            : stored;
    }
}
