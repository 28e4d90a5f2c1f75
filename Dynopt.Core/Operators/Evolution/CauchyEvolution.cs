using System.Runtime.InteropServices;
using Dynopt.Numerics;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace Dynopt.Operators;

/// <summary>The two engines of FMSO. Each makes one Cauchy offspring per member, and selects by tournament.</summary>
internal sealed class CauchyEvolution(Settings settings, Pso pso)
{
    public static readonly Parameter Opponents = Parameter.Whole(
        "tournament",
        10,
        1,
        Tournament.MostOpponents,
        "Opponents of each candidate in selection (q)."
    );
    public static readonly Parameter StartStep = Parameter.Number(
        "fep_step",
        3,
        0,
        1e9,
        "First step size of a parent individual."
    );
    public static readonly Parameter LeastJump = Parameter.Number(
        "least_jump",
        0.1,
        0,
        1e9,
        "A child particle's Cauchy jump is scaled by its speed plus this, so that it never vanishes."
    );

    private readonly double _leastJump = settings.Number(LeastJump);
    private readonly int _opponents = settings.Whole(Opponents);
    private readonly double _startStep = settings.Number(StartStep);

    /// <summary>
    /// A generation of fast evolutionary programming (Yao and Liu 1996). An individual has no velocity, so that slot
    /// holds the logarithm of each step size over the first one: zero for a new individual.
    /// </summary>
    public void Fep(SwarmDraft population, StepContext step)
    {
        int dimensions = population.Dimensions;
        int count = population.Positions.Length;
        SwarmDraft offspring = population.Seal().Draft();
        Lanes[] blocks = new Lanes[PortableLanes.Padded(count) / PortableLanes.Count];
        Span<double> scales = MemoryMarshal.Cast<Lanes, double>(blocks.AsSpan());
        population.Velocities.CopyTo(scales);
        for (int block = 0; block < blocks.Length; block++)
        {
            blocks[block] = PortableLanes.Exp(blocks[block]);
        }

        Walls walls = pso.Walls(step);
        double sharedRate = 1 / Math.Sqrt(2 * dimensions);
        double ownRate = 1 / Math.Sqrt(2 * Math.Sqrt(dimensions));
        Span<double> x = offspring.Positions;
        Span<double> logSteps = offspring.Velocities;
        for (int first = 0; first < count; first += dimensions)
        {
            double shared = sharedRate * step.Random.Normal();
            for (int at = first; at < first + dimensions; at++)
            {
                x[at] = walls.Clamp(x[at] + _startStep * scales[at] * step.Random.Cauchy());
                logSteps[at] = Math.Clamp(logSteps[at] + shared + ownRate * step.Random.Normal(), -50, 50);
            }
        }

        Select(population, offspring, step);
    }

    /// <summary>
    /// An iteration of fast PSO (Li et al. 2007): a PSO sweep, then a Cauchy jump from each particle.
    /// </summary>
    public void Fpso(SwarmDraft swarm, StepContext step)
    {
        pso.Sweep(swarm, step);
        SwarmDraft offspring = swarm.Seal().Draft();
        Walls walls = pso.Walls(step);
        Span<double> x = offspring.Positions;
        Span<double> v = offspring.Velocities;
        for (int at = 0; at < x.Length; at++)
        {
            x[at] = walls.Clamp(x[at] + (Math.Abs(v[at]) + _leastJump) * step.Random.Cauchy());
        }

        Select(swarm, offspring, step);
        swarm.UpdateAttractor();
    }

    /// <summary>Evaluates the offspring; those that win take the places of the members that lose.</summary>
    private void Select(SwarmDraft members, SwarmDraft offspring, StepContext step)
    {
        step.EvaluateAll(offspring.Positions, offspring.Values);
        offspring.Remember();
        int size = members.Size;
        Span<double> values = stackalloc double[2 * size];
        Span<bool> selected = stackalloc bool[2 * size];
        members.Values.CopyTo(values);
        offspring.Values.CopyTo(values[size..]);
        Tournament.SelectHalf(values, _opponents, selected, step.Random);
        for (int i = 0, free = 0; i < size; i++)
        {
            if (selected[size + i])
            {
                free += selected[free..].IndexOf(false);
                offspring.CopyParticle(i, members, free++);
            }
        }
    }
}
