using Dynopt.Statistics;

namespace Dynopt.Shell.Reports;

/// <summary>The ranks of an experiment's algorithms, and the tests between them.</summary>
internal static class TestSection
{
    private const int LeastForDiagram = 4;

    public static void Add(Document report, Standings standings)
    {
        Experiment experiment = standings.Results.Experiment;
        report.Heading($"Tests of the {standings.Measure.Noun}");
        if (standings.Friedman() is var (ranks, p, blocks))
        {
            string over = Figures.Count(blocks, experiment.Problems.Length > 1 ? "problem" : "run");
            report.Prose(
                $"Mean ranks over {over}, where 1 is best{(p is double value ? $" (Friedman's test: {Escape.Markdown(Figures.Probability(value))})" : "")}. "
                    + "Wins, ties and losses count Wilcoxon's signed-rank test at 5% against each other algorithm on each problem."
            );
            report.Add(ComparisonTables.Ranking(standings, ranks), "ranks");
            if (ranks.Length >= LeastForDiagram && blocks > 1)
            {
                AddDiagram(report, experiment, ranks, Nemenyi.CriticalDifference(ranks.Length, blocks), over);
            }
        }

        report.Prose(
            "The lowest mean on each problem against each of the others. Run n of every algorithm meets the same landscapes, "
                + "which pairs the runs for Wilcoxon's test. A (Vargha and Delaney) is the chance that a run of the first beats a run of the second."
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
            $"Nemenyi's test at 5% tells two algorithms apart when their mean ranks differ by {Figures.Fixed(difference)} or more. "
                + $"An upright bar joins those that it cannot. It sees only the order within each of the {over}, so it finds fewer differences than the tests below."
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
