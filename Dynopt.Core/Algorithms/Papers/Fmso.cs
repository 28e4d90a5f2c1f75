using Dynopt.Numerics;
using Dynopt.Operators;

namespace Dynopt.Algorithms.Papers;

/// <summary>C. Li and S. Yang, "Fast Multi-swarm Optimization for Dynamic Optimization Problems", 2008, §3.</summary>
internal sealed class Fmso : IMethod<Family<Fmso.Stagnation>>
{
    internal readonly record struct Stagnation(int Failures);

    private static readonly Parameter Radius = Parameter
        .Number("radius", 25, 0, 1e9, "Radius of a child's territory (r), or eq4 for the paper's Eq. 4.")
        .Or("eq4");
    private static readonly Parameter MostChildren = Parameter.Whole(
        "max_children",
        10,
        1,
        1000,
        "Most child swarms (C_max)."
    );
    private static readonly Parameter FailureLimit = Parameter.Whole(
        "failure_limit",
        1,
        1,
        1_000_000,
        "Idle iterations after which a child's best particle mutates."
    );
    private static readonly Parameter Mutation = Parameter.Number("mutation", 1, 0, 1e9, "Scale of that mutation (η).");
    private static readonly Parameter Blend = Parameter.Number("eq4_c", 0.5, 0, 1, "The constant c of Eq. 4.");
    private static readonly Parameter LeastWidth = Parameter.Number(
        "eq4_min_width",
        1,
        1e-9,
        1e9,
        "W_min of Eq. 4, as you assume it."
    );
    private static readonly Parameter GreatestWidth = Parameter.Number(
        "eq4_max_width",
        12,
        1e-9,
        1e9,
        "W_max of Eq. 4, as you assume it."
    );

    private readonly Pso _pso;
    private readonly ChildSwarms _children;
    private readonly IFailureCounter _counter;
    private readonly CauchyEvolution _evolution;
    private readonly int _mostChildren;
    private readonly int _failureLimit;
    private readonly double? _radius;
    private readonly double _mutation;
    private readonly double _assumedWidth;

    private Fmso(Settings settings, Pso pso, IFailureCounter counter)
    {
        (_pso, _counter) = (pso, counter);
        _children = new(settings, _pso, parentSpeed: 0);
        _evolution = new(settings, _pso);
        (_mostChildren, _failureLimit) = (settings.Whole(MostChildren), settings.Whole(FailureLimit));
        (_radius, _mutation) = (settings.NumberOrWord(Radius), settings.Number(Mutation));
        _assumedWidth =
            settings.Number(LeastWidth)
            + settings.Number(Blend) * (settings.Number(GreatestWidth) - settings.Number(LeastWidth));
    }

    public static Algorithm Definition { get; } =
        Algorithm
            .Define(
                "fmso",
                3,
                "Fast multi-swarm optimization (Li and Yang 2008)",
                [
                    ChildSwarms.ParentSize.DefaultingTo(100),
                    ChildSwarms.ChildSize,
                    MostChildren,
                    Radius,
                    FailureLimit,
                    Mutation,
                    CauchyEvolution.StartStep,
                    CauchyEvolution.LeastJump,
                    CauchyEvolution.Opponents,
                    Blend,
                    LeastWidth,
                    GreatestWidth,
                    ChildSwarms.ChildVelocity,
                    .. Pso.Parameters(boundary: "clamp"),
                    Pso.BestUpdate,
                ],
                settings => new Fmso(settings, new(settings), new LimitedCounter())
            )
            .KeepingRevision(
                2,
                settings => new Fmso(settings, new(settings), new Revision2.EndlessCounter()),
                (FailureLimit.Name, "5")
            )
            .KeepingRevision(
                1,
                settings => new Fmso(settings, Pso.StoppingAtBounds(settings), new Revision2.EndlessCounter()),
                (FailureLimit.Name, "5")
            );

    public Family<Stagnation> Start(StepContext step) => _children.Start<Stagnation>(step); // Step 1

    public Family<Stagnation> Step(Family<Stagnation> state, StepContext step)
    {
        (bool changed, Sentry sentry) = state.CheckForChange(step);
        double parentBest = state.Parent.AttractorValue;
        SwarmDraft parent = state.Parent.Redraft(step);
        Child<Stagnation>[] children = state.Children.Redraft(step);
        if (changed)
        {
            Refresh(parent, children, step);
            return new(parent.Seal(), children.Seal(), sentry);
        }

        double radius = _radius ?? Math.Sqrt(step.Box.Dimensions * step.Box.Width / _assumedWidth); // Eq. 4
        _evolution.Fep(parent, step); // Step 2
        int best = Geometry.ArgMax(parent.Values);
        parent.SetAttractor(parent.Position(best), parent.Values[best]);
        if (parent.AttractorValue > parentBest)
        {
            children = Admit(children, new(_children.Spawn(parent, radius, step), default)); // Step 3
        }

        _children.KeepParentOut(parent, children, radius, joins: true, step); // Step 4
        for (int c = 0; c < children.Length && !step.Interrupted; c++)
        {
            children[c] = Evolve(children[c], step); // Steps 5 and 6
        }

        return new(parent.Seal(), Exclusion.Survivors(children, radius), sentry); // Step 7
    }

    // The paper gives no response to a change; every memory is evaluated again.
    private static void Refresh(SwarmDraft parent, Child<Stagnation>[] children, StepContext step)
    {
        for (int c = 0; c < children.Length; c++)
        {
            SwarmDraft child = children[c].Swarm.Draft();
            child.RefreshMemories(step);
            children[c] = children[c] with { Swarm = child.Seal() };
        }

        parent.StartFromPositions(step);
    }

    private Child<Stagnation>[] Admit(Child<Stagnation>[] children, Child<Stagnation> created)
    {
        if (children.Length < _mostChildren)
        {
            return [.. children, created];
        }

        children[_counter.Replaced(children)] = created;
        return children;
    }

    private Child<Stagnation> Evolve(Child<Stagnation> child, StepContext step)
    {
        double before = child.Swarm.AttractorValue;
        SwarmDraft swarm = child.Swarm.Redraft(step);
        _evolution.Fpso(swarm, step);
        int failures = swarm.AttractorValue > before ? 0 : _counter.Next(child.Extra.Failures, _failureLimit);
        if (failures >= _failureLimit)
        {
            MutateBest(swarm, step);
        }

        return new(swarm.Seal(), new(failures));
    }

    private void MutateBest(SwarmDraft swarm, StepContext step)
    {
        int best = Geometry.ArgMax(swarm.MemoryValues);
        Span<double> x = swarm.Position(best);
        Span<double> jump = swarm.Velocity(best);
        for (int j = 0; j < x.Length; j++)
        {
            jump[j] = _mutation * step.Random.Normal();
            x[j] = _pso.Walls(step).Clamp(swarm.Attractor[j] + jump[j]); // Eq. 5
        }

        swarm.Values[best] = step.Evaluate(x);
        swarm.Remember();
        swarm.UpdateAttractor();
    }
}
