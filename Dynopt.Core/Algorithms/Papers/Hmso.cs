using Dynopt.Numerics;
using Dynopt.Operators;

namespace Dynopt.Algorithms.Papers;

/// <summary>
/// M. Kamosi, A. B. Hashemi and M. R. Meybodi, "A Hibernating Multi-Swarm Optimization Algorithm for Dynamic
/// Environments", 2010, Algorithm 1. Without hibernation it is their mPSO.
/// </summary>
internal sealed class Hmso : IMethod<Family<Hmso.Sleep>>
{
    internal readonly record struct Sleep(bool Asleep) : IHibernating;

    private static readonly Parameter Hibernation = Parameter.Flag(
        "hibernation",
        true,
        "Whether converged children sleep."
    );
    private static readonly Parameter ConvergenceRadius = Parameter.Number(
        "convergence_radius",
        1,
        0,
        1e9,
        "A child may sleep once it is smaller than this (r_conv)."
    );
    private static readonly Parameter ConvergenceTest = Parameter.Choice(
        "convergence_test",
        "diameter",
        ["diameter", "radius"],
        "What must be below r_conv: the distance between any two particles, or that of each from the best."
    );
    private static readonly Parameter SleepMargin = Parameter.Number(
        "sleep_margin",
        5,
        0,
        1e9,
        "It sleeps only if it is this much worse than the best (ξ)."
    );

    private readonly Pso _pso;
    private readonly ChildSwarms _children;
    private readonly bool _hibernates;
    private readonly bool _testsDiameter;
    private readonly double _childRadius;
    private readonly double _searchRadius;
    private readonly double _exclusionRadius;
    private readonly double _convergenceRadius;
    private readonly double _sleepMargin;

    private Hmso(Settings settings, Pso pso)
    {
        _pso = pso;
        _children = new(settings, _pso, settings.Number(Restarts.StartVelocity));
        _hibernates = settings.Flag(Hibernation);
        _testsDiameter = settings.Choice(ConvergenceTest) == "diameter";
        _childRadius = settings.Number(ChildSwarms.ChildRadius);
        _searchRadius = settings.Number(ChildSwarms.SearchRadius);
        _exclusionRadius = settings.Number(Exclusion.Radius);
        _convergenceRadius = settings.Number(ConvergenceRadius);
        _sleepMargin = settings.Number(SleepMargin);
    }

    public static Algorithm Definition { get; } =
        Algorithm
            .Define(
                "hmso",
                2,
                "Hibernating multi-swarm optimization (Kamosi et al. 2010)",
                [
                    ChildSwarms.ParentSize,
                    ChildSwarms.ChildSize,
                    ChildSwarms.ChildRadius,
                    Exclusion.Radius,
                    ChildSwarms.SearchRadius,
                    Hibernation,
                    ConvergenceRadius,
                    ConvergenceTest,
                    SleepMargin,
                    Restarts.StartVelocity,
                    ChildSwarms.ChildVelocity,
                    .. Pso.Parameters(boundary: "none"),
                    Pso.BestUpdate,
                ],
                settings => new Hmso(settings, new(settings))
            )
            .KeepingRevision(1, settings => new Hmso(settings, Pso.StoppingAtBounds(settings)));

    public static Algorithm Mpso { get; } =
        Definition.Preset("mpso", "Multi-swarm PSO: hmso without hibernation", ("hibernation", "false"));

    public Family<Sleep> Start(StepContext step) => _children.Start<Sleep>(step);

    public Family<Sleep> Step(Family<Sleep> state, StepContext step)
    {
        (bool changed, Sentry sentry) = state.CheckForChange(step);
        if (changed)
        {
            return _children.RespondToChange(state, sentry, _searchRadius, new Sleep(Asleep: false), step);
        }

        (double parentBest, double globalBest) = (state.Parent.AttractorValue, state.Leader().AttractorValue);
        SwarmDraft parent = state.Parent.Redraft(step);
        Child<Sleep>[] children = state.Children.Redraft(step);
        _pso.Sweep(parent, step); // Eqs. 3 and 2
        _children.KeepParentOut(parent, children, _childRadius, joins: false, step);

        int best = Geometry.ArgMax(parent.Values);
        parent.SetAttractor(parent.Position(best), parent.Values[best]);
        if (parent.AttractorValue > parentBest)
        {
            children = [.. children, new(_children.Spawn(parent, _childRadius, step), new Sleep(Asleep: false))];
        }

        globalBest = Math.Max(globalBest, parent.AttractorValue);
        for (int c = 0; c < children.Length && !step.Interrupted; c++)
        {
            if (!children[c].Extra.Asleep)
            {
                SwarmDraft child = children[c].Swarm.Redraft(step);
                _pso.Sweep(child, step);
                child.UpdateAttractor();
                globalBest = Math.Max(globalBest, child.AttractorValue);
                children[c] = new(child.Seal(), new Sleep(ShouldSleep(child, globalBest)));
            }
        }

        return new(parent.Seal(), Exclusion.Survivors(children, _exclusionRadius), sentry);
    }

    // As in the pseudo-code; the paper's prose has the second test inverted.
    private bool ShouldSleep(SwarmDraft child, double globalBest) =>
        _hibernates && child.AttractorValue < globalBest - _sleepMargin && HasConverged(child);

    private bool HasConverged(SwarmDraft child) =>
        _testsDiameter ? child.DiameterBelow(_convergenceRadius) : FuzzySwarm.HasConverged(child, _convergenceRadius);
}
