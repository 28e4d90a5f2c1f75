using System.Text.Json;
using Dynopt.Numerics;
using Dynopt.Storage;

namespace Dynopt;

public static partial class Invariants
{
    /// <summary>
    /// Every step but the first, repeated after the last, finds its inputs untouched and gives the same outputs.
    /// </summary>
    /// <param name="steps">
    /// Consecutive steps. Pass them as <c>Run.Steps</c> gives them, not as a list, so that each state is seen when new.
    /// </param>
    /// <param name="algorithm">What made them.</param>
    public static IReadOnlyList<string> Purity(IEnumerable<StepResult<BenchmarkObjective>> steps, Algorithm algorithm)
    {
        string Snapshot(AlgorithmState state) =>
            JsonSerializer.Serialize(state.Value, algorithm.Stepper.StateType, Json.Options);

        List<(StepResult<BenchmarkObjective> Step, string State)> seen = [];
        foreach ((int number, StepResult<BenchmarkObjective> step) in Numbered(steps))
        {
            try
            {
                seen.Add((step, Snapshot(step.State)));
            }
            catch (Exception problem) when (IsUnstorable(problem))
            {
                return Failure(nameof(Purity), number, $"the state cannot be stored. {problem.Message}");
            }
        }

        for (int n = 1; n < seen.Count; n++)
        {
            (StepResult<BenchmarkObjective> from, StepResult<BenchmarkObjective> first) = (
                seen[n - 1].Step,
                seen[n].Step
            );
            if (Snapshot(from.State) is var now && now != seen[n - 1].State)
            {
                return Failure(nameof(Purity), n, $"a later step changed its state {Change(seen[n - 1].State, now)}.");
            }

            StepResult<BenchmarkObjective> again = algorithm.Step(from.State, from.Rng, from.Objective);
            if (OutputFault(first, again) is { } fault)
            {
                return Failure(nameof(Purity), n + 1, $"repeated on the same inputs, {fault}");
            }

            if (Snapshot(again.State) is var other && other != seen[n].State)
            {
                return Failure(
                    nameof(Purity),
                    n + 1,
                    $"repeated on the same inputs, its state goes {Change(seen[n].State, other)}."
                );
            }
        }

        return [];
    }

    /// <summary>
    /// The same seed gives the same run, step by step or at once. Without noise or drift, each value is that of the
    /// environment in which its evaluation falls, so the landscape changes after exactly every f-th point.
    /// </summary>
    public static IReadOnlyList<string> Replay(Algorithm algorithm, Benchmark benchmark, long seed)
    {
        StepResult<BenchmarkObjective>[] steps = [.. Run.Steps(algorithm, benchmark, seed, 1)];
        string digest = steps
            .SelectMany(step => step.Evaluations)
            .Aggregate(default(Digest), (sum, sample) => sum.Add(sample.Point.AsSpan(), sample.Value))
            .ToString();
        string whole = Run.Execute(algorithm, benchmark, seed, 1).Digest;
        if (whole == digest)
        {
            return Environments(steps, benchmark.Start(seed, 1));
        }

        // A whole run shows no steps, so a third run has to tell where they part.
        foreach (
            (int number, (StepResult<BenchmarkObjective> first, StepResult<BenchmarkObjective> again)) in Numbered(
                steps.Zip(Run.Steps(algorithm, benchmark, seed, 1))
            )
        )
        {
            if (OutputFault(first, again) is { } fault)
            {
                return Failure(nameof(Replay), number, $"in another run with the same seed, {fault}");
            }
        }

        return [$"Replay: the digest is {digest} step by step, and {whole} at once."];
    }

    private static string[] Environments(StepResult<BenchmarkObjective>[] steps, BenchmarkObjective start)
    {
        if (start is not { Schedule: { Noise: 0, Drift: false }, Tally.Response: null })
        {
            return [];
        }

        Landscape[] landscapes = [.. start.Landscapes()];
        foreach (
            (int n, ((int step, Sample sample), int environment)) in Evaluations(steps)
                .Zip(start.EnvironmentIndices())
                .Index()
        )
        {
            double value = landscapes[environment].Value(sample.Point.AsSpan());
            if (value != sample.Value)
            {
                return Failure(
                    nameof(Replay),
                    step,
                    $"evaluation {n + 1} is {Show(sample)}, but environment {environment + 1} has {value} there."
                );
            }
        }

        return [];
    }

    private static FormattableString? OutputFault(
        StepResult<BenchmarkObjective> first,
        StepResult<BenchmarkObjective> again
    )
    {
        foreach ((Sample was, Sample now) in first.Evaluations.Zip(again.Evaluations))
        {
            if (was != now)
            {
                return $"it evaluates {Show(now)} in place of {Show(was)}.";
            }
        }

        if (again.Evaluations.Length != first.Evaluations.Length)
        {
            return $"it makes {again.Evaluations.Length} evaluations in place of {first.Evaluations.Length}.";
        }

        if (again.Rng != first.Rng)
        {
            return $"it makes other random draws.";
        }

        (BenchmarkObjective one, BenchmarkObjective other) = (first.Objective, again.Objective);
        if (one.Digest != other.Digest || !one.OfflineError.Equals(other.OfflineError))
        {
            return $"its digest and offline error are {other.Digest} and {other.OfflineError}, not {one.Digest} and {one.OfflineError}.";
        }

        return null;
    }

    /// <summary>Quotes two JSON texts around the first place where they differ.</summary>
    private static string Change(string was, string now)
    {
        const int context = 40;
        int start = Math.Max(0, was.AsSpan().CommonPrefixLength(now) - context);
        string Excerpt(string json) => $"…{json[start..Math.Min(json.Length, start + 2 * context)]}…";
        return $"from {Excerpt(was)} to {Excerpt(now)}";
    }
}
