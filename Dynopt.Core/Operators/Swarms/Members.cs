using Dynopt.Numerics;

namespace Dynopt.Operators;

/// <summary>Forms swarms from chosen members, and measures how their pbests lie.</summary>
internal static class Members
{
    /// <summary>The pbests, end to end.</summary>
    public static ReadOnlySpan<double> Pbests(this Swarm swarm) =>
        swarm.Data.AsSpan()[^(swarm.Size * swarm.Dimensions)..];

    public static ReadOnlySpan<double> PbestValues(this Swarm swarm) =>
        swarm.Data.AsSpan().Slice(1 + swarm.Dimensions + swarm.Size, swarm.Size);

    /// <summary>One of the points that lie end to end.</summary>
    public static ReadOnlySpan<double> Row(this ReadOnlySpan<double> points, int i, int dimensions) =>
        points.Slice(i * dimensions, dimensions);

    /// <summary>The given points and then so many uniform ones, end to end.</summary>
    public static double[] WithUniform(ReadOnlySpan<double> points, int count, StepContext step)
    {
        double[] all = new double[points.Length + Math.Max(0, count) * step.Box.Dimensions];
        points.CopyTo(all);
        step.Scatter(all.AsSpan(points.Length));
        return all;
    }

    /// <summary>Particles at rest on the points, which are evaluated as one batch.</summary>
    public static SwarmDraft At(ReadOnlySpan<double> points, StepContext step)
    {
        SwarmDraft swarm = SwarmDraft.Blank(points.Length / step.Box.Dimensions, step.Box.Dimensions);
        points.CopyTo(swarm.Positions);
        swarm.StartFromPositions(step);
        return swarm;
    }

    /// <summary>A swarm of copies of the chosen particles.</summary>
    public static SwarmDraft Subset(this SwarmDraft swarm, scoped ReadOnlySpan<int> chosen)
    {
        SwarmDraft subset = SwarmDraft.Blank(chosen.Length, swarm.Dimensions);
        for (int n = 0; n < chosen.Length; n++)
        {
            swarm.CopyParticle(chosen[n], subset, n);
        }

        subset.UpdateAttractor();
        return subset;
    }

    /// <summary>The particles of both swarms.</summary>
    public static SwarmDraft Joined(this SwarmDraft first, SwarmDraft second)
    {
        SwarmDraft both = SwarmDraft.Blank(first.Size + second.Size, first.Dimensions);
        for (int i = 0; i < first.Size; i++)
        {
            first.CopyParticle(i, both, i);
        }

        for (int i = 0; i < second.Size; i++)
        {
            second.CopyParticle(i, both, first.Size + i);
        }

        both.UpdateAttractor();
        return both;
    }

    /// <summary>The indices of the values from the highest down. Equal ones keep their order.</summary>
    public static void Rank(ReadOnlySpan<double> values, Span<int> order)
    {
        for (int i = 0; i < values.Length; i++)
        {
            int place = i;
            for (; place > 0 && values[order[place - 1]] < values[i]; place--)
            {
                order[place] = order[place - 1];
            }

            order[place] = i;
        }
    }

    /// <summary>A swarm of the particles with the best pbests.</summary>
    public static SwarmDraft Fittest(this SwarmDraft swarm, int count)
    {
        Span<int> order = stackalloc int[swarm.Size];
        Rank(swarm.MemoryValues, order);
        return swarm.Subset(order[..Math.Min(count, swarm.Size)]);
    }

    /// <summary>The swarm with its positions evaluated again, as its new pbests.</summary>
    public static Swarm Reset(this Swarm swarm, StepContext step)
    {
        SwarmDraft draft = swarm.Draft();
        draft.StartFromPositions(step);
        return draft.Seal();
    }

    /// <summary>Puts every particle on its pbest.</summary>
    public static void ReturnToMemories(this SwarmDraft swarm)
    {
        swarm.Memories.CopyTo(swarm.Positions);
        swarm.MemoryValues.CopyTo(swarm.Values);
    }

    /// <summary>The mean of points that lie end to end.</summary>
    public static void Centre(ReadOnlySpan<double> points, Span<double> centre)
    {
        centre.Clear();
        double fraction = (double)centre.Length / points.Length;
        for (int first = 0; first < points.Length; first += centre.Length)
        {
            Geometry.AddScaled(centre, fraction, points[first..]);
        }
    }

    /// <summary>The mean distance of the pbests from their centre.</summary>
    public static double Radius(this SwarmDraft swarm) => Radius(swarm.Memories, swarm.Dimensions);

    /// <summary>The mean distance of points from their centre.</summary>
    public static double Radius(ReadOnlySpan<double> points, int dimensions)
    {
        Span<double> centre = stackalloc double[dimensions];
        Centre(points, centre);
        double sum = 0;
        for (int first = 0; first < points.Length; first += dimensions)
        {
            sum += Geometry.Distance(centre, points[first..]);
        }

        return sum * dimensions / points.Length;
    }

    /// <summary>Whether all the points are nearer to each other than the distance.</summary>
    public static bool DiameterBelow(ReadOnlySpan<double> points, int dimensions, double distance)
    {
        for (int first = dimensions; first < points.Length; first += dimensions)
        {
            if (FractionWithin(points[..first], points.Slice(first, dimensions), distance) < 1)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The fraction of the points that lie within a ball.</summary>
    public static double FractionWithin(ReadOnlySpan<double> points, ReadOnlySpan<double> centre, double radius)
    {
        int inside = 0;
        for (int first = 0; first < points.Length; first += centre.Length)
        {
            inside += Geometry.Within(centre, points[first..], radius) ? 1 : 0;
        }

        return (double)(inside * centre.Length) / points.Length;
    }
}
