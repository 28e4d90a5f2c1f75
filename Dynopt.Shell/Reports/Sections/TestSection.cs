using Dynopt.Statistics;

namespace Dynopt.Shell.Reports;

/// <summary>The ranks of an experiment's algorithms, and the tests between them.</summary>
internal static class TestSection
{
    private const int LeastForDiagram = 4;

    public static void Add(Document report, Standings standings)
    {
        Experiment experiment = standings.Results.Experiment;
        if (experiment.Algorithms.Length == 1 || standings.Friedman() is not var (ranks, p, blocks))
        {
            return;
        }

        report.Heading($"Tests of the {standings.Measure.Noun}");
        report.Prose(
            "Run n of every algorithm meets the same landscapes, so the runs are compared in pairs. An algorithm wins against "
                + "another on a problem when Wilcoxon's signed-rank test favours it at 5%, after Holm's correction for all its "
                + "comparisons on that problem. If neither wins, they tie."
        );

        // For two algorithms Friedman's test is only a rough sign test, and would be a second verdict on the same pair.
        string friedman =
            p is double value && ranks.Length > 2
                ? $" Friedman's test of whether the ranks differ at all gives {Escape.Markdown(Readable.Probability(value))}."
                : "";
        string over = Readable.Count(blocks, standings.Compared.Length > 1 ? "problem" : "run");
        report.Prose($"The ranks are means over {over}, and 1 is best.{friedman}");
        report.Add(ComparisonTables.Ranking(standings, ranks), "ranks");
        if (ranks.Length >= LeastForDiagram && blocks > 1)
        {
            AddDiagram(report, experiment, ranks, Nemenyi.CriticalDifference(ranks.Length, blocks), over);
        }

        report.Prose(
            "The next table tests the algorithm with the lowest mean on each problem against each of the others. The effect size A "
                + "(Vargha and Delaney) is the chance that a random run of the first has a lower error than a random run of the second."
        );
        report.Add(ComparisonTables.Tests(standings), "tests");
    }

    private static void AddDiagram(
        Document report,
        Experiment experiment,
        double[] ranks,
        double difference,
        string over
    )
    {
        report.Prose(
            $"Nemenyi's test at 5% tells two algorithms apart when their mean ranks differ by {Readable.Fixed(difference)} or more. "
                + $"An upright bar joins algorithms that are closer than that. This test uses only the order within each of the {over}, and decides no win."
                + (ranks.Length > RankDiagram.MostRows ? $" Only the best {RankDiagram.MostRows} are drawn." : "")
        );
        report.Plot(
            "critical-difference",
            "Critical-difference diagram",
            RankDiagram.Draw(
                $"Mean rank over {over}",
                [
                    .. experiment
                        .Algorithms.Select((algorithm, a) => (algorithm.Label, Rank: ranks[a]))
                        .OrderBy(row => row.Rank),
                ],
                difference
            )
        );
    }
}
