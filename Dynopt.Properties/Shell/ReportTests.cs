using System.Text.Json;
using System.Xml.Linq;
using Dynopt.Experiments;
using Dynopt.Shell.Reports;
using Markdig;
using Markdig.Extensions.Tables;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;

namespace Dynopt.Properties.Shell;

public class ReportTests : Workspace
{
    private static readonly MarkdownPipeline Pipeline = new MarkdownPipelineBuilder()
        .UsePipeTables()
        .UseEmphasisExtras()
        .Build();

    [Theory]
    [InlineData("a|b <script>alert(1)</script>")]
    [InlineData("=1+1, \"x\" _y_ x_{1}^{2}")]
    [InlineData("![x](y) `z` **&amp;** $5 \\ 日本")]
    [InlineData("1. # 100%")]
    public void A_label_stays_text_in_every_output(string label)
    {
        string quoted = JsonSerializer.Serialize(label);
        Write(
            "e.toml",
            $"title = {quoted}\nruns = 3\nalgorithms = [\"pso\", {{ id = \"vigil\", label = {quoted} }}]\nproblem = {{ id = \"mpb\", label = {quoted}, shift = [1, 2] }}"
        );
        Assert.Contains(label, Succeed(["run", At("e.toml"), .. Brief, "--out", At("a")]).Out);

        var document = Markdown.Parse(Read("a/report.md"), Pipeline);
        Assert.Equal(label, TextOf(document.Descendants<HeadingBlock>().First()));
        Assert.Equal(["Problem", "pso", label], document.Descendants<TableRow>().First().Select(TextOf));
        Assert.Empty(document.Descendants<HtmlInline>());
        Assert.All(document.Descendants<LinkInline>(), link => Assert.True(File.Exists(At($"a/{link.Url}"))));

        Assert.DoesNotContain("<script", Read("a/report.html"));
        Assert.DoesNotContain("src=\"plots", Read("a/report.html"));
        Assert.Contains(XDocument.Load(At("a/plots/boxes-1.svg")).Descendants(), element =>
            element.Value.Replace("\u200B", "") == label
        );
        Assert.Contains(XDocument.Load(At("a/plots/offline-1.svg")).Descendants(), element =>
            element.Value.Replace("\u200B", "") == label
        );
        Assert.Equal(label[0] == '=' ? "'" + label : label, Rows("a/runs.csv")[^1]["algorithm"]);
    }

    [Fact]
    public void Latex_gets_no_live_character() =>
        Assert.Equal(
            @"a\_b \& 5\% \textbackslash{}input\{x\} \textless{}\textbar{} {[}1{]} $\pm$",
            Latex.Escape(@"a_b & 5% \input{x} <| [1] ±")
        );

    [Theory]
    [InlineData("α-PSO (Ω≤5)", @"$\alpha$-PSO ($\Omega$$\leq$5)")]
    [InlineData("Größe č", @"Gr\""{o}\ss{}e \v{c}")]
    [InlineData("a--b – 日😀", "a-{}-b {--} {[}U+65E5{]}{[}U+1F600{]}")]
    public void Latex_gets_only_ascii(string label, string expected) => Assert.Equal(expected, Latex.Escape(label));

    [Fact]
    public void Only_whole_cells_under_present_labels_have_competition_files()
    {
        var results = MadeUp.Standings(["hmso", "mpso"], ["cec2025-f1"], (_, run) => run).Results;
        string[] Saved(Experiment experiment, int dropped)
        {
            ExperimentReport.Build(new(experiment, results.Records.SkipLast(dropped))).Save(At("a"));
            return [.. Snapshot(At("a/cec2025")).Keys.Select(file => file.Replace('\\', '/')).Order()];
        }

        Assert.Equal(["hmso/F1.dat", "mpso/F1.dat"], Saved(results.Experiment, 0));
        Write("a/cec2025/mpso/notes.txt", "mine");
        var algorithms = results.Experiment.Algorithms;
        var relabelled = results.Experiment with { Algorithms = [algorithms[0] with { Name = "new" }, algorithms[1]] };
        Assert.Equal(["mpso/notes.txt", "new/F1.dat"], Saved(relabelled, 1));
        Assert.False(Directory.Exists(At("a/cec2025/hmso")));
    }

    [Fact]
    public void Many_algorithms_get_a_critical_difference_diagram()
    {
        var standings = MadeUp.Standings(["hmso", "mpso", "pso", "rpso"], ["mpb"], (cell, run) => run - cell.Algorithm);
        ExperimentReport.Build(standings.Results).Save(At("a"));
        var parts = XDocument.Load(At("a/plots/critical-difference.svg")).Descendants().ToList();
        Assert.Contains(parts, part => part.Value == "Critical difference: 1.48");
        Assert.Equal(
            ["rpso", "pso", "mpso", "hmso"],
            parts.Where(part => (string)part.Attribute("text-anchor") == "end").Select(part => part.Value)
        );
        Assert.Equal(3, parts.Count(part => (string)part.Attribute("stroke-width") == "4"));
    }

    [Fact]
    public void Where_the_measures_are_equal_only_the_leading_one_shows()
    {
        var outcome = Succeed(
            "run",
            "--algorithm",
            "pso",
            "--problem",
            "fibre",
            "--environments",
            "20",
            "--runs",
            "2",
            "--measure",
            "online",
            "--out",
            At("a")
        );
        Assert.DoesNotContain("Offline", outcome.Out + Read("a/report.md") + Read("a/plots/offline-1.svg"));
        Assert.DoesNotContain("Recovery", Read("a/report.md"));
        Assert.All(Rows("a/runs.csv"), row =>
            Assert.Equal(
                [row["online_error"], row["online_error"]],
                [row["offline_error"], row["best_error_before_change"]]
            )
        );
    }

    [Fact]
    public void An_entrant_stands_beside_its_own_published_figure()
    {
        var results = MadeUp
            .Standings(["spso-ap-ad", "hmso"], ["cec2025-f1", "cec2025-f2"], (cell, _) => 1.6 + 3 * cell.Problem)
            .Results;
        ExperimentReport.Build(new(results.Experiment with { Compare = ["cec2025"] }, results.Records)).Save(At("a"));
        Assert.Contains("spso-ap-ad is within 20% on 1 of 2 problems", Read("a/report.md"));
        Assert.Equal(
            ["spso-ap-ad", "cec2025-f1", "1.60 ± 0", "1.453 ± 0.084", "1.10"],
            Rows("a/tables/own-published.csv")[0].Values
        );
    }

    [Theory]
    [InlineData(0.1234, 0.005, "0.1234 ± 0.0050")]
    [InlineData(2.0351, 0.0149, "2.035 ± 0.015")]
    [InlineData(2.0351, 0.0996, "2.04 ± 0.10")]
    [InlineData(0.00213, 0.000031, "0.002130 ± 0.000031")]
    [InlineData(637.54, 42.46, "638 ± 42")]
    [InlineData(234626.8, 24332.0, "235000 ± 24000")]
    [InlineData(2.34e9, 1.2e8, "2.34e+9 ± 1.2e+8")]
    [InlineData(2.4e-7, 3.2e-8, "2.40e-7 ± 3.2e-8")]
    [InlineData(2.5, 3e-9, "2.500000 ± 3.0e-9")]
    [InlineData(2.5, 0, "2.50 ± 0")]
    [InlineData(0, 0, "0.00 ± 0")]
    public void The_mean_is_rounded_to_two_digits_of_its_error(double mean, double error, string expected) =>
        Assert.Equal(expected, Readable.WithError(mean, error));

    [Theory]
    [InlineData(1.4, 0.04, "1.40 ± 0.04")]
    [InlineData(1.10621, 0.04123, "1.106 ± 0.041")]
    [InlineData(1.9e-6, 8e-7, "1.9e-6 ± 8e-7")]
    public void A_published_figure_gains_no_digits(double mean, double error, string expected) =>
        Assert.Equal(expected, Readable.AsPublished(mean, error));

    [Theory]
    [InlineData("--runs 1 --change-every 1 --environments 1")]
    [InlineData("--runs 2 --change-every 50 --environments 2 --set basis=100")]
    [InlineData("--runs 2 --change-every 3 --environments 2 --dimensions 2")]
    public void Degenerate_results_still_make_a_report(string arguments)
    {
        Succeed(["run", "--algorithm", "hmso,vigil", .. arguments.Split(' '), "--out", At("a")]);
        Assert.All(
            Snapshot(At("a")).Where(file => !file.Key.Contains("html") && !file.Key.Contains("animation")),
            file => Assert.DoesNotContain("NaN", file.Value)
        );
        Assert.All(Directory.GetFiles(At("a/plots")), plot =>
            Assert.DoesNotContain("OxyPlot", XDocument.Load(plot).Root.Value)
        );
        Assert.Equal(arguments.Contains("dimensions"), File.Exists(At("a/plots/animation.svg")));
    }

    [Fact]
    public void A_huge_table_is_cut_on_the_page_and_whole_beside_it()
    {
        Succeed(
            "run",
            "--algorithm",
            "pso",
            "--set",
            $"max_velocity={string.Join(',', Enumerable.Range(1, 4000))}",
            "--change-every",
            "1",
            "--environments",
            "1",
            "--runs",
            "1",
            "--out",
            At("a")
        );
        Assert.Contains("start of a table of 4,000 rows", Read("a/report.html"));
        Assert.Equal(4000, Rows("a/tables/offline_error.csv").Count);
    }

    [Fact]
    public void A_competition_instance_gets_its_file_and_its_record()
    {
        Succeed(
            "run",
            Write("e.toml", "algorithm = \"vigil\"\nproblem = \"cec2025-f8\"\ncompare = \"cec2025\"\nruns = 3"),
            "--out",
            At("a")
        );
        Assert.Equal(
            Rows("a/runs.csv").Select(row => row["offline_error"]),
            File.ReadAllLines(At("a/cec2025/vigil/F8.dat"))
        );
        Assert.StartsWith("5.61 ±", Rows("a/tables/against-published.csv")[0]["Its error"]);
    }

    private static string TextOf(Block block) =>
        string.Concat(
            (
                block is LeafBlock leaf ? leaf.Inline.Descendants<LiteralInline>() : block.Descendants<LiteralInline>()
            ).Select(text => text.Content.ToString())
        );
}
