using System.Diagnostics;
using System.Globalization;
using System.Text.Json.Nodes;
using Dynopt.Shell;
using Dynopt.Shell.Optimize;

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
        Assert.Equal(expected, AnswerText.Parse(line));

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
                "--out",
                At("a"),
                .. FakeObjective.Command(mode, 23, At("first")),
            ])
        );
        Assert.Throws<ArgumentException>(() =>
            Process.GetProcessById(int.Parse(Read("first.pid"), CultureInfo.InvariantCulture))
        );
        Assert.Equal(
            Succeed([.. Sphere, .. FakeObjective.Command()]).Out,
            Succeed([.. Sphere, "--out", At("a"), .. FakeObjective.Command(log: At("second"))]).Out
        );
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
        Assert.Equal(
            Succeed([.. Sphere, .. FakeObjective.Command()]).Out,
            Succeed([.. Sphere, "--out", At("a"), .. FakeObjective.Command(log: At("asked"))]).Out
        );
        Assert.Equal(300 - 7, File.ReadAllLines(At("asked")).Length);
    }

    [Fact]
    public void A_second_line_is_not_taken_for_the_next_answer() =>
        AssertFails(1, "'2' after its answer", Dynopt([.. Sphere, .. FakeObjective.Command("1\n2")]));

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
    [InlineData("--maximize --bounds 0:1 -- no-such-program", "Cannot start 'no-such-program'")]
    public void Bad_usage_is_refused(string arguments, string message) =>
        AssertFails(2, message, Dynopt(["optimize", .. arguments.Split(' ')]));
}
