using Dynopt.Shell.Storage;

namespace Dynopt.Shell.Experiments;

/// <summary>Finds foreign files among records of version 1, which name no experiment, by making some runs again.</summary>
internal static class SpotCheck
{
    /// <summary>Shared among the files, of which each gets at least one.</summary>
    private const int MostRuns = 32;

    public static void RefuseForeignLogs(
        ResultFolder folder,
        Experiment experiment,
        IEnumerable<(string Log, RunRecord Record)> records,
        Host host
    )
    {
        ILookup<RunId, (string Log, RunRecord Record)> byRun = records
            .Where(found => experiment.Contains(found.Record.Id) && IsBuiltIn(experiment, found.Record.Id.Cell))
            .ToLookup(found => found.Record.Id);
        ILookup<string, RunId> byLog = byRun
            .SelectMany(same => same)
            .ToLookup(found => found.Log, found => found.Record.Id);
        IEnumerable<RunId> disputed = byRun
            .Where(same => same.DistinctBy(found => found.Record.Digest).Count() > 1)
            .Select(same => same.Key);
        RunId[] runs =
        [
            .. disputed
                .Take(1)
                .Union(byLog.SelectMany(log => Sample(experiment, log, Math.Max(1, MostRuns / byLog.Count)))),
        ];
        if (runs.Length == 0)
        {
            return;
        }

        host.Say(
            $"The records of Dynopt 1.0 do not name their experiment, so {Text.Of(runs.Length)} are made again to check."
        );
        RunPool.Run(
            experiment,
            runs,
            Environment.ProcessorCount,
            made =>
            {
                if (byRun[made.Id].FirstOrDefault(found => found.Record.Digest != made.Digest).Log is { } log)
                {
                    throw folder.Foreign(log, $"run {made.Id} has another digest here");
                }
            },
            host
        );
    }

    // A plugin need not be deterministic, and its folders must still open.
    private static bool IsBuiltIn(Experiment experiment, int cell) =>
        Catalog.Algorithms.Any(known => known.Id == experiment.AlgorithmOf(cell).Item.Id)
        && Catalog.Benchmarks.Any(known => known.Id == experiment.ProblemOf(cell).Item.Id);

    /// <summary>A run of each algorithm and of each problem, as far as the count allows.</summary>
    private static IEnumerable<RunId> Sample(Experiment experiment, IEnumerable<RunId> runs, int count)
    {
        RunId[] ordered = [.. runs.OrderBy(id => (id.Cell, id.Run))];
        RunId[] cover =
        [
            .. ordered
                .DistinctBy(id => experiment.Cells[id.Cell].Algorithm)
                .Union(ordered.DistinctBy(id => experiment.Cells[id.Cell].Problem)),
        ];
        return cover.Chunk((cover.Length + count - 1) / count).Select(stretch => stretch[^1]);
    }
}
