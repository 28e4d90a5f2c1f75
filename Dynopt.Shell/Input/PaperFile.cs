namespace Dynopt.Shell.Input;

/// <summary>The papers' experiments that the command carries, from reports/papers.</summary>
internal static class PaperFile
{
    private const string Extension = ".toml";
    private const int YearDigits = 4;

    public static ImmutableArray<string> Ids { get; } =
    [
        .. typeof(PaperFile)
            .Assembly.GetManifestResourceNames()
            .Where(name => name.EndsWith(Extension, StringComparison.Ordinal))
            .Select(name => name[..^Extension.Length])
            .Order(StringComparer.Ordinal),
    ];

    /// <summary>The figures of all these papers, in the order of publication.</summary>
    public static IEnumerable<PublishedFigure> Literature =>
        PublishedData
            .All.Where(figure => Ids.Contains(figure.Source))
            .OrderBy(figure => figure.Source[^YearDigits..], StringComparer.Ordinal);

    public static Reproduction Read(string typed)
    {
        string id = Names.Find(Ids, known => known, typed, "paper").OrThrow();
        TomlNode root = TomlReader
            .Parse(TextFile.ReadEmbedded(id + Extension), id + Extension)
            .Bind(document => document.ToValidation())
            .OrThrow();
        RefuseUnknownKeys(
            root,
            ["title", "citation", "notes", "tie", "second_hand", "doubtful_error", "claim", "cause", "study"]
        );
        ImmutableArray<T> Each<T>(string key, Func<TomlNode, T> read) =>
            [.. (root.Find(key)?.Items ?? []).Select(read)];
        return new(
            id,
            root.Require("title").Text,
            root.Require("citation").Text,
            Each("notes", note => note.Text),
            [.. PublishedData.All.Where(figure => figure.Source == id)],
            Each("study", ReadStudy)
        )
        {
            Ties = Each("tie", ReadTie),
            Claims = Each("claim", ReadClaim),
            Causes = Each("cause", ReadCause),
            SecondHand = Each("second_hand", algorithm => algorithm.Text),
            Doubtful = root.Find("doubtful_error") is { } doubt
                ? new(doubt.Require("algorithm").Text, (int)doubt.Require("runs").Whole(2, Experiment.MostRuns))
                : null,
        };
    }

    private static void RefuseUnknownKeys(TomlNode table, ImmutableArray<string> known) =>
        ExperimentFile.WithKnownKeys(table, known).ToValidation().OrThrow();

    private static Tie ReadTie(TomlNode node) =>
        new(node.Require("algorithm").Text, node.Require("parameter").Text, node.Require("equals").Text);

    private static TableClaim ReadClaim(TomlNode node) =>
        new(node.Require("text").Text, node.Require("favourite").Text, ReadFilter(node.Require("where")));

    private static Cause ReadCause(TomlNode node)
    {
        RefuseUnknownKeys(node, ["id", "title", "reason", "where", "set", "budget_factor"]);
        return new(
            node.Require("id").Text,
            node.Require("title").Text,
            node.Require("reason").Text,
            ReadFilter(node.Require("where")),
            [.. (node.Find("set")?.Fields ?? []).Select(field => (field.Key, field.Text))],
            (int)(node.Find("budget_factor")?.Whole(1, 1000) ?? 1)
        );
    }

    private static FigureFilter ReadFilter(TomlNode node) =>
        new([.. node.Items.Select(alternative => alternative.Fields.Select(ReadCondition).ToImmutableArray())]);

    private static Assignment ReadCondition(TomlNode field) =>
        new(field.Key, [.. field.Items.Select(item => item.Text)], field.Origin);

    private static Study ReadStudy(TomlNode node)
    {
        RefuseUnknownKeys(node, ["id", "title", "kind", "measure", "claim", .. ExperimentFile.GridKeys]);
        return new(
            node.Require("id").Text,
            node.Require("title").Text,
            Enum.Parse<StudyKind>(node.Require("kind").Text, ignoreCase: true),
            Measure.Named(node.Find("measure")?.Text ?? Measure.Offline.Key),
            ExperimentFile.ReadGrid(node).ToValidation().OrThrow()
        )
        {
            Claim = node.Find("claim")?.Text,
        };
    }
}

/// <summary>These files are part of the command and the tests read them all, so the first mistake may simply throw.</summary>
file static class TrustedToml
{
    extension(TomlNode node)
    {
        public string Text => node.AsText().OrThrow();

        public IReadOnlyList<TomlNode> Items => node.AsList().OrThrow();

        public TomlNode? Find(string name) => node.Field(name).Case as TomlNode;

        public TomlNode Require(string name) => node.Required(name).OrThrow();

        public long Whole(long lower, long upper) => node.AsWhole(lower, upper).OrThrow();
    }
}
