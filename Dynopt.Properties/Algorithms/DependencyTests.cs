using System.Text.RegularExpressions;

namespace Dynopt.Properties.Algorithms;

/// <summary>Holds Core's folders to the table of dependencies in docs/architecture.md.</summary>
public partial class DependencyTests
{
    private static readonly string Core = Path.Combine(Repository.Root, "Dynopt.Core");

    private static readonly (string Folder, string[] Uses)[] Stated =
    [
        .. TableRow()
            .Matches(File.ReadAllText(Path.Combine(Repository.Root, "docs", "architecture.md")))
            .Select(row =>
                (row.Groups[1].Value, row.Groups[2].Value.Split(", ", StringSplitOptions.RemoveEmptyEntries))
            ),
    ];

    [Fact]
    public void The_table_has_every_folder() =>
        Assert.Equal(
            Directory.GetDirectories(Core).Select(Path.GetFileName).Except(["bin", "obj"]).Order(),
            Stated.Select(row => row.Folder).Order()
        );

    [Fact]
    public void A_folder_may_use_only_those_above_it() =>
        Assert.All(Stated, (row, n) => Assert.Empty(row.Uses.Except(Stated[..n].Select(above => above.Folder))));

    // By the names of types, since the public ones share one namespace whatever their folder.
    [Fact]
    public void No_file_names_a_type_of_a_folder_that_it_may_not_use()
    {
        var files = Stated
            .SelectMany(row =>
                Directory
                    .GetFiles(Path.Combine(Core, row.Folder), "*.cs", SearchOption.AllDirectories)
                    .Select(path =>
                        (row.Folder, row.Uses, Path: path, Code: NotCode().Replace(File.ReadAllText(path), ""))
                    )
            )
            .ToArray();
        var homes = files
            .SelectMany(file =>
                TopLevelType().Matches(file.Code).Select(type => (Name: type.Groups[1].Value, file.Folder))
            )
            .ToLookup(type => type.Name, type => type.Folder);
        var members = files
            .SelectMany(file =>
                Declared().Matches(file.Code).Select(member => (file.Folder, Name: member.Groups[1].Value))
            )
            .ToHashSet();
        Assert.Empty(
            files.SelectMany(file =>
                Unqualified()
                    .Matches(file.Code)
                    .Select(word => word.Value)
                    .Distinct()
                    .Where(name =>
                        homes.Contains(name)
                        && !members.Contains((file.Folder, name))
                        && !homes[name].Intersect([file.Folder, .. file.Uses]).Any()
                    )
                    .Select(name => $"{Path.GetRelativePath(Core, file.Path)} uses {name} of {homes[name].First()}")
            )
        );
    }

    [GeneratedRegex(@"^\| `(\w+)/` \|[^|]+\| ?([\w, ]*?) \|$", RegexOptions.Multiline)]
    private static partial Regex TableRow();

    [GeneratedRegex(@"//.*|""(?:\\.|[^""\\\n])*""")]
    private static partial Regex NotCode();

    [GeneratedRegex(
        @"^(?:public|internal) (?:\w+ )*(?:class|struct|record|interface|enum) (\w+)",
        RegexOptions.Multiline
    )]
    private static partial Regex TopLevelType();

    // A member or a nested type may share its name with a type elsewhere.
    [GeneratedRegex(
        @"(?:\b(?!new |is |as |or |not |return |throw |when |in |out |ref |using |static |readonly |public |private |internal )\w+|[>\]?)]|\n   ) ([A-Z]\w+)(?= \{| =|[(,);]|\n)"
    )]
    private static partial Regex Declared();

    [GeneratedRegex(@"(?<![.\w])[A-Z]\w+")]
    private static partial Regex Unqualified();
}
