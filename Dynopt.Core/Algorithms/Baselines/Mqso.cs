using Dynopt.Numerics;
using Dynopt.Operators;

namespace Dynopt.Algorithms.Baselines;

/// <summary>
/// T. Blackwell and J. Branke, "Multiswarms, Exclusion, and Anti-Convergence in Dynamic Environments", 2006, in the
/// configuration 10(5+5q) that Kamosi et al. (2010) ran.
/// </summary>
internal sealed class Mqso(Settings settings, Pso pso) : IMethod<Multiswarm>
{
    private static readonly Parameter SwarmCount = Parameter.Whole("swarms", 10, 1, 1000, "Number of swarms (M).");
    private static readonly Parameter ConvergenceRadius = Parameter.Number(
        "convergence_radius",
        31.5,
        0,
        1e9,
        "When no swarm spans more than this, the worst starts afresh (r_conv). 0 is off."
    );

    private readonly QuantumSwarms _quantum = new(settings, pso);
    private readonly int _count = settings.Whole(SwarmCount);
    private readonly double _exclusionRadius = settings.Number(Exclusion.Radius);
    private readonly double _convergenceRadius = settings.Number(ConvergenceRadius);

    public static Algorithm Definition { get; } =
        Algorithm
            .Define(
                "mqso",
                2,
                "Multi-swarm PSO with quantum particles (Blackwell and Branke 2006)",
                [
                    SwarmCount,
                    QuantumSwarms.NeutralCount,
                    QuantumSwarms.QuantumCount,
                    QuantumSwarms.CloudRadius,
                    Exclusion.Radius.DefaultingTo(31.5),
                    ConvergenceRadius,
                    Restarts.StartVelocity,
                    .. Pso.Parameters(boundary: "none"),
                    Pso.BestUpdate,
                ],
                settings => new Mqso(settings, new(settings))
            )
            .KeepingRevision(1, settings => new Mqso(settings, Pso.StoppingAtBounds(settings)));

    public Multiswarm Start(StepContext step) =>
        new([.. Enumerable.Range(0, _count).Select(_ => _quantum.Create(step))]);

    public Multiswarm Step(Multiswarm state, StepContext step)
    {
        QuantumSwarm[] swarms = state.Swarms.Redraft(step);
        Span<bool> restart = stackalloc bool[swarms.Length];
        Exclusion.MarkLosers<QuantumSwarm>(swarms, _exclusionRadius, restart);
        if (_convergenceRadius > 0 && !Array.Exists(swarms, swarm => QuantumSwarms.IsFree(swarm, _convergenceRadius)))
        {
            restart[Enumerable.Range(0, swarms.Length).MinBy(s => swarms[s].Neutral.AttractorValue)] = true; // anti-convergence
        }

        _quantum.Sweep(swarms, restart, step);
        return new(swarms.Seal());
    }
}
