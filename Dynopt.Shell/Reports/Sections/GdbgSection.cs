namespace Dynopt.Shell.Reports;

/// <summary>The score of CEC 2009 over an experiment's GDBG cases, and the cases that its leader loses.</summary>
internal static class GdbgSection
{
    private const int MostSuites = 8;

    public static void Add(Document report, Results results)
    {
        GdbgSuite[] suites = [.. GdbgSuite.In(results).OrderByDescending(suite => suite.Cases.Length)];
        if (suites.Length == 0)
        {
            return;
        }

        Standings standings = new(results, GdbgSuite.Shortfall);
        report.Heading("GDBG score");
        report.Prose(
            "A run's mark, from 0 to 100%, rewards ending each environment near the optimum and getting there early. Higher is better. "
                + "The score sums the cases' mean marks, with a weight of 1.5 for F1 with 10 or 50 peaks and 2.4 for F2 to F6. "
                + $"Change type T7 is left out, so the {GdbgSuite.AllCases} cases are worth 90 and not the competition's 100, and the score does not compare with published ones. "
                + "F2 to F6 are minimized: their errors are the value minus the optimum."
                + (suites.Length > MostSuites ? $" Only {MostSuites} settings are scored." : "")
        );
        foreach ((int n, GdbgSuite suite) in suites.Take(MostSuites).Index())
        {
            AddSuite(report, standings, suite, n == 0 ? "gdbg" : $"gdbg-{Text.Of(n + 1)}");
        }
    }

    private static void AddSuite(Document report, Standings standings, GdbgSuite suite, string name)
    {
        Experiment experiment = standings.Results.Experiment;
        (int Algorithm, (double Score, double? Error) Total)[] ranked =
        [
            .. experiment
                .Algorithms.Select((_, a) => (Algorithm: a, Total: suite.ScoreOf(standings.Common, a)))
                .OrderByDescending(entry => entry.Total.Score),
        ];
        string Label(int algorithm) => experiment.Algorithms[algorithm].Label;
        string Shown((double Score, double? Error) total) => Readable.WithError(total.Score, total.Error);
        int Led(int algorithm) => suite.Cases.Count(each => standings.Leader(each.Problem) == algorithm);

        string leader = Label(ranked[0].Algorithm);
        string setting =
            suite.Departures == "" ? "" : $" with {suite.Departures}, which is not the competition's setting";
        report.Conclude(
            $"{leader} has {(ranked.Length > 1 ? "the highest" : "a")} GDBG score: {Shown(ranked[0].Total)} of {Readable.Fixed(suite.Worth, 1)}, "
                + $"on {Text.Of(suite.Cases.Length)} of the {GdbgSuite.AllCases} cases{setting}."
        );
        report.Add(
            Table.Of(["Algorithm", "Score", "Cases led"], ranked, entry =>
                [Label(entry.Algorithm), Shown(entry.Total), Text.Of(Led(entry.Algorithm))]
            ),
            $"{name}-score"
        );
        if (Losses(standings, suite, ranked[0].Algorithm) is { Rows.Length: > 0 } losses)
        {
            report.Prose(
                Escape.Markdown(
                    $"{leader} has a lower mark than another algorithm in {Readable.Count(losses.Rows.Length, "case")}:"
                )
            );
            report.Add(losses, $"{name}-losses");
        }

        report.Prose("The mark in each case, in percent. Bold is the highest, and those not significantly lower.");
        report.Add(ComparisonTables.Means(standings, suite.Cases.Select(each => each.Problem), Mark), $"{name}-marks");
    }

    private static Table Losses(Standings standings, GdbgSuite suite, int leader)
    {
        Experiment experiment = standings.Results.Experiment;
        IEnumerable<(int Problem, Standing Best, Standing Own)> lost = suite
            .Cases.Select(each =>
                (
                    each.Problem,
                    Best: standings.On(each.Problem)[0],
                    Own: standings.On(each.Problem).Single(s => s.Algorithm == leader)
                )
            )
            .Where(each => each.Best.Summary.Mean < each.Own.Summary.Mean);
        return Table.Of(
            ["Case", "Best", "Its mark", experiment.Algorithms[leader].Label, "Wilcoxon p (Holm)"],
            lost,
            each =>
                [
                    experiment.Problems[each.Problem].Label,
                    experiment.Algorithms[each.Best.Algorithm].Label,
                    Mark(each.Best.Summary),
                    Mark(each.Own.Summary),
                    Readable.P(standings.Test(each.Best.Algorithm, leader, each.Problem).P),
                ],
            labelColumns: 2
        );
    }

    private static string Mark(Statistics.Summary shortfall) =>
        Readable.WithError(100 * (1 - shortfall.Mean), 100 * shortfall.StandardError);
}
