using Dynopt.Benchmarks;

namespace Dynopt.Shell.Bench;

/// <summary>Dynopt's side of <c>run --external</c> without the pipes: reading a batch, evaluating it and writing its values.</summary>
internal static class ExternalTrial
{
    private const int BatchSize = 50;
    private const int Batches = 400;

    /// <summary>The work for a trial, on the points that the algorithm visits first.</summary>
    public static Func<long> Work(Algorithm algorithm, Benchmark benchmark)
    {
        string[] lines =
        [
            .. Run.Steps(algorithm, benchmark, 0, 1)
                .SelectMany(step => step.Evaluations)
                .Chunk(BatchSize)
                .Take(Batches)
                .Select(batch => string.Join(' ', batch.SelectMany(sample => sample.Point).Select(Text.Of))),
        ];
        return () =>
        {
            ExternalRun run = new(benchmark, 0, 1, new CurveRecorder(benchmark.Schedule));
            Array.ForEach(lines, line => run.Answer(line));
            return run.Evaluations;
        };
    }
}
