using Dynopt.Experiments;
using Dynopt.Shell.Input;
using Dynopt.Shell.Reports;

namespace Dynopt.Properties.Shell;

/// <summary>What reports conclude from made-up results.</summary>
public class ConclusionTests
{
    private static readonly string[] Problems = ["mpb", "gmpb", "mpb-scenario1"];

    [Fact]
    public void One_paired_test_decides_the_headline_the_bold_type_and_the_wins()
    {
        // mpso is a little worse in every run, and pso is better and worse by turns.
        var standings = MadeUp.Standings(["hmso", "mpso", "pso"], ["mpb"], (cell, run) =>
            run + (cell.Algorithm == 2 ? 2 * (run % 2) - 0.9 : 0.5 * cell.Algorithm)
        );
        Assert.Equal([true, false, true], ComparisonTables.Means(standings).Rows[0].Skip(1).Select(cell => cell.Bold));
        Assert.Equal((1, 1, 0), standings.Score(0));
        var details = Headline.Of(standings).Details;
        Assert.Contains("that is not significantly lower than pso", details[0]);
        Assert.Contains("that is significantly lower than mpso (6.00 ± 0.96, p = 0.004)", details[1]);
    }

    [Fact]
    public void A_lowest_mean_that_loses_most_runs_is_not_said_to_win()
    {
        var standings = MadeUp.Standings(["hmso", "mpso"], ["mpb"], (cell, run) => cell.Algorithm == 0 ? 2
            : run == 1 ? 100
            : 1);
        Assert.False(standings.LeaderBeatsAll(0));
        Assert.True(standings.IsAmongBest(1, 0));
    }

    [Fact]
    public void Runs_that_only_some_algorithms_have_change_no_comparison()
    {
        var standings = MadeUp.Standings(["hmso", "mpso"], Problems, (cell, run) =>
            cell.Algorithm == 0 && run > 3 ? null : run
        );
        Assert.Equal([1.5, 1.5], standings.Friedman().Value.MeanRanks);
        Assert.Equal(0.5, standings.Dominance(0, 1, 0));
        string report = ExperimentReport.Build(standings.Results).Markdown;
        Assert.DoesNotContain("has the lowest", report);
        Assert.Contains("| mpb | **2.00 ± 0.58** | **2.00 ± 0.58** |", report);
        Assert.Contains("| mpb | 2.00 ± 0.58 (3) | 5.50 ± 0.96 (10) |", report);
    }

    [Fact]
    public void Nobody_leads_a_problem_without_common_runs()
    {
        var standings = MadeUp.Standings(["hmso", "mpso"], Problems, (cell, run) =>
            (cell.Problem, cell.Algorithm, run % 2) is (1, 0, _) or (2, 0, 0) or (2, 1, 1) ? null : 1 + cell.Algorithm
        );
        Assert.StartsWith("hmso has the lowest offline error on mpb:", Headline.Of(standings).Sentence);
        Assert.EndsWith("gmpb and mpb-scenario1.", Headline.Of(standings).Details[^1]);
        Assert.DoesNotContain(ComparisonTables.Means(standings).Rows.Skip(1).SelectMany(row => row), cell => cell.Bold);
        Assert.Equal((1, 0, 0), standings.Score(0));
    }

    [Theory]
    [InlineData(2, 6)]
    [InlineData(3, 7)]
    [InlineData(5, 8)]
    public void Too_few_runs_are_named_exactly_when_nothing_can_be_significant(int algorithms, int needed) =>
        Assert.All([needed - 1, needed], runs =>
        {
            var standings = MadeUp.Standings(
                ((string[])["hmso", "mpso", "pso", "rpso", "mqso"])[..algorithms],
                ["mpb"],
                (cell, run) => run > runs ? null : run * (1 + cell.Algorithm)
            );
            Assert.Equal(runs == needed, standings.LeaderBeatsAll(0));
            Assert.Equal(runs < needed, Headline.Of(standings).Details.Any(text => text.Contains("too few runs")));
        });

    [Fact]
    public void Without_a_clear_lead_the_headline_goes_by_mean_rank()
    {
        // hmso leads twice and is last once; mpso is never worse than second.
        int[] places = [1, 1, 4, 2, 2, 1, 3, 3, 2, 4, 4, 3];
        var standings = MadeUp.Standings(["hmso", "mpso", "pso", "rpso"], Problems, (cell, run) =>
            run + (run == 1 ? places[3 * cell.Algorithm + cell.Problem] : 0)
        );
        Assert.Equal(
            "No algorithm is significantly below all the others on any of 3 problems. The best mean rank goes to mpso.",
            Headline.Of(standings).Sentence
        );
    }

    [Theory]
    [InlineData(2)]
    [InlineData(10)]
    public void A_papers_report_opens_with_the_table_that_was_asked_for(int runs)
    {
        var experiment = PaperFile.Read("kamosi2010").ToExperiment("III", new(runs, runs), 0);
        var records = experiment.Runs.Select(id => new RunRecord(id, 1, 5, 5, 0, "", null));
        string report = PaperReport.Build(new(experiment, records)).Markdown;
        string[] headings = [.. report.Split('\n').Where(line => line.StartsWith("## ", StringComparison.Ordinal))];
        Assert.Equal(("## Table III", "## Method"), (headings[0], headings[^1]));
        Assert.Contains("The paper makes 6 claims. This folder tests 2, on Table III alone", report);
        Assert.Contains("(plots/against-published.svg)", report);
        Assert.Contains("5.00 (8.53) ↓", report);
        Assert.Equal(runs == 2, report.Contains("Too few runs"));
        Assert.Equal(runs == 10, report.Contains("**5.00 (8.53) ↓"));
    }
}
