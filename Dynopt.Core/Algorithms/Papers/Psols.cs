using Dynopt.Numerics;
using Dynopt.Operators;
using Dynopt.Parameters;

namespace Dynopt.Algorithms.Papers;

/// <summary>
/// A. Sharifi, J. Kazemi Kordestani, M. Mahdavian and M. R. Meybodi, "A novel hybrid adaptive collaborative approach
/// based on particle swarm optimization and local search for dynamic optimization problems", 2015: Algorithm 2, with
/// competition (§3.2) and hibernation (§3.3) as options.
/// </summary>
internal sealed class Psols(Settings settings, Pso pso) : IMethod<Psols.State>, IWarns
{
    internal sealed record State(Swarm Swarm, ImmutableArray<Agent> Agents, Sentry Sentry) : IPopulation
    {
        public IEnumerable<Subpopulation> Subpopulations() =>
            [Swarm.View(asleep: false, explores: true), .. Agents.Select(agent => agent.View())];
    }

    private static readonly Parameter Search = Parameter.Choice(
        "local_search",
        "nds",
        ["rw", "es", "nds"],
        "Random walk, (1+1) evolution strategy, or naive directed search."
    );
    private static readonly Parameter Competition = Parameter.Choice(
        "competition",
        "none",
        ["none", "rw", "es", "nds"],
        "The extra local search that the best agent gets."
    );
    private static readonly Parameter Hibernation = Parameter.Flag(
        "hibernation",
        false,
        "Whether agents freeze at min_step."
    );
    private static readonly Parameter SentryPoint = Parameter.Choice(
        "sentry",
        "swarm",
        ["swarm", "best"],
        "The point that is evaluated again to detect a change: the swarm's best (§3.1.3), or the best of swarm and agents."
    );
    private static readonly Parameter Size = Parameter.Whole("size", 3, 1, 1000, "Particles in the swarm.");
    private static readonly Parameter Blur = Parameter.Flag(
        "blur",
        true,
        "Whether the swarm follows a blurred best (Eq. 8). If so, it places no agent from about 70 dimensions on."
    );
    private static readonly Parameter ConvergenceRadius = Parameter.Number(
        "r_min",
        10,
        0,
        1e9,
        "The swarm has converged when all of it is this near its best (R_min)."
    );
    private static readonly Parameter DensityRadius = Parameter.Number(
        "density_radius",
        20,
        0,
        1e9,
        "One agent stays within this of where the swarm converges (ζ, ξ)."
    );
    private static readonly Parameter StartSigma = Parameter.Number(
        "sigma",
        0.2,
        0,
        1e9,
        "First step size of rw and es (σ_init)."
    );
    private static readonly Parameter MinStep = Parameter.Number(
        "min_step",
        0.01,
        0,
        1e9,
        "Step size at which an agent freezes (S_min)."
    );
    private static readonly Parameter MostAgents = Parameter.Whole(
        "max_agents",
        1000,
        1,
        10_000,
        "A limit that keeps memory bounded; the paper has none."
    );

    private readonly LocalSearch _local = new(settings);
    private readonly SearchKind _search = Kind(settings.Choice(Search));
    private readonly SearchKind? _competition = settings.Choice(Competition) is not "none" and string kind
        ? Kind(kind)
        : null;
    private readonly double _freezingStep = settings.Flag(Hibernation) ? settings.Number(MinStep) : 0;
    private readonly bool _sentryIsSwarm = settings.Choice(SentryPoint) == "swarm";
    private readonly int _size = settings.Whole(Size);
    private readonly bool _blurs = settings.Flag(Blur);
    private readonly int _mostAgents = settings.Whole(MostAgents);
    private readonly double _convergenceRadius = settings.Number(ConvergenceRadius);
    private readonly double _densityRadius = settings.Number(DensityRadius);
    private readonly double _sigma = settings.Number(StartSigma);
    private readonly double _speed = settings.Number(Restarts.StartVelocity);

    private static (string, string)[] Revision2Defaults =>
        [(LocalSearch.Walk.Name, "gaussian"), (SentryPoint.Name, "best")];

    private static Algorithm Definition { get; } =
        Algorithm
            .Define(
                "psols",
                3,
                "",
                [
                    Search,
                    Competition,
                    Hibernation,
                    Size,
                    Blur,
                    ConvergenceRadius,
                    DensityRadius,
                    StartSigma,
                    LocalSearch.Walk,
                    LocalSearch.StartStride,
                    LocalSearch.Discount,
                    MinStep,
                    MostAgents,
                    SentryPoint,
                    Restarts.StartVelocity,
                    .. Pso.Parameters(boundary: "clamp", maxVelocity: "50"),
                    Pso.BestUpdate,
                ],
                settings => new Psols(settings, new(settings))
            )
            .KeepingRevision(2, Revision2Defaults)
            .KeepingRevision(1, settings => new Psols(settings, Pso.StoppingAtBounds(settings)), Revision2Defaults);

    public static IEnumerable<Algorithm> Presets =>
        [
            Preset("pso-rw", "rw", "none", false),
            Preset("pso-es", "es", "none", false),
            Preset("pso-nds", "nds", "none", false),
            Preset("hpso-es", "es", "none", true),
            Preset("hpso-nds", "nds", "none", true),
            Preset("cpso-es-nds", "es", "nds", false),
            Preset("cpso-nds-nds", "nds", "nds", false),
            Preset("chpso-es-nds", "es", "nds", true),
            Preset("chpso-nds-nds", "nds", "nds", true),
        ];

    // The blur keeps particles at a distance that grows with √D. The limit is a fit to runs with R_min from 1 to 10.
    public string? WarningFor(int dimensions) =>
        _blurs && Math.Sqrt(dimensions) >= 1.5 + 0.68 * _convergenceRadius
            ? $"places few agents or none in {Text.Of(dimensions)} dimensions with r_min={Text.Of(_convergenceRadius)}, "
                + "because the paper's blur keeps its swarm from converging. Set blur=false, or raise r_min."
            : null;

    public State Start(StepContext step) => new(Restarts.Scattered(_size, _speed, step).Seal(), [], default);

    public State Step(State state, StepContext step)
    {
        (bool changed, Sentry sentry) = CheckForChange(state, step); // line 5
        SwarmDraft swarm = changed ? Restarts.Scattered(_size, _speed, step) : state.Swarm.Draft(); // line 6
        Agent[] agents = changed ? _local.Refresh(state.Agents, _sigma, step) : state.Agents.Draft(); // lines 7–8

        FuzzySwarm.Sweep(swarm, pso, _blurs, step); // lines 10–12
        if (FuzzySwarm.HasConverged(swarm, _convergenceRadius))
        {
            (agents, bool occupied) = FuzzySwarm.ControlDensity(agents, swarm.Attractor, _densityRadius); // line 17
            if (!occupied && agents.Length < _mostAgents)
            {
                agents = [.. agents, _local.Create(swarm.Attractor, swarm.AttractorValue, _sigma, step.Random)]; // line 15
            }

            swarm = Restarts.Scattered(_size, _speed, step); // line 19
        }

        for (int i = 0; i < agents.Length && !step.Interrupted; i++)
        {
            if (!IsFrozen(agents[i]))
            {
                agents[i] = _local.Improve(agents[i], _search, step); // line 22
            }
        }

        if (_competition is { } extra && agents.Length > 0 && !step.Interrupted)
        {
            int best = Exclusion.Fittest<Agent>(agents);
            agents[best] = _local.Improve(agents[best], extra, step);
        }

        MarkSleepers(agents);
        return new(swarm.Seal(), agents.Seal(), sentry);
    }

    private static SearchKind Kind(string name) =>
        name switch
        {
            "rw" => SearchKind.RandomWalk,
            "es" => SearchKind.EvolutionStrategy,
            _ => SearchKind.NaiveDirected,
        };

    private static Algorithm Preset(string id, string search, string competition, bool hibernates) =>
        Definition.Preset(
            id,
            $"PSO with {(hibernates ? "hibernating " : "")}{search} agents{(competition == "none" ? "" : $" and extra {competition} for the best")} (Sharifi et al. 2015)",
            (Search.Name, search),
            (Competition.Name, competition),
            (Hibernation.Name, hibernates ? "true" : "false")
        );

    private (bool Changed, Sentry Next) CheckForChange(State state, StepContext step)
    {
        int best = _sentryIsSwarm ? -1 : Exclusion.Fittest(state.Agents.AsSpan());
        return best >= 0 && state.Agents[best].Value >= state.Swarm.AttractorValue
            ? state.Sentry.Check(state.Agents[best].Position.AsSpan(), state.Agents[best].Value, step)
            : state.Sentry.Check(state.Swarm.Attractor, state.Swarm.AttractorValue, step, followsDown: _sentryIsSwarm);
    }

    private void MarkSleepers(Agent[] agents)
    {
        for (int i = 0; i < agents.Length; i++)
        {
            if (agents[i].Asleep != IsFrozen(agents[i]))
            {
                agents[i] = agents[i] with { Asleep = !agents[i].Asleep };
            }
        }
    }

    private bool IsFrozen(Agent agent) =>
        (_search == SearchKind.NaiveDirected ? agent.Stride : agent.Sigma) < _freezingStep;
}
