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
    public void Reformatting_does_no_harm() =>
        Assert.Equal(
            Optimizer.Restore(Saved).Save(),
            Optimizer
                .Restore(
                    "\uFEFF" + JsonNode.Parse(Saved).ToJsonString(new() { WriteIndented = true, NewLine = "\r\n" })
                )
                .Save()
        );

    [Fact]
    public void Damage_anywhere_is_refused() =>
        Seeded.ForAll(
            Gen.Choose(0, Saved.Length - 1),
            at =>
            {
                Assert.Throws<DynoptException>(() => Optimizer.Restore(Saved[..at]));
                Assert.Throws<DynoptException>(() =>
                    Optimizer.Restore(Saved[..at] + (Saved[at] == '7' ? '8' : '7') + Saved[(at + 1)..])
                );
            },
            300
        );

    [Theory]
    [InlineData("\"version\":1", "\"version\":2", "newer Dynopt")]
    [InlineData("dynopt-checkpoint", "other", "not in the format")]
    [InlineData("minimize", "maximize", "damaged")]
    public void The_refusal_names_the_cause(string from, string to, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<DynoptException>(() => Optimizer.Restore(Saved.Replace(from, to))).Message
        );
}
