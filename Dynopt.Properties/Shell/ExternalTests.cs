using System.Diagnostics;
using System.Text.Json.Nodes;
using Dynopt.Experiments;
using Dynopt.Parameters;

namespace Dynopt.Properties.Shell;

public class ExternalTests : Workspace
{
    // Seven points a batch, so that the budget ends inside one.
    private const string Good = """
        read task; seed=${task#*seed\":}; seed=${seed%%,*}
        while echo $(yes "$((seed % 97)) $salt" | head -7); read values; do seed=$((seed / 3)); done
        """;

    private static readonly string[] Small =
    [
        "--dimensions",
        "2",
        "--change-every",
        "10",
        "--environments",
        "2",
        "--runs",
        "2",
    ];

    private static string[] Program(string script) => ["--external", "mine", "--", "sh", "-c", script];

    private Outcome RunWith(string script, params string[] more) =>
        Dynopt(["run", "--algorithm", "pso,mine", .. Small, "--out", At("a"), .. more, .. Program(script)]);

    [Theory]
    [InlineData("mpb")]
    [InlineData("gmpb")]
    [InlineData("fibre")]
    public void The_points_of_a_built_in_algorithm_give_its_run(string problem)
    {
        var benchmark = Catalog.Benchmark(problem).With("change_every", 30).With("environments", 4);
        var steps = Run.Steps(Catalog.Algorithm("hmso"), benchmark, 5, 2).ToList();
        ExternalRun run = new(benchmark, 5, 2, null);
        foreach (var batch in steps.SelectMany(step => step.Evaluations).Chunk(7))
        {
            string answer = run.Answer(
                string.Join("\t ", batch.SelectMany(sample => sample.Point).Select(Text.Of)) + " "
            );
            Assert.Equal(
                batch.Select(sample => Text.Of(sample.Value)),
                answer.Split(' ').Where(word => word != "changed")
            );
        }

        Assert.Equal(
            (steps[^1].Objective.Digest, steps[^1].Objective.OfflineError),
            (run.Close().Digest, run.Close().OfflineError)
        );
        Assert.Equal(problem == "fibre", JsonNode.Parse(run.Opening)["start"] is not null);
    }

    [Theory]
    [InlineData("informed", "3, 3 changed, 3, 3 changed, 3, 3")]
    [InlineData("detected", "3, 3, 3, 3, 3, 3")]
    public void A_change_is_told_only_when_informed_and_the_last_line_holds_what_fitted(string changes, string expected)
    {
        var benchmark = Catalog.Benchmark("mpb").With("dimensions", 1).With("change_every", 6).With("environments", 3);
        ExternalRun run = new(benchmark.With("changes", changes), 0, 1, null);
        Assert.Matches(
            $$"""^{"dimensions":1,"lower":0,"upper":100,"evaluations":18,"seed":\d{1,10},"changes":"{{changes}}"}$""",
            run.Opening
        );
        string Shape(string batch) =>
            run.Answer(batch).Split(' ') is var words && words[^1] == "changed"
                ? $"{words.Length - 1} changed"
                : $"{words.Length}";
        Assert.Equal(expected, string.Join(", ", [.. Enumerable.Repeat("1 2 3", 5).Select(Shape), Shape("1 2 3 4 5")]));
        Assert.True(run.IsFinished);
    }

    [Fact]
    public void A_program_is_run_resumed_reported_and_replayed()
    {
        Assert.Equal(0, RunWith("salt=5;" + Good, "--shard", "1/2").Code);
        AssertFails(2, "c2-r2 cannot be made without: --external mine", Dynopt("run", At("a")));
        Assert.Contains("2/2 runs", Succeed(["run", At("a"), .. Program("salt=5;" + Good)]).Error);
        Assert.Equal(
            2,
            Rows("a/runs.csv")
                .Where(row => (row["algorithm"], row["evaluations"]) == ("mine", "20"))
                .DistinctBy(row => row["digest"])
                .Count()
        );
        Assert.DoesNotContain(Snapshot(At("a")).Values, text => text.Contains("salt"));

        Assert.Contains("Skipped 2 runs of the program mine: c2-r1 and c2-r2", Succeed("replay", At("a")).Out);
        Assert.Contains("4 of 4", Succeed(["replay", At("a"), .. Program("salt=5;" + Good)]).Out);
        Succeed(["replay", At("a"), "--run", "c2-r1", "--trace", At("t.csv"), .. Program("salt=5;" + Good)]);
        Assert.Equal(Enumerable.Repeat("5", 20), Rows("t.csv").Select(row => row["x2"]));
        foreach (var (salt, verdict) in new[] { ("6", "have changed"), ("$$", "mine is not deterministic") })
        {
            var outcome = Dynopt(["replay", At("a"), .. Program($"salt={salt};" + Good)]);
            Assert.Equal((1, true), (outcome.Code, outcome.Out.Contains(verdict)));
        }
    }

    [Theory]
    [InlineData("echo 1 2 3", "printed '1 2 3'. A batch is one or more points of 2 numbers each, and this line has 3")]
    [InlineData("echo", "this line has 0")]
    [InlineData("echo 1 nan", "printed '1 nan'. 'nan' is no coordinate")]
    [InlineData("echo 1 1e999", "is no coordinate")]
    [InlineData("echo 1,5 2", "printed '1,5 2'. '1,5' is not a number")]
    [InlineData("exit 3", "exited with code 3 before the budget was spent. Its last line was '4 4'")]
    [InlineData("printf 7; sleep 60", "did not answer within 2 s. It printed '7' without a line end")]
    public void A_fault_names_the_run_keeps_the_others_and_leaves_no_process(string fault, string message)
    {
        string[] timeout = fault.Contains("sleep") ? ["--timeout", "2"] : [];
        var outcome = RunWith(
            $"sleep 60 >/dev/null & echo $! >'{At("pid")}'; read a; echo 4 4; read a; {fault}; read a",
            ["--jobs", "1", .. timeout]
        );
        AssertFails(1, "Run c2-r1 (mine on mpb) failed after 1 evaluation", outcome);
        Assert.Contains(message, outcome.Error);
        Assert.Equal(2, File.ReadAllLines(At("a/records/1-of-1.log")).Length);
        Assert.True(
            SpinWait.SpinUntil(() => HasEnded((int)Parameters.Text.ToNumber(Read("pid"))), TimeSpan.FromSeconds(20))
        );
    }

    [UnixFact]
    public void A_batch_too_many_is_named_and_the_usual_last_one_is_not()
    {
        const string warning = "Run c2-r1 (mine on mpb) printed a batch too many";
        Assert.Contains(
            warning,
            RunWith("read task; echo 1 2; while echo 3 4; read v; do :; done", "--jobs", "1").Error
        );
        Directory.Delete(At("a"), recursive: true);
        Assert.DoesNotContain("Warning", RunWith("read task; while echo 3 4; read v; do :; done; echo done").Error);
    }

    [Theory]
    [InlineData("--external mine", "Give the program after --")]
    [InlineData("-- python3 mine.py", "needs --external NAME")]
    [InlineData("--external hmso -- sh", "exists already")]
    [InlineData("--external mine --algorithm hmso -- sh", "but the algorithms are hmso")]
    [InlineData("--external mine -- no-such-program", "not on the PATH")]
    [InlineData("--external mine --timeout 0 -- sh", "--timeout must be a positive number")]
    [InlineData("--timeout 5", "only with --external")]
    [InlineData("e.toml --peeks 3", "Did you mean '--peaks'?")]
    public void Bad_usage_is_refused_before_anything_is_written(string arguments, string message)
    {
        AssertFails(2, message, Dynopt(["run", "--out", At("a"), .. arguments.Split(' ')]));
        Assert.False(Directory.Exists(At("a")));
    }

    private static bool HasEnded(int id)
    {
        // An orphan that nobody reaps stays as a zombie.
        using var ps = Process.Start(new ProcessStartInfo("ps", $"-o stat= -p {id}") { RedirectStandardOutput = true });
        return ps.StandardOutput.ReadToEnd().Trim() is "" or ['Z', ..];
    }
}
