using Dynopt.Numerics;
using Dynopt.Operators;

namespace Dynopt.Algorithms.Rivals;

/// <summary>
/// After Delaram Yazdani et al., "A Species-based Particle Swarm Optimization with Adaptive Population Size and
/// Deactivation of Species for Dynamic Optimization Problems", ACM TELO, 2023.
/// </summary>
internal sealed class SpsoApAd(Settings settings) : IMethod<SpsoApAd.State>
{
    /// <summary>When trackers sit out.</summary>
    /// <param name="Radius">Those of at most this extent do (a).</param>
    /// <param name="Factor">What is left of the radius above its floor (β).</param>
    /// <param name="Trackers">How many there were in the last iteration.</param>
    internal readonly record struct Deactivation(double Radius, double Factor, int Trackers);

    /// <param name="Species">The population. A particle's mark is where it stood as a tracker's seed at a change.</param>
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

    private readonly Pso _pso = new(settings);
    private readonly int _size = settings.Whole(SpeciesSize);
    private readonly int _first = settings.Whole(FirstSpecies);
    private readonly int _most = settings.Whole(MostSpecies);

    public static Algorithm Definition { get; } =
        Algorithm.Define(
            "spso-ap-ad",
            1,
            "Species-based PSO with adaptive population and deactivation (after Yazdani et al. 2023)",
            [SpeciesSize, FirstSpecies, MostSpecies, .. Constriction.Parameters()],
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
        Species[] species = Species.Regroup(state.Species.AsSpan());
        if (changed)
        {
            return RespondToChange(state with { Sentry = sentry }, species, step);
        }

        species = WithoutCrowded(species, state.ExclusionRadius);
        Deactivation sleep = Deactivate(species, state, step.Box);
        double spacing = step.Box.Spacing(species.Length);
        bool settled = Array.TrueForAll(species, one => one.Extent <= 0.3 * spacing);
        bool grows = settled && species.Length < _most;
        if (settled && !grows)
        {
            species[^1] = Fresh(step);
        }

        for (int s = 0; s < species.Length && !step.Interrupted; s++)
        {
            Species one = species[s];
            species[s] = one.Asleep ? one : Species.Of(_pso.Swept(one.Swarm, step), one.Marks);
        }

        return new(grows ? [.. species, Fresh(step)] : species.Seal(), state.Shift, sleep, 0.5 * spacing, sentry);
    }

    /// <summary>Says which trackers sit out, and narrows the radius for that once all of them are within it.</summary>
    private static Deactivation Deactivate(Span<Species> species, State state, Box box)
    {
        int trackers = 0;
        foreach (ref Species one in species)
        {
            trackers += one.Extent < state.Shift ? 1 : 0;
        }

        double radius = trackers > state.Sleep.Trackers ? SleepPerShift * state.Shift : state.Sleep.Radius;
        (int seen, int narrow) = (0, 0);
        foreach (ref Species one in species)
        {
            bool tracks = one.Extent < state.Shift;
            bool isNarrow = tracks && one.Extent <= radius;
            one = one with { Asleep = isNarrow && seen > 0 };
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
        double[] moves =
        [
            .. species
                .Where(one => one.Extent < state.Shift)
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
            if (species[s].Extent < state.Shift)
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
            species[s] = Species.Of(swarm.Seal(), marks);
        }

        Deactivation sleep = new(SleepPerShift * shift, 1, state.Sleep.Trackers);
        return new(species.Seal(), shift, sleep, state.ExclusionRadius, state.Sentry);
    }

    private ImmutableArray<ImmutableArray<double>> NoMarks() =>
        [.. Enumerable.Repeat<ImmutableArray<double>>([], _size)];

    private Species Fresh(StepContext step) => Species.Of(Restarts.Scattered(_size, 0, step).Seal(), NoMarks());
}
