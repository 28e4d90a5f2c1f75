using Dynopt.Numerics;
using Dynopt.Operators;

namespace Dynopt.Algorithms;

/// <summary>
/// After Delaram Yazdani et al., "A Species-based Particle Swarm Optimization with Adaptive Population Size and
/// Deactivation of Species for Dynamic Optimization Problems", ACM TELO, 2023.
/// </summary>
internal sealed class SpsoApAd(Settings settings) : IMethod<SpsoApAd.State>
{
    /// <summary>A neighbour group. Its seed is the particle with the best pbest.</summary>
    /// <param name="Swarm">The particles.</param>
    /// <param name="Marks">For each, where it stood at the last change if it was a tracker's seed then.</param>
    /// <param name="Asleep">Whether it sat out the last iteration.</param>
    internal readonly record struct Species(Swarm Swarm, ImmutableArray<ImmutableArray<double>> Marks, bool Asleep)
        : IResident
    {
        ReadOnlySpan<double> IResident.Place => Swarm.Attractor;

        double IResident.Fitness => Swarm.AttractorValue;
    }

    /// <summary>When trackers sit out.</summary>
    /// <param name="Radius">Those of at most this extent do (a).</param>
    /// <param name="Factor">What is left of the radius above its floor (β).</param>
    /// <param name="Trackers">How many there were in the last iteration.</param>
    internal readonly record struct Deactivation(double Radius, double Factor, int Trackers);

    /// <param name="Species">The population, as it was last grouped.</param>
    /// <param name="Shift">The estimate of how far peaks move (s).</param>
    /// <param name="Sleep">When trackers sit out.</param>
    /// <param name="ExclusionRadius">A species this near a better one is discarded (e).</param>
    /// <param name="Sentry">The change detector.</param>
    internal sealed record State(
        ImmutableArray<Species> Species,
        double Shift,
        Deactivation Sleep,
        double ExclusionRadius,
        Sentry Sentry
    ) : IPopulation
    {
        public IEnumerable<Subpopulation> Subpopulations() =>
            Species.Select(species => species.Swarm.View(species.Asleep, explores: false));
    }

    private static readonly Parameter SpeciesSize = Parameter.Whole(
        "species_size",
        5,
        2,
        50,
        "Particles in a species."
    );
    private static readonly Parameter FirstSpecies = Parameter.Whole("species", 10, 1, 100, "Species at first.");
    private static readonly Parameter MostSpecies = Parameter.Whole(
        "max_species",
        30,
        1,
        100,
        "With this many, the worst starts again in place of a new one."
    );

    private const double SleepPerShift = 0.7;

    // With a shift of 0 no species would ever be a tracker again.
    private const double LeastShift = 1e-9;

    private readonly Pso _pso = RivalFlight.Create(settings);
    private readonly int _size = settings.Whole(SpeciesSize);
    private readonly int _first = settings.Whole(FirstSpecies);
    private readonly int _most = settings.Whole(MostSpecies);

    public static Algorithm Definition { get; } =
        Algorithm.Define(
            "spso-ap-ad",
            1,
            "Species-based PSO with adaptive population and deactivation (after Yazdani et al. 2023)",
            [SpeciesSize, FirstSpecies, MostSpecies, .. RivalFlight.Parameters()],
            settings => new SpsoApAd(settings)
        );

    public State Start(StepContext step) =>
        new(
            [.. Enumerable.Range(0, _first).Select(_ => Fresh(step))],
            step.Box.Unit(),
            new(SleepPerShift * step.Box.Unit(), 1, 0),
            0.5 * step.Box.Spacing(_first),
            default
        );

    public State Step(State state, StepContext step)
    {
        (bool changed, Sentry sentry) = Round.Check(state.Sentry, state.Species.AsSpan(), step);
        Species[] species = Regroup(state.Species.AsSpan());
        if (changed)
        {
            return RespondToChange(state with { Sentry = sentry }, species, step);
        }

        species = WithoutCrowded(species, state.ExclusionRadius);
        Span<double> extents = stackalloc double[species.Length];
        for (int s = 0; s < species.Length; s++)
        {
            extents[s] = Extent(species[s].Swarm);
        }

        Deactivation sleep = Deactivate(species, extents, state, step.Box);
        double spacing = step.Box.Spacing(species.Length);
        bool settled = extents[Geometry.ArgMax(extents)] <= 0.3 * spacing;
        bool grows = settled && species.Length < _most;
        if (settled && !grows)
        {
            species[^1] = Fresh(step);
        }

        for (int s = 0; s < species.Length && !step.Interrupted; s++)
        {
            species[s] = species[s].Asleep
                ? species[s]
                : species[s] with
                {
                    Swarm = _pso.Swept(species[s].Swarm, step),
                };
        }

        return new(grows ? [.. species, Fresh(step)] : species.Seal(), state.Shift, sleep, 0.5 * spacing, sentry);
    }

    /// <summary>Says which trackers sit out, and narrows the radius for that once all of them are within it.</summary>
    internal static Deactivation Deactivate(Span<Species> species, ReadOnlySpan<double> extents, State state, Box box)
    {
        int trackers = 0;
        foreach (double extent in extents)
        {
            trackers += extent < state.Shift ? 1 : 0;
        }

        double radius = trackers > state.Sleep.Trackers ? SleepPerShift * state.Shift : state.Sleep.Radius;
        (int seen, int narrow) = (0, 0);
        for (int s = 0; s < species.Length; s++)
        {
            bool tracks = extents[s] < state.Shift;
            bool isNarrow = tracks && extents[s] <= radius;
            species[s] = species[s] with { Asleep = isNarrow && seen > 0 };
            (seen, narrow) = (seen + (tracks ? 1 : 0), narrow + (isNarrow ? 1 : 0));
        }

        double floor = 0.2 * Math.Sqrt(box.Dimensions) * box.Unit();
        if (trackers == 0 || narrow < trackers || radius <= floor)
        {
            return new(radius, state.Sleep.Factor, trackers);
        }

        double factor = 0.1 * state.Sleep.Factor;
        return new(floor + factor * (SleepPerShift * state.Shift - floor), factor, trackers);
    }

    /// <summary>The distance from the seed's pbest to the farthest.</summary>
    private static double Extent(Swarm swarm)
    {
        double farthest = 0;
        for (int i = 0; i < swarm.Size; i++)
        {
            double squared = Geometry.SquaredDistance(swarm.Attractor, swarm.Pbests().Row(i, swarm.Dimensions));
            farthest = double.MaxNative(farthest, squared);
        }

        return Math.Sqrt(farthest);
    }

    private static Species[] WithoutCrowded(Species[] species, double radius)
    {
        Span<bool> crowded = stackalloc bool[species.Length];
        crowded.Clear();
        for (int s = 1; s < species.Length; s++)
        {
            for (int better = 0; better < s && !crowded[s]; better++)
            {
                crowded[s] = Geometry.Within(species[s].Swarm.Attractor, species[better].Swarm.Attractor, radius);
            }
        }

        return Exclusion.Without(species, crowded);
    }

    private State RespondToChange(State state, Species[] species, StepContext step)
    {
        bool[] tracks = [.. species.Select(one => Extent(one.Swarm) < state.Shift)];
        double[] moves =
        [
            .. species
                .Where((_, s) => tracks[s])
                .SelectMany(
                    one => one.Marks.Where(mark => !mark.IsEmpty),
                    (one, mark) => Geometry.Distance(mark.AsSpan(), one.Swarm.Attractor)
                ),
        ];
        double shift = moves.Length > 0 ? Math.Max(moves.Average(), LeastShift) : state.Shift;
        for (int s = 0; s < species.Length; s++)
        {
            SwarmDraft swarm = species[s].Swarm.Draft();
            ImmutableArray<ImmutableArray<double>> marks = species[s].Marks;
            if (tracks[s])
            {
                marks = NoMarks().SetItem(0, [.. swarm.Attractor]);
                swarm.Attractor.CopyTo(swarm.Position(0));
                for (int i = 1; i < _size; i++)
                {
                    step.Random.Direction(swarm.Position(i), shift);
                    Geometry.AddScaled(swarm.Position(i), 1, swarm.Attractor);
                    Walls.Keep(swarm.Position(i), step);
                }
            }

            swarm.StartFromPositions(step);
            species[s] = new(swarm.Seal(), marks, Asleep: false);
        }

        Deactivation sleep = new(SleepPerShift * shift, 1, state.Sleep.Trackers);
        return new(species.Seal(), shift, sleep, state.ExclusionRadius, state.Sentry);
    }

    private ImmutableArray<ImmutableArray<double>> NoMarks() =>
        [.. Enumerable.Repeat<ImmutableArray<double>>([], _size)];

    private Species Fresh(StepContext step) => new(Restarts.Scattered(_size, 0, step).Seal(), NoMarks(), Asleep: false);

    /// <summary>Forms the neighbour groups anew, the best first. One that keeps its members is not copied.</summary>
    private Species[] Regroup(ReadOnlySpan<Species> old)
    {
        int dimensions = old[0].Swarm.Dimensions;
        int count = old.Length * _size;
        Span<double> points = count * dimensions <= 1024 ? stackalloc double[1024] : new double[count * dimensions];
        Span<double> values = stackalloc double[count];
        for (int s = 0; s < old.Length; s++)
        {
            old[s].Swarm.Pbests().CopyTo(points[(s * _size * dimensions)..]);
            old[s].Swarm.PbestValues().CopyTo(values[(s * _size)..]);
        }

        Span<int> order = stackalloc int[count];
        NeighbourGroups.Form(points[..(count * dimensions)], values, _size, order);
        Species[] species = new Species[old.Length];
        for (int s = 0; s < species.Length; s++)
        {
            ReadOnlySpan<int> members = order.Slice(s * _size, _size);
            int home = members[0] / _size;
            bool intact = !members.ContainsAnyExceptInRange(home * _size, (home + 1) * _size - 1);
            species[s] = intact ? old[home] : Gather(old, members);
        }

        return species;
    }

    private Species Gather(ReadOnlySpan<Species> old, ReadOnlySpan<int> members)
    {
        SwarmDraft swarm = SwarmDraft.Blank(_size, old[0].Swarm.Dimensions);
        ImmutableArray<double>[] marks = new ImmutableArray<double>[_size];
        for (int n = 0; n < _size; n++)
        {
            (int home, int i) = Math.DivRem(members[n], _size);
            old[home].Swarm.Draft().CopyParticle(i, swarm, n);
            marks[n] = old[home].Marks[i];
        }

        swarm.UpdateAttractor();
        return new(swarm.Seal(), marks.Seal(), Asleep: false);
    }
}
