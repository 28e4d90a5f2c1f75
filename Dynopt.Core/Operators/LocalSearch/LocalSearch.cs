using Dynopt.Numerics;

namespace Dynopt.Operators;

/// <summary>The moves of a local search agent. None accepts a worse point, and all stay in the box.</summary>
internal sealed class LocalSearch(Settings settings)
{
    public static readonly Parameter StartStride = Parameter.Number(
        "nds_step",
        0.5,
        0,
        1e9,
        "First step size of the naive directed search (δ_init)."
    );
    public static readonly Parameter Discount = Parameter.Number(
        "nds_discount",
        0.2,
        0,
        1,
        "That step shrinks by this once every axis has failed (b)."
    );
    public static readonly Parameter Walk = Parameter.Choice(
        "walk",
        "ball",
        ["ball", "gaussian"],
        "The random walk's trial: uniform in a ball of radius σ, or normal with the deviation σ on each axis."
    );

    // The one-fifth success rule: one success makes up for four failures.
    private const double Growth = 1.5;
    private const double Decay = 0.9036020036098449;

    // Steps stay clear of the subnormal numbers, on which CPUs are slow.
    private const double SmallestStep = 1e-100;

    private readonly double _startStride = settings.Number(StartStride);
    private readonly double _discount = settings.Number(Discount);
    private readonly bool _walksInBall = settings.Has(Walk.Name) && settings.Choice(Walk) == "ball";

    public Agent Create(ReadOnlySpan<double> position, double value, double sigma, Draws draws)
    {
        sbyte[] headings = new sbyte[position.Length];
        for (int j = 0; j < headings.Length; j++)
        {
            headings[j] = (sbyte)(2 * draws.Index(2) - 1);
        }

        return new([.. position], value, sigma, _startStride, headings.Seal());
    }

    /// <summary>After a change every agent is evaluated again, and gets its first step sizes back.</summary>
    public Agent[] Refresh(ImmutableArray<Agent> agents, double sigma, StepContext step)
    {
        double[] values = new double[agents.Length];
        step.EvaluateAll([.. agents.SelectMany(agent => agent.Position)], values);
        return
        [
            .. agents.Select(
                (agent, i) =>
                    new Agent(
                        agent.Position,
                        values[i],
                        sigma,
                        _startStride,
                        ImmutableArray.CreateRange(agent.Headings, h => (sbyte)Math.Sign(h))
                    )
            ),
        ];
    }

    public Agent Improve(Agent agent, SearchKind kind, StepContext step) =>
        kind switch
        {
            SearchKind.RandomWalk => TryOnce(agent, _walksInBall, agent.Sigma, agent.Sigma, step),
            SearchKind.EvolutionStrategy => TryOnce(
                agent,
                inBall: false,
                agent.Sigma * Growth,
                agent.Sigma > SmallestStep ? agent.Sigma * Decay : agent.Sigma,
                step
            ),
            _ => SweepAxes(agent, step),
        };

    /// <summary>One random trial, after which σ is the one for its outcome.</summary>
    private static Agent TryOnce(Agent agent, bool inBall, double sigmaIfBetter, double sigmaIfNot, StepContext step)
    {
        Span<double> trial = stackalloc double[agent.Position.Length];
        if (inBall)
        {
            step.Random.InBall(trial, agent.Position.AsSpan(), agent.Sigma);
        }

        for (int j = 0; j < trial.Length; j++)
        {
            trial[j] = step.Box.Clamp(inBall ? trial[j] : agent.Position[j] + agent.Sigma * step.Random.Normal());
        }

        double value = step.Evaluate(trial);
        return value > agent.Value ? agent with { Position = [.. trial], Value = value, Sigma = sigmaIfBetter }
            : sigmaIfNot == agent.Sigma ? agent
            : agent with { Sigma = sigmaIfNot };
    }

    /// <summary>One pass of Algorithm 5, lines 8–26.</summary>
    private Agent SweepAxes(Agent agent, StepContext step)
    {
        Span<double> x = stackalloc double[agent.Position.Length];
        Span<sbyte> headings = stackalloc sbyte[x.Length];
        agent.Position.CopyTo(x);
        agent.Headings.CopyTo(headings);
        double value = agent.Value;
        bool allFailed = true;
        for (int j = 0; j < x.Length && !step.Interrupted; j++)
        {
            if (headings[j] is 1 or -1 && !TryStep(x, j, headings[j] * agent.Stride, ref value, step))
            {
                headings[j] = (sbyte)-headings[j];
                headings[j] *= TryStep(x, j, headings[j] * agent.Stride, ref value, step) ? (sbyte)1 : (sbyte)2;
            }

            allFailed &= headings[j] is 2 or -2;
        }

        allFailed &= !step.Interrupted;
        for (int j = 0; j < x.Length && allFailed; j++)
        {
            headings[j] /= 2;
        }

        double stride = allFailed && agent.Stride > SmallestStep ? agent.Stride * _discount : agent.Stride;
        return new(
            value > agent.Value ? [.. x] : agent.Position,
            value,
            agent.Sigma,
            stride,
            headings.ToArray().Seal()
        );
    }

    private static bool TryStep(Span<double> x, int axis, double stride, ref double best, StepContext step)
    {
        double from = x[axis];
        x[axis] = step.Box.Clamp(from + stride);
        double value = step.Evaluate(x);
        bool better = value > best;
        (x[axis], best) = better ? (x[axis], value) : (from, best);
        return better;
    }
}
