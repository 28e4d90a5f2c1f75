using Dynopt.Numerics;
using Dynopt.Operators;

namespace Dynopt.Algorithms.Rivals;

/// <summary>The adaptive multi-population framework of Li et al. (2016) around DE/best/2/bin.</summary>
internal sealed class AmpDe(Settings settings) : AdaptivePopulations(settings)
{
    private readonly (double, double) _rates = (
        settings.Number(DifferentialEvolution.Scale),
        settings.Number(DifferentialEvolution.Crossover)
    );

    public static Algorithm Definition { get; } =
        Algorithm.Define(
            "amp-de",
            1,
            "Adaptive multi-population DE (after Li et al. 2016)",
            [.. Parameters(increment: 10, trials: 5), DifferentialEvolution.Scale, DifferentialEvolution.Crossover],
            settings => new AmpDe(settings)
        );

    protected override int SmallestColony => DifferentialEvolution.SmallestPopulation;

    protected override double CollisionFraction => 0.3;

    protected override int Surplus => 20;

    protected override void Evolve(SwarmDraft swarm, StepContext step)
    {
        int best = Geometry.ArgMax(swarm.MemoryValues);
        for (int i = 0; i < swarm.Size && !step.Interrupted; i++)
        {
            swarm.TryBestTwo(i, leftOut: best, _rates, step);
        }
    }

    protected override void Settle(SwarmDraft swarm, int member, double value) => swarm.Settle(member, value);

    protected override Swarm RespondToChange(Swarm swarm, StepContext step) => swarm.Reset(step);
}
