using Dynopt.Algorithms;
using Dynopt.Benchmarks;

namespace Dynopt;

/// <summary>
/// Whole runs of an algorithm on a benchmark. Run n meets the same landscapes whatever the algorithm.
/// </summary>
/// <example>
/// <code>
/// Algorithm hmso = Catalog.Algorithm("hmso");
/// Benchmark peaks = Catalog.Benchmark("mpb").With("peaks", 50);
/// BenchmarkObjective end = Run.Execute(hmso, peaks, seed: 0, run: 1);
/// Console.WriteLine($"{end.OfflineError} {end.Digest}");
/// </code>
/// </example>
public static class Run
{
    /// <summary>
    /// Spends the benchmark's budget, and returns the finished objective with its measures and digest.
    /// </summary>
    /// <param name="algorithm">What searches.</param>
    /// <param name="benchmark">What it searches.</param>
    /// <param name="seed">The experiment's seed.</param>
    /// <param name="run">The run's number, from 1.</param>
    public static BenchmarkObjective Execute(Algorithm algorithm, Benchmark benchmark, long seed, int run) =>
        Execute(algorithm, benchmark, seed, run, curves: null, proceed: null);

    /// <summary>The same run step by step, with every state and evaluation.</summary>
    public static IEnumerable<StepResult<BenchmarkObjective>> Steps(
        Algorithm algorithm,
        Benchmark benchmark,
        long seed,
        int run
    ) => Steps(algorithm, benchmark.Start(seed, run), Rng.For(seed, run, RngPurpose.Algorithm));

    internal static IEnumerable<StepResult<BenchmarkObjective>> Steps(
        Algorithm algorithm,
        BenchmarkObjective objective,
        Rng rng
    )
    {
        StepResult<BenchmarkObjective> step = new(AlgorithmState.Initial, rng, objective, []);
        int idle = 0;
        while (!step.Objective.IsFinished)
        {
            step = algorithm.Step(step.State, step.Rng, step.Objective);
            idle = step.Evaluations.IsEmpty ? idle + 1 : 0;
            yield return idle < Stepper.MostIdleSteps ? step : throw Stepper.Stalled(algorithm);
        }
    }

    /// <summary>
    /// Nobody sees the objectives and states between the steps of a whole run, so one evaluator serves them all, and
    /// buffers are reused. Now and then <paramref name="proceed"/> is told of the evaluations made since, and may end the run unfinished.
    /// </summary>
    internal static BenchmarkObjective Execute(
        Algorithm algorithm,
        Benchmark benchmark,
        long seed,
        int run,
        CurveRecorder? curves,
        Func<long, bool>? proceed
    )
    {
        const int evaluationsBetweenReports = 4096;
        BenchmarkEvaluator evaluator = new(benchmark.Start(seed, run), curves);
        StepContext step = new(Rng.For(seed, run, RngPurpose.Algorithm), evaluator) { OwnsState = true };
        Stepper stepper = algorithm.Stepper;
        object? state = null;
        (long reported, int idle) = (0, 0);
        while (!evaluator.Halted)
        {
            long before = evaluator.Evaluations;
            state = stepper.Step(state, step);
            idle = evaluator.Evaluations == before ? idle + 1 : 0;
            if (idle == Stepper.MostIdleSteps)
            {
                throw Stepper.Stalled(algorithm);
            }

            if (evaluator.Halted || evaluator.Evaluations - reported >= evaluationsBetweenReports)
            {
                if (proceed?.Invoke(evaluator.Evaluations - reported) == false)
                {
                    break;
                }

                reported = evaluator.Evaluations;
            }
        }

        return evaluator.Close();
    }
}
