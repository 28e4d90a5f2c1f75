using Dynopt.Operators;

namespace Dynopt.Algorithms.Rivals;

/// <summary>The adaptive multi-population framework of Li et al. (2016) around PSO.</summary>
internal class AmpPso(Settings settings) : AdaptivePopulations(settings)
{
    private readonly Pso _pso = new(settings);

    public static Algorithm Definition { get; } =
        Algorithm.Define(
            "amp-pso",
            1,
            "Adaptive multi-population PSO (after Li et al. 2016)",
            Parameters(increment: 5),
            settings => new AmpPso(settings)
        );

    protected override int SmallestColony => 2;

    protected override double CollisionFraction => 0;

    protected override int Surplus => 0;

    // χ = 0.7298 and c = 1.496 in the constriction form, so the pull is weaker than usual.
    protected static Parameter[] Parameters(int increment) =>
        [.. Parameters(increment, trials: 2), .. Constriction.Parameters(0.7298, 1.0917808)];

    protected override void Evolve(SwarmDraft swarm, StepContext step) => _pso.Sweep(swarm, step);

    protected override void Settle(SwarmDraft swarm, int member, double value)
    {
        swarm.Values[member] = value;
        if (value > swarm.MemoryValues[member])
        {
            swarm.ResetMemory(member);
        }
    }

    protected override Swarm RespondToChange(Swarm swarm, StepContext step)
    {
        SwarmDraft particles = swarm.Draft();
        particles.StartFromPositions(step);
        step.Random.Fill(particles.Velocities, -step.Box.Unit(), step.Box.Unit());
        return particles.Seal();
    }
}
