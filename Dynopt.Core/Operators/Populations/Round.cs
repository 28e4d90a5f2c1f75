namespace Dynopt.Operators;

/// <summary>
/// An iteration in which sub-populations move in turn. It is spread over several steps, since ask/tell runs a step
/// again for each batch in it. The sentry is paid for once an iteration.
/// </summary>
/// <param name="Turn">Who moves next.</param>
/// <param name="Sentry">The change detector.</param>
internal readonly record struct Round(int Turn, Sentry Sentry)
{
    /// <summary>Bounds the memory of methods that add sub-populations without a limit of their own.</summary>
    public const int MostPopulations = 500;

    private const int EvaluationsInStep = 32;

    /// <summary>Checks for a change with the best point of the fittest searcher.</summary>
    public static (bool Changed, Sentry Next) Check<T>(Sentry sentry, ReadOnlySpan<T> searchers, StepContext step)
        where T : ISearcher =>
        Exclusion.Fittest(searchers) is >= 0 and int best
            ? sentry.Check(searchers[best].Place, searchers[best].Fitness, step)
            : sentry.Check([], double.NegativeInfinity, step);

    /// <summary>A change abandons the iteration under way.</summary>
    public (bool Changed, Round Next) CheckForChange<T>(ReadOnlySpan<T> searchers, StepContext step)
        where T : ISearcher
    {
        if (Turn > 0 && !step.Interrupted)
        {
            return (false, this);
        }

        (bool changed, Sentry sentry) = Check(Sentry, searchers, step);
        return (changed, new(0, sentry));
    }

    /// <summary>Moves the next few, and says whether that completed the iteration.</summary>
    public (bool Completed, Round Next) Continue<T>(T[] searchers, Func<T, StepContext, T> move, StepContext step)
    {
        long end = step.Evaluations + EvaluationsInStep;
        int turn = Turn;
        for (; turn < searchers.Length && step.Evaluations < end && !step.Interrupted; turn++)
        {
            searchers[turn] = move(searchers[turn], step);
        }

        return turn < searchers.Length ? (false, new(turn, Sentry)) : (!step.Interrupted, new(0, Sentry));
    }
}
