using Dynopt.Operators;

namespace Dynopt.Algorithms.Rivals;

/// <summary>
/// After C. Li and S. Yang, "A General Framework of Multipopulation Methods with Clustering in Undetectable Dynamic
/// Environments", IEEE TEVC 16(4), 2012.
/// </summary>
internal sealed class Cpsor : ClusterSwarms, IMethod<Clusters>
{
    private static readonly Parameter Size = Parameter
        .Whole("size", 100, 2, 1000, "Particles after a refill (M); auto is 300·(1 − exp(−0.33·√assumed_peaks)).")
        .Or("auto")
        .DefaultingTo("auto");
    private static readonly Parameter RefillFraction = Parameter
        .Number(
            "refill_share",
            0.8,
            0,
            1,
            "Refill when less than this fraction is left (α); auto is 1 − exp(−0.2·assumed_peaks^0.45)."
        )
        .Or("auto")
        .DefaultingTo("auto");

    private readonly int _size;
    private readonly double _refillFraction;

    private Cpsor(Settings settings)
        : base(settings)
    {
        int peaks = settings.Whole(Lengths.AssumedPeaks);
        _size = (int)(settings.NumberOrWord(Size) ?? 300 * (1 - PortableMath.Exp(-0.33 * Math.Sqrt(peaks))));
        _refillFraction = settings.NumberOrWord(RefillFraction)
            ?? 1 - PortableMath.Exp(-0.2 * PortableMath.Pow(peaks, 0.45));
    }

    public static Algorithm Definition { get; } =
        Algorithm.Define(
            "cpsor",
            1,
            "cpso that refills itself as its swarms converge (after Li and Yang 2012)",
            [Lengths.AssumedPeaks, Size, RefillFraction, .. Parameters(swarmSize: 7, overlap: 0.1)],
            settings => new Cpsor(settings)
        );

    public Clusters Start(StepContext step) => new(Form([], _size, step), [], default);

    public Clusters Step(Clusters state, StepContext step)
    {
        (Clusters next, bool ended) = Advance(state, step);
        if (!ended)
        {
            return next;
        }

        int left = next.Particles();
        bool refills = left == 0 || left < _refillFraction * _size;
        return new(refills ? next.Swarms.AddRange(Form([], _size - left, step)) : next.Swarms, [], next.Round);
    }

    protected override Clusters RespondToChange(Clusters state, StepContext step)
    {
        Cluster Revalued(Cluster cluster)
        {
            SwarmDraft swarm = cluster.Swarm.Draft();
            swarm.RefreshMemories(step);
            return new(swarm.Seal(), cluster.BirthRadius);
        }

        return new([.. state.Swarms.Select(Revalued)], [], state.Round);
    }
}
