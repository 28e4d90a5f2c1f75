using System.Reflection;

namespace Dynopt.Properties.Algorithms;

public class DesignTests
{
    private const BindingFlags Declared = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    public static TheoryData<string> DigestIds => [.. GoldenDigests.Ids];

    [Theory]
    [MemberData(nameof(DigestIds))]
    public void Digests_are_the_golden_ones(string id) =>
        Assert.Equal(File.ReadAllText(GoldenDigests.PathOf(id)), GoldenDigests.Of(id));

    [Fact]
    public void Released_revisions_keep_their_digests() =>
        Assert.All(
            Directory
                .GetFiles(Repository.Fixture(""), "digests*.txt")
                .SelectMany(File.ReadLines)
                .Except(GoldenDigests.Ids.SelectMany(id => File.ReadLines(GoldenDigests.PathOf(id)))),
            line => Assert.Equal(line, GoldenDigests.Again(line))
        );

    [Fact]
    public void Every_algorithm_has_a_stored_checkpoint_of_its_revision() =>
        Assert.DoesNotContain(Catalog.Algorithms.Select(Generated.CheckpointOf), path => !File.Exists(path));

    [Fact]
    public void The_manual_has_the_declared_parameters() =>
        Assert.All(Generated.Manuals.Select(File.ReadAllText), manual =>
            Assert.Equal(Generated.WithParameterTables(manual), manual)
        );

    [Fact]
    public void Every_state_is_immutable_all_the_way_down() =>
        Assert.All(Catalog.Algorithms, algorithm => AssertImmutable(algorithm.Stepper.StateType));

    [Fact]
    public void Core_has_no_mutable_statics() =>
        Assert.Empty(
            from type in typeof(Catalog).Assembly.GetTypes()
            where !type.FullName.Contains('<', StringComparison.Ordinal)
            from field in type.GetFields(Declared | BindingFlags.Static)
            where !field.IsLiteral && (!field.IsInitOnly || field.FieldType.IsArray)
            select $"{type.Name}.{field.Name}"
        );

    private static void AssertImmutable(Type type)
    {
        if (type.IsEnum)
        {
            return;
        }

        if (type.Assembly != typeof(Catalog).Assembly)
        {
            Assert.True(
                type.IsPrimitive || type.Name is "String" or "ImmutableArray`1" or "Nullable`1",
                $"{type} is mutable"
            );
            Assert.All(type.GenericTypeArguments, AssertImmutable);
            return;
        }

        foreach (var field in type.GetFields(Declared | BindingFlags.Instance))
        {
            Assert.True(field.IsInitOnly, $"{type.Name}.{field.Name} is mutable");
            AssertImmutable(field.FieldType);
        }
    }
}
