using Dynopt.Numerics;

namespace Dynopt.Operators;

/// <summary>The fuzzy social-only swarm that places PSOLS's agents (Sharifi et al. 2015, §3.1.4).</summary>
internal static class FuzzySwarm
{
    public static void Sweep(SwarmDraft swarm, Pso pso, bool blurs, StepContext step)
    {
        for (int first = 0, count = pso.BatchSize(swarm); first < swarm.Size; first += count)
        {
            Move(swarm, first, count, pso, blurs, step);
            swarm.Evaluate(first, count, step);
            swarm.FollowFittest(first, count);
        }
    }

    /// <summary>Algorithm 3.</summary>
    public static bool HasConverged(SwarmDraft swarm, double radius)
    {
        for (int i = 0; i < swarm.Size; i++)
        {
            if (Geometry.SquaredDistance(swarm.Position(i), swarm.Attractor) > radius * radius)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// Algorithm 4: of the agents near a point only the fittest stays. Also says whether there was any.
    /// </summary>
    public static (Agent[] Kept, bool Occupied) ControlDensity(
        Agent[] agents,
        ReadOnlySpan<double> point,
        double radius
    )
    {
        Span<bool> near = stackalloc bool[agents.Length];
        int fittest = -1;
        for (int i = 0; i < agents.Length; i++)
        {
            near[i] = Geometry.Within(agents[i].Position.AsSpan(), point, radius);
            fittest = near[i] && (fittest < 0 || agents[i].Value > agents[fittest].Value) ? i : fittest;
        }

        if (fittest >= 0)
        {
            near[fittest] = false;
        }

        return (Exclusion.Without(agents, near), fittest >= 0);
    }

    private static void Move(SwarmDraft swarm, int first, int count, Pso pso, bool blurs, StepContext step)
    {
        Span<double> distances = stackalloc double[swarm.Size];
        double total = 0;
        for (int i = 0; i < swarm.Size; i++)
        {
            total += distances[i] = Geometry.Distance(swarm.Position(i), swarm.Attractor);
        }

        Walls walls = pso.Walls(step);
        for (int i = first; i < first + count; i++)
        {
            double sigma = total > 0 ? 1 - distances[i] / total : 1; // Eq. 10
            Span<double> x = swarm.Position(i);
            Span<double> v = swarm.Velocity(i);
            Span<double> best = swarm.Attractor;
            for (int j = 0; j < x.Length; j++)
            {
                double fuzzyBest = blurs ? best[j] + sigma * step.Random.Normal() : best[j]; // Eq. 8
                double velocity = pso.Inertia * v[j] + pso.Pull * step.Random.Uniform() * (fuzzyBest - x[j]); // Eq. 9
                pso.Advance(ref x[j], ref v[j], velocity, walls);
            }
        }
    }
}
