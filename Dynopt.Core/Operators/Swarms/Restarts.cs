namespace Dynopt.Operators;

/// <summary>The ways in which swarms begin, and begin again. A particle that is placed anew is evaluated.</summary>
internal static class Restarts
{
    public static readonly Parameter StartVelocity = Parameter.Number(
        "start_velocity",
        50,
        0,
        1e9,
        "Each component of a new particle's velocity is uniform within ± this."
    );

    /// <summary>A swarm spread uniformly over the box.</summary>
    public static SwarmDraft Scattered(int size, double speed, StepContext step)
    {
        SwarmDraft swarm = SwarmDraft.Blank(size, step.Box.Dimensions);
        step.Scatter(swarm.Positions);
        step.Random.Fill(swarm.Velocities, -speed, speed);
        swarm.StartFromPositions(step);
        return swarm;
    }

    /// <summary>Moves the chosen particles to random points, where they forget their pbests.</summary>
    public static void Scatter(this SwarmDraft swarm, scoped ReadOnlySpan<int> chosen, double speed, StepContext step)
    {
        int dimensions = swarm.Dimensions;
        Span<double> points =
            chosen.Length * dimensions <= 256 ? stackalloc double[256] : new double[chosen.Length * dimensions];
        points = points[..(chosen.Length * dimensions)];
        Span<double> values = stackalloc double[chosen.Length];
        for (int n = 0; n < chosen.Length; n++)
        {
            swarm.Relocate(chosen[n], speed, step);
            swarm.Position(chosen[n]).CopyTo(points[(n * dimensions)..]);
        }

        step.EvaluateAll(points, values);
        for (int n = 0; n < chosen.Length; n++)
        {
            swarm.Values[chosen[n]] = swarm.MemoryValues[chosen[n]] = values[n];
        }
    }

    /// <summary>Moves one particle, with its pbest, to a random point that the caller then evaluates.</summary>
    public static void Relocate(this SwarmDraft swarm, int i, double speed, StepContext step)
    {
        step.Random.Fill(swarm.Position(i), step.Box.Lower, step.Box.Upper);
        step.Random.Fill(swarm.Velocity(i), -speed, speed);
        swarm.Values[i] = double.NegativeInfinity;
        swarm.ResetMemory(i);
    }

    /// <summary>
    /// Evaluates the positions, and forgets all else: they become the pbests, and their best the attractor.
    /// </summary>
    public static void StartFromPositions(this SwarmDraft swarm, StepContext step)
    {
        step.EvaluateAll(swarm.Positions, swarm.Values);
        swarm.Positions.CopyTo(swarm.Memories);
        swarm.Values.CopyTo(swarm.MemoryValues);
        swarm.ForgetAttractor();
        swarm.UpdateAttractor();
    }

    /// <summary>Evaluates the pbests again, and takes their best as the attractor.</summary>
    public static void RefreshMemories(this SwarmDraft swarm, StepContext step)
    {
        step.EvaluateAll(swarm.Memories, swarm.MemoryValues);
        swarm.ForgetAttractor();
        swarm.UpdateAttractor();
    }
}
