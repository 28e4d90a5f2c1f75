using Dynopt.Operators;

namespace Dynopt.Algorithms.Baselines;

/// <summary>
/// Re-randomizing PSO (Hu and Eberhart 2002), with the settings of Sharifi et al. (2015), §4.2.3. With nothing
/// relocated it is plain gbest PSO that refreshes its memory at a change.
/// </summary>
internal sealed class Rpso(Settings settings, Pso pso) : IMethod<Rpso.State>
{
    internal sealed record State(Swarm Swarm, Sentry Sentry) : IPopulation
    {
        public IEnumerable<Subpopulation> Subpopulations() => [Swarm.View(asleep: false, explores: true)];
    }

    private static readonly Parameter Size = Parameter.Whole("size", 30, 1, 1000, "Particles in the swarm.");
    private static readonly Parameter Relocated = Parameter.Number(
        "relocated",
        0.5,
        0,
        1,
        "Fraction of the particles that move to random points at a change."
    );
    private static readonly Parameter Memory = Parameter.Choice(
        "memory",
        "reset",
        ["reset", "refresh"],
        "At a change, each pbest is reset to the particle's position, or is evaluated again."
    );

    private readonly int _size = settings.Whole(Size);
    private readonly double _relocated = settings.Number(Relocated);
    private readonly bool _resetsMemory = settings.Choice(Memory) == "reset";
    private readonly double _speed = settings.Number(Restarts.StartVelocity);

    /// <summary>What plain PSO does, and rpso did until its revision 3.</summary>
    private static (string, string)[] PlainDefaults =>
        [(Memory.Name, "refresh"), (Pso.Acceleration.Name, Pso.Acceleration.Default)];

    public static Algorithm Definition { get; } =
        Define("rpso", 3, "PSO that relocates half of its particles at a change (Hu and Eberhart 2002)")
            .KeepingRevision(2, PlainDefaults);

    public static Algorithm Plain { get; } =
        Define("pso", 2, "")
            .Preset(
                "pso",
                "Plain PSO that re-evaluates its memory at a change",
                [(Relocated.Name, "0"), .. PlainDefaults]
            );

    public State Start(StepContext step) => new(Restarts.Scattered(_size, _speed, step).Seal(), default);

    public State Step(State state, StepContext step)
    {
        (bool changed, Sentry sentry) = state.Sentry.Check(state.Swarm.Attractor, state.Swarm.AttractorValue, step);
        SwarmDraft swarm = state.Swarm.Redraft(step);
        if (changed)
        {
            RespondToChange(swarm, step);
        }
        else
        {
            pso.Sweep(swarm, step);
            swarm.UpdateAttractor();
        }

        return new(swarm.Seal(), sentry);
    }

    private static Algorithm Define(string id, int revision, string summary) =>
        Algorithm
            .Define(
                id,
                revision,
                summary,
                [
                    Size,
                    Relocated,
                    Memory,
                    Restarts.StartVelocity.DefaultingTo(20),
                    Pso.InertiaWeight,
                    Pso.Acceleration.DefaultingTo(2),
                    Pso.MaxVelocity.DefaultingTo(20),
                    Pso.Boundary,
                    Pso.BestUpdate,
                ],
                settings => new Rpso(settings, new(settings))
            )
            .KeepingRevision(1, settings => new Rpso(settings, Pso.StoppingAtBounds(settings)), PlainDefaults);

    private void RespondToChange(SwarmDraft swarm, StepContext step)
    {
        int[] order = [.. Enumerable.Range(0, _size)];
        step.Random.Shuffle<int>(order);
        foreach (int i in order.AsSpan(0, (int)Math.Round(_relocated * _size)))
        {
            step.Random.Fill(swarm.Position(i), step.Box.Lower, step.Box.Upper);
        }

        if (_resetsMemory)
        {
            swarm.StartFromPositions(step);
        }
        else
        {
            swarm.RefreshMemories(step);
        }
    }
}
