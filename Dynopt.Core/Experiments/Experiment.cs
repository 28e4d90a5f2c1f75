using Dynopt.Parameters;
using Dynopt.Storage;
using LanguageExt;

namespace Dynopt.Experiments;

/// <summary>An algorithm or a benchmark as one experiment has it.</summary>
/// <param name="Name">The user's label, or else the id.</param>
/// <param name="Swept">The parameters whose values tell it from others of that name.</param>
/// <param name="Item">The algorithm or benchmark with its settings.</param>
internal sealed record Variant<T>(string Name, ImmutableArray<string> Swept, T Item)
    where T : IConfigurable<T>
{
    /// <summary>The recipe that it was read from, which lacks any parameter that is newer than its folder.</summary>
    public Recipe? Stored { get; init; }

    public Recipe Recipe => Stored ?? Recipe.Of(Item);

    public string Label => LabelWithout([]);

    public string LabelWithout(ReadOnlySpan<string> omitted)
    {
        string[] shown = [.. Swept.Except(omitted.ToArray())];
        return shown.Length == 0
            ? Name
            : $"{Name} ({string.Join(", ", shown.Select(name => $"{name}={Item.Settings[name]}"))})";
    }
}

/// <summary>One algorithm on one problem, by their places in the experiment, and how often to run it.</summary>
internal readonly record struct Cell(int Algorithm, int Problem, int Runs);

/// <summary>One run of a cell. The cell counts from 0, the run from 1.</summary>
internal readonly record struct RunId(int Cell, int Run)
{
    public override string ToString() => $"c{Text.Of(Cell + 1)}-r{Text.Of(Run)}";
}

/// <summary>A resolved experiment: all that decides its results and its report.</summary>
internal sealed record Experiment(
    string Title,
    long Seed,
    ImmutableArray<Variant<Algorithm>> Algorithms,
    ImmutableArray<Variant<Benchmark>> Problems,
    ImmutableArray<Cell> Cells
)
{
    public const int MostCells = 10_000;
    public const int MostRuns = 1_000_000;
    public const int NewestVersion = 2;

    /// <summary>The format version of its folder. The records of version 1 lack the online error and the score.</summary>
    public int Version { get; init; } = NewestVersion;

    /// <summary>The measure that its report ranks and tests by.</summary>
    public Measure Measure { get; init; } = Measure.Offline;

    /// <summary>The measures that its records hold, with the leading one first.</summary>
    public ImmutableArray<Measure> Measures =>
        [.. Measure.All.Where(m => Version > 1 || m != Measure.Online).OrderBy(m => m != Measure)];

    /// <summary>Those worth showing. Where every evaluation has an environment of its own, they are all equal.</summary>
    public ImmutableArray<Measure> DistinctMeasures =>
        Problems.All(problem => problem.Item.Schedule.Period == 1) ? [Measure] : Measures;

    /// <summary>
    /// The published tables to set the results beside, such as <c>cec2025</c> or <c>sharifi2015/7</c>.
    /// </summary>
    public ImmutableArray<string> Compare { get; init; } = [];

    /// <summary>The paper that it reproduces, if any, and perhaps only one table of it.</summary>
    public (string Id, string? Table)? Paper { get; init; }

    public long RunCount => Enumerable.Sum(Cells, cell => (long)cell.Runs);

    /// <summary>Every run, in the fixed order of the result files.</summary>
    public IEnumerable<RunId> Runs =>
        Cells.SelectMany((cell, c) => Enumerable.Range(1, cell.Runs).Select(run => new RunId(c, run)));

    /// <summary>What one algorithm does on one problem depends on this key and the seed alone.</summary>
    public static string Key(Algorithm algorithm, Benchmark benchmark) => $"{Key(algorithm)} on {Key(benchmark)}";

    /// <summary>Equal for two items exactly when they have the same id, settings and revision.</summary>
    public static string Key<T>(T item)
        where T : IConfigurable<T> => $"{item.Key()} revision {Text.Of(item.Revision)}";

    public string KeyOf(int cell) => Key(AlgorithmOf(cell).Item, ProblemOf(cell).Item);

    public Variant<Algorithm> AlgorithmOf(int cell) => Algorithms[Cells[cell].Algorithm];

    public Variant<Benchmark> ProblemOf(int cell) => Problems[Cells[cell].Problem];

    /// <summary>The name of the algorithm that is a program in another language, if there is one.</summary>
    public string? External => Algorithms.FirstOrDefault(algorithm => algorithm.Item.IsExternal())?.Item.Id;

    public bool IsExternal(RunId id) => AlgorithmOf(id.Cell).Item.IsExternal();

    /// <summary>A run in words, for messages.</summary>
    public string Describe(RunId id) => $"{AlgorithmOf(id.Cell).Label} on {ProblemOf(id.Cell).Label}";

    public bool Contains(RunId id) =>
        id.Cell >= 0 && id.Cell < Cells.Length && id.Run >= 1 && id.Run <= Cells[id.Cell].Runs;

    /// <summary>Every n-th run, from the given shard on. Shards count from 1.</summary>
    public IEnumerable<RunId> Shard(int shard, int shards) => Runs.Where((_, n) => n % shards == shard - 1);

    public static void CheckSize(double cells, double runs) => WithinLimits(cells, runs).OrThrow();

    public static Validation<string, Unit> WithinLimits(double cells, double runs) =>
        cells > MostCells || runs > MostRuns
            ? $"The experiment has at least {Text.Of(cells)} cells and {Text.Of(runs)} runs; the limits are {MostCells} cells and {MostRuns} runs."
            : Unit.Default;
}
