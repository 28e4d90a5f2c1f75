using Dynopt.Numerics;
using Dynopt.Operators;

namespace Dynopt.Algorithms.Baselines;

/// <summary>A group of independent local search agents: the baseline of Sharifi et al. (2015), §4.2.3.</summary>
internal sealed class Gilsa(Settings settings) : IMethod<Gilsa.State>
{
    internal sealed record State(ImmutableArray<Agent> Agents, Sentry Sentry) : IPopulation
    {
        public IEnumerable<Subpopulation> Subpopulations() =>
            Agents.Select(agent => new Subpopulation(
                [agent.Position],
                new(agent.Position, agent.Value),
                Asleep: false,
                Explores: false
            ));
    }

    private static readonly Parameter AgentCount = Parameter.Whole(
        "agents",
        10,
        1,
        10_000,
        "Number of agents. The paper sets it to the number of peaks."
    );
    private static readonly Parameter Excluded = Parameter.Choice(
        "excluded",
        "remove",
        ["remove", "restart"],
        "What becomes of the worse of two agents that meet."
    );

    private readonly bool _restarts = settings.Choice(Excluded) == "restart";
    private readonly LocalSearch _local = new(settings);
    private readonly int _count = settings.Whole(AgentCount);
    private readonly double _exclusionRadius = settings.Number(Exclusion.Radius);

    public static Algorithm Definition { get; } =
        Algorithm.Define(
            "gilsa",
            1,
            "Independent nds agents with exclusion (Sharifi et al. 2015)",
            [AgentCount, Exclusion.Radius.DefaultingTo(20), Excluded, LocalSearch.StartStride, LocalSearch.Discount],
            settings => new Gilsa(settings)
        );

    public State Start(StepContext step) =>
        new([.. Enumerable.Range(0, _count).Select(_ => RandomAgent(step))], default);

    public State Step(State state, StepContext step)
    {
        Agent best = state.Agents[Exclusion.Fittest(state.Agents.AsSpan())];
        (bool changed, Sentry sentry) = state.Sentry.Check(best.Position.AsSpan(), best.Value, step);
        Agent[] agents = changed ? _local.Refresh(state.Agents, 0, step) : state.Agents.Draft();
        for (int i = 0; i < agents.Length && !step.Interrupted; i++)
        {
            agents[i] = _local.Improve(agents[i], SearchKind.NaiveDirected, step);
        }

        Span<bool> lost = stackalloc bool[agents.Length];
        Exclusion.MarkLosers<Agent>(agents, _exclusionRadius, lost);
        for (int i = 0; _restarts && i < agents.Length && !step.Interrupted; i++)
        {
            agents[i] = lost[i] ? RandomAgent(step) : agents[i];
        }

        return new((_restarts ? agents : Exclusion.Without(agents, lost)).Seal(), sentry);
    }

    private Agent RandomAgent(StepContext step)
    {
        Span<double> point = stackalloc double[step.Box.Dimensions];
        step.Scatter(point);
        return _local.Create(point, step.Evaluate(point), 0, step.Random);
    }
}
