namespace Dynopt.Properties.Shell;

public class MistakesTests : Workspace
{
    // Each line as it should be, and with a mistake.
    private static readonly (string Right, string Wrong)[] Lines =
    [
        ("title = \"a\"", "title = \"a"),
        ("version = 1", "versoin = 1"),
        ("runs = 2", "runs = 0"),
        ("seed = 1", "seed = 2024-01-01"),
        ("measure = 'online'", "measure = online"),
        ("compare = 'cec2025'", "compare = 'cec2024'"),
        ("algorithms = ['hmso', 'pso']", "algorithms = ['hmso', 'psoo']"),
        ("[[algorithm]]", null),
        ("id = 'hmso'", null),
        ("label = 'small'", "label = ''"),
        ("child_size = [3, 5]", "child_size = [3, 0]"),
        ("parent_size = 4", "parentsize = 4"),
        ("[[problem]]", null),
        ("id = \"mpb\"", null),
        ("peaks = 3", "peaks = []"),
        ("shift = 0.5", "shift = 0,5"),
        ("lambda = 0", "ID = 'gmpb'"),
        ("[[problem]]", null),
        ("id = 'gmpb'", "id = “gmpb”"),
    ];

    [Fact]
    public void Every_mistake_of_a_file_is_named_once_with_its_line() =>
        Seeded.ForAll(
            Seeded
                .Many(Seeded.Whole(0, Lines.Length - 1), 2, Lines.Length)
                .Select(chosen => chosen.Where(n => Lines[n].Wrong is not null).ToHashSet())
                .Where(wrong => wrong.Count > 1),
            wrong =>
            {
                string file = Write(
                    "e.toml",
                    string.Join('\n', Lines.Select((line, n) => wrong.Contains(n) ? line.Wrong : line.Right))
                );
                var outcome = Dynopt("run", file, "--out", At("a"));
                AssertFails(2, $"{wrong.Count} mistakes:", outcome);
                Assert.Equal(
                    wrong.Order().Select(n => $"{file}:{n + 1}"),
                    outcome.Error.TrimEnd().Split('\n').Skip(1).Select(line => line.Trim().Split(": ")[0])
                );
            },
            times: 40
        );

    [Theory]
    [InlineData("run --algorithm hsmo,pso --peaks 0 --runs x", "'hsmo'", "--peaks: ", "--runs must")]
    [InlineData("run --jobs 0 --set lambda --set shift=-1", "--jobs must", "NAME=VALUE", "--set: shift")]
    [InlineData("run absent.toml --seed x --measure y", "absent.toml", "--seed must", "--measure: ")]
    [InlineData(
        "run --algorithm hsmo --set child_size=3 --set size_of=1 --set min_height=80",
        "'hsmo'",
        "'size_of'",
        "max_height"
    )]
    [InlineData("run --algorithm pso,pso --shard 3/2 --time 5", "twice", "--shard", "--time has")]
    [InlineData(
        "run --algoritm hmso --set child_size=3 --quux 1 --runs=0",
        "'--algorithm'?",
        "'--quux'",
        "--runs must"
    )]
    [InlineData("reproduce li2008 --table 9 --runs 0 --seed x", "no table '9'", "--runs must", "--seed must")]
    public void Every_mistake_of_a_command_line_is_named(string arguments, params string[] mistakes)
    {
        var outcome = Dynopt([.. arguments.Split(' '), "--out", At("a")]);
        Assert.All(mistakes.Append("3 mistakes:"), mistake => AssertFails(2, mistake, outcome));
        Assert.False(Directory.Exists(At("a")));
    }

    [Fact]
    public void A_flood_of_mistakes_is_cut_short()
    {
        string ids = string.Join(',', Enumerable.Range(0, 5000).Select(n => $"'x{n}'"));
        var outcome = Dynopt("run", Write("e.toml", $"algorithms = [{ids}]"));
        AssertFails(2, "The first 20 are:", outcome);
        Assert.Equal(21, outcome.Error.TrimEnd().Split('\n').Length);
    }
}
