using Dynopt.Experiments;
using Dynopt.Statistics;

namespace Dynopt.Properties.Statistics;

/// <summary>How runs are judged against a paper, on made-up figures and runs.</summary>
public class FindingsTests
{
    private static readonly Benchmark Mpb = Catalog.Benchmark("mpb");
    private static readonly FigureFilter Everything = new([
        [],
    ]);
    private static readonly Cause Clamping = new("clamp", "", "", Everything, [("boundary", "clamp")], 1);

    [Theory]
    [InlineData(2, 0.04, 2.07, 0.04, "Agrees")]
    [InlineData(2, 0.04, 2.25, 0.04, "Close")]
    [InlineData(2, 0.04, 2.4, 0.04, "Higher")]
    [InlineData(2, 0.04, 1.6, 0.04, "Lower")]
    [InlineData(2, 0.04, 2.4, 0.3, "Undecided")]
    [InlineData(0.17, 0, 0.097, 0.01, "Lower")]
    public void The_verdict_follows_its_rule(
        double published,
        double theirs,
        double measured,
        double ours,
        string verdict
    ) =>
        Assert.Equal(
            verdict,
            (Figure("a2000", "1", "hmso", published) with { PlusMinus = theirs })
                .Judge(new(100, measured, 100 * ours * ours))
                .ToString()
        );

    [Fact]
    public void Neither_few_runs_nor_a_wide_spread_makes_a_figure_reproduce() =>
        Seeded.ForAll(Seeded.Between(0, 4).Zip(Seeded.Whole(1, 50)), given =>
        {
            var figure = Figure("a2000", "1", "hmso", 2);
            Assert.Equal(
                figure.Judge(new(1000, given.Item1, 0)) is Verdict.Agrees or Verdict.Close,
                figure.Judge(new(given.Item2, given.Item1, 100)) is Verdict.Agrees or Verdict.Close
            );
        });

    [Fact]
    public void A_figure_counts_once_and_where_it_was_first_printed()
    {
        PublishedFigure[] figures =
        [
            Figure("b2001", "1", "hmso", 1.42),
            Figure("b2001", "1", "mpso", 1.10621),
            Figure("b2001", "2", "mpso", 1.11),
            Figure("b2001", "3", "mpso", 1.1),
            Figure("b2001", "3", "cpso", 1),
            Figure("b2001", "3", "odea", 1),
        ];
        var paper = Paper(figures) with { SecondHand = ["cpso"] };
        PublishedFigure[] literature = [Figure("a2000", "1", "hmso", 1.42), .. figures];
        var runs = Runs(("hmso", 1), ("mpso", 1), ("cpso", 1));
        Assert.Equal(
            [("a2000/1", false), (null, true), ("b2001/1", false), (null, true), (null, false), (null, false)],
            new Findings(paper, literature, runs).Cells.Select(cell => (cell.Repeats?.Reference, cell.Counts))
        );
        Assert.True(new Findings(paper.Only("2"), literature, runs).Cells[0].Counts);
    }

    [Theory]
    [InlineData(0.29, 0.29, true)]
    [InlineData(0.29, 0.2, true)]
    [InlineData(0.07, 0.09, false)]
    public void An_equal_mean_with_another_error_is_no_copy(double later, double earlier, bool copy)
    {
        var figure = Figure("a2000", "1", "hmso", 1.19);
        Assert.Equal(copy, (figure with { PlusMinus = later }).IsCopyOf(figure with { PlusMinus = earlier }));
    }

    [Theory]
    [InlineData(4.1, 1, "reproduces a2000")]
    [InlineData(9, 1.1, "clamp")]
    [InlineData(9, 1.9, "clamp in part")]
    [InlineData(9, 0.5, "clamp in part")]
    [InlineData(9, 2.1, null)]
    public void A_miss_is_explained_by_another_figure_or_by_an_experiment(
        double elsewhere,
        double changed,
        string? reason
    )
    {
        var figure = Figure("b2001", "1", "hmso", 1);
        Findings findings = new(
            Paper(figure) with
            {
                Causes = [Clamping],
            },
            [Figure("a2000", "1", "hmso", elsewhere), Figure("a2000", "1", "mpso", 4), figure],
            Runs(("hmso", 4), ("hmso boundary=clamp", changed))
        );
        Assert.Equal(
            reason,
            findings.Cells[0].Explanation switch
            {
                Explanation.Disagreement found => $"reproduces {found.Other.Source}",
                Explanation.ShownCause shown => shown.Cause.Id + (shown.InPart ? " in part" : ""),
                _ => null,
            }
        );
    }

    [Fact]
    public void A_change_that_loses_more_figures_than_it_gains_explains_nothing()
    {
        PublishedFigure[] figures = [Figure("b2001", "1", "hmso", 1), Figure("b2001", "1", "mpso", 4)];
        var runs = Runs(("hmso", 4), ("hmso boundary=clamp", 1.5), ("mpso", 4), ("mpso boundary=clamp", 1.5));
        Assert.NotNull(
            new Findings(Paper(figures[0]) with { Causes = [Clamping] }, figures, runs).Cells[0].Explanation
        );
        Assert.Null(new Findings(Paper(figures) with { Causes = [Clamping] }, figures, runs).Cells[0].Explanation);
    }

    [Fact]
    public void A_doubtful_error_is_read_both_ways()
    {
        var figure = Figure("b2001", "1", "hmso", 1) with { PlusMinus = 0.5 };
        var paper = Paper(figure) with { Doubtful = new("hmso", 100) };
        var cell = new Findings(paper, [figure], Runs(("hmso", 1.8))).Cells[0];
        Assert.Equal((Verdict.Higher, true), (cell.Outcome, cell.ReproducedAsPrinted));
    }

    [Fact]
    public void A_cause_changes_the_algorithm_the_problem_and_the_budget()
    {
        var cause = Clamping with { Changes = [("boundary", "clamp"), ("shift", "2")], BudgetFactor = 10 };
        var (algorithm, problem) = cause.Apply(new(Catalog.Algorithm("hmso"), Mpb));
        Assert.Equal(
            ("clamp", "2", "50000"),
            (algorithm.Settings["boundary"], problem.Settings["shift"], problem.Settings["change_every"])
        );
    }

    [Theory]
    [InlineData(2, 3, true, null)]
    [InlineData(1, 3, false, null)]
    [InlineData(0.5, 3, false, "mpso")]
    [InlineData(2, 0.5, false, "cpso (quoted)")]
    public void A_claim_meets_our_runs_of_a_rival_but_the_published_figure_of_a_second_hand_one(
        double measured,
        double published,
        bool ahead,
        string? winner
    )
    {
        PublishedFigure[] figures =
        [
            Figure("b2001", "1", "hmso", 9),
            Figure("b2001", "1", "mpso", 9),
            Figure("b2001", "1", "cpso", published),
        ];
        var paper = Paper(figures) with { Claims = [new("", "hmso", Everything)], SecondHand = ["cpso"] };
        var claim = Assert.Single(
            new Findings(paper, figures, Runs(("hmso", 1), ("mpso", measured), ("cpso", 9))).Claims
        );
        Assert.Equal((ahead, winner), (claim.Contests[0].IsAhead, claim.Contests[0].BeatenBy));
        Assert.Empty(new Findings(paper, figures, Runs(("hmso", 1))).Claims);
    }

    [Fact]
    public void A_paired_test_finds_a_small_steady_gap()
    {
        Contender Of(Func<int, double> error) => Contender.Of("", Records(error), Measure.Offline);
        var (first, second) = (Of(run => run), Of(run => run + 0.1 + 0.01 * (run % 2)));
        Assert.True(first.TestAgainst(second) < 1e-6);
        Assert.True(Significance.Welch(first.Summary, second.Summary) > 0.5);
    }

    [Theory]
    [InlineData(6, 2, 2, "Holds")]
    [InlineData(5, 5, 0, "Undecided")]
    [InlineData(3, 4, 3, "HoldsInPart")]
    [InlineData(2, 5, 3, "DoesNotHold")]
    public void A_claims_verdict_follows_its_rule(int ahead, int level, int beaten, string verdict)
    {
        Claim claim = new(
            "",
            [
                .. Enumerable.Repeat(new Contest(true, null, 1), ahead),
                .. Enumerable.Repeat(new Contest(false, null, 1), level),
                .. Enumerable.Repeat(new Contest(false, "rival", 1), beaten),
            ]
        );
        Assert.Equal(verdict, claim.Verdict.ToString());
    }

    private static PublishedFigure Figure(string source, string table, string algorithm, double mean) =>
        new(source, table, algorithm, [], Mpb, Measure.Offline, mean, null);

    private static Reproduction Paper(params PublishedFigure[] figures) => new("b2001", "", "", [], [.. figures], []);

    private static IEnumerable<RunRecord> Records(Func<int, double> error) =>
        Enumerable.Range(1, 10).Select(run => new RunRecord(new(0, run), 1, error(run), 0, 0, "", null));

    /// <summary>Ten runs close around each mean, of an algorithm written as its id and perhaps one setting.</summary>
    private static ILookup<string, RunRecord> Runs(params (string Algorithm, double Mean)[] cells) =>
        cells
            .SelectMany(
                cell => Records(run => cell.Mean * (run % 2 == 0 ? 1.01 : 0.99)),
                (cell, record) => (Key: Experiment.Key(Named(cell.Algorithm), Mpb), record)
            )
            .ToLookup(run => run.Key, run => run.record);

    private static Algorithm Named(string text) =>
        text.Split(' ', '=') is [var id, var name, var value]
            ? Catalog.Algorithm(id).With(name, value)
            : Catalog.Algorithm(text);
}
