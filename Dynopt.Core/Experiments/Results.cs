using Dynopt.Statistics;

namespace Dynopt.Experiments;

/// <summary>The finished runs of an experiment, in its fixed order whatever the order in which they finished.</summary>
internal sealed class Results
{
    private readonly ImmutableArray<ImmutableArray<RunRecord>> _cells;
    private readonly Dictionary<(int Algorithm, int Problem), int> _places;
    private readonly ImmutableArray<ImmutableHashSet<int>> _commonRuns;

    public Results(Experiment experiment, IEnumerable<RunRecord> records)
    {
        Experiment = experiment;
        ILookup<int, RunRecord> byCell = records
            .Where(record => experiment.Contains(record.Id))
            .ToLookup(record => record.Id.Cell);
        _cells =
        [
            .. experiment.Cells.Select(
                (_, c) => byCell[c].DistinctBy(r => r.Id.Run).OrderBy(r => r.Id.Run).ToImmutableArray()
            ),
        ];
        _places = experiment.Cells.Select((cell, c) => ((cell.Algorithm, cell.Problem), c)).ToDictionary();
        _commonRuns = [.. experiment.Problems.Select((_, problem) => RunsOfAllOn(problem))];
    }

    public Experiment Experiment { get; }

    public IEnumerable<RunRecord> Records => _cells.SelectMany(cell => cell);

    public IEnumerable<RunId> Missing => Experiment.Runs.Except(Records.Select(record => record.Id));

    public ImmutableArray<RunRecord> Of(int cell) => _cells[cell];

    public ImmutableArray<RunRecord> Of(int algorithm, int problem) =>
        _places.TryGetValue((algorithm, problem), out int c) ? _cells[c] : [];

    /// <summary>How many runs every algorithm has finished on the problem.</summary>
    public int CommonRuns(int problem) => _commonRuns[problem].Count;

    /// <summary>Only the runs that every algorithm has finished. A problem without such a run keeps what it has.</summary>
    public Results Common() =>
        new(
            Experiment,
            Records.Where(record =>
                _commonRuns[Experiment.Cells[record.Id.Cell].Problem] is var common
                && (common.IsEmpty || common.Contains(record.Id.Run))
            )
        );

    /// <summary>The runs by <see cref="Experiment.Key"/>, for finding them from another experiment's cells.</summary>
    public ILookup<string, RunRecord> ByKey()
    {
        string[] keys = [.. _cells.Select((_, c) => Experiment.KeyOf(c))];
        return Records.ToLookup(record => keys[record.Id.Cell]);
    }

    public Summary? Summarize(int algorithm, int problem, Measure measure) =>
        Of(algorithm, problem) is { IsEmpty: false } runs ? Summary.Of([.. runs.Select(measure.Of)]) : null;

    private ImmutableHashSet<int> RunsOfAllOn(int problem) =>
        [
            .. Experiment
                .Algorithms.SelectMany((_, algorithm) => Of(algorithm, problem))
                .CountBy(record => record.Id.Run)
                .Where(run => run.Value == Experiment.Algorithms.Length)
                .Select(run => run.Key),
        ];
}
