using Dynopt.Benchmarks;

namespace Dynopt.Experiments;

/// <summary>What is kept of a finished run.</summary>
internal sealed record RunRecord(
    RunId Id,
    long Evaluations,
    double OfflineError,
    double BestErrorBeforeChange,
    double RelativePerformance,
    string Digest,
    Curves? Curves
)
{
    /// <summary>
    /// Curves are kept for this many runs of a cell: more would not change a plot, and would cost memory.
    /// </summary>
    public const int RunsWithCurves = 100;

    /// <summary>Null in a record of version 1.</summary>
    public double? OnlineError { get; init; }

    /// <summary>The score of CEC 2009, which only runs on GDBG have.</summary>
    public double? Score { get; init; }

    /// <summary>Makes the run, or returns null if <paramref name="proceed"/> stops it.</summary>
    public static RunRecord? Make(Experiment experiment, RunId id, Func<long, bool> proceed) =>
        Make(experiment, id, (benchmark, curves) =>
            Run.Execute(experiment.AlgorithmOf(id.Cell).Item, benchmark, experiment.Seed, id.Run, curves, proceed)
        );

    /// <summary>The record of what <paramref name="execute"/> does, or null if that leaves the run unfinished.</summary>
    public static RunRecord? Make(
        Experiment experiment,
        RunId id,
        Func<Benchmark, CurveRecorder?, BenchmarkObjective> execute
    )
    {
        Benchmark benchmark = experiment.ProblemOf(id.Cell).Item;
        CurveRecorder? curves = id.Run <= RunsWithCurves ? new(benchmark.Schedule) : null;
        BenchmarkObjective end = execute(benchmark, curves);
        if (!end.IsFinished)
        {
            return null;
        }

        return new(
            id,
            end.Evaluations,
            end.OfflineError,
            end.BestErrorBeforeChange,
            end.RelativePerformance,
            end.Digest,
            curves?.ToCurves()
        )
        {
            OnlineError = end.OnlineError,
            Score = end.Score,
        };
    }
}
