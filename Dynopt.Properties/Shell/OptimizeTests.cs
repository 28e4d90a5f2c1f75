using System.Diagnostics;
using System.Globalization;
using System.Text.Json.Nodes;
using Dynopt.Shell;
using Dynopt.Shell.Optimize;
using Dynopt.Shell.Storage;

namespace Dynopt.Properties.Shell;

public class OptimizeTests : Workspace
{
    private static readonly string[] Sphere =
    [
        "optimize",
        "--maximize",
        "--bounds",
        "-5:5",
        "--dimensions",
        "2",
        "--evaluations",
        "300",
    ];

    private static string Expected => field ??= Succeed([.. Sphere, .. FakeObjective.Command()]).Out;

    [Theory]
    [InlineData("1.5\r", 1.5)]
    [InlineData("\uFEFF  -2 \t", -2)]
    [InlineData("1E-3", 0.001)]
    [InlineData("+.5", 0.5)]
    [InlineData("1.0D+02", 100)]
    [InlineData("nan", double.NaN)]
    [InlineData("-nan(ind)", double.NaN)]
    [InlineData("-Inf", double.NegativeInfinity)]
    [InlineData("Infinity", double.PositiveInfinity)]
    public void Answers_are_read_as_programs_print_them(string line, double expected) =>
        Assert.Equal(expected, AnswerText.Parse(line).Value);

    [Theory]
    [InlineData("1,234", "comma")]
    [InlineData("1 2", "not one number")]
    [InlineData("0x10", "not one number")]
    [InlineData("", "empty line")]
    public void Other_answers_are_not_guessed_at(string line, string message) =>
        Assert.Contains(message, Assert.Throws<FailureException>(() => AnswerText.Parse(line)).Message);

    [Fact]
    public void The_result_is_the_librarys_whatever_the_workers_and_their_timing()
    {
        var expected = Optimizer.Find(
            Direction.Maximize,
            [Bound.Linear(-5, 5), Bound.Linear(-5, 5)],
            x => -x.Sum(v => (v - 1) * (v - 1)),
            300
        );
        string printed = Succeed([.. Sphere, .. FakeObjective.Command()]).Out;
        Assert.Equal(expected.Point, JsonNode.Parse(printed)["point"].AsArray().Select(x => (double)x));
        Assert.Equal(
            printed,
            Succeed([.. Sphere, "--workers", "3", "--out", At("a"), .. FakeObjective.Command("jitter")]).Out
        );
        Assert.Contains("All 300", Succeed("replay", At("a")).Out);
    }

    [Theory]
    [InlineData("1,5", "'1,5', which has a comma")]
    [InlineData("Traceback", "'Traceback', which is not one number")]
    [InlineData("exit", "exited with code 3")]
    [InlineData("hang", "flush stdout")]
    public void A_failing_objective_leaves_no_process_and_a_journal_that_resumes(string mode, string message)
    {
        AssertFails(
            1,
            message,
            Dynopt([
                .. Sphere,
                "--timeout",
                mode == "hang" ? "4" : "60",
                "--grace",
                mode == "hang" ? "0" : "60",
                "--out",
                At("a"),
                .. FakeObjective.Command(mode, 23, At("first")),
            ])
        );
        Assert.Throws<ArgumentException>(() =>
            Process.GetProcessById(int.Parse(Read("first.pid"), CultureInfo.InvariantCulture))
        );
        Assert.Equal(Expected, Succeed([.. Sphere, "--out", At("a"), .. FakeObjective.Command(log: At("second"))]).Out);
        Assert.Equal(300 - 23, File.ReadAllLines(At("second")).Length);
    }

    [Fact]
    public void After_a_kill_no_journalled_answer_is_asked_for_again()
    {
        // Each worker answers four points. Deleting one answer makes the gap that a slow worker would leave.
        using (var killed = Start([.. Sphere, "--workers", "2", "--out", At("a"), .. FakeObjective.Command("hang", 4)]))
        {
            AwaitLines(At("a/journal.log"), 8);
            killed.Kill(entireProcessTree: true);
            killed.WaitForExit();
        }

        Write(
            "a/journal.log",
            string.Concat(
                File.ReadAllLines(At("a/journal.log"))
                    .Where(line => line.Split(' ')[1] != "7")
                    .Select(line => line + "\n")
            ) + "12ab"
        );
        Assert.Equal(Expected, Succeed([.. Sphere, "--out", At("a"), .. FakeObjective.Command(log: At("asked"))]).Out);
        Assert.Equal(300 - 7, File.ReadAllLines(At("asked")).Length);
    }

    [Fact]
    public void A_second_line_is_not_taken_for_the_next_answer() =>
        AssertFails(1, "'2' after its answer", Dynopt([.. Sphere, .. FakeObjective.Command("1\n2")]));

    [Theory]
    [InlineData("stray", 0)]
    [InlineData("stray", 3)]
    [InlineData("pair", 9)]
    [InlineData("total", 0)]
    public void A_surplus_number_fails_the_run_and_no_doubtful_answer_is_resumed(string mode, int after)
    {
        Succeed([.. Sphere[..^1], "5", "--out", At("a"), .. FakeObjective.Command()]);
        var failed = Dynopt([.. Sphere[..^1], "20", "--out", At("a"), .. FakeObjective.Command(mode, after)]);
        AssertFails(1, "a line too many", failed);
        Assert.Equal("", failed.Out);
        Assert.Equal(5, File.ReadAllLines(At("a/journal.log")).Length);
        Assert.Equal(Expected, Succeed([.. Sphere, "--out", At("a"), .. FakeObjective.Command()]).Out);
    }

    [LinuxFact]
    public void A_stray_number_does_not_survive_a_kill()
    {
        using (var killed = Start([.. Sphere, "--out", At("a"), .. FakeObjective.Command("stray-hang", 8)]))
        {
            // The stray line is the ninth answer, and the objective never reads the tenth point.
            AwaitLines(At("a/journal.log"), 9);
            Assert.True(SpinWait.SpinUntil(() => new Journal(At("a")).DoubtfulFrom == 9, TimeSpan.FromMinutes(2)));
            killed.Kill(entireProcessTree: true);
            killed.WaitForExit();
        }

        Assert.Contains("All 8", Succeed("replay", At("a")).Out);
        Assert.Equal(Expected, Succeed([.. Sphere, "--out", At("a"), .. FakeObjective.Command()]).Out);
        Assert.Contains(" 9 -99 ", Read("a/doubtful-1.log"));
    }

    [Fact]
    public void Text_after_the_last_answer_fails_the_run_but_costs_no_answer()
    {
        AssertFails(1, "'bye'", Dynopt([.. Sphere, "--out", At("a"), .. FakeObjective.Command("farewell")]));
        Assert.Equal(300, File.ReadAllLines(At("a/journal.log")).Length);
    }

    [Fact]
    public void With_numbered_answers_the_objective_may_log_to_stdout()
    {
        var outcome = Succeed([.. Sphere, "--numbered", "--workers", "2", .. FakeObjective.Command("numbered")]);
        Assert.Equal(Expected, outcome.Out);
        Assert.Equal(300, outcome.Error.Split("logged").Length - 1);
        AssertFails(
            1,
            "names another evaluation",
            Dynopt([.. Sphere, "--numbered", .. FakeObjective.Command("answer 1 0")])
        );
    }

    [Fact]
    public void A_crash_names_its_point_and_can_be_survived()
    {
        string[] arguments = [.. Sphere[..^1], "30", "--start", "-4.5,-5", "--out", At("a")];
        AssertFails(1, "evaluation 1, the point -4.5 -5", Dynopt([.. arguments, .. FakeObjective.Command("crash")]));
        var result = JsonNode.Parse(
            Succeed([.. arguments, "--on-crash", "continue", .. FakeObjective.Command("crash")]).Out
        );
        Succeed("replay", At("a"), "--trace", At("t.csv"));
        int fatal = Rows("t.csv")
            .Count(row => Math.Pow(Number(row["x1"]) - 1, 2) + Math.Pow(Number(row["x2"]) - 1, 2) > 40);
        Assert.Equal((30, fatal), ((int)result["evaluations"], (int)result["failures"]));
        AssertFails(
            1,
            "10 crashes in a row",
            Dynopt([.. Sphere, "--on-crash", "continue", .. FakeObjective.Command("exit")])
        );
    }

    [Fact]
    public void Failures_are_counted_and_all_failing_is_an_error()
    {
        var outcome = Dynopt([.. Sphere, .. FakeObjective.Command("nan")]);
        AssertFails(1, "Every evaluation failed", outcome);
        Assert.Equal(300, (int)JsonNode.Parse(outcome.Out)["failures"]);
    }

    [Theory]
    [InlineData("--bounds 0:1 -- x", "exactly one of")]
    [InlineData("--maximize -- x", "--bounds is required")]
    [InlineData("--maximize --bounds 1:0 -- x", "lower first")]
    [InlineData("--maximize --bounds 0,5:1,5 -- x", "decimal points")]
    [InlineData("--maximize --bounds 0:1,0:1 --dimensions 3 -- x", "2 ranges")]
    [InlineData("--maximize --bounds 0:1 --timeout 0 -- x", "--timeout")]
    [InlineData("--maximize --bounds 0:1 --worker 2 -- x", "Did you mean '--workers'?")]
    [InlineData("--maximize --bounds 0:1", "after --")]
    [InlineData("--maximize --bounds 0:1:lin -- x", "[NAME=]LO:HI[:log][:int]")]
    [InlineData("--maximize --bounds a=0:1 --start 2 -- x", "a = 2, which is outside")]
    [InlineData("--maximize --bounds 0:1,0:1 --start 0.5 -- x", "2, not 1")]
    [InlineData("--maximize --bounds 0:1 --max-step 1,1 -- x", "1, not 2")]
    [InlineData("--maximize --bounds 0:1 --max-step 0 -- x", "above zero")]
    [InlineData("--maximize --bounds 0:1,1:8:int --max-step 5% -- x", "axis 2: A step must be at least 1")]
    [InlineData("--maximize --bounds 0:1 --max-step 0.1 --workers 2 -- x", "helm")]
    [InlineData("--maximize --bounds 0:1 --max-step 0.1 --batch 4 -- x", "helm")]
    [InlineData("--maximize --bounds 0:1 --online --batch 4 -- x", "vigil can")]
    [InlineData("--maximize --bounds 0:1 --online --algorithm hmso -- x", "selects helm")]
    [InlineData("--maximize --bounds 0:1 --online --explore 2 -- x", "explore")]
    [InlineData("--maximize --bounds 0:1 --explore 0.1 -- x", "--online")]
    [InlineData("--maximize --bounds 0:1 --on-crash retry -- x", "stop or continue")]
    [InlineData("--maximize --bounds 0:1 --lag 3 -- x", "--lag is for helm")]
    [InlineData("--maximize --bounds 0:1 --limits heat -- x", "NAME=[LO]:[HI]")]
    [InlineData("--maximize --bounds 0:1 --context a=b -- x", "one word")]
    [InlineData("--maximize --bounds 0:1 --at 0.5 -- x", "--at is for resuming")]
    [InlineData("--maximize --bounds 0:1 --prior none.csv -- x", "none.csv does not exist")]
    [InlineData("--maximize --bounds 0:1 --stdio -- x", "no command")]
    [InlineData("--maximize --bounds 0:1 -- no-such-program", "Cannot start 'no-such-program'")]
    public void Bad_usage_is_refused(string arguments, string message) =>
        AssertFails(2, message, Dynopt(["optimize", .. arguments.Split(' ')]));

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
