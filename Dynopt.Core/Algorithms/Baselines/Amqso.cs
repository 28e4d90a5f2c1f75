using Dynopt.Numerics;
using Dynopt.Operators;

namespace Dynopt.Algorithms.Baselines;

/// <summary>Self-adapting mQSO (Blackwell 2007), as Sharifi et al. (2015) describe it in §2.4.2.1.</summary>
internal sealed class Amqso(Settings settings, Pso pso) : IMethod<Multiswarm>
{
    private static readonly Parameter MostFree = Parameter.Whole(
        "max_free",
        3,
        1,
        1000,
        "With more free swarms than this, the worst of them is removed (n_excess)."
    );
    private static readonly Parameter MostSwarms = Parameter.Whole(
        "max_swarms",
        500,
        1,
        10_000,
        "A limit that keeps memory bounded; the papers have none."
    );

    private readonly QuantumSwarms _quantum = new(settings, pso);
    private readonly int _mostFree = settings.Whole(MostFree);
    private readonly int _mostSwarms = settings.Whole(MostSwarms);

    public static Algorithm Definition { get; } =
        Algorithm
            .Define(
                "amqso",
                2,
                "mqso that adapts its number of swarms (Blackwell 2007)",
                [
                    QuantumSwarms.NeutralCount,
                    QuantumSwarms.QuantumCount.DefaultingTo(1),
                    QuantumSwarms.CloudRadius,
                    MostFree,
                    MostSwarms,
                    Restarts.StartVelocity.DefaultingTo(0),
                    .. Pso.Parameters(boundary: "clamp"),
                    Pso.BestUpdate,
                ],
                settings => new Amqso(settings, new(settings))
            )
            .KeepingRevision(1, settings => new Amqso(settings, Pso.StoppingAtBounds(settings)));

    public Multiswarm Start(StepContext step) => new([_quantum.Create(step)]);

    public Multiswarm Step(Multiswarm state, StepContext step)
    {
        QuantumSwarm[] swarms = state.Swarms.Redraft(step);
        double radius = step.Box.Width / (2 * PortableMath.Pow(swarms.Length, 1.0 / step.Box.Dimensions));
        Span<bool> restart = stackalloc bool[swarms.Length];
        Exclusion.MarkLosers<QuantumSwarm>(swarms, radius, restart);
        _quantum.Sweep(swarms, restart, step);

        int free = 0;
        int worstFree = 0;
        for (int s = 0; s < swarms.Length; s++)
        {
            if (
                QuantumSwarms.IsFree(swarms[s], radius)
                && (free++ == 0 || swarms[s].Neutral.AttractorValue < swarms[worstFree].Neutral.AttractorValue)
            )
            {
                worstFree = s;
            }
        }

        return new(
            free > _mostFree ? swarms.Seal().RemoveAt(worstFree)
            : free == 0 && swarms.Length < _mostSwarms && !step.Interrupted ? [.. swarms, _quantum.Create(step)]
            : swarms.Seal()
        );
    }
}
