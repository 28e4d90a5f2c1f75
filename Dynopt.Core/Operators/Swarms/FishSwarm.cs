using Dynopt.Numerics;

namespace Dynopt.Operators;

/// <summary>
/// The three behaviours of an artificial fish swarm. A fish has only a position, and the swarm's attractor is the best
/// point that any has found. No move is longer than the visual range on any axis, but for the best fish's to the centre.
/// </summary>
internal static class FishSwarm
{
    /// <summary>Each fish tries a random point within the visual range, and moves there if it is better.</summary>
    public static void Prey(SwarmDraft fish, double visual, StepContext step)
    {
        int dimensions = fish.Dimensions;
        double[] trials = new double[fish.Positions.Length];
        for (int i = 0; i < fish.Size; i++)
        {
            Perturbation.InCube(trials.AsSpan(i * dimensions, dimensions), fish.Position(i), visual, step);
        }

        Span<double> values = stackalloc double[fish.Size];
        step.EvaluateAll(trials, values);
        for (int i = 0; i < fish.Size; i++)
        {
            if (values[i] > fish.Values[i])
            {
                trials.AsSpan(i * dimensions, dimensions).CopyTo(fish.Position(i));
                fish.Values[i] = values[i];
            }
        }

        fish.FollowFittest(0, fish.Size);
    }

    /// <summary>Each fish that is not at the best point moves toward it.</summary>
    public static void Follow(SwarmDraft fish, double visual, StepContext step)
    {
        Span<bool> moves = stackalloc bool[fish.Size];
        for (int i = 0; i < fish.Size; i++)
        {
            moves[i] = !fish.Position(i).SequenceEqual(fish.Attractor);
        }

        MoveToward(fish.Attractor, fish, moves, visual, step);
    }

    /// <summary>Each fish that is worse than the centre moves toward it; the best fish goes all the way.</summary>
    public static void Gather(SwarmDraft fish, double visual, StepContext step)
    {
        Span<double> centre = stackalloc double[fish.Dimensions];
        Members.Centre(fish.Positions, centre);
        Walls.Keep(centre, step); // Rounding can put the mean of fish on a wall beyond it.
        double value = step.Evaluate(centre);
        int best = Geometry.ArgMax(fish.Values);
        if (fish.Values[best] < value)
        {
            centre.CopyTo(fish.Position(best));
            fish.Values[best] = value;
        }

        Span<bool> moves = stackalloc bool[fish.Size];
        for (int i = 0; i < fish.Size; i++)
        {
            moves[i] = fish.Values[i] < value;
        }

        MoveToward(centre, fish, moves, visual, step);
    }

    /// <summary>x ← x + visual·U·(the unit direction), with a fresh U on each axis. The moves are one batch.</summary>
    private static void MoveToward(
        scoped ReadOnlySpan<double> goal,
        SwarmDraft fish,
        scoped ReadOnlySpan<bool> moves,
        double visual,
        StepContext step
    )
    {
        int dimensions = fish.Dimensions;
        Span<double> values = stackalloc double[moves.Count(true)];
        double[] points = new double[values.Length * dimensions];
        for (int i = 0, n = 0; i < fish.Size; i++)
        {
            if (moves[i])
            {
                Span<double> x = fish.Position(i);
                double distance = Geometry.Distance(x, goal);
                for (int j = 0; j < dimensions && distance > 0; j++)
                {
                    x[j] = Walls.Keep(x[j] + (goal[j] - x[j]) / distance * visual * step.Random.Uniform(), step);
                }

                x.CopyTo(points.AsSpan(n++ * dimensions));
            }
        }

        step.EvaluateAll(points, values);
        for (int i = 0, n = 0; i < fish.Size; i++)
        {
            fish.Values[i] = moves[i] ? values[n++] : fish.Values[i];
        }

        fish.FollowFittest(0, fish.Size);
    }
}
