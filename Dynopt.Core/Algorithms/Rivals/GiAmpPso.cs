using Dynopt.Operators;

namespace Dynopt.Algorithms.Rivals;

/// <summary>
/// After V. Stanovov and E. Semenkin, "Genetic Improvement of Dynamic Optimization Algorithms using PushGP", GECCO 2025
/// Companion: AMP-PSO with one evolved operator in place of its Gaussian and Cauchy moves.
/// </summary>
internal sealed class GiAmpPso(Settings settings) : AmpPso(settings)
{
    public static new Algorithm Definition { get; } =
        Algorithm.Define(
            "gi-amppso",
            1,
            "amp-pso with an evolved move; won CEC 2025 (after Stanovov and Semenkin 2025)",
            Parameters(increment: 10),
            settings => new GiAmpPso(settings)
        );

    /// <summary>y = p₁ + r·z, and then y + u·(p₂ − y), with one normal u for all axes.</summary>
    protected override void DrawTrial(SwarmDraft swarm, int best, double radius, bool stagnant, StepContext step)
    {
        ReadOnlySpan<double> values = swarm.MemoryValues;
        int second = best == 0 ? 1 : 0;
        for (int i = second + 1; i < values.Length; i++)
        {
            second = i != best && values[i] > values[second] ? i : second;
        }

        ReadOnlySpan<double> first = swarm.Memory(best);
        ReadOnlySpan<double> runnerUp = swarm.Memory(second);
        Span<double> trial = swarm.Position(best);
        double u = step.Random.Normal();
        for (int j = 0; j < trial.Length; j++)
        {
            double y = first[j] + radius * step.Random.Normal();
            trial[j] = y + u * (runnerUp[j] - y);
        }

        Walls.Keep(trial, step);
    }
}
