using System.Text.Json;
using Dynopt.Live;
using Dynopt.Numerics;
using Dynopt.Storage;

namespace Dynopt;

/// <summary>The checks that every algorithm and benchmark of Dynopt passes, for use on your own.</summary>
public static class Invariants
{
    /// <summary>
    /// Runs the pair several times over, and describes each invariant that breaks; the result is empty when all hold.
    /// It keeps every step in memory, so give it a short benchmark of a few thousand evaluations.
    /// </summary>
    public static ImmutableArray<string> Check(Algorithm algorithm, Benchmark benchmark, long seed) =>
        [
            .. Budget(algorithm, benchmark, seed),
            .. Purity(algorithm, benchmark, seed),
            .. Measures(algorithm, benchmark, seed),
            .. AskTell(algorithm, benchmark, seed),
            .. Resumption(algorithm, benchmark, seed),
        ];

    /// <summary>
    /// Exactly the budget is spent and reported, and the landscape changes after exactly every f-th point.
    /// </summary>
    internal static IEnumerable<string> Budget(Algorithm algorithm, Benchmark benchmark, long seed)
    {
        Sample[] samples = [.. Run.Steps(algorithm, benchmark, seed, 1).SelectMany(step => step.Evaluations)];
        BenchmarkObjective whole = Run.Execute(algorithm, benchmark, seed, 1);
        if (samples.Length != benchmark.Schedule.Budget || whole.Evaluations != samples.Length)
        {
            yield return $"Budget: {samples.Length} evaluations were reported and {whole.Evaluations} counted, of {benchmark.Schedule.Budget}.";
            yield break;
        }

        if (
            samples.Aggregate(default(Digest), (digest, s) => digest.Add(s.Point.AsSpan(), s.Value)).ToString()
            != whole.Digest
        )
        {
            yield return "Replay: a second run with the same seed gave other evaluations.";
        }

        Landscape[] landscapes = [.. benchmark.Start(seed, 1).Landscapes()];
        if (
            benchmark.Schedule is { Noise: 0, Drift: false, Period: int period }
            && samples.Where((s, n) => landscapes[n / period].Value(s.Point.AsSpan()) != s.Value).Any()
        )
        {
            yield return "Budget: a value is not that of the environment in which its evaluation falls.";
        }
    }

    /// <summary>
    /// Every step, repeated after the run has ended, finds its inputs untouched and gives the same outputs.
    /// </summary>
    internal static IEnumerable<string> Purity(Algorithm algorithm, Benchmark benchmark, long seed)
    {
        string Snapshot(AlgorithmState state) =>
            JsonSerializer.Serialize(state.Value, algorithm.Stepper.StateType, Json.Options);

        (StepResult<BenchmarkObjective> Step, string State)[] steps =
        [
            .. Run.Steps(algorithm, benchmark, seed, 1).Select(step => (step, Snapshot(step.State))),
        ];
        for (int n = 1; n < steps.Length; n++)
        {
            (StepResult<BenchmarkObjective> from, StepResult<BenchmarkObjective> first) = (
                steps[n - 1].Step,
                steps[n].Step
            );
            if (Snapshot(from.State) != steps[n - 1].State)
            {
                return [$"Purity: the state after step {n} was changed by a later step."];
            }

            StepResult<BenchmarkObjective> again = algorithm.Step(from.State, from.Rng, from.Objective);
            if (
                !again.Evaluations.SequenceEqual(first.Evaluations)
                || again.Rng != first.Rng
                || Snapshot(again.State) != steps[n].State
                || again.Objective.Digest != first.Objective.Digest
                || !again.Objective.OfflineError.Equals(first.Objective.OfflineError)
            )
            {
                return [$"Purity: step {n + 1} gave other outputs when repeated on the same inputs."];
            }
        }

        return [];
    }

    /// <summary>The current error is never negative, never rises within an environment, and so E_B ≤ E_O.</summary>
    internal static IEnumerable<string> Measures(Algorithm algorithm, Benchmark benchmark, long seed)
    {
        BenchmarkObjective[] moments =
        [
            .. Run.Steps(algorithm, benchmark, seed, 1).Select(step => step.Objective).Where(o => o.Evaluations > 0),
        ];
        if (moments.Any(moment => moment.CurrentError is not (>= 0 and <= double.MaxValue)))
        {
            yield return "Measures: the current error is negative or not finite. Is Optimum the highest value, and every value finite?";
        }

        if (
            benchmark.Schedule is { Drift: false, Period: int period }
            && (
                moments[^1].BestErrorBeforeChange > moments[^1].OfflineError * (1 + 1e-9)
                || moments
                    .Skip(1)
                    .Where(
                        (later, n) =>
                            (later.Evaluations - 1) / period == (moments[n].Evaluations - 1) / period
                            && later.CurrentError > moments[n].CurrentError
                    )
                    .Any()
            )
        )
        {
            yield return "Measures: the current error rose within an environment.";
        }
    }

    /// <summary>Told the same values, ask/tell visits the points of a direct run.</summary>
    internal static IEnumerable<string> AskTell(Algorithm algorithm, Benchmark benchmark, long seed)
    {
        // On a user's objective points always stay in the box, so the direct run must keep them there too.
        BenchmarkObjective objective = benchmark.Start(seed, 1).Confined();
        Rng rng = Rng.For(seed, 1, RngPurpose.Algorithm);
        Session session = Session.Begin(algorithm, objective.Landscape.Box, benchmark.Schedule.Changes, rng);
        foreach (Sample sample in Run.Steps(algorithm, objective, rng).SelectMany(step => step.Evaluations))
        {
            long number = session.Ledger.Evaluations + 1;
            if (!session.Wanted.Span.StartsWith(sample.Point.AsSpan()))
            {
                return [$"Ask/tell: point {number} differs from that of a direct run."];
            }

            bool announced = benchmark.Schedule.Changes == Changes.Informed && number % benchmark.Schedule.Period == 0;
            session = (announced ? session.Announce() : session).Tell(sample.Value);
        }

        return [];
    }

    /// <summary>
    /// With failures and announcements thrown in, a live run that is saved and restored equals one that is not.
    /// </summary>
    internal static IEnumerable<string> Resumption(Algorithm algorithm, Benchmark benchmark, long seed)
    {
        const int restorations = 8;
        Landscape[] landscapes = [.. benchmark.Start(seed, 1).Landscapes()];
        Bound[] bounds =
        [
            .. Enumerable.Repeat(
                Bound.Linear(landscapes[0].Box.Lower, landscapes[0].Box.Upper),
                landscapes[0].Box.Dimensions
            ),
        ];
        Optimizer straight = Optimizer.Create(Direction.Maximize, bounds, algorithm, benchmark.Schedule.Changes, seed);
        Optimizer resumed = straight;
        Draws draws = new(Rng.For(seed, 1, RngPurpose.Noise));
        double failureRate = 0.5 * draws.Uniform() * draws.Uniform();
        for (long n = 0; n < benchmark.Schedule.Budget; n++)
        {
            if (n > 0 && n % benchmark.Schedule.Period == 0 && benchmark.Schedule.Changes == Changes.Informed)
            {
                (straight, resumed) = (straight.Changed(), resumed.Changed());
            }

            resumed =
                draws.Uniform() * benchmark.Schedule.Budget < restorations
                    ? Optimizer.Restore(resumed.Save(), algorithm)
                    : resumed;
            double[] point = straight.Ask();
            if (
                !point.SequenceEqual(resumed.Ask())
                || straight.Session.Ledger with
                {
                    Announced = false,
                } != resumed.Session.Ledger with { Announced = false }
            )
            {
                return
                [
                    $"Checkpoint: a restored run differs at point {n + 1}. Does all of the state survive System.Text.Json?",
                ];
            }

            double value =
                draws.Uniform() < failureRate ? double.NaN : landscapes[n / benchmark.Schedule.Period].Value(point);
            (straight, resumed) = (straight.Tell(value), resumed.Tell(value));
        }

        return [];
    }
}
