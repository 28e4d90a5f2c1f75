using Dynopt.Numerics;
using Dynopt.Operators;

namespace Dynopt.Algorithms.Rivals;

/// <summary>The framework of Yazdani et al. (2020) around jDE, whose members each adapt their own F and CR.</summary>
internal sealed class Mjde(Settings settings) : ScoutAndTrackers<Mjde.Population>(firstPeaks: 1)
{
    internal readonly record struct Rates(double Scale, double Crossover);

    internal readonly record struct Population(Swarm Swarm, ImmutableArray<Rates> Rates, Trail Trail) : IViewable
    {
        ReadOnlySpan<double> ISearcher.Place => Swarm.Attractor;

        double ISearcher.Fitness => Swarm.AttractorValue;

        public Subpopulation View(bool explores) => Swarm.View(asleep: false, explores);
    }

    private static readonly Parameter Size = Parameter.Whole("size", 10, 4, 1000, "Members of a population.");
    private static readonly Parameter Redraw = Parameter.Number(
        "redraw",
        0.1,
        0,
        1,
        "Chance that a trial draws a new F, and likewise a new CR (τ)."
    );

    private readonly int _size = settings.Whole(Size);
    private readonly double _redraw = settings.Number(Redraw);

    public static Algorithm Definition { get; } =
        Algorithm.Define(
            "mjde",
            1,
            "A scout and trackers of self-adaptive DE (after Yazdani et al. 2020)",
            [Size, Redraw],
            settings => new Mjde(settings)
        );

    protected override Population Fresh(StepContext step) =>
        new(Restarts.Scattered(_size, 0, step).Seal(), [.. Enumerable.Repeat(new Rates(0.5, 0.9), _size)], Trail.None);

    protected override Population Evolve(Population population, StepContext step)
    {
        SwarmDraft members = population.Swarm.Redraft(step);
        Rates[] rates = population.Rates.Draft();
        Draws draws = step.Random;
        for (int i = 0; i < _size; i++)
        {
            rates[i] = new(
                draws.Uniform() < _redraw ? draws.Uniform(0.1, 1) : rates[i].Scale,
                draws.Uniform() < _redraw ? draws.Uniform() : rates[i].Crossover
            );
            BuildTrial(members, i, rates[i], step);
        }

        step.EvaluateAll(members.Positions, members.Values);
        for (int i = 0; i < _size; i++)
        {
            rates[i] = members.Values[i] > members.MemoryValues[i] ? rates[i] : population.Rates[i];
        }

        members.Remember();
        members.ReturnToMemories();
        members.UpdateAttractor();
        return new(members.Seal(), rates.Seal(), population.Trail);
    }

    protected override bool IsNarrowerThan(Population population, double distance) =>
        Members.DiameterBelow(population.Swarm.Positions, population.Swarm.Dimensions, distance);

    protected override void RespondToChange(Population[] populations, StepContext step)
    {
        Span<Population> trackers = populations.AsSpan(..^1);
        foreach (ref Population tracker in trackers)
        {
            tracker = tracker with { Trail = tracker.Trail.Extended(tracker.Swarm.Attractor) };
        }

        double shift = LearnedShift.Of(populations.Select(population => population.Trail), step.Box);
        foreach (ref Population tracker in trackers)
        {
            SwarmDraft members = tracker.Swarm.Draft();
            members.Respread(shift, step);
            tracker = tracker with { Swarm = members.Seal() };
        }

        populations[^1] = populations[^1] with { Swarm = populations[^1].Swarm.Reset(step) };
    }

    /// <summary>DE/rand/1/bin. A coordinate that leaves the box goes halfway from its parent to the wall.</summary>
    private static void BuildTrial(SwarmDraft members, int i, Rates rates, StepContext step)
    {
        Span<int> picked = stackalloc int[3];
        DifferentialEvolution.Pick(picked, members.Size, leftOut: i, step.Random);
        ReadOnlySpan<double> parent = members.Memory(i);
        ReadOnlySpan<double> a = members.Memory(picked[0]);
        ReadOnlySpan<double> b = members.Memory(picked[1]);
        ReadOnlySpan<double> c = members.Memory(picked[2]);
        Span<double> trial = members.Position(i);
        Box box = step.Box;
        for (int j = 0; j < trial.Length; j++)
        {
            double x = a[j] + rates.Scale * (b[j] - c[j]);
            trial[j] = x < box.Lower || x > box.Upper ? (parent[j] + box.Clamp(x)) / 2 : x;
        }

        DifferentialEvolution.Cross(trial, parent, rates.Crossover, step.Random);
    }
}
