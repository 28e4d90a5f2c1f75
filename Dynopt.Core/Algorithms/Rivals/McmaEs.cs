using Dynopt.Numerics;
using Dynopt.Operators;

namespace Dynopt.Algorithms.Rivals;

/// <summary>The framework of Yazdani et al. (2020) around CMA-ES. A population's best point is its mean.</summary>
internal sealed class McmaEs(Settings settings) : ScoutAndTrackers<Strategy>(settings.Whole(Lengths.AssumedPeaks))
{
    private static readonly Parameter Samples = Parameter.Whole("samples", 5, 4, 30, "Samples in a generation (λ).");
    private static readonly Parameter RestartStep = Parameter.Number(
        "restart_step",
        0.5,
        1e-6,
        100,
        "A tracker's step size after a change (σ), in hundredths of the box's width."
    );

    // In widths of the box. Beyond these a distribution is lost in rounding.
    private const double Narrowest = 1e-14;
    private const double Widest = 1e3;

    private readonly CmaEs _cma = new(settings.Whole(Samples));
    private readonly double _restartStep = settings.Number(RestartStep);

    public static Algorithm Definition { get; } =
        Algorithm.Define(
            "mcma-es",
            1,
            "A scout and trackers of CMA-ES (after Yazdani et al. 2020)",
            [Samples, RestartStep, Lengths.AssumedPeaks],
            settings => new McmaEs(settings)
        );

    protected override Strategy Fresh(StepContext step)
    {
        double[] mean = Members.WithUniform([], 1, step);
        return Strategy.Around(new(mean.Seal(), step.Evaluate(mean)), step.Box.Width / 3);
    }

    protected override Strategy Evolve(Strategy population, StepContext step)
    {
        Strategy next = _cma.Evolve(population, step);
        for (int j = 0; j < step.Box.Dimensions; j++)
        {
            double width = next.StepSize * Cholesky.Diagonal(next.Factor.AsSpan(), j) / step.Box.Width;
            if (width is not (> Narrowest and < Widest))
            {
                return Restarted(next, step.Box);
            }
        }

        return next;
    }

    protected override bool IsNarrowerThan(Strategy population, double distance) =>
        !population.Samples.IsEmpty
        && Members.DiameterBelow(population.Samples.AsSpan(), population.Mean.Point.Length, distance);

    protected override void RespondToChange(Strategy[] populations, StepContext step)
    {
        foreach (ref Strategy tracker in populations.AsSpan(..^1))
        {
            tracker = Restarted(tracker, step.Box);
        }
    }

    private Strategy Restarted(Strategy strategy, Box box) => Strategy.Around(strategy.Mean, _restartStep * box.Unit());
}
