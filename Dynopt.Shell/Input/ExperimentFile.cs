namespace Dynopt.Shell.Input;

/// <summary>Reads an experiment file into a <see cref="Grid"/>.</summary>
internal static class ExperimentFile
{
    private const int Version = 1;

    private static readonly ImmutableArray<string> TopKeys = ["version", "title", "runs", "seed", "measure", "compare"];

    public static ImmutableArray<string> GridKeys { get; } = ["algorithm", "algorithms", "problem", "problems"];

    public static Grid Read(string path)
    {
        TomlNode root = TomlNode.Parse(TextFile.Read(path), path);
        if (root.Find("version") is { } version && version.Whole(1, int.MaxValue) > Version)
        {
            throw version.Refusal($"version {version.Scalar} needs a newer Dynopt; this one reads version {Version}.");
        }

        RefuseUnknownKeys(root, [.. TopKeys, .. GridKeys]);
        return ReadGrid(root) with
        {
            Title = root.Find("title")?.Label,
            Runs = (int)(root.Find("runs")?.Whole(1, Experiment.MostRuns) ?? Grid.DefaultRuns),
            Seed = root.Find("seed")?.Whole(long.MinValue, long.MaxValue) ?? 0,
            Measure = root.Find("measure") is { } measure
                ? Measure.Named(measure.Scalar, measure.Origin)
                : Measure.Offline,
            Compare =
            [
                .. (root.Find("compare")?.Items ?? []).DistinctBy(node => Names.Key(node.Scalar)).Select(Reference),
            ],
        };
    }

    public static Grid ReadGrid(TomlNode table) => new(Entries(table, "algorithm"), Entries(table, "problem"));

    public static void RefuseUnknownKeys(TomlNode table, ImmutableArray<string> known)
    {
        if (table.Fields.FirstOrDefault(field => !known.Any(key => Names.Same(key, field.Key))) is { } unknown)
        {
            string hint =
                Catalog.Benchmarks.Any(b => b.Settings.Has(unknown.Key)) ? " It belongs under a [[problem]]."
                : Catalog.Algorithms.Any(a => a.Settings.Has(unknown.Key)) ? " It belongs under an [[algorithm]]."
                : Names.Hint(unknown.Key, known, otherwise: $" The keys are {string.Join(", ", known)}.");
            throw unknown.Refusal($"Unknown key {Text.Quote(unknown.Key)}.{hint}");
        }
    }

    private static string Reference(TomlNode node) =>
        PublishedData.All.Any(figure => figure.IsIn(node.Scalar))
            ? node.Scalar
            : throw node.Refusal(
                $"compare: nothing is published as {Text.Quote(node.Scalar)}."
                    + Names.Hint(
                        node.Scalar,
                        PublishedData.All.SelectMany(f => (string[])[f.Source, $"{f.Source}/{f.Table}"]).Distinct()
                    )
            );

    private static ImmutableArray<Entry> Entries(TomlNode table, string kind) =>
        [
            .. table
                .Fields.Where(field => Names.Same(field.Key, kind) || Names.Same(field.Key, kind + "s"))
                .SelectMany(field => field.Items)
                .SelectMany(node => EntriesOf(node, kind)),
        ];

    private static IEnumerable<Entry> EntriesOf(TomlNode node, string kind)
    {
        if (!node.IsTable)
        {
            return [new(node.Scalar, null, [], node.Origin)];
        }

        string[] own = kind == "algorithm" ? ["id", "label", "runs"] : ["id", "label"];
        TomlNode[] parameters = [.. node.Fields.Where(field => !own.Contains(Names.Key(field.Key)))];
        if (parameters.FirstOrDefault(field => TopKeys.Contains(Names.Key(field.Key))) is { } stray)
        {
            throw stray.Refusal($"{Text.Quote(stray.Key)} belongs at the top of the file, before the first table.");
        }

        ImmutableArray<Assignment> assignments =
        [
            .. parameters.Select(field => new Assignment(
                field.Key,
                [.. field.Items.Select(item => item.Scalar)],
                field.Origin
            )),
        ];
        int? runs = (int?)node.Find("runs")?.Whole(1, Experiment.MostRuns);
        return node.Require("id")
            .Items.Select(id => new Entry(id.Scalar, node.Find("label")?.Label, assignments, id.Origin)
            {
                Runs = runs,
            });
    }
}
