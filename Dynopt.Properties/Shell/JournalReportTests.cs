using System.Globalization;
using System.Xml.Linq;
using Dynopt.Shell;
using Dynopt.Shell.Reports;
using Dynopt.Shell.Storage;
using Dynopt.Statistics;

namespace Dynopt.Properties.Shell;

/// <summary>The operator's report.</summary>
public class JournalReportTests : Workspace
{
    [Fact]
    public void Thinning_keeps_the_extremes_and_the_end_in_bounded_memory() =>
        Seeded.ForAll(
            Seeded.Whole(1, 20_000).Zip(Seeded.Seeds),
            given =>
            {
                Random random = new(given.Item2);
                (long X, double Y)[] all =
                [
                    .. Enumerable.Range(1, given.Item1).Select(x => ((long)x, random.NextDouble())),
                ];
                ThinnedSeries series = new();
                Array.ForEach(all, point => series.Add(point.X, point.Y));
                Assert.Superset(
                    new HashSet<(long, double)> { all.MinBy(p => p.Y), all.MaxBy(p => p.Y), all[^1] },
                    series.Points.ToHashSet()
                );
                Assert.InRange(
                    series.Points.Count(),
                    Math.Min(all.Length, ThinnedSeries.MostStretches / 2),
                    3 * ThinnedSeries.MostStretches
                );
            },
            times: 20
        );

    [Theory]
    [InlineData("--maximize", "from 10.00 at the start to 15.00: a gain of 5.00 (50%)", "-3.000, at evaluation 701")]
    [InlineData("--minimize", "from 10.00 at the start to 15.00: a loss of 5.00 (50%)", "40.00, at evaluation 702")]
    public void It_opens_with_the_gain_the_worst_reading_and_the_failures(string direction, string gain, string worst)
    {
        Optimize($"{direction} --algorithm spsa --bounds x=0:1 --start 0.5", 1500, n => n switch
            {
                1 => "10",
                701 => "-3",
                702 => "40",
                >= 900 and <= 902 => "nan",
                _ => "15",
            });
        string[] lines = Succeed("report", At("a")).Out.Split('\n');
        Assert.Contains(gain, lines[0]);
        Assert.Contains($"The worst reading was {worst}", lines[1]);
        Assert.Contains(
            "Of 1,500 evaluations, 3 failed, up to 3 in a row. The last failure was evaluation 902",
            lines[2]
        );
        Assert.Superset(new HashSet<string> { "0", "40" }, Labels("value").ToHashSet());
    }

    [Theory]
    [InlineData("--online --start 0.5", "is the algorithm's estimate")]
    [InlineData("--algorithm pso", "was measured at evaluation")]
    public void Only_a_reading_is_called_measured(string flags, string words)
    {
        Random noise = new(1);
        Optimize($"--maximize --bounds 0:1 {flags}", 100, _ =>
            noise.NextDouble().ToString(CultureInfo.InvariantCulture)
        );
        Assert.Contains(words, Succeed("report", At("a")).Out);
    }

    [Fact]
    public void It_shows_limits_conditions_read_backs_priors_and_the_operators_changes()
    {
        const string flags = "--maximize --bounds x=0:1 --context load --limits";
        static string Answer(int n) => $"{n} heat={(n == 7 ? 104 : 95)} load={n % 3} x=0.5 rpm=7";
        Write("prior.csv", "x,value\n0.2,1\n0.4,2\n");
        Optimize($"{flags} heat=:100", 20, Answer, more: ["--prior", At("prior.csv")]);
        Optimize($"{flags} heat=:90 --at 0.25", 25, Answer, from: 21);
        Succeed("report", At("a"));
        Assert.All(
            [
                "heat was beyond its limit in 6 of 25 readings. The worst was 95.00 against a limit of 90, at evaluation 21 (20",
                "| heat | limited output | at most 90 | 6 |",
                "| load | condition |",
                "| rpm | other |",
                "At the start: The run starts from 2 rows",
                "The limit on heat is now at most 90; it was at most 100.",
                "x = 0.25",
            ],
            expected => Assert.Contains(expected, Read("a/report.md"))
        );
        Assert.Contains("upper limit", Labels("named-1"));
        Assert.Contains("read-back", Labels("position-1"));
    }

    [Fact]
    public void A_plant_that_is_failing_now_is_not_credited_with_an_old_gain()
    {
        Optimize("--maximize --algorithm spsa --bounds 0:1", 60, n => n <= 30 ? $"{n}" : "nan");
        Assert.StartsWith("The latest evaluations all failed", Succeed("report", At("a")).Out);
    }

    [Fact]
    public void A_line_breaks_at_a_gap_and_nowhere_else()
    {
        ThinnedSeries series = new();
        for (int n = 1; n <= 5000; n++)
        {
            series.Add(n, n is > 2000 and < 2100 ? null : n % 7);
        }

        Assert.InRange(Assert.Single(Timeline.Curve("", series).Points, point => double.IsNaN(point.Y)).X, 2100, 2132);
    }

    [Fact]
    public void A_whole_axis_has_whole_ticks()
    {
        Optimize("--maximize --algorithm pso --bounds fans=1:3:int", 3, n => $"{n}");
        Succeed("report", At("a"));
        Assert.DoesNotContain(Labels("position-1"), label => label.Contains('.'));
    }

    [Theory]
    [InlineData(600, 900, 741.23456789, "741.23")]
    [InlineData(-1, 1, -1e-9, "0.0000")]
    [InlineData(1000, 1000.01, 1000.00123456, "1000.001235")]
    public void A_setting_has_the_digits_that_its_range_needs(double lower, double upper, double x, string shown) =>
        Assert.Equal(shown, JournalText.Setting(Bound.Linear(lower, upper), x));

    [Fact]
    public void Periods_of_holding_and_searching_are_kept_with_their_reasons()
    {
        StatusHistory history = new();
        PlantStatus tracking = new(PlantActivity.Tracking, "", 2, 1.5, 0);
        var holding = tracking with { Activity = PlantActivity.Holding, Reason = "stuck sensor" };
        foreach (var (n, status) in new[] { tracking, holding, holding, tracking, holding }.Index())
        {
            history.Add(n + 1, status);
        }

        Assert.Equal(
            [(2, 3, "stuck sensor"), (5, 5, "stuck sensor")],
            history.Interruptions.Select(p => (p.From, p.To, p.Reason))
        );
        Document report = new("");
        JournalText text = new(Optimizer.Create(Direction.Maximize, [Bound.Linear(0, 1)]).Goal, new());
        StatusSection.Add(report, history, text, new(5, _ => null, history.Interruptions, []));
        report.Save(At("a"));
        Assert.Contains("| evaluation 2 | holding | stuck sensor | 2 |", report.Markdown);
        Assert.Contains("dead time", Labels("delays"));
        Assert.Contains("holding (stuck sensor)", StatusSection.Now(holding));
        Assert.Contains("dead time of 2 ticks, a lag of 1.5", StatusSection.Now(holding));
    }

    [Fact]
    public async Task Following_rewrites_the_page_until_the_run_ends()
    {
        Optimize("--maximize --algorithm pso --bounds 0:1", 20, n => $"{n}");
        string[] journal = File.ReadAllLines(At("a/journal.log"));
        File.WriteAllLines(At("a/journal.log"), journal[..10]);
        bool Shows(string text) =>
            File.Exists(At("a/report.html"))
            && Read("a/report.html") is var page
            && page.Contains(text)
            && page.Contains("http-equiv");

        Task<Outcome> following;
        using (Files.TryLock(At("a/journal.log.lock")))
        {
            following = Task.Run(() => Dynopt("report", At("a"), "--follow"));
            Assert.True(SpinWait.SpinUntil(() => Shows("Of 10 evaluations"), TimeSpan.FromMinutes(2)));
            File.AppendAllLines(At("a/journal.log"), journal[10..]);
            Assert.True(SpinWait.SpinUntil(() => Shows("Of 20 evaluations"), TimeSpan.FromMinutes(2)));
        }

        Assert.Equal(ExitCode.Success, (await following).Code);
        Assert.DoesNotContain("http-equiv", Read("a/report.html"));
    }

    private void Optimize(string flags, int evaluations, Func<int, string> answer, int from = 1, string[] more = null)
    {
        string answers = string.Concat(Enumerable.Range(from, evaluations - from + 1).Select(n => answer(n) + "\n"));
        var outcome = Converse(
            answers,
            [
                "optimize",
                .. flags.Split(' '),
                .. more ?? [],
                "--stdio",
                "--evaluations",
                $"{evaluations}",
                "--out",
                At("a"),
            ]
        );
        Assert.True(outcome.Code == 0, outcome.Error);
    }

    private IEnumerable<string> Labels(string plot) =>
        XDocument
            .Load(At($"a/plots/{plot}.svg"))
            .Descendants()
            .Where(e => e.Name.LocalName == "text")
            .Select(e => e.Value);
}
