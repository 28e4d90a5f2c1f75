using Dynopt.Statistics;

namespace Dynopt.Shell.Reports;

/// <summary>The tables that compare an experiment's algorithms.</summary>
internal static class ComparisonTables
{
    public const string BoldRule =
        "Mean ± standard error. Bold marks the lowest mean on a problem, and those not significantly worse "
        + "(Welch's t-test with Holm's correction, 5%).";

    private const int MostColumns = 6;

    public static Table Means(Standings standings) =>
        Means(standings, Enumerable.Range(0, standings.Results.Experiment.Problems.Length), s => Figures.Of(s.Summary));

    public static Table Means(Standings standings, IEnumerable<int> problems, Func<Standing, string> show)
    {
        Experiment experiment = standings.Results.Experiment;
        IEnumerable<TableCell> Cells(ImmutableArray<Standing> ranked)
        {
            bool IsBold(Standing s) => ranked.Length > 1 && (s == ranked[0] || s.WelchP >= Significance.Level);
            Dictionary<int, TableCell> cells = ranked.ToDictionary(
                s => s.Algorithm,
                s => new TableCell(show(s), IsBold(s))
            );
            return experiment.Algorithms.Select((_, a) => cells.GetValueOrDefault(a, Figures.Absent));
        }

        Table table = Table.Of(["Problem", .. experiment.Algorithms.Select(a => a.Label)], problems, p =>
            [experiment.Problems[p].Label, .. Cells(standings.On(p))]
        );
        return experiment.Algorithms.Length > Math.Max(MostColumns, table.Rows.Length)
            ? table.Transposed("Algorithm")
            : table;
    }

    /// <summary>The measures of every cell, for the terminal.</summary>
    public static Table Overview(Standings standings)
    {
        ImmutableArray<Measure> measures = standings.Results.Experiment.DistinctMeasures;
        ImmutableArray<TableCell> Row(int p, Standing s) =>
            [
                .. Labels(standings, p, s),
                Text.Of(s.Summary.Count),
                .. measures.Select(m => Figures.Of(standings.Results.Summarize(s.Algorithm, p, m).GetValueOrDefault())),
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
                        Text.Of(s.Summary.Count),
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

    public static Table Tests(Standings standings) =>
        new(
            ["Problem", "Lowest", "Against", "Welch p (Holm)", "Wilcoxon p", "Runs won / tied / lost", "Effect size A"],
            [
                .. Each(standings, (p, other) =>
                    {
                        Standing best = standings.On(p)[0];
                        if (best == other)
                        {
                            return [];
                        }

                        Paired paired = standings.Pair(best.Algorithm, other.Algorithm, p);
                        return
                        [
                            .. Labels(standings, p, best),
                            Labels(standings, p, other)[1],
                            Figures.P(other.WelchP),
                            Figures.P(paired.P),
                            $"{Text.Of(paired.Wins)} / {Text.Of(paired.Ties)} / {Text.Of(paired.Losses)}",
                            Figures.Fixed(standings.Dominance(best.Algorithm, other.Algorithm, p)),
                        ];
                    })
                    .Where(row => !row.IsEmpty),
            ],
            LabelColumns: 3
        );

    /// <summary>
    /// Friedman's mean ranks; and, for a field small enough to play all against all, the competition's score.
    /// </summary>
    public static Table Ranking(Standings standings, double[] meanRanks)
    {
        const int mostPlayers = 30;
        int[] order = [.. Enumerable.Range(0, meanRanks.Length).OrderBy(a => meanRanks[a])];
        bool plays = order.Length <= mostPlayers;
        return new(
            ["Algorithm", "Friedman rank", .. plays ? (string[])["Wins", "Ties", "Losses"] : []],
            [
                .. order.Select(a =>
                {
                    (int Wins, int Ties, int Losses)[] matches =
                    [
                        .. order.Where(other => plays && other != a).Select(other => standings.Record(a, other)),
                    ];
                    TableCell[] score =
                    [
                        Text.Of(matches.Sum(m => m.Wins)),
                        Text.Of(matches.Sum(m => m.Ties)),
                        Text.Of(matches.Sum(m => m.Losses)),
                    ];
                    return (ImmutableArray<TableCell>)
                        [
                            standings.Results.Experiment.Algorithms[a].Label,
                            Figures.Fixed(meanRanks[a]),
                            .. plays ? score : [],
                        ];
                }),
            ]
        );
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
