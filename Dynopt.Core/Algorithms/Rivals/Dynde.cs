using Dynopt.Numerics;
using Dynopt.Operators;

namespace Dynopt.Algorithms.Rivals;

/// <summary>
/// After R. Mendes and A. Mohais, "DynDE: a Differential Evolution for Dynamic Optimization Problems", CEC 2005.
/// </summary>
internal sealed class Dynde(Settings settings) : IMethod<Dynde.State>
{
    internal readonly record struct Population(Swarm Swarm) : ISearcher
    {
        ReadOnlySpan<double> ISearcher.Place => Swarm.Attractor;

        double ISearcher.Fitness => Swarm.AttractorValue;
    }

    internal sealed record State(ImmutableArray<Population> Populations, Round Round) : IPopulation
    {
        public IEnumerable<Subpopulation> Subpopulations() =>
            Populations.Select(population => population.Swarm.View(asleep: false, explores: false));
    }

    private readonly BrownianEvolution _evolution = new(settings);
    private readonly int _populations = settings.Whole(BrownianEvolution.Populations);
    private readonly int _assumedPeaks = settings.Whole(Lengths.AssumedPeaks);

    public static Algorithm Definition { get; } =
        Algorithm.Define(
            "dynde",
            1,
            "Multi-population DE with Brownian members (after Mendes and Mohais 2005)",
            [BrownianEvolution.Populations, Lengths.AssumedPeaks, .. BrownianEvolution.Parameters],
            settings => new Dynde(settings)
        );

    public State Start(StepContext step) =>
        new([.. Enumerable.Range(0, _populations).Select(_ => new Population(_evolution.Fresh(step)))], default);

    public State Step(State state, StepContext step)
    {
        (bool changed, Round round) = state.Round.CheckForChange(state.Populations.AsSpan(), step);
        if (changed)
        {
            return new([.. state.Populations.Select(p => new Population(p.Swarm.Reset(step)))], round);
        }

        Population[] populations = state.Populations.Redraft(step);
        (bool completed, round) = round.Continue(populations, Evolve, step);
        if (completed)
        {
            Span<bool> lost = stackalloc bool[populations.Length];
            Exclusion.MarkLosers<Population>(populations, 0.5 * step.Box.Spacing(_assumedPeaks), lost);
            for (int p = 0; p < populations.Length; p++)
            {
                populations[p] = lost[p] ? new(_evolution.Fresh(step)) : populations[p];
            }
        }

        return new(populations.Seal(), round);
    }

    private Population Evolve(Population population, StepContext step) =>
        new(_evolution.Evolve(population.Swarm, step));
}
