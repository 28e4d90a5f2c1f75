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
        TomlNode root = TomlNode.Parse(TextFile.ReadEmbedded(id + Extension), id + Extension);
        ExperimentFile.RefuseUnknownKeys(
            root,
            ["title", "citation", "notes", "tie", "second_hand", "doubtful_error", "claim", "cause", "study"]
        );
        ImmutableArray<T> Each<T>(string key, Func<TomlNode, T> read) =>
            [.. (root.Find(key)?.Items ?? []).Select(read)];
        return new(
            id,
            root.Require("title").Scalar,
            root.Require("citation").Scalar,
            Each("notes", note => note.Scalar),
            [.. PublishedData.All.Where(figure => figure.Source == id)],
            Each("study", ReadStudy)
        )
        {
            Ties = Each("tie", ReadTie),
            Claims = Each("claim", ReadClaim),
            Causes = Each("cause", ReadCause),
            SecondHand = Each("second_hand", algorithm => algorithm.Scalar),
            Doubtful = root.Find("doubtful_error") is { } doubt
                ? new(doubt.Require("algorithm").Scalar, (int)doubt.Require("runs").Whole(2, Experiment.MostRuns))
                : null,
        };
    }

    private static Tie ReadTie(TomlNode node) =>
        new(node.Require("algorithm").Scalar, node.Require("parameter").Scalar, node.Require("equals").Scalar);

    private static TableClaim ReadClaim(TomlNode node) =>
        new(node.Require("text").Scalar, node.Require("favourite").Scalar, ReadFilter(node.Require("where")));

    private static Cause ReadCause(TomlNode node)
    {
        ExperimentFile.RefuseUnknownKeys(node, ["id", "title", "reason", "where", "set", "budget_factor"]);
        return new(
            node.Require("id").Scalar,
            node.Require("title").Scalar,
            node.Require("reason").Scalar,
            ReadFilter(node.Require("where")),
            [.. (node.Find("set")?.Fields ?? []).Select(field => (field.Key, field.Scalar))],
            (int)(node.Find("budget_factor")?.Whole(1, 1000) ?? 1)
        );
    }

    private static FigureFilter ReadFilter(TomlNode node) =>
        new([.. node.Items.Select(alternative => alternative.Fields.Select(ReadCondition).ToImmutableArray())]);

    private static Assignment ReadCondition(TomlNode field) =>
        new(field.Key, [.. field.Items.Select(item => item.Scalar)], field.Origin);

    private static Study ReadStudy(TomlNode node)
    {
        ExperimentFile.RefuseUnknownKeys(node, ["id", "title", "kind", "measure", "claim", .. ExperimentFile.GridKeys]);
        return new(
            node.Require("id").Scalar,
            node.Require("title").Scalar,
            Enum.Parse<StudyKind>(node.Require("kind").Scalar, ignoreCase: true),
            Measure.Named(node.Find("measure")?.Scalar ?? Measure.Offline.Key),
            ExperimentFile.ReadGrid(node)
        )
        {
            Claim = node.Find("claim")?.Scalar,
        };
    }
}
