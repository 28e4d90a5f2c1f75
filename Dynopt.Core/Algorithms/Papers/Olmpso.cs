using Dynopt.Numerics;
using Dynopt.Operators;

namespace Dynopt.Algorithms.Papers;

/// <summary>
/// R. Liu, X. Niu, L. Jiao and J. Ma, "A Multi-swarm Particle Swarm Optimization with Orthogonal Learning for Locating
/// and Tracking Multiple Optimization in Dynamic Environments", 2014, Algorithm 2.
/// </summary>
internal sealed class Olmpso : IMethod<Family<Exemplars>>
{
    private static readonly Parameter Learning = Parameter.Flag(
        "orthogonal_learning",
        true,
        "Whether children learn orthogonally, or fly as in plain PSO."
    );

    private readonly Pso _pso;
    private readonly ChildSwarms _children;
    private readonly OrthogonalLearning _learning;
    private readonly bool _learns;
    private readonly double _childRadius;
    private readonly double _searchRadius;
    private readonly double _exclusionRadius;

    private Olmpso(Settings settings, Pso pso)
    {
        _pso = pso;
        _children = new(settings, _pso, settings.Number(Restarts.StartVelocity));
        _learning = new(settings, _pso);
        _learns = settings.Flag(Learning);
        _childRadius = settings.Number(ChildSwarms.ChildRadius);
        _searchRadius = settings.Number(ChildSwarms.SearchRadius);
        _exclusionRadius = settings.Number(Exclusion.Radius);
    }

    public static Algorithm Definition { get; } =
        Algorithm
            .Define(
                "olmpso",
                2,
                "Multi-swarm PSO with orthogonal learning (Liu et al. 2014)",
                [
                    ChildSwarms.ParentSize.DefaultingTo(2),
                    ChildSwarms.ChildSize.DefaultingTo(7),
                    ChildSwarms.ChildRadius,
                    Exclusion.Radius,
                    ChildSwarms.SearchRadius,
                    Learning,
                    OrthogonalLearning.StagnationLimit,
                    Restarts.StartVelocity,
                    ChildSwarms.ChildVelocity,
                    .. Pso.Parameters(boundary: "none"),
                    Pso.BestUpdate,
                ],
                settings => new Olmpso(settings, new(settings))
            )
            .KeepingRevision(
                1,
                settings => new Olmpso(settings, Pso.StoppingAtBounds(settings)),
                (Pso.Boundary.Name, "clamp")
            );

    public Family<Exemplars> Start(StepContext step) => _children.Start<Exemplars>(step);

    public Family<Exemplars> Step(Family<Exemplars> state, StepContext step)
    {
        (bool changed, Sentry sentry) = state.CheckForChange(step);
        if (changed)
        {
            return _children.RespondToChange(state, sentry, _searchRadius, Exemplars.Unbuilt, step); // lines 42–54
        }

        double parentBest = state.Parent.AttractorValue;
        SwarmDraft parent = state.Parent.Redraft(step);
        Child<Exemplars>[] children = state.Children.Redraft(step);
        _pso.Sweep(parent, step); // lines 3–5
        _children.KeepParentOut(parent, children, _childRadius, joins: false, step); // lines 6–13

        int best = Geometry.ArgMax(parent.MemoryValues);
        parent.SetAttractor(parent.Memory(best), parent.MemoryValues[best]);
        if (parent.AttractorValue > parentBest)
        {
            Swarm newborn = _children.Spawn(parent, _childRadius, step); // lines 16–29
            children = [.. children, new(newborn, Exemplars.FollowingBest(newborn))];
        }

        for (int c = 0; c < children.Length && !step.Interrupted; c++)
        {
            children[c] = Sweep(children[c], step); // lines 30–36
        }

        return new(parent.Seal(), Exclusion.Survivors(children, _exclusionRadius), sentry); // lines 37–41
    }

    private Child<Exemplars> Sweep(Child<Exemplars> child, StepContext step)
    {
        SwarmDraft swarm = child.Swarm.Redraft(step);
        if (_learns)
        {
            Exemplars exemplars = _learning.Sweep(swarm, child.Extra, _pso.Inertia, step);
            return new(swarm.Seal(), exemplars);
        }

        _pso.Sweep(swarm, step);
        swarm.UpdateAttractor();
        return child with { Swarm = swarm.Seal() };
    }
}
