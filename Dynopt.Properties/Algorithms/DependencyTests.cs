using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using ArchUnitNET.Loader;

namespace Dynopt.Properties.Algorithms;

/// <summary>Holds Core's folders to the table of dependencies in docs/architecture.md.</summary>
public class DependencyTests
{
    private static readonly (string Folder, string[] Uses)[] Stated = ReadTable();

    [Fact]
    public void The_table_has_every_folder() =>
        Assert.Equal(
            Directory
                .GetDirectories(Path.Combine(Repository.Root, "Dynopt.Core"))
                .Select(Path.GetFileName)
                .Except(["bin", "obj"])
                .Order(),
            Stated.Select(row => row.Folder).Order()
        );

    [Fact]
    public void A_folder_may_use_only_those_above_it() =>
        Assert.All(Stated, (row, n) => Assert.Empty(row.Uses.Except(Stated[..n].Select(above => above.Folder))));

    [Fact]
    public void No_type_depends_on_a_folder_that_it_may_not_use()
    {
        var core = typeof(Catalog).Assembly;
        var folderOf = Folders(core);
        var allowed = Stated
            .SelectMany(row => row.Uses.Append(row.Folder), (row, used) => (row.Folder, used))
            .ToHashSet();
        (string From, string To)[] dependencies =
        [
            .. new ArchLoader()
                .LoadAssembly(core)
                .Build()
                .Types.SelectMany(
                    type => type.Dependencies,
                    (type, used) => (Outermost(type.FullName), Outermost(used.Target.FullName))
                )
                .Distinct()
                .Where(pair => folderOf.ContainsKey(pair.Item1) && folderOf.ContainsKey(pair.Item2)),
        ];

        // An enum has a folder too.
        Assert.Equal("Objectives", folderOf["Dynopt.Direction"]);

        // This one is only inside a method, so the bodies have been read.
        Assert.Contains(("Dynopt.Algorithms.Papers.Hmso", "Dynopt.Numerics.Geometry"), dependencies);
        Assert.All(dependencies, pair =>
            Assert.True(
                allowed.Contains((folderOf[pair.From], folderOf[pair.To])),
                $"{folderOf[pair.From]} may not use {folderOf[pair.To]}."
            )
        );
    }

    private static string Outermost(string type) => type.Split('+')[0];

    /// <summary>Each type's folder, from the debug symbols, since the public types share one namespace.</summary>
    private static Dictionary<string, string> Folders(Assembly assembly)
    {
        using var symbols = MetadataReaderProvider.FromPortablePdbStream(
            File.OpenRead(Path.ChangeExtension(assembly.Location, "pdb"))
        );
        var reader = symbols.GetMetadataReader();
        string FolderOf(DocumentHandle file) =>
            reader
                .GetString(reader.GetDocument(file).Name)
                .Split('/', '\\')
                .Reverse()
                .TakeWhile(part => part != "Dynopt.Core")
                .Last();
        return assembly
            .GetTypes()
            .Where(type => !type.IsNested)
            .Select(type => (type.FullName, Folder: FilesOf(type, reader).Select(FolderOf).FirstOrDefault()))
            .Where(type => Stated.Any(row => row.Folder == type.Folder))
            .ToDictionary();
    }

    /// <summary>The files of a type's methods. For a type without code, such as an enum, the symbols name the file apart.</summary>
    private static IEnumerable<DocumentHandle> FilesOf(System.Type type, MetadataReader reader)
    {
        Guid typeDefinitionDocuments = new("932E74BC-DBA9-4478-8D46-0F32A7BAB3D3");
        var declared = reader
            .GetCustomDebugInformation(MetadataTokens.EntityHandle(type.MetadataToken))
            .Select(reader.GetCustomDebugInformation)
            .Where(note => reader.GetGuid(note.Kind) == typeDefinitionDocuments)
            .Select(note => MetadataTokens.DocumentHandle(reader.GetBlobReader(note.Value).ReadCompressedInteger()));
        return type.GetMembers(
                BindingFlags.DeclaredOnly
                    | BindingFlags.Public
                    | BindingFlags.NonPublic
                    | BindingFlags.Instance
                    | BindingFlags.Static
            )
            .OfType<MethodBase>()
            .Select(method =>
                reader.GetMethodDebugInformation(MetadataTokens.MethodDefinitionHandle(method.MetadataToken)).Document
            )
            .Concat(declared)
            .Concat(
                type.GetNestedTypes(BindingFlags.Public | BindingFlags.NonPublic)
                    .SelectMany(nested => FilesOf(nested, reader))
            )
            .Where(file => !file.IsNil);
    }

    private static (string Folder, string[] Uses)[] ReadTable() =>
        [
            .. File.ReadLines(Path.Combine(Repository.Root, "docs", "architecture.md"))
                .SkipWhile(line => !line.EndsWith("| May use |", StringComparison.Ordinal))
                .Skip(2)
                .TakeWhile(line => line.StartsWith('|'))
                .Select(line => line.Split('|', StringSplitOptions.TrimEntries))
                .Select(cells =>
                    (cells[1].Trim('`', '/'), cells[^2].Split(", ", StringSplitOptions.RemoveEmptyEntries))
                ),
        ];
}
