using LanguageExt;

namespace Dynopt.Shell.Input;

/// <summary>Reads an experiment file into a <see cref="Grid"/>, as far as it can, and notes each mistake with its line.</summary>
internal static class ExperimentFile
{
    private const int Version = 1;

    private static readonly ImmutableArray<string> TopKeys = ["version", "title", "runs", "seed", "measure", "compare"];

    public static ImmutableArray<string> GridKeys { get; } = ["algorithm", "algorithms", "problem", "problems"];

    public static Grid Read(string path) => TryRead(path).Bind(grid => grid.ToValidation()).OrThrow();

    /// <summary>It fails where nothing more can be checked: the file is not there, not TOML, or of a newer version.</summary>
    public static Validation<string, Partial<Grid>> TryRead(string path) =>
        from text in Mistakes.Catch(() => TextFile.Read(path))
        from document in TomlReader.Parse(text, path)
        from _ in document.Value.Field("version").Map(KnownVersion).IfNone(Version)
        select from root in document
               from grid in ReadExperiment(root)
               select grid;

    public static Partial<Grid> ReadGrid(TomlNode table) =>
        from algorithms in Entries(table, "algorithm")
        from problems in Entries(table, "problem")
        select new Grid(algorithms, problems);

    public static Partial<TomlNode> WithKnownKeys(TomlNode table, ImmutableArray<string> known)
    {
        string Hint(string key) =>
            Catalog.Benchmarks.Any(b => b.Settings.Has(key)) ? " It belongs under a [[problem]]."
            : Catalog.Algorithms.Any(a => a.Settings.Has(key)) ? " It belongs under an [[algorithm]]."
            : Names.Hint(key, known, otherwise: $" The keys are {string.Join(", ", known)}.");
        return new(
            table,
            [
                .. table
                    .Fields.Where(field => !known.Any(key => Names.Same(key, field.Key)))
                    .Select(field => field.Mistake($"Unknown key {Text.Quote(field.Key)}.{Hint(field.Key)}")),
            ]
        );
    }

    private static Validation<string, long> KnownVersion(TomlNode node) =>
        node.AsWhole(1, int.MaxValue)
            .Bind<long>(version =>
                version > Version
                    ? node.Mistake(
                        $"version {Text.Of(version)} needs a newer Dynopt; this one reads version {Version}."
                    )
                    : version
            );

    private static Partial<Grid> ReadExperiment(TomlNode root) =>
        from _ in WithKnownKeys(root, [.. TopKeys, .. GridKeys])
        from grid in ReadGrid(root)
        from title in Optional(root, "title", node => node.AsLabel())
        from runs in Optional(root, "runs", node => node.AsWhole(1, Experiment.MostRuns))
        from seed in Optional(root, "seed", node => node.AsWhole(long.MinValue, long.MaxValue))
        from measure in Optional(root, "measure", node =>
            node.AsText().Bind(name => Measure.Find(name).At(node.Origin))
        )
        from compare in Optional(root, "compare", node => node.AsList().Bind(items => items.Select(Reference).All()))
        select grid with
        {
            Title = title.IfNoneUnsafe(grid.Title),
            Runs = (int)runs.IfNone(grid.Runs),
            Seed = seed.IfNone(grid.Seed),
            Measure = measure.IfNone(grid.Measure),
            Compare = [.. compare.IfNone(grid.Compare).DistinctBy(Names.Key)],
        };

    /// <summary>The value of a key, which is absent where the key is missing or wrong.</summary>
    private static Partial<Option<T>> Optional<T>(
        TomlNode table,
        string key,
        Func<TomlNode, Validation<string, T>> read
    ) =>
        table
            .Field(key)
            .Match(node => read(node).Map(Option<T>.Some).OrElse(Option<T>.None), () => new(Option<T>.None, []));

    private static Validation<string, string> Reference(TomlNode node) =>
        node.AsText()
            .Bind(name =>
                PublishedData.All.Any(figure => figure.IsIn(name))
                    ? Validation<string, string>.Success(name)
                    : Either<string, string>
                        .Left(
                            $"compare: nothing is published as {Text.Quote(name)}."
                                + Names.Hint(
                                    name,
                                    PublishedData.All.SelectMany(f => (string[])[f.Source, f.Reference]).Distinct()
                                )
                        )
                        .At(node.Origin)
            );

    private static Partial<ImmutableArray<Entry>> Entries(TomlNode table, string kind) =>
        from lists in table
            .Fields.Where(field => Names.Same(field.Key, kind) || Names.Same(field.Key, kind + "s"))
            .Select(field => field.AsList())
            .Valid()
        let read = lists.SelectMany(nodes => nodes).Select(node => EntriesOf(node, kind)).ToArray()
        from entries in new Partial<ImmutableArray<Entry>>(
            [.. read.SelectMany(each => each.Value)],
            [.. read.SelectMany(each => each.Mistakes)]
        )
        select entries;

    private static Partial<IEnumerable<Entry>> EntriesOf(TomlNode node, string kind)
    {
        if (!node.IsTable)
        {
            return node.AsText().Map<IEnumerable<Entry>>(id => [new(id, null, [], node.Origin)]).OrElse([]);
        }

        string[] own = kind == "algorithm" ? ["id", "label", "runs"] : ["id", "label"];
        return from ids in node.Required("id").Bind(id => id.AsList()).OrElse([])
               from names in ids.Select(id => id.AsText().Map(name => (Id: name, id.Origin))).Valid()
               from label in Optional(node, "label", field => field.AsLabel())
               from runs in Optional(node, "runs", field => field.AsWhole(1, Experiment.MostRuns))
               from assignments in node
                   .Fields.Where(field => !own.Contains(Names.Key(field.Key)))
                   .Select(ReadAssignment)
                   .Valid()
                   // An entry that has lost a part must not be mistaken for a copy of another.
               let isWhole = node.Fields.Count == 1 + label.Count() + runs.Count() + assignments.Length
               select names.Select(name => new Entry(
                   name.Id,
                   label.IfNoneUnsafe(isWhole ? null : node.Origin),
                   assignments,
                   name.Origin
               )
               {
                   Runs = (int?)runs.ToNullable(),
               });
    }

    private static Validation<string, Assignment> ReadAssignment(TomlNode field) =>
        TopKeys.Contains(Names.Key(field.Key))
            ? field.Mistake($"{Text.Quote(field.Key)} belongs at the top of the file, before the first table.")
            : from items in field.AsList()
              from values in items.Select(item => item.AsText()).All()
              select new Assignment(field.Key, values, field.Origin);
}
