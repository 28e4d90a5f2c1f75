namespace Dynopt.Operators;

/// <summary>A local search agent (LSA): one point that climbs its peak.</summary>
/// <param name="Position">Where it stands.</param>
/// <param name="Value">The value there.</param>
/// <param name="Sigma">The step size of the random walk and of the evolution strategy (σ).</param>
/// <param name="Stride">The step size of the directed search.</param>
/// <param name="Headings">
/// For each axis, ±1 for the way to try first; doubled once both ways have failed at this stride.
/// </param>
internal sealed record Agent(
    ImmutableArray<double> Position,
    double Value,
    double Sigma,
    double Stride,
    ImmutableArray<sbyte> Headings
) : ISearcher
{
    /// <summary>Whether it hibernates. This is for the view: the step size decides, and older checkpoints have only that.</summary>
    public bool Asleep { get; init; }

    ReadOnlySpan<double> ISearcher.Place => Position.AsSpan();

    double ISearcher.Fitness => Value;

    public Subpopulation View() => new([Position], new(Position, Value), Asleep, Explores: false);
}

/// <summary>The local searches of Sharifi et al. (2015), §3.1.5.</summary>
internal enum SearchKind
{
    RandomWalk,
    EvolutionStrategy,
    NaiveDirected,
}
