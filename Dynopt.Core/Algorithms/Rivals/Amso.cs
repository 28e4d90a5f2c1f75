using Dynopt.Operators;

namespace Dynopt.Algorithms.Rivals;

/// <summary>
/// After C. Li, S. Yang and M. Yang, "An Adaptive Multi-Swarm Optimizer for Dynamic Optimization Problems",
/// Evolutionary Computation 22(4), 2014.
/// </summary>
internal sealed class Amso(Settings settings) : ClusterSwarms(settings), IMethod<Amso.State>
{
    /// <summary>The number of swarms after an iteration, and the evaluations made by then.</summary>
    internal readonly record struct Census(long Evaluations, int Swarms);

    /// <summary>How many particles a refill makes up.</summary>
    /// <param name="Particles">The target (T).</param>
    /// <param name="Swarms">The number of swarms that the next is compared with (n′).</param>
    /// <param name="IsNew">Whether it was altered at the last refill, and so is kept at the next.</param>
    internal readonly record struct Target(int Particles, int Swarms, bool IsNew)
    {
        public Target Adapted(int swarms) =>
            !IsNew && (swarms > Swarms || swarms < Swarms - 3)
                ? new(Math.Clamp(Particles + 10 * (swarms - Swarms), 70, 300), swarms, IsNew: true)
                : new(Particles, Math.Max(Swarms, swarms), IsNew: false);
    }

    internal sealed record State(Clusters Clusters, long Evaluations, ImmutableArray<Census> Window, Target Target)
        : IPopulation
    {
        public IEnumerable<Subpopulation> Subpopulations() => Clusters.Subpopulations();
    }

    private static readonly Parameter Size = Parameter.Whole("size", 100, 70, 300, "Particles at first.");
    private static readonly Parameter Window = Parameter.Whole(
        "window",
        1500,
        1,
        100_000,
        "Evaluations over which the fall in the number of swarms is measured (δ)."
    );

    private const double SlowFall = 0.002;

    private readonly int _size = settings.Whole(Size);
    private readonly int _window = settings.Whole(Window);

    public static Algorithm Definition { get; } =
        Algorithm.Define(
            "amso",
            1,
            "Clustering PSO that adapts when and how much it refills (after Li et al. 2014)",
            [Size, Window, .. Parameters(swarmSize: 7, overlap: 0.5)],
            settings => new Amso(settings)
        );

    public State Start(StepContext step) => new(new(Form([], _size, step), [], default), 0, [], new(_size, 0, true));

    public State Step(State state, StepContext step)
    {
        long before = step.Evaluations;
        (Clusters clusters, bool ended) = Advance(state.Clusters, step);
        long now = state.Evaluations + step.Evaluations - before;
        if (!ended)
        {
            return new(clusters, now, state.Window, state.Target);
        }

        int swarms = clusters.Swarms.Length;
        ImmutableArray<Census> window = state.Window.Add(new(now, swarms));
        while (window.Length > 1 && now - window[1].Evaluations >= _window)
        {
            window = window.RemoveAt(0);
        }

        long span = now - window[0].Evaluations;
        if (swarms > 0 && (span < _window || window[0].Swarms - swarms >= SlowFall * span))
        {
            return new(clusters, now, window, state.Target);
        }

        Target target = state.Target.Adapted(swarms);
        int missing = target.Particles - clusters.Particles() - clusters.Archive.Length;
        if (missing <= 0 && swarms > 0)
        {
            return new(clusters, now, window, target);
        }

        ImmutableArray<Cluster> added = Form(Points(clusters.Archive), Math.Max(1, missing), step);
        return new(new(clusters.Swarms.AddRange(added), [], clusters.Round), now, [], target);
    }

    protected override Clusters RespondToChange(Clusters state, StepContext step)
    {
        Cluster Stirred(Cluster cluster)
        {
            SwarmDraft swarm = cluster.Swarm.Draft();
            swarm.RefreshMemories(step);
            step.Random.Fill(swarm.Velocities, -2 * step.Box.Unit(), 2 * step.Box.Unit());
            return new(swarm.Seal(), cluster.BirthRadius);
        }

        return state with
        {
            Swarms = [.. state.Swarms.Select(Stirred)],
        };
    }

    protected override double StartSpeed(double birthRadius, Box box) => birthRadius;

    protected override double SpeedLimit(double birthRadius, Box box) => birthRadius;

    protected override bool TriesAxis(double fraction, Draws draws) => draws.Uniform() < 1 - fraction;
}
