using Dynopt.Shell.Reports;
using Dynopt.Shell.Storage;

namespace Dynopt.Shell.Experiments;

/// <summary>Brings a result folder up to date: the runs that it lacks, and then its report.</summary>
internal static class ExperimentRunner
{
    private const int MostNamed = 8;

    public static void Complete(
        ResultFolder folder,
        Experiment experiment,
        Shard shard,
        int jobs,
        ExternalProgram? program,
        Host host
    )
    {
        using (folder.Lock(shard))
        {
            RunId[] wanted = [.. experiment.Shard(shard.Number, shard.Of)];
            RunId[] missing = [.. wanted.Except(folder.Records(experiment).Select(record => record.Id))];
            if (missing.Length < wanted.Length)
            {
                host.Say(
                    $"{Text.Of(wanted.Length - missing.Length)} of {Text.Of(wanted.Length)} runs are already in {folder.Path}."
                );
            }

            CheckProgram(experiment, missing, program);
            if (program is not null && wanted.Count(experiment.IsExternal) > missing.Count(experiment.IsExternal))
            {
                host.Say(
                    $"The finished runs of {program.Name} are kept. If the program has changed since, choose another --out."
                );
            }

            RecordLine format = new(experiment);
            using CheckedLog log = folder.OpenLog(shard);
            try
            {
                if (missing.Length > 0)
                {
                    RunPool.Run(experiment, missing, jobs, record => log.Append(format.Format(record)), host, program);
                }
            }
            catch (Exception stop) when (stop is OperationCanceledException or IOException or FailureException)
            {
                host.Say($"The finished runs are safe in {folder.Path}. The same command does the rest.");
                throw;
            }
        }

        // A shard leaves this to the end, since a thousand shards must not each read a thousand logs twice.
        if (shard == Shard.Whole)
        {
            folder.MendIdleLogs();
        }
    }

    /// <summary>Refuses runs of a program that the command line does not give. No folder can give one.</summary>
    public static void CheckProgram(Experiment experiment, IEnumerable<RunId> runs, ExternalProgram? program)
    {
        if (
            program is null
            && experiment.External is { } name
            && runs.Where(experiment.IsExternal).ToArray() is [_, ..] needy
        )
        {
            throw new DynoptException(
                $"{name} is a program, so {Readable.List(needy.Select(id => id.ToString()))} cannot be made without: {ExternalAlgorithm.Usage(name)}"
            );
        }
    }

    /// <summary>
    /// Writes runs.csv and the report from whatever has finished, prints the comparison, and says what is missing.
    /// </summary>
    public static void Publish(ResultFolder folder, Host host)
    {
        using FileStream held = Files.Writable(folder.Path, folder.Lock);
        Results results = ReadResults(folder, host);
        new RunsCsv(results.Experiment).Write(folder.File(RunsCsv.FileName), results.Records);
        if (Gaps(results) is { } notice)
        {
            host.Say($"{notice} `dynopt run {folder.Path}` makes them.");
        }

        Document report = ReportOf(results);
        report.Save(folder.Path);
        report.PrintSummary(host);
        host.Say($"Report: {folder.File("report.md")} (and report.html)");
    }

    public static Results ReadResults(ResultFolder folder, Host host)
    {
        Experiment experiment = folder.ReadExperiment();
        (string Log, RunRecord Record)[] records = [.. folder.RecordsByLog(experiment)];
        if (experiment.Version == 1)
        {
            SpotCheck.RefuseForeignLogs(folder, experiment, records, host);
        }

        Results results = new(experiment, records.Select(found => found.Record));
        return results.Records.Any()
            ? results
            : throw new FailureException(
                $"{folder.Path} has no records of finished runs. `dynopt run {folder.Path}` makes them."
            );
    }

    public static Document ReportOf(Results results)
    {
        Document report = results.Experiment.Paper is null
            ? ExperimentReport.Build(results)
            : PaperReport.Build(results);
        if (Gaps(results) is { } notice)
        {
            report.Warn("Incomplete", notice);
        }

        return report;
    }

    private static string? Gaps(Results results) =>
        results.Missing.ToArray() is { Length: > 0 } missing
            ? $"{Text.Of(missing.Length)} of {Text.Of(results.Experiment.RunCount)} runs are missing: "
                + $"{string.Join(", ", missing.Take(MostNamed))}{(missing.Length > MostNamed ? ", …" : ".")}"
            : null;
}
