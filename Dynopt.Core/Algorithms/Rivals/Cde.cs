using Dynopt.Numerics;
using Dynopt.Operators;

namespace Dynopt.Algorithms.Rivals;

/// <summary>
/// DynDE in which the populations compete for evaluations. After M. C. du Plessis and A. P. Engelbrecht: CDE is from
/// EJOR 218(1), 2012, and DynPopDE, which adapts the number of populations, from J. Global Optimization 55, 2013.
/// </summary>
internal sealed class Cde(Settings settings, bool adapts) : IMethod<Cde.State>
{
    /// <param name="Swarm">The members.</param>
    /// <param name="Gain">How much its best rose in its latest generation (Δ), once it has run.</param>
    /// <param name="Stalls">Its generations in a row without a gain.</param>
    internal readonly record struct Population(Swarm Swarm, double? Gain, int Stalls) : ISearcher
    {
        ReadOnlySpan<double> ISearcher.Place => Swarm.Attractor;

        double ISearcher.Fitness => Swarm.AttractorValue;
    }

    /// <param name="Populations">The competitors.</param>
    /// <param name="OpenRounds">The iterations left in which all of them run.</param>
    /// <param name="Sentry">The change detector.</param>
    internal sealed record State(ImmutableArray<Population> Populations, int OpenRounds, Sentry Sentry) : IPopulation
    {
        public IEnumerable<Subpopulation> Subpopulations() =>
            Populations.Select(population => population.Swarm.View(asleep: false, explores: false));
    }

    private const int OpenRounds = 2;

    private readonly BrownianEvolution _evolution = new(settings);
    private readonly int _first = settings.Whole(BrownianEvolution.Populations);
    private readonly int? _assumedPeaks = adapts ? null : settings.Whole(Lengths.AssumedPeaks);

    public static Algorithm Definition { get; } =
        Algorithm.Define(
            "cde",
            1,
            "dynde whose populations compete for evaluations (after du Plessis and Engelbrecht 2012)",
            [BrownianEvolution.Populations, Lengths.AssumedPeaks, .. BrownianEvolution.Parameters],
            settings => new Cde(settings, adapts: false)
        );

    public static Algorithm DynPopDe { get; } =
        Algorithm.Define(
            "dynpopde",
            1,
            "cde that adapts its number of populations (after du Plessis and Engelbrecht 2013)",
            [BrownianEvolution.Populations.DefaultingTo(1), .. BrownianEvolution.Parameters],
            settings => new Cde(settings, adapts: true)
        );

    public State Start(StepContext step) =>
        new([.. Enumerable.Range(0, _first).Select(_ => Fresh(step))], OpenRounds, default);

    public State Step(State state, StepContext step)
    {
        (bool changed, Sentry sentry) = Round.Check(state.Sentry, state.Populations.AsSpan(), step);
        Population[] populations = state.Populations.Redraft(step);
        if (changed)
        {
            foreach (ref Population population in populations.AsSpan())
            {
                population = new(population.Swarm.Reset(step), population.Gain, 0);
            }

            return new(populations.Seal(), OpenRounds, sentry);
        }

        if (state.OpenRounds > 0)
        {
            for (int p = 0; p < populations.Length && !step.Interrupted; p++)
            {
                populations[p] = Evolve(populations[p], step);
            }
        }
        else
        {
            int winner = Winner(populations);
            populations[winner] = Evolve(populations[winner], step);
            NudgeOthers(populations, winner, step);
        }

        populations = Exclude(populations, step);
        bool spawns =
            adapts && populations.Length < Round.MostPopulations && Array.TrueForAll(populations, p => p.Gain == 0);
        return new(
            spawns ? [.. populations, Fresh(step)] : populations.Seal(),
            Math.Max(0, state.OpenRounds - 1),
            sentry
        );
    }

    /// <summary>The first that has never run, or that with the highest (Δ + 1)·(R + 1).</summary>
    internal int Winner(ReadOnlySpan<Population> populations)
    {
        double lowest = double.PositiveInfinity;
        foreach (Population population in populations)
        {
            double best = population.Swarm.AttractorValue;
            lowest = double.IsFinite(best) && best < lowest ? best : lowest;
        }

        Span<double> performance = stackalloc double[populations.Length];
        for (int p = 0; p < populations.Length; p++)
        {
            if (populations[p].Gain is not double gain)
            {
                return p;
            }

            int penalty = adapts ? Math.Max(1, populations[p].Stalls) : 1;
            performance[p] = (gain + 1) * (Rise(lowest, populations[p].Swarm.AttractorValue) + 1) / penalty;
        }

        return Geometry.ArgMax(performance);
    }

    // A difference from a failed evaluation says nothing.
    private static double Rise(double from, double to) => double.IsFinite(to - from) ? to - from : 0;

    private static bool ValleyBetween(Swarm a, Swarm b, StepContext step)
    {
        Span<double> midpoint = stackalloc double[a.Dimensions];
        for (int j = 0; j < midpoint.Length; j++)
        {
            midpoint[j] = (a.Attractor[j] + b.Attractor[j]) / 2;
        }

        return step.Evaluate(midpoint) < Math.Min(a.AttractorValue, b.AttractorValue);
    }

    private Population Fresh(StepContext step) => new(_evolution.Fresh(step), null, 0);

    private Population Evolve(Population population, StepContext step)
    {
        double before = population.Swarm.AttractorValue;
        Swarm next = _evolution.Evolve(population.Swarm, step);
        double gain = Rise(before, next.AttractorValue);
        return new(next, gain, gain > 0 ? 0 : population.Stalls + 1);
    }

    /// <summary>Each population that did not run replaces its worst member by a Brownian point.</summary>
    private void NudgeOthers(Population[] populations, int winner, StepContext step)
    {
        int dimensions = step.Box.Dimensions;
        Span<double> values = stackalloc double[populations.Length - 1];
        Span<double> points = new double[values.Length * dimensions];
        int Other(int n) => n < winner ? n : n + 1;
        for (int n = 0; n < values.Length; n++)
        {
            _evolution.DrawNear(points.Slice(n * dimensions, dimensions), populations[Other(n)].Swarm.Attractor, step);
        }

        step.EvaluateAll(points, values);
        for (int n = 0; n < values.Length; n++)
        {
            ref Population population = ref populations[Other(n)];
            SwarmDraft members = population.Swarm.Redraft(step);
            double gain = Rise(members.AttractorValue, values[n]);
            int worst = Geometry.ArgMin(members.MemoryValues);
            BrownianEvolution.Replace(members, worst, points.Slice(n * dimensions, dimensions), values[n]);
            population =
                gain > 0 && population.Gain is not null
                    ? new(members.Seal(), gain, 0)
                    : new(members.Seal(), population.Gain, population.Stalls);
        }
    }

    private Population[] Exclude(Population[] populations, StepContext step)
    {
        double radius = 0.5 * step.Box.Spacing(_assumedPeaks ?? populations.Length);
        Span<bool> deleted = stackalloc bool[populations.Length];
        deleted.Clear();
        for (int p = 1; p < populations.Length && !step.Interrupted; p++)
        {
            for (int other = 0; other < p && !deleted[p]; other++)
            {
                (Swarm a, Swarm b) = (populations[p].Swarm, populations[other].Swarm);
                if (deleted[other] || !Geometry.Within(a.Attractor, b.Attractor, radius) || ValleyBetween(a, b, step))
                {
                    continue;
                }

                int loser = a.AttractorValue > b.AttractorValue ? other : p;
                deleted[loser] = adapts && populations[loser].Gain > 0;
                populations[loser] = deleted[loser] ? populations[loser] : Fresh(step);
            }
        }

        return Exclusion.Without(populations, deleted);
    }
}
