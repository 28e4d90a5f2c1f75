using Dynopt.Operators;

namespace Dynopt.Algorithms.Papers;

/// <summary>
/// One swarm with orthogonal learning, as in Algorithm 1 of Liu et al. (2014). That is a static algorithm: here, at a
/// change, it re-evaluates its pbests and begins its inertia schedule again.
/// </summary>
internal sealed class Olpso : IMethod<Olpso.State>
{
    internal sealed record State(Swarm Swarm, Exemplars Exemplars, int Generation, Sentry Sentry) : IPopulation
    {
        public IEnumerable<Subpopulation> Subpopulations() => [Swarm.View(asleep: false, explores: true)];
    }

    private static readonly Parameter Size = Parameter.Whole("size", 20, 1, 1000, "Particles in the swarm.");
    private static readonly Parameter FinalInertia = Parameter.Number(
        "final_inertia",
        0.4,
        0,
        1,
        "The inertia falls to this."
    );
    private static readonly Parameter Generations = Parameter.Whole(
        "generations",
        100,
        1,
        1_000_000_000,
        "Iterations over which the inertia falls (GENERATION)."
    );

    private readonly Pso _pso;
    private readonly OrthogonalLearning _learning;
    private readonly int _size;
    private readonly int _generations;
    private readonly double _speed;
    private readonly double _finalInertia;

    private Olpso(Settings settings, Pso pso)
    {
        _pso = pso;
        _learning = new(settings, _pso);
        (_size, _generations) = (settings.Whole(Size), settings.Whole(Generations));
        (_speed, _finalInertia) = (settings.Number(Restarts.StartVelocity), settings.Number(FinalInertia));
    }

    public static Algorithm Definition { get; } =
        Algorithm
            .Define(
                "olpso",
                2,
                "One swarm with orthogonal learning (Liu et al. 2014, Algorithm 1)",
                [
                    Size,
                    OrthogonalLearning.StagnationLimit,
                    Pso.InertiaWeight.DefaultingTo(0.9),
                    FinalInertia,
                    Generations,
                    Pso.Acceleration.DefaultingTo(2),
                    Restarts.StartVelocity.DefaultingTo(20),
                    Pso.MaxVelocity.DefaultingTo(20),
                    Pso.Boundary,
                    Pso.BestUpdate,
                ],
                settings => new Olpso(settings, new(settings))
            )
            .KeepingRevision(1, settings => new Olpso(settings, Pso.StoppingAtBounds(settings)));

    public State Start(StepContext step) =>
        new(Restarts.Scattered(_size, _speed, step).Seal(), Exemplars.Unbuilt, 0, default);

    public State Step(State state, StepContext step)
    {
        (bool changed, Sentry sentry) = state.Sentry.Check(state.Swarm.Attractor, state.Swarm.AttractorValue, step);
        SwarmDraft swarm = state.Swarm.Draft();
        if (changed)
        {
            swarm.RefreshMemories(step);
            return new(swarm.Seal(), Exemplars.Unbuilt, 0, sentry);
        }

        double inertia = _pso.Inertia + (_finalInertia - _pso.Inertia) * state.Generation / _generations; // line 5
        Exemplars exemplars = _learning.Sweep(swarm, state.Exemplars, inertia, step);
        return new(swarm.Seal(), exemplars, Math.Min(state.Generation + 1, _generations), sentry);
    }
}
