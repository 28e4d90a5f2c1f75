using Dynopt.Numerics;

namespace Dynopt.Operators;

/// <summary>A child swarm, with whatever its algorithm keeps beside it.</summary>
internal readonly record struct Child<TExtra>(Swarm Swarm, TExtra Extra) : ISearcher
{
    ReadOnlySpan<double> ISearcher.Place => Swarm.Attractor;

    double ISearcher.Fitness => Swarm.AttractorValue;
}

/// <summary>What an algorithm keeps beside a child that may hibernate.</summary>
internal interface IHibernating
{
    bool Asleep { get; }
}

/// <summary>The state of an algorithm in which a parent swarm explores, and child swarms exploit.</summary>
internal sealed record Family<TExtra>(Swarm Parent, ImmutableArray<Child<TExtra>> Children, Sentry Sentry) : IPopulation
{
    public IEnumerable<Subpopulation> Subpopulations() =>
        [
            Parent.View(asleep: false, explores: true),
            .. Children.Select(child =>
                child.Swarm.View(child.Extra is IHibernating { Asleep: true }, explores: false)
            ),
        ];

    /// <summary>The swarm that holds gbest.</summary>
    public Swarm Leader()
    {
        int best = Exclusion.Fittest(Children.AsSpan());
        return best >= 0 && Children[best].Swarm.AttractorValue >= Parent.AttractorValue
            ? Children[best].Swarm
            : Parent;
    }

    public (bool Changed, Sentry Next) CheckForChange(StepContext step)
    {
        Swarm leader = Leader();
        return Sentry.Check(leader.Attractor, leader.AttractorValue, step);
    }
}

/// <summary>How a parent swarm spawns children and keeps out of their way (Kamosi et al. 2010, Algorithm 1).</summary>
internal sealed class ChildSwarms(Settings settings, Pso pso, double parentSpeed)
{
    public static readonly Parameter ParentSize = Parameter.Whole(
        "parent_size",
        5,
        1,
        1000,
        "Particles in the parent swarm."
    );
    public static readonly Parameter ChildSize = Parameter.Whole(
        "child_size",
        10,
        1,
        1000,
        "Particles in a child swarm (π)."
    );
    public static readonly Parameter ChildRadius = Parameter.Number(
        "radius",
        30,
        0,
        1e9,
        "Radius of a child's territory (r)."
    );
    public static readonly Parameter SearchRadius = Parameter.Number(
        "search_radius",
        0.5,
        0,
        1e9,
        "After a change, particles restart within this of their best (r_s)."
    );
    public static readonly Parameter ChildVelocity = Parameter.Number(
        "child_velocity",
        10,
        0,
        1e9,
        "Each component of a new child particle's velocity is within ± this."
    );

    private readonly int _parentSize = settings.Whole(ParentSize);
    private readonly int _childSize = settings.Whole(ChildSize);
    private readonly double _childSpeed = settings.Number(ChildVelocity);

    public Family<TExtra> Start<TExtra>(StepContext step) =>
        new(Restarts.Scattered(_parentSize, parentSpeed, step).Seal(), [], default);

    /// <summary>
    /// A parent particle in a child's territory gives the child its position, if better, and starts afresh. If it
    /// <paramref name="joins"/>, it also takes the place of the child's worst particle.
    /// </summary>
    public void KeepParentOut<TExtra>(
        SwarmDraft parent,
        Child<TExtra>[] children,
        double radius,
        bool joins,
        StepContext step
    )
    {
        Span<int> intruders = stackalloc int[parent.Size];
        int count = 0;
        for (int i = 0; i < parent.Size; i++)
        {
            int host = Host(parent.Position(i), children, radius);
            if (host >= 0)
            {
                Swarm swarm = children[host].Swarm.Offered(parent.Position(i), parent.Values[i]);
                children[host] = children[host] with { Swarm = joins ? Joined(swarm, parent, i) : swarm };
                intruders[count++] = i;
            }
        }

        parent.Scatter(intruders[..count], parentSpeed, step);
    }

    /// <summary>
    /// A child around the parent's attractor, from the parent's particles there and new ones within r/3.
    /// </summary>
    public Swarm Spawn(SwarmDraft parent, double radius, StepContext step)
    {
        SwarmDraft child = SwarmDraft.Blank(_childSize, parent.Dimensions);
        child.SetAttractor(parent.Attractor, parent.AttractorValue);
        Span<int> near = stackalloc int[parent.Size];
        int count = 0;
        for (int i = 0; i < parent.Size; i++)
        {
            if (Geometry.Within(parent.Position(i), child.Attractor, radius))
            {
                near[count++] = i;
            }
        }

        int moved = Math.Min(count, _childSize);
        for (int slot = 0; slot < moved; slot++)
        {
            parent.CopyParticle(near[slot], child, slot);
        }

        parent.Scatter(near[..count], parentSpeed, step);
        for (int slot = moved; slot < _childSize; slot++)
        {
            pso.PlaceNear(child.Position(slot), child.Attractor, radius / 3, step);
            step.Random.Fill(child.Velocity(slot), -_childSpeed, _childSpeed);
        }

        step.EvaluateAll(child.Positions[(moved * child.Dimensions)..], child.Values[moved..]);
        for (int slot = moved; slot < _childSize; slot++)
        {
            child.ResetMemory(slot);
        }

        child.UpdateAttractor();
        return child.Seal();
    }

    /// <summary>
    /// After a change the parent forgets its pbests, and each child restarts around its best, keeping its velocities.
    /// </summary>
    public Family<TExtra> RespondToChange<TExtra>(
        Family<TExtra> family,
        Sentry sentry,
        double radius,
        TExtra fresh,
        StepContext step
    )
    {
        SwarmDraft parent = family.Parent.Redraft(step);
        parent.StartFromPositions(step);
        Child<TExtra>[] children = family.Children.Redraft(step);
        for (int c = 0; c < children.Length; c++)
        {
            SwarmDraft child = children[c].Swarm.Redraft(step);
            for (int i = 0; i < child.Size; i++)
            {
                pso.PlaceNear(child.Position(i), child.Attractor, radius, step);
            }

            child.StartFromPositions(step);
            children[c] = new(child.Seal(), fresh);
        }

        return new(parent.Seal(), children.Seal(), sentry);
    }

    private static Swarm Joined(Swarm child, SwarmDraft parent, int particle)
    {
        SwarmDraft joined = child.Draft();
        int worst = Geometry.ArgMin(joined.MemoryValues);
        parent.CopyParticle(particle, joined, worst);
        joined.Velocity(worst).Clear();
        return joined.Seal();
    }

    private static int Host<TExtra>(ReadOnlySpan<double> point, Child<TExtra>[] children, double radius)
    {
        for (int c = 0; c < children.Length; c++)
        {
            if (Geometry.Within(point, children[c].Swarm.Attractor, radius))
            {
                return c;
            }
        }

        return -1;
    }
}
