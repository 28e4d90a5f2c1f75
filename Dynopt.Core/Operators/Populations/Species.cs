using Dynopt.Numerics;

namespace Dynopt.Operators;

/// <summary>A neighbour group of particles. Its seed is the one with the best pbest.</summary>
/// <param name="Swarm">The particles.</param>
/// <param name="Extent">The distance from the seed's pbest to the farthest.</param>
/// <param name="Marks">For each particle, a point that goes with it from group to group, or nothing.</param>
/// <param name="Asleep">Whether it sat out the last iteration.</param>
internal readonly record struct Species(
    Swarm Swarm,
    double Extent,
    ImmutableArray<ImmutableArray<double>> Marks,
    bool Asleep
) : ISearcher
{
    ReadOnlySpan<double> ISearcher.Place => Swarm.Attractor;

    double ISearcher.Fitness => Swarm.AttractorValue;

    public static Species Of(Swarm swarm, ImmutableArray<ImmutableArray<double>> marks)
    {
        ReadOnlySpan<double> seed = swarm.Attractor;
        ReadOnlySpan<double> pbests = swarm.Pbests();
        double farthest = 0;
        for (int first = 0; first < pbests.Length; first += seed.Length)
        {
            farthest = double.MaxNative(farthest, Geometry.SquaredDistance(seed, pbests[first..]));
        }

        return new(swarm, Math.Sqrt(farthest), marks, Asleep: false);
    }

    /// <summary>The <see cref="NeighbourGroups"/> of all the particles, the best first.</summary>
    public static Species[] Regroup(ReadOnlySpan<Species> old)
    {
        Span<double> bests = stackalloc double[old.Length];
        for (int s = 0; s < old.Length; s++)
        {
            bests[s] = old[s].Swarm.AttractorValue;
        }

        Span<int> order = stackalloc int[old.Length];
        Members.Rank(bests, order);
        Species[] species = new Species[old.Length];
        for (int s = 0; s < old.Length; s++)
        {
            species[s] = old[order[s]];
        }

        // In most iterations most groups would form again as they are.
        Span<Species> rest = species;
        while (!rest.IsEmpty && !rest[0].Reaches(rest[1..]))
        {
            rest = rest[1..];
        }

        if (!rest.IsEmpty)
        {
            FormAnew(rest.ToArray(), rest);
        }

        return species;
    }

    private static void FormAnew(ReadOnlySpan<Species> old, Span<Species> formed)
    {
        (int size, int dimensions) = (old[0].Swarm.Size, old[0].Swarm.Dimensions);
        Span<double> points = new double[old.Length * size * dimensions];
        Span<double> values = stackalloc double[old.Length * size];
        for (int s = 0; s < old.Length; s++)
        {
            old[s].Swarm.Pbests().CopyTo(points[(s * size * dimensions)..]);
            old[s].Swarm.PbestValues().CopyTo(values[(s * size)..]);
        }

        Span<int> order = stackalloc int[values.Length];
        NeighbourGroups.Form(points, values, size, order);
        for (int s = 0; s < formed.Length; s++)
        {
            ReadOnlySpan<int> members = order.Slice(s * size, size);
            int home = members[0] / size;
            bool intact = !members.ContainsAnyExceptInRange(home * size, (home + 1) * size - 1);
            formed[s] = intact ? old[home] : Gather(old, members);
        }
    }

    private static Species Gather(ReadOnlySpan<Species> old, ReadOnlySpan<int> members)
    {
        SwarmDraft swarm = SwarmDraft.Blank(members.Length, old[0].Swarm.Dimensions);
        ImmutableArray<double>[] marks = new ImmutableArray<double>[members.Length];
        for (int n = 0; n < members.Length; n++)
        {
            (int home, int i) = Math.DivRem(members[n], members.Length);
            old[home].Swarm.Draft().CopyParticle(i, swarm, n);
            marks[n] = old[home].Marks[i];
        }

        swarm.UpdateAttractor();
        return Of(swarm.Seal(), marks.Seal());
    }

    /// <summary>Whether a pbest of the others is nearer to its seed than one of its own.</summary>
    private bool Reaches(ReadOnlySpan<Species> others)
    {
        ReadOnlySpan<double> seed = Swarm.Attractor;
        foreach (ref readonly Species other in others)
        {
            if (
                Geometry.Within(seed, other.Swarm.Attractor, Extent + other.Extent)
                && Members.FractionWithin(other.Swarm.Pbests(), seed, Extent) > 0
            )
            {
                return true;
            }
        }

        return false;
    }
}
