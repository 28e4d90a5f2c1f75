namespace Dynopt.Shell.Storage;

/// <summary>One of N equal parts of an experiment's runs, counted from 1.</summary>
internal readonly record struct Share(int Number, int Of)
{
    public static Share Whole => new(1, 1);
}

/// <summary>
/// The folder of an experiment. Each share appends to a log of its own under a lock of its own; the manifest and the
/// reports are replaced whole under the folder's lock.
/// </summary>
internal sealed class ResultFolder(string path, Registry registry, Host host)
{
    public string Path => path;

    private string RecordsPath => System.IO.Path.Combine(path, "records");

    public string File(string name) => System.IO.Path.Combine(path, name);

    public Experiment ReadExperiment() => Manifest.ReadExperiment(path, registry);

    /// <summary>The grid's experiment. Its names stand for the revisions that made the folder, if there is one.</summary>
    public Experiment Expand(Grid grid) =>
        grid.Expand(Manifest.ExistsIn(path) ? registry.AsIn(ReadExperiment()) : registry);

    /// <summary>Whether the grid's experiment would go on in this folder.</summary>
    public bool Holds(Grid grid)
    {
        try
        {
            return Continuation.Obstacle(ReadExperiment(), Expand(grid)) is null;
        }
        catch (DynoptException)
        {
            return false;
        }
    }

    /// <summary>
    /// Makes the folder this experiment's, or checks that it is. Returns the experiment with all its runs.
    /// </summary>
    public Experiment Claim(Experiment wanted) => Files.Writable(path, () =>
        {
            // First without the lock, so that a refused folder is left exactly as it was.
            Reconcile(wanted);
            using FileStream held = Lock();
            Experiment experiment = Reconcile(wanted);
            Manifest.Write(path, experiment);
            if (experiment.RunCount > wanted.RunCount)
            {
                host.Say(
                    $"{path} already has more runs than were asked for; all {Text.Of(experiment.RunCount)} are kept."
                );
            }

            return experiment;
        });

    public FileStream Lock()
    {
        Directory.CreateDirectory(RecordsPath);
        return Files.Lock(System.IO.Path.Combine(RecordsPath, "folder.lock"), () => { }, host.Interruption);
    }

    /// <summary>Waits until no other process works on the share.</summary>
    public FileStream Lock(Share share) =>
        Files.Lock(
            LogPath(share) + ".lock",
            () => host.Say($"Another process is working on {path}; waiting for it."),
            host.Interruption
        );

    /// <summary>The caller holds the share's lock, and has read the records, which names any damage.</summary>
    public CheckedLog OpenLog(Share share)
    {
        CheckedLog.Mend(LogPath(share));
        return new(LogPath(share));
    }

    /// <summary>The intact records of all shares. A damaged one is named, and a foreign one refused.</summary>
    public IEnumerable<RunRecord> Records(Experiment experiment) =>
        RecordsByLog(experiment).Select(found => found.Record);

    public IEnumerable<(string Log, RunRecord Record)> RecordsByLog(Experiment experiment)
    {
        RecordLine format = new(experiment);
        foreach (string log in Logs())
        {
            foreach ((int n, string? line) in CheckedLog.Read(log).Index())
            {
                host.Interruption.ThrowIfCancellationRequested();
                if (line is null)
                {
                    host.Say(
                        $"{log}:{Text.Of(n + 1)}: this record is damaged or cut short; its run counts as missing."
                    );
                    continue;
                }

                yield return (
                    log,
                    format.Parse(line) ?? throw Foreign(log, $"line {Text.Of(n + 1)} fits no cell of this one")
                );
            }
        }
    }

    public DynoptException Foreign(string log, string evidence) =>
        new(
            $"{log} holds records of another experiment: {evidence}. Move that file away; `dynopt run {path}` then makes what is missing."
        );

    /// <summary>Drops the damaged records from every log that no process is writing.</summary>
    public void MendIdleLogs()
    {
        foreach (string log in Logs())
        {
            using FileStream? held = Files.TryLock(log + ".lock");
            if (held is not null)
            {
                CheckedLog.Mend(log);
            }
        }
    }

    private string[] Logs() =>
        Directory.Exists(RecordsPath)
            ? [.. Directory.EnumerateFiles(RecordsPath, "*.log").Order(StringComparer.Ordinal)]
            : [];

    private string LogPath(Share share) =>
        System.IO.Path.Combine(RecordsPath, $"{Text.Of(share.Number)}-of-{Text.Of(share.Of)}.log");

    private Experiment Reconcile(Experiment wanted)
    {
        Manifest.RefuseStrangers(path);
        if (!Manifest.ExistsIn(path))
        {
            return wanted;
        }

        Experiment stored = ReadExperiment();
        if (Continuation.Obstacle(stored, wanted) is { } difference)
        {
            throw new DynoptException($"{path} holds another experiment: {difference}. Choose another --out.");
        }

        return stored.Measures.Contains(wanted.Measure)
            ? Continuation.Join(stored, wanted)
            : throw new DynoptException(
                $"{path} was made by Dynopt 1.0, which did not record the {wanted.Measure.Noun}. Run the experiment again with another --out."
            );
    }
}
