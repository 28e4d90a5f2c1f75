using Dynopt.Statistics;

namespace Dynopt.Shell.Reports;

/// <summary>The tables that compare an experiment's algorithms.</summary>
internal static class ComparisonTables
{
    public const string BoldRule =
        "Each cell is a mean ± its standard error. Bold marks the lowest mean on a problem, and every result that is not "
        + "significantly worse by Wilcoxon's paired test with Holm's correction, at 5%.";

    private const int MostColumns = 6;

    public static Table Means(Standings standings) =>
        Means(standings, Enumerable.Range(0, standings.Results.Experiment.Problems.Length), Readable.Of);

    /// <summary>The means over the common runs, with the best in bold.</summary>
    public static Table Means(Standings standings, IEnumerable<int> problems, Func<Summary, string> show) =>
        ByProblem(standings.Common, standings.Measure, problems, (a, p, summary) =>
            new(show(summary), standings.On(p).Length > 1 && standings.IsAmongBest(a, p))
        );

    public static Table MeansOfAllRuns(Results results, Measure measure) =>
        ByProblem(results, measure, Enumerable.Range(0, results.Experiment.Problems.Length), (_, _, summary) =>
            $"{Readable.Of(summary)} ({Text.Of(summary.Count)})"
        );

    /// <summary>The measures of every cell, for the terminal.</summary>
    public static Table Overview(Standings standings)
    {
        ImmutableArray<Measure> measures = standings.Results.Experiment.DistinctMeasures;
        ImmutableArray<TableCell> Row(int p, Standing s) =>
            [
                .. Labels(standings, p, s),
                Text.Of(standings.Results.Of(s.Algorithm, p).Length),
                .. measures.Select(m =>
                    Readable.Of(standings.Results.Summarize(s.Algorithm, p, m).GetValueOrDefault())
                ),
            ];
        return new(
            ["Problem", "Algorithm", "Runs", .. measures.Select(m => m.Title)],
            [.. Each(standings, Row)],
            LabelColumns: 2
        );
    }

    /// <summary>Every measure at full precision, for other programs.</summary>
    public static Table Exact(Standings standings) =>
        new(
            [
                "problem",
                "algorithm",
                "runs",
                .. standings.Results.Experiment.Measures.SelectMany(measure =>
                    (string[])[measure.Key, $"{measure.Key}_se"]
                ),
            ],
            [
                .. Each(standings, (p, s) =>
                    [
                        .. Labels(standings, p, s),
                        Text.Of(standings.Results.Of(s.Algorithm, p).Length),
                        .. standings
                            .Results.Experiment.Measures.Select(m =>
                                standings.Results.Summarize(s.Algorithm, p, m).GetValueOrDefault()
                            )
                            .SelectMany(summary =>
                                (TableCell[])
                                    [Text.Of(summary.Mean), summary.StandardError is double error ? Text.Of(error) : ""]
                            ),
                    ]
                ),
            ],
            LabelColumns: 2
        );

    /// <summary>The lowest mean on each compared problem against each of the others.</summary>
    public static Table Tests(Standings standings)
    {
        ImmutableArray<TableCell> Row(int p, Standing other)
        {
            Standing best = standings.On(p)[0];
            Paired test = standings.Test(best.Algorithm, other.Algorithm, p);
            string verdict =
                test.FirstWins ? "win"
                : standings.Beats(other.Algorithm, best.Algorithm, p) ? "loss"
                : "tie";
            return
            [
                .. Labels(standings, p, best),
                Labels(standings, p, other)[1],
                verdict,
                Readable.P(test.P),
                $"{Text.Of(test.Wins)} / {Text.Of(test.Ties)} / {Text.Of(test.Losses)}",
                Readable.Fixed(standings.Dominance(best.Algorithm, other.Algorithm, p)),
            ];
        }

        return new(
            ["Problem", "Lowest", "Against", "Verdict", "Wilcoxon p (Holm)", "Runs won / tied / lost", "Effect size A"],
            [.. standings.Compared.SelectMany(p => standings.On(p).Skip(1), Row)],
            LabelColumns: 4
        );
    }

    /// <summary>
    /// Friedman's mean ranks and, where the algorithms are few enough to test every pair, their wins, ties and losses.
    /// </summary>
    public static Table Ranking(Standings standings, double[] meanRanks)
    {
        const int mostScored = 30;
        int[] order = [.. Enumerable.Range(0, meanRanks.Length).OrderBy(a => meanRanks[a])];
        bool scored = order.Length <= mostScored;
        TableCell[] Score(int algorithm) =>
            scored && standings.Score(algorithm) is var (wins, ties, losses)
                ? [Text.Of(wins), Text.Of(ties), Text.Of(losses)]
                : [];
        return Table.Of(
            ["Algorithm", "Friedman rank", .. scored ? (string[])["Wins", "Ties", "Losses"] : []],
            order,
            a => [standings.Results.Experiment.Algorithms[a].Label, Readable.Fixed(meanRanks[a]), .. Score(a)]
        );
    }

    private static Table ByProblem(
        Results results,
        Measure measure,
        IEnumerable<int> problems,
        Func<int, int, Summary, TableCell> show
    )
    {
        Experiment experiment = results.Experiment;
        TableCell Cell(int a, int p) =>
            results.Summarize(a, p, measure) is { } summary ? show(a, p, summary) : Readable.Absent;
        Table table = Table.Of(["Problem", .. experiment.Algorithms.Select(a => a.Label)], problems, p =>
            [experiment.Problems[p].Label, .. experiment.Algorithms.Select((_, a) => Cell(a, p))]
        );
        return experiment.Algorithms.Length > Math.Max(MostColumns, table.Rows.Length)
            ? table.Transposed("Algorithm")
            : table;
    }

    private static TableCell[] Labels(Standings standings, int problem, Standing standing) =>
        [
            standings.Results.Experiment.Problems[problem].Label,
            standings.Results.Experiment.Algorithms[standing.Algorithm].Label,
        ];

    private static IEnumerable<ImmutableArray<TableCell>> Each(
        Standings standings,
        Func<int, Standing, ImmutableArray<TableCell>> row
    ) =>
        standings.Results.Experiment.Problems.SelectMany(
            (_, p) => standings.On(p).Select(standing => row(p, standing))
        );
}
