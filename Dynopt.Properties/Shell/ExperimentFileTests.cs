using System.Text;
using Dynopt.Experiments;
using Dynopt.Shell.Input;

namespace Dynopt.Properties.Shell;

public class ExperimentFileTests : Workspace
{
    private const string Clean = """
        # Größe
        runs = 2
        algorithms = ["mpso"]

        [[algorithm]]
        id = "hmso"
        label = "small"
        child_size = [3, 5]

        [[problem]]
        id = "mpb"
        change_every = 50
        environments = 2

        """;

    public static TheoryData<string, byte[]> Saved =>
        new()
        {
            { "BOM", [.. Encoding.UTF8.Preamble, .. Encoding.UTF8.GetBytes(Clean)] },
            {
                "UTF-16",
                [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(Clean.ReplaceLineEndings("\r\n"))]
            },
            { "UTF-16 big-endian, unmarked", Encoding.BigEndianUnicode.GetBytes(Clean) },
            {
                "dotted keys",
                Encoding.UTF8.GetBytes(
                    """
                    runs = 2
                    algorithms = "mpso"
                    algorithm.id = "hmso"
                    problem = { id = "mpb", change_every = 50, environments = 0x2 }
                    "algorithm" . label = "small"
                    algorithm.child_size = [3, 5]
                    """
                )
            },
            { "legacy code page", Encoding.Latin1.GetBytes(Clean) },
            {
                "letter case",
                Encoding.UTF8.GetBytes(
                    Clean.ToUpperInvariant().Replace("SMALL", "small").Replace("CHANGE_EVERY", "Change-Every")
                )
            },
            {
                "numbers",
                Encoding.UTF8.GetBytes(Clean.Replace("= 50", "= 5e1").Replace("= 2", "= 2.0").Replace("[3,", "[\"3\","))
            },
        };

    [Theory]
    [MemberData(nameof(Saved))]
    public void A_file_reads_the_same_however_it_was_saved(string kind, byte[] bytes)
    {
        File.WriteAllBytes(At(kind), bytes);
        var experiment = ExperimentFile.Read(At(kind)).Expand(Registry.BuiltIn);
        Assert.Equal(
            ["mpso", "small (child_size=3)", "small (child_size=5)"],
            experiment.Algorithms.Select(a => a.Label)
        );
        Assert.Equal((6, 100), (experiment.RunCount, experiment.Problems[0].Item.Schedule.Budget));
    }

    [Theory]
    [InlineData("runs = 2", "run = 2", "e.toml:2: Unknown key 'run'. Did you mean 'runs'?")]
    [InlineData("runs = 2", "peaks = 2", "e.toml:2: Unknown key 'peaks'. It belongs under a [[problem]]")]
    [InlineData("runs = 2", "runs = 2\nRuns = 3", "e.toml:3: 'Runs' is given twice")]
    [InlineData("runs = 2", "runs = [2, 3]", "e.toml:2: 'runs' must be a single value")]
    [InlineData("runs = 2", "seed = 0xFFFFFFFFFFFFFFFF", "e.toml:2: 'seed' is 0xFFFFFFFFFFFFFFFF, and the largest")]
    [InlineData("runs = 2", "seed = 0o1000000000000000000000", "the largest whole number")]
    [InlineData("runs = 2", "seed = 0x10000000000000001", "the largest whole number")]
    [InlineData("runs = 2", "seed = 9223372036854775808", "the largest whole number")]
    [InlineData("runs = 2", "runs = 2\nruns.x = 3", "e.toml:3: 'runs' is given twice")]
    [InlineData("runs = 2", "version = 2", "needs a newer Dynopt")]
    [InlineData("runs = 2", "compare = \"cec2024\"", "Did you mean 'cec2025'?")]
    [InlineData("child_size", "childsize", "e.toml:8: hmso has no parameter 'childsize'. Did you mean 'child_size'?")]
    [InlineData("[3, 5]", "[3, 0]", "e.toml:8: child_size must be")]
    [InlineData("[3, 5]", "[]", "e.toml:8: 'child_size' is an empty list")]
    [InlineData("\"mpb\"", "\"mbp\"", "e.toml:11: Unknown problem 'mbp'")]
    [InlineData("\"mpb\"", "mpb", "e.toml:11:")]
    [InlineData("\"mpb\"", "“mpb”", "straight quotes")]
    [InlineData("= 50", "= 0,5", "needs a point")]
    [InlineData("environments = 2", "seed = 2", "e.toml:13: 'seed' belongs at the top")]
    [InlineData("id = \"hmso\"", "", "'id' is missing")]
    [InlineData("\"small\"", "\"a\\nb\"", "one line")]
    public void An_error_names_the_file_the_line_and_the_key(string from, string to, string message) =>
        AssertFails(2, message, Dynopt("run", Write("e.toml", Clean.Replace(from, to)), "--out", At("a")));

    [Fact]
    public void A_seed_keeps_all_its_digits() =>
        Assert.Equal(9007199254740993, ExperimentFile.Read(Write("e.toml", "seed = 9_007_199_254_740_993.0")).Seed);

    [Fact]
    public void A_label_in_an_unknown_encoding_is_not_guessed()
    {
        File.WriteAllBytes(At("e.toml"), Encoding.Latin1.GetBytes(Clean.Replace("small", "größer")));
        AssertFails(2, "UTF-8", Dynopt("run", At("e.toml"), "--out", At("a")));
    }

    [Fact]
    public void Input_past_the_limits_is_refused()
    {
        string axis = $"[{string.Join(',', Enumerable.Range(1, 1000))}]";
        AssertFails(
            2,
            "the limits are",
            Dynopt("run", Write("grid.toml", $"{Clean}peaks = {axis}\nshift = {axis}\ndimensions = {axis}"))
        );
        string ids = string.Join(',', Enumerable.Repeat("'pso'", 9000));
        AssertFails(
            2,
            "9000000 cells",
            Dynopt("run", Write("ids.toml", $"algorithm = {{ id = [{ids}], inertia = {axis} }}"))
        );
        AssertFails(2, "1 MiB", Dynopt("run", Write("large.toml", new string('#', 2 << 20))));
        AssertFails(2, "deep.toml", Dynopt("run", Write("deep.toml", "runs = " + new string('[', 100_000))));
    }

    [Fact]
    public void Flags_override_the_file()
    {
        Succeed(
            "run",
            Write("e.toml", Clean),
            "--algorithm",
            "small",
            "--set",
            "child_size=4",
            "--change-every",
            "30,40",
            "--runs",
            "1",
            "--out",
            At("a")
        );
        Assert.Equal(
            [("small", "60"), ("small", "80")],
            Rows("a/runs.csv").Select(row => (row["algorithm"], row["evaluations"]))
        );
    }

    [Fact]
    public void Every_committed_experiment_file_reads() =>
        Assert.All(
            Directory
                .GetFiles(Path.Combine(Repository.Root, "reports"), "*.toml")
                .Append(Path.Combine(Repository.Root, "docs", "examples", "experiment.toml")),
            file => Assert.NotEmpty(ExperimentFile.Read(file).Expand(Registry.BuiltIn).Cells)
        );
}
