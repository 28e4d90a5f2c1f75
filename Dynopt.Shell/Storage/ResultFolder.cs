using LanguageExt;

namespace Dynopt.Shell.Storage;

/// <summary>One of N equal parts of an experiment's runs, counted from 1.</summary>
internal readonly record struct Shard(int Number, int Of)
{
    public static Shard Whole => new(1, 1);
}

/// <summary>
/// The folder of an experiment. Each shard appends to a log of its own under a lock of its own; the manifest and the
/// reports are replaced whole under the folder's lock.
/// </summary>
internal sealed class ResultFolder(string path, Registry registry, Host host)
{
    public string Path => path;

    private string RecordsPath => System.IO.Path.Combine(path, "records");

    public string File(string name) => System.IO.Path.Combine(path, name);

    public Experiment ReadExperiment() => Manifest.ReadExperiment(path, registry);

    /// <summary>The grid's experiment. Its names stand for the revisions that made the folder, if there is one.</summary>
    public Validation<string, Experiment> Expand(Grid grid) =>
        Mistakes
            .Catch(() => Manifest.ExistsIn(path) ? registry.AsIn(ReadExperiment()) : registry, registry)
            .Then(grid.Validated);

    /// <summary>Whether this folder has the cells of the grid's experiment, and no others.</summary>
    public bool Holds(Grid grid) =>
        (Mistakes.Catch(ReadExperiment), Expand(grid))
            .Apply(
                (stored, wanted) =>
                    stored.Cells.Length == wanted.Cells.Length && Continuation.Join(stored, wanted).IsRight
            )
            .IfFail(false);

    /// <summary>
    /// Makes the folder this experiment's, or checks that it is. Returns the experiment with all its runs.
    /// </summary>
    public Experiment Claim(Experiment wanted) => Files.Writable(path, () =>
        {
            // First without the lock, so that a refused folder is left exactly as it was.
            Reconcile(wanted);
            using FileStream held = Lock();
            Experiment experiment = Reconcile(wanted);
            bool renumbers = Manifest.ExistsIn(path) && !KeysOf(ReadExperiment()).SequenceEqual(KeysOf(experiment));
            Manifest.Write(path, experiment);

            // The rows' ids must fit the manifest even if no report follows.
            if (renumbers && System.IO.File.Exists(File(RunsCsv.FileName)) && Logs().Length > 0)
            {
                new RunsCsv(experiment).Write(
                    File(RunsCsv.FileName),
                    new Results(experiment, Records(experiment)).Records
                );
            }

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

    /// <summary>Waits until no other process works on the shard.</summary>
    public FileStream Lock(Shard shard) =>
        Files.Lock(
            LogPath(shard) + ".lock",
            () => host.Say($"Another process is working on {path}; waiting for it."),
            host.Interruption
        );

    /// <summary>The caller holds the shard's lock, and has read the records, which names any damage.</summary>
    public CheckedLog OpenLog(Shard shard)
    {
        CheckedLog.Mend(LogPath(shard));
        return new(LogPath(shard));
    }

    /// <summary>The intact records of all shards. A damaged one is named, and a foreign one refused.</summary>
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

                RunRecord[] records = format.Parse(line) is [_, ..] own
                    ? own
                    : throw Foreign(log, $"line {Text.Of(n + 1)} fits no cell of this one");
                foreach (RunRecord record in records)
                {
                    yield return (log, record);
                }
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

    private static IEnumerable<string> KeysOf(Experiment experiment) =>
        experiment.Cells.Select((_, c) => experiment.KeyOf(c));

    private string[] Logs() =>
        Directory.Exists(RecordsPath)
            ? [.. Directory.EnumerateFiles(RecordsPath, "*.log").Order(StringComparer.Ordinal)]
            : [];

    private string LogPath(Shard shard) =>
        System.IO.Path.Combine(RecordsPath, $"{Text.Of(shard.Number)}-of-{Text.Of(shard.Of)}.log");

    private Experiment Reconcile(Experiment wanted)
    {
        Manifest.RefuseStrangers(path);
        if (!Manifest.ExistsIn(path))
        {
            return wanted;
        }

        Experiment stored = ReadExperiment();
        Experiment joined = Continuation
            .Join(stored, wanted)
            .MapLeft(difference =>
                $"{path} holds another experiment: {difference}. Choose another --out, or add to the folder by naming all that it holds too."
            )
            .OrThrow();
        Experiment.CheckSize(joined.Cells.Length, joined.RunCount);
        return stored.Measures.Contains(wanted.Measure)
            ? joined
            : throw new DynoptException(
                $"{path} was made by Dynopt 1.0, which did not record the {wanted.Measure.Noun}. Run the experiment again with another --out."
            );
    }
}
