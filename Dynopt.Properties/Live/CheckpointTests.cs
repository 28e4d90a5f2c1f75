using System.Text.Json.Nodes;

namespace Dynopt.Properties.Live;

public class CheckpointTests
{
    private static readonly string Saved = File.ReadAllText(Repository.Fixture("checkpoints-v1/hmso.json"));

    public static TheoryData<string> Stored =>
        [
            .. Directory
                .GetDirectories(Repository.Fixture(""), "checkpoints-v*")
                .SelectMany(folder => Directory.GetFiles(folder, "*.json"))
                .Select(path => Path.GetRelativePath(Repository.Fixture(""), path)),
        ];

    [Theory]
    [MemberData(nameof(Stored))]
    public void A_stored_checkpoint_continues_bit_for_bit(string name) =>
        Assert.Equal(
            File.ReadAllText(Repository.Fixture(Path.ChangeExtension(name, "next"))),
            Generated.Continue(Optimizer.Restore(File.ReadAllText(Repository.Fixture(name))), 700).Digest
        );

    [Fact]
    public void A_checkpoint_of_version_3_keeps_its_limits_conditions_and_the_doubt_about_the_position()
    {
        var optimizer = Optimizer.Restore(File.ReadAllText(Repository.Fixture("checkpoint-v3-readings.json")));
        Assert.Equal([Limit.AtMost("heat", 100), Limit.Between("flow", 1, 2)], optimizer.Limits.ToArray());
        Assert.Equal(["load"], optimizer.Conditions.ToArray());
        Assert.Equal((41, 1, 1), (optimizer.Evaluations, optimizer.Failures, optimizer.Breaches));
        Assert.Equal((true, 1), (optimizer.Bounds[1].Wraps, optimizer.Position.Unanswered.Length));
        Assert.Contains("lacks 'heat'", Assert.Throws<DynoptException>(() => optimizer.Tell(1)).Message);
    }

    [Fact]
    public void Reformatting_does_no_harm() =>
        Assert.Equal(
            Optimizer.Restore(Saved).Save(),
            Optimizer
                .Restore(
                    "\uFEFF" + JsonNode.Parse(Saved).ToJsonString(new() { WriteIndented = true, NewLine = "\r\n" })
                )
                .Save()
        );

    [Theory]
    [MemberData(nameof(Stored))]
    public void Sorting_the_keys_and_respelling_the_numbers_does_no_harm(string name)
    {
        string stored = File.ReadAllText(Repository.Fixture(name));
        string newest = Optimizer.Restore(stored).Save();
        Assert.Equal(newest, Optimizer.Restore(AsPythonWrites(JsonNode.Parse(stored))).Save());
        Assert.Equal(newest, Optimizer.Restore(AsPythonWrites(JsonNode.Parse(newest))).Save());
    }

    [Fact]
    public void Negative_zero_and_large_round_numbers_survive_another_program()
    {
        Bound[] bounds = [Bound.Linear(-0.0, 1e15), Bound.Log(1e-6, 1).Named("é<")];
        string saved = Optimizer.Create(Direction.Maximize, bounds).Save();
        Assert.Equal(saved, Optimizer.Restore(AsPythonWrites(JsonNode.Parse(saved))).Save());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void Damage_anywhere_is_refused(int version)
    {
        string saved = version == 1 ? Saved : Optimizer.Restore(Saved).Save();
        Seeded.ForAll(
            Seeded.Whole(0, saved.Length - 1),
            at =>
            {
                Assert.Throws<DynoptException>(() => Optimizer.Restore(saved[..at]));
                string altered = saved[..at] + (saved[at] == '7' ? '8' : '7') + saved[(at + 1)..];

                // Another seventeenth digit can spell the same number.
                if (Record.Exception(() => Optimizer.Restore(altered)) is not DynoptException)
                {
                    Assert.Equal(Optimizer.Restore(saved).Save(), Optimizer.Restore(altered).Save());
                }
            },
            100
        );
    }

    [Theory]
    [InlineData("\"version\":1", "\"version\":4", "newer Dynopt")]
    [InlineData("dynopt-checkpoint", "other", "not in the format")]
    [InlineData("minimize", "maximize", "damaged")]
    public void The_refusal_names_the_cause(string from, string to, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<DynoptException>(() => Optimizer.Restore(Saved.Replace(from, to))).Message
        );

    /// <summary>What <c>python3 -m json.tool --sort-keys</c> does to names and numbers.</summary>
    private static string AsPythonWrites(JsonNode node) =>
        node switch
        {
            null => "null",
            JsonObject members =>
                $"{{{string.Join(", ", members.OrderBy(m => m.Key, StringComparer.Ordinal).Select(Member))}}}",
            JsonArray items => $"[{string.Join(",\n", items.Select(AsPythonWrites))}]",
            _ => node.ToJsonString() switch
            {
                "-0" => "0",
                "1E+15" => "1000000000000000.0",
                ['"', ..] text => text,
                string number => number.Replace('E', 'e'),
            },
        };

    private static string Member(KeyValuePair<string, JsonNode> member) =>
        $"\"{member.Key}\": {AsPythonWrites(member.Value)}";
}
