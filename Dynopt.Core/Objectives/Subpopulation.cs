namespace Dynopt;

/// <summary>A swarm, species, agent or tracker of an algorithm, as seen from outside.</summary>
/// <param name="Members">Where its members are.</param>
/// <param name="Best">The best point that it remembers, with the value that it holds for it.</param>
/// <param name="Asleep">Whether it spends no evaluations until something wakes it.</param>
/// <param name="Explores">
/// Whether it searches the whole box for new peaks, as a parent swarm or a scout does. Exclusion leaves those alone.
/// </param>
public sealed record Subpopulation(
    ImmutableArray<ImmutableArray<double>> Members,
    Sample Best,
    bool Asleep,
    bool Explores
);

/// <summary>A state that shows its sub-populations, for <see cref="AlgorithmState.Subpopulations"/>.</summary>
public interface IPopulation
{
    /// <summary>The sub-populations, in an order that changes no more than it must from step to step.</summary>
    IEnumerable<Subpopulation> Subpopulations();
}
