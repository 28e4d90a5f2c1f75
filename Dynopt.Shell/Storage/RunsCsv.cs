namespace Dynopt.Shell.Storage;

/// <summary>runs.csv: a row for each finished run, in the experiment's order and without timings.</summary>
internal static class RunsCsv
{
    public const string FileName = "runs.csv";

    private static readonly string[] ProblemColumns = ["peaks", "change_every", "dimensions", "shift"];

    private static readonly string[] Header =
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
    ];

    public static void Write(string path, Results results) =>
        Files.Replace(path, writer =>
            Csv.Write(
                writer,
                results
                    .Experiment.Cells.SelectMany((_, c) => Rows(results.Experiment, c, results.Of(c)))
                    .Prepend(results.Experiment.Version == 1 ? Header : [.. Header, "online_error", "score"])
            )
        );

    /// <summary>What each row claims, by its id.</summary>
    public static Dictionary<string, Claim> Read(string path)
    {
        try
        {
            Dictionary<string, Claim> claims = [];
            foreach (IReadOnlyDictionary<string, string> row in Csv.Read(new StreamReader(path)))
            {
                claims.Add(
                    row["id"],
                    new(
                        row["digest"],
                        Text.ToNumber(row["evaluations"]),
                        Text.ToNumber(row["offline_error"]),
                        Text.ToNumber(row["best_error_before_change"])
                    )
                );
            }

            return claims;
        }
        catch (Exception problem) when (problem is InvalidDataException or KeyNotFoundException or ArgumentException)
        {
            throw new DynoptException(
                $"{path} is damaged; `dynopt report` writes it again. {problem.Message.Split('\n')[0]}"
            );
        }
    }

    private static IEnumerable<string[]> Rows(Experiment experiment, int cell, ImmutableArray<RunRecord> runs)
    {
        Variant<Benchmark> problem = experiment.ProblemOf(cell);
        string[] shared =
        [
            Csv.Inert(experiment.AlgorithmOf(cell).Label),
            Csv.Inert(problem.LabelWithout(ProblemColumns)),
            .. ProblemColumns.Select(name => problem.Item.Settings.Has(name) ? problem.Item.Settings[name] : ""),
        ];
        return runs.Select<RunRecord, string[]>(run =>
            [
                run.Id.ToString(),
                .. shared,
                Text.Of(run.Id.Run),
                Text.Of(run.Evaluations),
                Text.Of(run.OfflineError),
                Text.Of(run.BestErrorBeforeChange),
                run.Digest,
                Text.Of(run.RelativePerformance),
                .. experiment.Version == 1
                    ? []
                    : (string[])[Text.Of(Measure.Online.Of(run)), run.Score is double score ? Text.Of(score) : ""],
            ]
        );
    }

    /// <summary>The stored outcome of a run, which a replay must match.</summary>
    internal sealed record Claim(
        string Digest,
        double? Evaluations,
        double? OfflineError,
        double? BestErrorBeforeChange
    )
    {
        public static Claim Of(RunRecord run) =>
            new(run.Digest, run.Evaluations, run.OfflineError, run.BestErrorBeforeChange);
    }
}
