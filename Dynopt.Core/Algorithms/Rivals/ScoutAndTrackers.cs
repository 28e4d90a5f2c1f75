using Dynopt.Numerics;
using Dynopt.Operators;

namespace Dynopt.Algorithms.Rivals;

/// <param name="Populations">The trackers, and last the scout.</param>
/// <param name="Radius">The distance of exclusion and of convergence (e).</param>
/// <param name="Round">The iteration under way.</param>
internal sealed record Scouted<T>(ImmutableArray<T> Populations, double Radius, Round Round) : IPopulation
    where T : IViewable
{
    public IEnumerable<Subpopulation> Subpopulations() =>
        Populations.Select((population, p) => population.View(explores: p == Populations.Length - 1));
}

/// <summary>
/// The multi-population framework of Danial Yazdani et al., "Scaling Up Dynamic Optimization Problems: A
/// Divide-and-Conquer Approach", IEEE TEVC 24(1), 2020: a scout that converges stays as a tracker, and a new one starts.
/// </summary>
/// <param name="firstPeaks">The first radius is that for so many populations.</param>
internal abstract class ScoutAndTrackers<T>(int firstPeaks) : IMethod<Scouted<T>>
    where T : IViewable
{
    public Scouted<T> Start(StepContext step) => new([Fresh(step)], 0.5 * step.Box.Spacing(firstPeaks), default);

    public Scouted<T> Step(Scouted<T> state, StepContext step)
    {
        (bool changed, Round round) = state.Round.CheckForChange(state.Populations.AsSpan(), step);
        T[] populations = state.Populations.Redraft(step);
        if (changed)
        {
            RespondToChange(populations, step);
        }

        (bool completed, round) = round.Continue(populations, Evolve, step);
        if (!completed)
        {
            return new(populations.Seal(), state.Radius, round);
        }

        Span<bool> lost = stackalloc bool[populations.Length];
        Exclusion.MarkLosers<T>(populations, state.Radius, lost);
        if (lost[^1])
        {
            (populations[^1], lost[^1]) = (Fresh(step), false);
        }

        populations = Exclusion.Without(populations, lost);
        if (populations.Length < Round.MostPopulations && IsNarrowerThan(populations[^1], state.Radius))
        {
            populations = [.. populations, Fresh(step)];
        }

        bool sameCount = populations.Length == state.Populations.Length;
        return new(populations.Seal(), sameCount ? state.Radius : 0.5 * step.Box.Spacing(populations.Length), round);
    }

    protected abstract T Fresh(StepContext step);

    /// <summary>One generation.</summary>
    protected abstract T Evolve(T population, StepContext step);

    /// <summary>Whether no two of its positions are that far apart.</summary>
    protected abstract bool IsNarrowerThan(T population, double distance);

    protected abstract void RespondToChange(T[] populations, StepContext step);
}
