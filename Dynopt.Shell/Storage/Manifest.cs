using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Dynopt.Storage;

namespace Dynopt.Shell.Storage;

/// <summary>
/// manifest.json, which says what a result folder holds: an experiment, or the journal of an optimization.
/// </summary>
internal static class Manifest
{
    public const string FileName = "manifest.json";

    private const string Format = "dynopt-results";
    private const string ExperimentKey = "experiment";
    private const string OptimizationKey = "optimization";

    private sealed record StoredVariant(
        string Name,
        ImmutableArray<string> Swept,
        Recipe Recipe,
        [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] bool External = false
    );

    private sealed record StoredExperiment(
        string Title,
        long Seed,
        string? Paper,
        string? Table,
        ImmutableArray<string> Compare,
        ImmutableArray<StoredVariant> Algorithms,
        ImmutableArray<StoredVariant> Problems,
        ImmutableArray<Cell> Cells,
        [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Measure = null
    );

    public static bool ExistsIn(string folder) => File.Exists(Path.Combine(folder, FileName));

    public static bool IsOptimization(string folder) => Read(folder, root => root.ContainsKey(OptimizationKey));

    public static void Write(string folder, Experiment experiment) =>
        Write(
            folder,
            experiment.Version,
            ExperimentKey,
            new StoredExperiment(
                experiment.Title,
                experiment.Seed,
                experiment.Paper?.Id,
                experiment.Paper?.Table,
                experiment.Compare,
                [.. experiment.Algorithms.Select(Store)],
                [.. experiment.Problems.Select(Store)],
                experiment.Cells,
                experiment.Measure == Measure.Offline ? null : experiment.Measure.Key
            )
        );

    public static void Write(string folder, Optimization optimization) =>
        Write(folder, optimization.Version, OptimizationKey, optimization);

    public static Experiment ReadExperiment(string folder, Registry registry) => Read(folder, root =>
        {
            StoredExperiment stored = root[ExperimentKey].Deserialize<StoredExperiment>(Json.Options)
                ?? throw OtherKind(folder, root);
            Experiment experiment = new(
                stored.Title,
                stored.Seed,
                [
                    .. stored.Algorithms.Select(v =>
                        Load<Algorithm>(v, v.External ? name => ExternalAlgorithm.Named(name) : registry.Algorithm)
                    ),
                ],
                [.. stored.Problems.Select(v => Load(v, registry.Benchmark))],
                stored.Cells
            )
            {
                Version = root["version"].Deserialize<int>(),
                Measure = Measure
                    .Find(stored.Measure ?? Measure.Offline.Key)
                    .At(Path.Combine(folder, FileName))
                    .OrThrow(),
                Compare = stored.Compare,
                Paper = stored.Paper is null ? null : (stored.Paper, stored.Table),
            };
            Experiment.CheckSize(stored.Cells.Length, experiment.RunCount);
            return
                experiment.Measures.Contains(experiment.Measure)
                && stored.Cells.Length > 0
                && stored.Cells.DistinctBy(cell => (cell.Algorithm, cell.Problem)).Count() == stored.Cells.Length
                && stored.Cells.All(cell =>
                    (uint)cell.Algorithm < stored.Algorithms.Length
                    && (uint)cell.Problem < stored.Problems.Length
                    && cell.Runs > 0
                )
                ? experiment
                : throw new JsonException("its cells or its measure do not fit the rest.");
        });

    public static Optimization ReadOptimization(string folder) =>
        Read(folder, root =>
            (root[OptimizationKey].Deserialize<Optimization>(Json.Options) ?? throw OtherKind(folder, root)) with
            {
                Version = root["version"].Deserialize<int>(),
            }
        );

    /// <summary>Refuses a folder without a manifest in which something would be overwritten.</summary>
    public static void RefuseStrangers(string folder)
    {
        string[] ours = ["runs.csv", "report.md", "report.html", "journal.log", "plots", "tables", "cec2025", "slurm"];
        string records = Path.Combine(folder, "records");
        string? clash =
            Directory.Exists(records) && Directory.EnumerateFiles(records, "*.log").Any()
                ? "records"
                : ours.FirstOrDefault(name => Path.Exists(Path.Combine(folder, name)));
        if (clash is not null && !ExistsIn(folder))
        {
            throw new DynoptException(
                $"{folder} holds {clash} but no {FileName}, so it is not this command's to overwrite. Choose another --out."
            );
        }
    }

    private static Exception OtherKind(string folder, JsonObject root) =>
        root.ContainsKey(ExperimentKey) == root.ContainsKey(OptimizationKey)
            ? new JsonException("it describes nothing.")
            : new DynoptException(
                $"{folder} holds the results of `dynopt {(root.ContainsKey(ExperimentKey) ? "run" : "optimize")}`. Choose another folder."
            );

    private static StoredVariant Store<T>(Variant<T> variant)
        where T : IConfigurable<T> =>
        new(variant.Name, variant.Swept, variant.Recipe, variant.Item is Algorithm algorithm && algorithm.IsExternal());

    private static Variant<T> Load<T>(StoredVariant stored, Func<string, LanguageExt.Either<string, T>> find)
        where T : IConfigurable<T> =>
        new(
            stored.Name,
            stored.Swept,
            stored.Recipe.Apply(
                find(stored.Recipe.Id)
                    .MapLeft(_ =>
                        $"The folder uses {Text.Quote(stored.Recipe.Id)}, which this Dynopt lacks. If it is from a plugin, pass --plugin."
                    )
                    .OrThrow()
            )
        )
        {
            Stored = stored.Recipe,
        };

    private static void Write<T>(string folder, int version, string key, T content)
    {
        // Every shard comes through here, while others read the file.
        JsonNode? node = JsonSerializer.SerializeToNode(content, Json.Options);
        if (
            ExistsIn(folder)
            && Read(folder, stored => (int?)stored["version"] >= version && JsonNode.DeepEquals(stored[key], node))
        )
        {
            return;
        }

        JsonObject root = new()
        {
            ["format"] = Format,
            ["version"] = version,
            ["product_version"] = Product.Version,
            [key] = node,
        };
        Files.Replace(
            Path.Combine(folder, FileName),
            root.ToJsonString(
                new()
                {
                    WriteIndented = true,
                    IndentSize = 1,
                    NewLine = "\n",
                }
            ) + "\n"
        );
    }

    private static T Read<T>(string folder, Func<JsonObject, T> read)
    {
        string path = Path.Combine(folder, FileName);
        if (!ExistsIn(folder))
        {
            throw new DynoptException(
                Directory.Exists(folder)
                    ? $"{folder} is not a result folder: it has no {FileName}."
                    : $"There is no folder {folder}."
            );
        }

        try
        {
            using StreamReader reader = new(Files.OpenShared(path));
            string json = reader.ReadToEnd();
            bool isJournal = (JsonNode.Parse(json) as JsonObject)?.ContainsKey(OptimizationKey) == true;
            return read(
                Json.Open(json, Format, isJournal ? Optimization.NewestVersion : Experiment.NewestVersion, path)
            );
        }
        catch (Exception problem) when (Json.IsMalformed(problem) || problem is NullReferenceException)
        {
            throw new DynoptException($"{path} is damaged: {problem.Message}");
        }
    }
}
