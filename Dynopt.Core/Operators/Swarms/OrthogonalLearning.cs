using Dynopt.Numerics;

namespace Dynopt.Operators;

/// <summary>
/// The exemplars P_0 of a swarm's particles. They name sources, so they follow the memories as those improve.
/// </summary>
/// <param name="FromNeighbour">For each particle and axis, whether the neighbour leads there, not the pbest.</param>
/// <param name="Neighbour">The particle whose pbest is the neighbour, or −1 for the swarm's attractor.</param>
/// <param name="Stagnation">Iterations since each particle's pbest improved.</param>
internal sealed record Exemplars(
    ImmutableArray<bool> FromNeighbour,
    ImmutableArray<int> Neighbour,
    ImmutableArray<int> Stagnation
)
{
    /// <summary>They are all built at the next sweep.</summary>
    public static Exemplars Unbuilt { get; } = new([], [], []);

    /// <summary>Every particle follows the swarm's best on every axis, until it stagnates.</summary>
    public static Exemplars FollowingBest(Swarm swarm) =>
        new(
            [.. Enumerable.Repeat(true, swarm.Size * swarm.Dimensions)],
            [.. Enumerable.Repeat(-1, swarm.Size)],
            [.. new int[swarm.Size]]
        );
}

/// <summary>The sweep of OLPSO (Liu et al. 2014, Algorithm 1, turned to maximize).</summary>
internal sealed class OrthogonalLearning(Settings settings, Pso pso)
{
    public static readonly Parameter StagnationLimit = Parameter.Whole(
        "stagnation_limit",
        5,
        0,
        1_000_000,
        "An exemplar is rebuilt after more idle iterations than this (G)."
    );

    private readonly int _stagnationLimit = settings.Whole(StagnationLimit);

    public Exemplars Sweep(SwarmDraft swarm, Exemplars exemplars, double inertia, StepContext step)
    {
        bool unbuilt = exemplars.Neighbour.IsEmpty;
        bool[] fromNeighbour = unbuilt ? new bool[swarm.Positions.Length] : exemplars.FromNeighbour.Draft();
        int[] neighbour = unbuilt ? new int[swarm.Size] : exemplars.Neighbour.Draft();
        int[] stagnation = unbuilt ? new int[swarm.Size] : exemplars.Stagnation.Draft();
        int batch = pso.BatchSize(swarm);
        for (int i = 0; i < swarm.Size; i++)
        {
            if (step.Interrupted)
            {
                return exemplars;
            }

            Span<bool> sources = fromNeighbour.AsSpan(i * swarm.Dimensions, swarm.Dimensions);
            if (unbuilt || stagnation[i] > _stagnationLimit)
            {
                (neighbour[i], stagnation[i]) = (ChooseNeighbour(swarm, i, step.Random), 0);
                OrthogonalDesign.Combine(swarm.Memory(i), Place(swarm, neighbour[i]), sources, step); // Eq. 7
            }

            Move(swarm, i, Place(swarm, neighbour[i]), sources, inertia, step);
            if ((i + 1) % batch == 0)
            {
                Evaluate(swarm, i + 1 - batch, batch, stagnation, step);
            }
        }

        return new(fromNeighbour.Seal(), neighbour.Seal(), stagnation.Seal());
    }

    private static void Evaluate(SwarmDraft swarm, int first, int count, int[] stagnation, StepContext step)
    {
        swarm.Evaluate(first, count, step);
        for (int i = first; i < first + count; i++)
        {
            stagnation[i]++;
            if (swarm.Values[i] > swarm.MemoryValues[i])
            {
                swarm.ResetMemory(i);
                stagnation[i] = 0;
            }
        }

        swarm.UpdateAttractor();
    }

    // The best particle can learn nothing from itself, so it is paired with another.
    private static int ChooseNeighbour(SwarmDraft swarm, int i, Draws draws) =>
        swarm.MemoryValues[i] < swarm.AttractorValue || swarm.Size == 1
            ? -1
            : (i + 1 + draws.Index(swarm.Size - 1)) % swarm.Size;

    private static Span<double> Place(SwarmDraft swarm, int neighbour) =>
        neighbour < 0 ? swarm.Attractor : swarm.Memory(neighbour);

    private void Move(
        SwarmDraft swarm,
        int i,
        ReadOnlySpan<double> neighbour,
        ReadOnlySpan<bool> sources,
        double inertia,
        StepContext step
    )
    {
        Span<double> x = swarm.Position(i);
        Span<double> v = swarm.Velocity(i);
        Span<double> memory = swarm.Memory(i);
        Walls walls = pso.Walls(step);
        for (int j = 0; j < x.Length; j++)
        {
            double exemplar = sources[j] ? neighbour[j] : memory[j];
            pso.Advance(
                ref x[j],
                ref v[j],
                inertia * v[j] + pso.Pull * step.Random.Uniform() * (exemplar - x[j]),
                walls
            ); // Eq. 6
        }
    }
}
