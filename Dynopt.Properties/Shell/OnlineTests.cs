using System.Diagnostics;
using System.Globalization;
using System.Text.Json.Nodes;
using Dynopt.Shell;

namespace Dynopt.Properties.Shell;

/// <summary><c>dynopt optimize</c> on a running plant, and for a caller that owns the loop.</summary>
public class OnlineTests : Workspace
{
    private static readonly string[] Plant =
    [
        .. "optimize --maximize --bounds tilt=-5:5,n=-3:6:int,2:2 --start -2.3,4,2 --max-step 3%,1,1".Split(' '),
    ];

    [Theory]
    [InlineData("--online")]
    [InlineData("--park")]
    public void A_run_ends_at_its_best_within_the_budget_and_the_steps_also_across_resumes(string flag)
    {
        foreach (int budget in new[] { 1, 37, 150 })
        {
            var outcome = Succeed([
                .. Plant,
                flag,
                "--evaluations",
                $"{budget}",
                "--out",
                At("a"),
                .. FakeObjective.Command(log: At("log")),
            ]);
            Assert.Equal(budget, Visited().Length);
            AssertParked(outcome.Out);
            Assert.Contains("at tilt=", outcome.Error);
        }

        Assert.Equal([-2.3, 4, 2], Visited()[0]);
        AssertStepsAreLimited();
        Assert.Contains("All 150", Succeed("replay", At("a")).Out);
    }

    [Fact]
    public void Steps_stay_limited_when_doubtful_answers_are_asked_for_again()
    {
        string[] arguments = [.. Plant, "--evaluations", "60", "--out", At("a")];
        AssertFails(1, "asked for again", Dynopt([.. arguments, .. FakeObjective.Command("pair", 40, At("log"))]));
        Succeed([.. arguments, .. FakeObjective.Command(log: At("log"))]);
        AssertStepsAreLimited();
    }

    [LinuxFact]
    public void An_interruption_of_the_whole_process_group_parks_the_plant()
    {
        // Job control gives dynopt a group of its own, which is signalled as a terminal would. Tests that were
        // started in the background inherit an ignored SIGINT.
        const string script = """
            set -m; env --default-signal=INT "$@" > "$0/result" 2> /dev/null &
            until [ "$(cat "$0/log" 2> /dev/null | wc -l)" -gt 50 ]; do sleep 0.1; done
            kill -s INT -- -$!; wait $!
            """;
        using var shell = Process.Start(
            "bash",
            [
                "-c",
                script,
                At(""),
                "dotnet",
                typeof(Cli).Assembly.Location,
                .. Plant,
                "--park",
                "--evaluations=20000",
                .. FakeObjective.Command("jitter", 0, At("log")),
            ]
        );
        shell.WaitForExit();
        Assert.Equal(130, shell.ExitCode);
        AssertParked(Read("result"));
        AssertStepsAreLimited();
    }

    [Fact]
    public void A_caller_can_ask_for_the_best_announce_a_change_and_park()
    {
        string[] arguments =
        [
            "optimize",
            "--maximize",
            "--bounds",
            "0:1",
            "--algorithm",
            "mqso",
            "--stdio",
            "--out",
            At("a"),
        ];
        string[] lines = Converse("9\nbest\nchanged\nbest\n2\r\n1\npark\n0\n2\n", arguments)
            .Out.Split('\n', StringSplitOptions.TrimEntries);
        Assert.Equal(9, (double)JsonNode.Parse(lines[2])["value"]);
        Assert.Null(JsonNode.Parse(lines[3])["point"]);
        Assert.Equal(lines[1], lines[6]);
        Assert.True((bool)JsonNode.Parse(lines[7])["parked"]);

        // The change is in the journal, or 9 would be the best again.
        Assert.Contains("\"value\":2,", Converse("", arguments).Out);
        Succeed("replay", At("a"), "--trace", At("t.csv"));
        Assert.Equal(["1", "2", "2", "2", "2"], Rows("t.csv").Select(row => row["environment"]));
        AssertFails(1, "'bets', which is not one number", Converse("bets\n", arguments));
    }

    [Fact]
    public void A_journal_of_version_2_replays_reports_and_resumes()
    {
        string folder = CopyOfFixture("optimization-v2");
        Assert.Contains("All 40", Succeed("replay", folder).Out);
        Assert.Contains("announced 1 change", Succeed("report", folder).Out);
        Assert.Contains("Position: tilt", Read("optimization-v2/report.md"));
        string[] arguments = [.. Plant, "--algorithm", "mqso", "--stdio", "--out", folder];
        Assert.Contains("\"evaluations\":41", Converse("1\n", arguments).Out);
        Assert.Contains("\"version\": 2", Read("optimization-v2/manifest.json"));

        // Only a line that version 2 lacks raises the version.
        Assert.Contains("is now 0.4", Converse("", [.. arguments.Select(word => word.Replace("3%", "4%"))]).Error);
        Assert.Contains("\"version\": 3", Read("optimization-v2/manifest.json"));
        Assert.Contains("All 41", Succeed("replay", folder).Out);
    }

    [Fact]
    public void A_journal_of_version_1_keeps_its_format_and_revision()
    {
        string[] arguments =
        [
            "optimize",
            "--maximize",
            "--bounds",
            "0:10,1:10:log",
            "--stdio",
            "--out",
            CopyOfFixture("optimization-v1"),
        ];
        var before = JsonNode.Parse(Read("optimization-v1/manifest.json"));
        Assert.Contains("\"evaluations\":61", Converse("1\n", arguments).Out);
        var after = JsonNode.Parse(Read("optimization-v1/manifest.json"));
        after["optimization"]["command"] = before["optimization"]["command"].DeepClone();
        after["product_version"] = before["product_version"].DeepClone();
        Assert.True(JsonNode.DeepEquals(before, after));
        AssertFails(2, "batch=1", Converse("", [.. arguments, "--set", "batch=4"]));
    }

    private double[][] Visited() =>
        [
            .. File.ReadLines(At("log"))
                .Select(line => Array.ConvertAll(line.Split(' '), x => double.Parse(x, CultureInfo.InvariantCulture))),
        ];

    private void AssertParked(string result) =>
        Assert.Equal(Visited()[^1], JsonNode.Parse(result)["point"].AsArray().Select(x => (double)x));

    private void AssertStepsAreLimited() =>
        Assert.All(Visited().Zip(Visited().Skip(1)), pair =>
            Assert.True(
                Math.Abs(pair.First[0] - pair.Second[0]) <= 0.3 && Math.Abs(pair.First[1] - pair.Second[1]) is 0 or 1
            )
        );
}
