using Dynopt.Operators;

namespace Dynopt.Algorithms.Baselines;

/// <summary>
/// Cellular PSO (Hashemi and Meybodi 2009), as Sharifi et al. (2015) describe it in §2.4.2.3, with the settings of
/// Kamosi et al. (2010), §IV.B.
/// </summary>
internal sealed class CellularPso(Settings settings, Pso pso) : IMethod<CellularPso.State>
{
    internal sealed record State(Swarm Swarm, Cells Cells, Sentry Sentry) : IPopulation
    {
        /// <summary>The iterations of random search that are still due since the last change.</summary>
        public int SearchesLeft { get; init; }

        public IEnumerable<Subpopulation> Subpopulations() => [Swarm.View(asleep: false, explores: true)];
    }

    private static readonly Parameter Size = Parameter.Whole("size", 100, 1, 1000, "Particles in the swarm.");
    private static readonly Parameter Divisions = Parameter.Whole("cells", 10, 1, 255, "Cells along each axis.");
    private static readonly Parameter Reach = Parameter.Whole(
        "neighbourhood",
        2,
        0,
        255,
        "Radius of a neighbourhood, in cells."
    );
    private static readonly Parameter Capacity = Parameter.Whole(
        "cell_capacity",
        10,
        1,
        1000,
        "Most particles that stay in one cell (θ)."
    );
    private static readonly Parameter Searches = Parameter.Whole(
        "search_iterations",
        1,
        1,
        1000,
        "Iterations after a change in which particles search at random within search_radius."
    );

    private readonly int _size = settings.Whole(Size);
    private readonly int _divisions = settings.Whole(Divisions);
    private readonly int _reach = settings.Whole(Reach);
    private readonly int _capacity = settings.Whole(Capacity);
    private readonly int _searches = settings.Whole(Searches);
    private readonly double _searchRadius = settings.Number(ChildSwarms.SearchRadius);
    private readonly double _speed = settings.Number(Restarts.StartVelocity);

    public static Algorithm Definition { get; } =
        Algorithm
            .Define(
                "cellular-pso",
                2,
                "PSO on a grid of cells with limited room (Hashemi and Meybodi 2009)",
                [
                    Size,
                    Divisions,
                    Reach,
                    Capacity,
                    ChildSwarms.SearchRadius,
                    Searches,
                    Restarts.StartVelocity.DefaultingTo(20),
                    .. Pso.Parameters(boundary: "clamp", maxVelocity: "20"),
                ],
                settings => new CellularPso(settings, new(settings))
            )
            .KeepingRevision(1, settings => new CellularPso(settings, Pso.StoppingAtBounds(settings)));

    public State Start(StepContext step) => new(Restarts.Scattered(_size, _speed, step).Seal(), Cells.None, default);

    public State Step(State state, StepContext step)
    {
        (bool changed, Sentry sentry) = state.Sentry.Check(state.Swarm.Attractor, state.Swarm.AttractorValue, step);
        SwarmDraft swarm = state.Swarm.Redraft(step);
        CellGrid grid = new(swarm, state.Cells, _divisions, step.Box);
        ReadOnlySpan<double> guides = grid.Guides(_reach);
        if (changed)
        {
            SearchAround(guides, swarm, step);
            swarm.StartFromPositions(step);
            return new(swarm.Seal(), Cells.None, sentry) { SearchesLeft = _searches - 1 };
        }

        if (state.SearchesLeft > 0)
        {
            SearchAround(guides, swarm, step);
        }
        else
        {
            pso.Move(swarm, guides, step);
            RelocateSurplus(grid, swarm, step);
        }

        step.EvaluateAll(swarm.Positions, swarm.Values);
        swarm.Remember();
        swarm.UpdateAttractor();
        return new(swarm.Seal(), grid.Seal(), sentry) { SearchesLeft = Math.Max(0, state.SearchesLeft - 1) };
    }

    private void SearchAround(ReadOnlySpan<double> guides, SwarmDraft swarm, StepContext step)
    {
        for (int i = 0; i < _size; i++)
        {
            pso.PlaceNear(swarm.Position(i), guides.Row(i, swarm.Dimensions), _searchRadius, step);
        }
    }

    private void RelocateSurplus(CellGrid grid, SwarmDraft swarm, StepContext step)
    {
        Span<int> surplus = stackalloc int[_size];
        foreach (int i in surplus[..grid.Surplus(_capacity, surplus, step.Random)])
        {
            swarm.Relocate(i, _speed, step);
        }
    }
}
