namespace Dynopt.Shell.Reports;

/// <summary>
/// F1.dat … F12.dat in the format of the CEC 2025 competition: the offline error of each run, one to a line.
/// A cell gets its file only when all its runs are there.
/// </summary>
internal static class CompetitionFiles
{
    private const string Prefix = "cec2025-f";

    public static void Attach(Document report, Results results)
    {
        Experiment experiment = results.Experiment;
        string[] folders = [.. experiment.Algorithms.Select(algorithm => Escape.FileName(algorithm.Label))];
        if (folders.Distinct().Count() < folders.Length || folders.Any(Escape.IsDeviceName))
        {
            folders = [.. folders.Select((name, a) => $"{name}-{Text.Of(a + 1)}")];
        }

        foreach ((int c, Cell cell) in experiment.Cells.Index())
        {
            Benchmark problem = experiment.ProblemOf(c).Item;
            if (
                problem.Id.StartsWith(Prefix, StringComparison.Ordinal)
                && !problem.Settings.Changed.Any()
                && results.Of(c).Length == cell.Runs
            )
            {
                report.Attach(
                    $"cec2025/{folders[cell.Algorithm]}/F{problem.Id[Prefix.Length..]}.dat",
                    string.Concat(results.Of(c).Select(run => Text.Of(run.OfflineError) + "\n"))
                );
            }
        }
    }
}
