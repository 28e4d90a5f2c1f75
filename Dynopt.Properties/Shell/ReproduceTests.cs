using Dynopt.Experiments;
using Dynopt.Parameters;
using Dynopt.Shell.Input;

namespace Dynopt.Properties.Shell;

public class ReproduceTests : Workspace
{
    private static readonly Benchmark FiftyEnvironments = Catalog.Benchmark("mpb").With("environments", 50);

    [Fact]
    public void Reproduce_uses_the_papers_measure_and_settings()
    {
        Succeed("reproduce", "li2008", "--table", "radius", "--runs", "1", "--out", At("a"));
        var run = Run.Execute(Catalog.Algorithm("fmso").With("radius", 5), FiftyEnvironments, 0, 1);
        Assert.Equal(run.Digest, Rows("a/runs.csv")[0]["digest"]);
        Assert.Equal("undecided", Assert.Single(Rows("a/tables/claims.csv"))["Verdict"]);

        var written = Snapshot(At("a"));
        Succeed("report", At("a"));
        Assert.Equal(written, Snapshot(At("a")));
        AssertFails(2, "Choose from: 2, 3, 4, 5", Dynopt("reproduce", "li2008", "--table", "9"));
        AssertFails(2, "another experiment", Dynopt("reproduce", "li2008", "--table", "fig1", "--out", At("a")));
    }

    [Fact]
    public void A_folder_of_the_first_release_goes_on_with_its_cells_and_revisions()
    {
        Succeed("reproduce", "liu2014", "--table", "III", "--runs", "2", "--out", CopyOfFixture("paper-v1"));
        var clamping = Catalog.Algorithm("olmpso").Revised(1);
        double mean = Enumerable
            .Range(1, 2)
            .Average(run => Run.Execute(clamping, FiftyEnvironments.With("peaks", 1), 0, run).BestErrorBeforeChange);
        var cell = Assert.Single(Rows("paper-v1/tables/cells.csv"), row => row["measured"] != "");
        Assert.Equal(("olmpso", "1.9E-06", "2"), (cell["algorithm"], cell["published"], cell["runs"]));
        Assert.Equal(1, Text.ToNumber(cell["measured"]).Value / mean, 1e-9);
        Assert.Contains("An earlier Dynopt began this folder", Read("paper-v1/report.md"), StringComparison.Ordinal);
    }

    [Fact]
    public void The_index_of_reports_has_the_claims_of_the_committed_reports() =>
        Assert.Equal(ClaimsTable.Current(), File.ReadAllText(ClaimsTable.Readme));

    [Fact]
    public void Every_published_figure_is_run_or_quoted_and_every_filter_finds_figures()
    {
        Reproduction[] papers = [.. PaperFile.Ids.Select(PaperFile.Read)];
        Assert.Equal(1524, papers.Sum(paper => paper.Figures.Length));
        Assert.All(papers, paper =>
        {
            Assert.All(paper.Causes, cause => Assert.Contains(paper.Figures, cause.Figures.Covers));
            Assert.All(paper.Claims, claim =>
                Assert.Contains(paper.Figures, figure =>
                    figure.Algorithm == claim.Favourite && claim.Figures.Covers(figure)
                )
            );
        });

        var sharifi = papers.Single(paper => paper.Id == "sharifi2015");
        Setup Last(string algorithm) => sharifi.SetupOf(sharifi.Figures.Last(figure => figure.Algorithm == algorithm));
        Assert.Null(Last("tp-cpso"));
        Assert.Equal("200", Last("gilsa").Algorithm.Settings["agents"]);
        var table = sharifi.ToExperiment("12", new(7, 3), 0);
        Assert.Equal(
            [("5", 7), ("10", 7), ("20", 7), ("50", 3)],
            table.Cells.Select(cell => (table.Problems[cell.Problem].Item.Settings["dimensions"], cell.Runs)).Distinct()
        );
    }
}
