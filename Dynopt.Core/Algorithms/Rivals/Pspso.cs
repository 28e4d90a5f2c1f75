using Dynopt.Numerics;
using Dynopt.Operators;

namespace Dynopt.Algorithms.Rivals;

/// <summary>
/// After Signorelli and Yaman's entry to the CEC 2025 competition. It makes no response to a change, detected or
/// announced: in each iteration one swarm is evaluated again and shaken.
/// </summary>
internal sealed class Pspso(Settings settings) : IMethod<Pspso.State>
{
    /// <param name="Swarm">The particles.</param>
    /// <param name="BirthRadius">Its radius when it was formed.</param>
    /// <param name="Asleep">Whether it has converged.</param>
    /// <param name="Outdated">Whether it holds values from before a change that has been reported.</param>
    internal readonly record struct Niche(Swarm Swarm, double BirthRadius, bool Asleep, bool Outdated) : ISearcher
    {
        ReadOnlySpan<double> ISearcher.Place => Swarm.Attractor;

        double ISearcher.Fitness => Swarm.AttractorValue;
    }

    internal sealed record State(ImmutableArray<Niche> Niches) : IPopulation
    {
        public IEnumerable<Subpopulation> Subpopulations() =>
            Niches.Select(niche => niche.Swarm.View(niche.Asleep, explores: false));
    }

    private static readonly Parameter Size = Parameter.Whole("size", 70, 2, 1000, "Particles after a refill.");
    private static readonly Parameter SwarmSize = Parameter.Whole("swarm_size", 7, 2, 100, "Particles in a swarm.");
    private static readonly Parameter RefillFraction = Parameter.Number(
        "refill_share",
        0.7,
        0.01,
        1,
        "Refill when less than this fraction of the particles is awake."
    );
    private static readonly Parameter Kick = Parameter.Number(
        "kick",
        2.5,
        0,
        100,
        "The most that is added to a shaken swarm's velocities, in hundredths of the box's width."
    );

    private readonly Pso _pso = new(settings);
    private readonly int _size = settings.Whole(Size);
    private readonly int _swarmSize = settings.Whole(SwarmSize);
    private readonly double _refillFraction = settings.Number(RefillFraction);
    private readonly double _kick = settings.Number(Kick);

    public static Algorithm Definition { get; } =
        Algorithm.Define(
            "pspso",
            1,
            "Perturbation and speciation PSO, which ignores changes (after Signorelli and Yaman 2025)",
            [Size, SwarmSize, RefillFraction, Kick, .. Constriction.Parameters(0.6, 1.698)],
            settings => new Pspso(settings)
        );

    public State Start(StepContext step) => new([.. Form([], _size, step)]);

    public State Step(State state, StepContext step)
    {
        Niche[] niches = state.Niches.Redraft(step);
        if (step.TakeAnnouncement())
        {
            MarkOutdated(niches);
        }

        foreach (ref Niche niche in niches.AsSpan())
        {
            niche = niche.Asleep ? niche : niche with { Swarm = _pso.Swept(niche.Swarm, step) };
        }

        niches = WithoutOverlaps(niches);
        Shake(niches, step.Random.Index(niches.Length), step);

        int best = Exclusion.Fittest<Niche>(niches);
        int dimensions = step.Box.Dimensions;
        double sleepRadius = 0.01 * Math.Sqrt(dimensions) * step.Box.Unit();
        int awake = 0;
        for (int n = 0; n < niches.Length; n++)
        {
            Niche niche = niches[n];
            bool asleep = niche.Asleep || n != best && Members.Radius(niche.Swarm.Pbests(), dimensions) < sleepRadius;
            niches[n] = niche with { Asleep = asleep };
            awake += asleep ? 0 : niche.Swarm.Size;
        }

        return new(awake < _refillFraction * _size ? Refill(niches, awake, step) : niches.Seal());
    }

    private static void MarkOutdated(Span<Niche> niches)
    {
        foreach (ref Niche niche in niches)
        {
            niche = niche with { Outdated = true };
        }
    }

    private static Niche[] WithoutOverlaps(Niche[] niches)
    {
        Span<bool> lost = stackalloc bool[niches.Length];
        lost.Clear();
        for (int n = 1; n < niches.Length; n++)
        {
            for (int other = 0; other < n && !niches[n].Asleep && !lost[n]; other++)
            {
                (Swarm a, Swarm b) = (niches[n].Swarm, niches[other].Swarm);
                double radius = Math.Min(niches[n].BirthRadius, niches[other].BirthRadius);
                if (!niches[other].Asleep && !lost[other] && Geometry.Within(a.Attractor, b.Attractor, radius))
                {
                    lost[a.AttractorValue > b.AttractorValue ? other : n] = true;
                }
            }
        }

        return Exclusion.Without(niches, lost);
    }

    private void Shake(Niche[] niches, int chosen, StepContext step)
    {
        SwarmDraft swarm = niches[chosen].Swarm.Redraft(step);
        double before = swarm.MemoryValues[^1];
        swarm.RefreshMemories(step);

        // The search does not use this. It keeps an old value from standing as the best of a live optimization.
        double after = swarm.MemoryValues[^1];
        if (after != before && double.IsFinite(after - before) && !niches[chosen].Outdated)
        {
            step.ReportChange();
            MarkOutdated(niches);
        }

        double kick = _kick * step.Box.Unit();
        foreach (ref double velocity in swarm.Velocities)
        {
            velocity += step.Random.Uniform(-kick, kick);
        }

        niches[chosen] = niches[chosen] with { Swarm = swarm.Seal(), Outdated = false };
    }

    /// <summary>The sleepers leave only their bests, which are grouped with uniform points.</summary>
    private ImmutableArray<Niche> Refill(Niche[] niches, int awake, StepContext step)
    {
        double[] bests = [.. niches.Where(niche => niche.Asleep).SelectMany(niche => niche.Swarm.Attractor.ToArray())];
        int uniform = _size - awake - bests.Length / step.Box.Dimensions;
        return [.. niches.Where(niche => !niche.Asleep), .. Form(bests, uniform, step)];
    }

    private List<Niche> Form(ReadOnlySpan<double> known, int uniform, StepContext step)
    {
        SwarmDraft all = Members.At(Members.WithUniform(known, uniform, step), step);
        step.Random.Fill(all.Velocities, -step.Box.Width / 4, step.Box.Width / 4);
        int[] order = new int[all.Size];
        NeighbourGroups.Form(all.Memories, all.MemoryValues, _swarmSize, order);
        List<Niche> niches = [];
        foreach (int[] members in order.Chunk(_swarmSize))
        {
            SwarmDraft swarm = all.Subset(members);
            niches.Add(new(swarm.Seal(), swarm.Radius(), Asleep: false, Outdated: false));
        }

        return niches;
    }
}
