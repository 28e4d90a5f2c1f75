using Dynopt.Benchmarks;
using Dynopt.Live;
using Dynopt.Objectives;
using Dynopt.Parameters;

namespace Dynopt;

public static partial class Invariants
{
    /// <summary>Told the same values, ask/tell visits the points of a direct run.</summary>
    public static IReadOnlyList<string> AskTell(Algorithm algorithm, Benchmark benchmark, long seed)
    {
        // On a user's objective points always stay in the box, so the direct run must keep them there too.
        BenchmarkObjective objective = benchmark.Start(seed, 1).Confined();
        (Schedule schedule, Box box) = (objective.Schedule, objective.Landscape.Box);
        Rng rng = Rng.For(seed, 1, RngPurpose.Algorithm);
        HashSet<long> ends = [.. objective.EnvironmentEnds()];
        Session session = Session.Begin(algorithm, box, objective.Landscape.Actuators, schedule.Changes, rng);
        foreach ((int step, Sample sample) in Evaluations(Run.Steps(algorithm, objective, rng)))
        {
            long number = session.Ledger.Evaluations + 1;
            ReadOnlySpan<double> asked = session.Wanted.Span[..box.Dimensions];
            if (!asked.SequenceEqual(sample.Point.AsSpan()))
            {
                return Failure(
                    "Ask/tell",
                    step,
                    $"point {number} is {Show(asked)}, and {Show(sample.Point.AsSpan())} in a direct run."
                );
            }

            bool announced = schedule.Changes == Changes.Informed && ends.Contains(number);
            session = (announced ? session.Announce() : session).Tell(sample.Value);
        }

        return [];
    }

    /// <summary>
    /// With failures and announcements thrown in, a live run that is saved and restored equals one that is not. A live run
    /// shows no steps, so a failure names the point.
    /// </summary>
    public static IReadOnlyList<string> Resumption(Algorithm algorithm, Benchmark benchmark, long seed)
    {
        const int restorations = 8;
        Schedule schedule = benchmark.Schedule;
        Landscape[] landscapes = [.. benchmark.Start(seed, 1).Landscapes()];
        int[] environments = [.. benchmark.Start(seed, 1).EnvironmentIndices()];
        Box box = landscapes[0].Box;
        IEnumerable<Bound> bounds = Enumerable.Repeat(Bound.Linear(box.Lower, box.Upper), box.Dimensions);
        Optimizer straight = Optimizer.Create(Direction.Maximize, bounds, algorithm, schedule.Changes, seed);
        Optimizer resumed = straight;
        Draws draws = new(Rng.For(seed, 1, RngPurpose.Noise));
        double failureRate = 0.5 * draws.Uniform() * draws.Uniform();
        for (long n = 0; n < schedule.Budget; n++)
        {
            string[] Lost(string fault) =>
                [$"Checkpoint: point {Text.Of(n + 1)}: {fault} Does all of the state survive System.Text.Json?"];

            if (n > 0 && environments[n] != environments[n - 1] && schedule.Changes == Changes.Informed)
            {
                (straight, resumed) = (straight.Changed(), resumed.Changed());
            }

            if (draws.Uniform() * schedule.Budget < restorations)
            {
                try
                {
                    resumed = Optimizer.Restore(resumed.Save(), algorithm);
                }
                catch (Exception problem) when (problem is DynoptException || IsUnstorable(problem))
                {
                    return Lost(problem.Message);
                }
            }

            double[] point = straight.Ask();
            if (!point.SequenceEqual(resumed.Ask()))
            {
                return Lost($"a restored run asks for {Show(resumed.Ask())} in place of {Show(point)}.");
            }

            if (Accounts(straight) != Accounts(resumed))
            {
                return Lost($"a restored run has {ShowBest(resumed)} in place of {ShowBest(straight)}.");
            }

            double value = draws.Uniform() < failureRate ? double.NaN : landscapes[environments[n]].Value(point);
            (straight, resumed) = (straight.Tell(value), resumed.Tell(value));
        }

        return [];
    }

    private static Ledger Accounts(Optimizer optimizer) => optimizer.Session.Ledger with { Announced = false };

    private static string ShowBest(Optimizer optimizer) =>
        optimizer.HasBest
            ? $"the best {Show(new Sample(optimizer.Best.Point, optimizer.Best.Value))} of age {Text.Of(optimizer.Best.Age)}"
            : "no best";
}
