using Dynopt.Benchmarks;

namespace Dynopt;

public static partial class Invariants
{
    /// <summary>Each step reports the evaluations that were counted, and together they spend exactly the budget.</summary>
    /// <param name="steps">A whole run.</param>
    public static IReadOnlyList<string> Budget(IEnumerable<StepResult<BenchmarkObjective>> steps)
    {
        (int last, long reported, long budget) = (0, 0, 0);
        foreach ((int number, StepResult<BenchmarkObjective> step) in Numbered(steps))
        {
            (last, reported, budget) = (number, reported + step.Evaluations.Length, step.Objective.Schedule.Budget);
            if (reported != step.Objective.Evaluations)
            {
                return Failure(
                    nameof(Budget),
                    number,
                    $"{reported} evaluations have been reported, and {step.Objective.Evaluations} counted."
                );
            }
        }

        if (last == 0)
        {
            return ["Budget: there are no steps."];
        }

        return reported == budget
            ? []
            : Failure(nameof(Budget), last, $"the run ends after {reported} of its {budget} evaluations.");
    }

    /// <summary>
    /// The current error is finite and not negative. Without drift it never rises within an environment, so that E_B ≤ E_O
    /// at the end.
    /// </summary>
    public static IReadOnlyList<string> Measures(IEnumerable<StepResult<BenchmarkObjective>> steps)
    {
        BenchmarkObjective? before = null;
        foreach ((int number, StepResult<BenchmarkObjective> step) in Numbered(steps))
        {
            if (step.Objective.Evaluations == 0)
            {
                continue;
            }

            if (MeasureFault(before ?? step.Objective, step.Objective) is { } fault)
            {
                return Failure(nameof(Measures), number, fault);
            }

            before = step.Objective;
        }

        return [];
    }

    private static FormattableString? MeasureFault(BenchmarkObjective before, BenchmarkObjective now)
    {
        Schedule schedule = now.Schedule;
        if (!double.IsFinite(now.CurrentError) || now.CurrentError < 0)
        {
            return $"the current error is {now.CurrentError}. Is Optimum the highest value, and every value finite?";
        }

        if (schedule.Drift)
        {
            return null;
        }

        int environment = now.LastEnvironment;
        if (environment == before.LastEnvironment && now.CurrentError > before.CurrentError)
        {
            return $"the current error rose from {before.CurrentError} to {now.CurrentError} within environment {environment + 1}.";
        }

        if (now.IsFinished && now.BestErrorBeforeChange > now.OfflineError * (1 + 1e-9))
        {
            return $"the best error before change, {now.BestErrorBeforeChange}, is above the offline error, {now.OfflineError}.";
        }

        return null;
    }
}
