using Dynopt.Shell.Input;

namespace Dynopt.Shell.Storage;

/// <summary>runs.csv: a row for each finished run, in the experiment's order and without timings.</summary>
internal sealed class RunsCsv
{
    public const string FileName = "runs.csv";

    private static readonly string[] ProblemColumns = ["peaks", "change_every", "dimensions", "shift"];

    private readonly Experiment _experiment;
    private readonly string[] _algorithms;
    private readonly string[][] _problems;

    public RunsCsv(Experiment experiment)
    {
        _experiment = experiment;
        _algorithms = [.. experiment.Algorithms.Select(algorithm => Csv.Inert(algorithm.Label))];
        _problems = [.. experiment.Problems.Select(Describe)];
        Header =
        [
            "id",
            "algorithm",
            "problem",
            .. ProblemColumns,
            "run",
            "evaluations",
            "offline_error",
            "best_error_before_change",
            "digest",
            "relative_performance",
            .. experiment.Version == 1 ? [] : (string[])["online_error", "score"],
        ];
    }

    public ImmutableArray<string> Header { get; }

    public string[] Row(RunRecord run)
    {
        Cell cell = _experiment.Cells[run.Id.Cell];
        string[] all =
        [
            run.Id.ToString(),
            _algorithms[cell.Algorithm],
            .. _problems[cell.Problem],
            Text.Of(run.Id.Run),
            Text.Of(run.Evaluations),
            Text.Of(run.OfflineError),
            Text.Of(run.BestErrorBeforeChange),
            run.Digest,
            Text.Of(run.RelativePerformance),
            run.OnlineError is double online ? Text.Of(online) : "",
            run.Score is double score ? Text.Of(score) : "",
        ];
        return all[..Header.Length];
    }

    public void Write(string path, IEnumerable<RunRecord> runs) =>
        Files.Replace(path, writer => Csv.Write(writer, runs.Select(Row).Prepend([.. Header])));

    /// <summary>Its rows, in the columns of <see cref="Header"/>, however a spreadsheet saved them.</summary>
    public List<string[]> Read(string path)
    {
        try
        {
            return SpreadsheetFile.Read(path, Header);
        }
        catch (InvalidDataException problem)
        {
            throw new DynoptException(
                $"{path} is damaged; `dynopt report` writes it again. {problem.Message.Split('\n')[0]}"
            );
        }
    }

    private static string[] Describe(Variant<Benchmark> problem) =>
        [
            Csv.Inert(problem.LabelWithout(ProblemColumns)),
            .. ProblemColumns.Select(name => problem.Item.Settings.Has(name) ? problem.Item.Settings[name] : ""),
        ];
}
