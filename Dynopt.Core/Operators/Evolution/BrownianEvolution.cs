namespace Dynopt.Operators;

/// <summary>The populations of DynDE and its successors, whose worst members wander around the best.</summary>
internal sealed class BrownianEvolution(Settings settings)
{
    public static readonly Parameter Populations = Parameter.Whole("populations", 10, 1, 500, "Populations at first.");

    private static readonly Parameter Ordinary = Parameter.Whole(
        "ordinary",
        4,
        4,
        100,
        "Members of a population that evolve by DE/best/2."
    );
    private static readonly Parameter Brownian = Parameter.Whole(
        "brownian",
        2,
        1,
        100,
        "Further members, the worst, that are drawn anew around the best."
    );
    private static readonly Parameter Deviation = Parameter.Number(
        "deviation",
        0.2,
        0,
        100,
        "Deviation of those draws (σ), in hundredths of the box's width."
    );

    private readonly int _ordinary = settings.Whole(Ordinary);
    private readonly int _brownian = settings.Whole(Brownian);
    private readonly double _deviation = settings.Number(Deviation);
    private readonly (double, double) _rates = (
        settings.Number(DifferentialEvolution.Scale),
        settings.Number(DifferentialEvolution.Crossover)
    );

    public static Parameter[] Parameters =>
        [Ordinary, Brownian, Deviation, DifferentialEvolution.Scale, DifferentialEvolution.Crossover];

    /// <summary>Replaces a member, better or not.</summary>
    public static void Replace(SwarmDraft population, int i, scoped ReadOnlySpan<double> point, double value)
    {
        point.CopyTo(population.Position(i));
        population.Values[i] = value;
        population.ResetMemory(i);
        population.UpdateAttractor();
    }

    public Swarm Fresh(StepContext step) => Restarts.Scattered(_ordinary + _brownian, 0, step).Seal();

    /// <summary>A Brownian point.</summary>
    public void DrawNear(Span<double> point, ReadOnlySpan<double> best, StepContext step) =>
        Perturbation.Gaussian(point, best, _deviation * step.Box.Unit(), step);

    /// <summary>One generation, which uses up the old swarm.</summary>
    public Swarm Evolve(Swarm swarm, StepContext step)
    {
        SwarmDraft population = swarm.Redraft(step);
        Span<int> order = stackalloc int[swarm.Size];
        Members.Rank(population.MemoryValues, order);
        foreach (int i in order[.._ordinary])
        {
            population.TryBestTwo(i, leftOut: i, _rates, step);
        }

        population.UpdateAttractor();
        int dimensions = swarm.Dimensions;
        Span<double> points = new double[_brownian * dimensions];
        Span<double> values = stackalloc double[_brownian];
        for (int n = 0; n < _brownian; n++)
        {
            DrawNear(points.Slice(n * dimensions, dimensions), population.Attractor, step);
        }

        step.EvaluateAll(points, values);
        for (int n = 0; n < _brownian; n++)
        {
            Replace(population, order[_ordinary + n], points.Slice(n * dimensions, dimensions), values[n]);
        }

        return population.Seal();
    }
}
