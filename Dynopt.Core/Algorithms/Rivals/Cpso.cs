using Dynopt.Operators;

namespace Dynopt.Algorithms.Rivals;

/// <summary>
/// After S. Yang and C. Li, "A Clustering Particle Swarm Optimizer for Locating and Tracking Multiple Optima in Dynamic
/// Environments", IEEE TEVC 14(6), 2010.
/// </summary>
internal sealed class Cpso(Settings settings) : ClusterSwarms(settings), IMethod<Clusters>
{
    private static readonly Parameter Size = Parameter.Whole(
        "size",
        70,
        2,
        1000,
        "Particles that are clustered at first and after each change (M)."
    );

    private readonly int _size = settings.Whole(Size);

    public static Algorithm Definition { get; } =
        Algorithm.Define(
            "cpso",
            1,
            "Clustering PSO (after Yang and Li 2010)",
            [Size, .. Parameters(swarmSize: 3, overlap: 0.7)],
            settings => new Cpso(settings)
        );

    public Clusters Start(StepContext step) => new(Form([], _size, step), [], default);

    public Clusters Step(Clusters state, StepContext step)
    {
        (Clusters next, _) = Advance(state, step);
        return next.Swarms.IsEmpty ? next with { Swarms = Form([], SwarmSize, step) } : next;
    }

    protected override Clusters RespondToChange(Clusters state, StepContext step)
    {
        IEnumerable<Sample> bests = state.Archive.Concat(state.Subpopulations().Select(swarm => swarm.Best));
        Sample[] kept = [.. bests.TakeLast(_size)];
        return new(Form(Points(kept), _size - kept.Length, step), [], state.Round);
    }
}
