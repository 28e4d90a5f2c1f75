using Dynopt.Numerics;
using Dynopt.Operators;

namespace Dynopt.Algorithms.Rivals;

/// <summary>
/// After Danial Yazdani et al., "Adaptive Control of Subpopulations in Evolutionary Dynamic Optimization", IEEE Trans.
/// Cybernetics 52(7), 2022. A distance here is the largest difference on any axis.
/// </summary>
internal sealed class Acfpso(Settings settings) : IMethod<Acfpso.State>
{
    /// <summary>A swarm that neither explores nor tracks is exploiting.</summary>
    /// <param name="Swarm">The particles.</param>
    /// <param name="Explores">Whether it is still spread widely.</param>
    /// <param name="Tracks">Whether it has gathered on a peak.</param>
    /// <param name="Asleep">Whether it has converged.</param>
    /// <param name="Mark">Its gbest at the last change at which it was tracking, or nothing.</param>
    internal readonly record struct Group(
        Swarm Swarm,
        bool Explores,
        bool Tracks,
        bool Asleep,
        ImmutableArray<double> Mark
    ) : ISearcher
    {
        ReadOnlySpan<double> ISearcher.Place => Swarm.Attractor;

        double ISearcher.Fitness => Swarm.AttractorValue;
    }

    /// <param name="Groups">The swarms, of which the last is the scout.</param>
    /// <param name="Shift">The estimate of how far peaks move on each axis (s).</param>
    /// <param name="Estimates">How many estimates that is the mean of.</param>
    /// <param name="Sentry">The change detector.</param>
    internal sealed record State(
        ImmutableArray<Group> Groups,
        ImmutableArray<double> Shift,
        int Estimates,
        Sentry Sentry
    ) : IPopulation
    {
        public IEnumerable<Subpopulation> Subpopulations() =>
            Groups.Select((group, g) => group.Swarm.View(group.Asleep, explores: g == Groups.Length - 1));
    }

    private static readonly Parameter Size = Parameter.Whole("swarm_size", 5, 2, 100, "Particles in a swarm.");
    private static readonly Parameter MostSwarms = Parameter.Whole(
        "max_swarms",
        30,
        1,
        500,
        "With more than this many, the worst makes way for a new scout."
    );
    private static readonly Parameter SleepSpread = Parameter.Number(
        "sleep_spread",
        0.05,
        0,
        100,
        "A swarm sleeps once its spread is at most this, in hundredths of the box's width."
    );

    // Shares of the scale R.
    private const double Inner = 0.3;
    private const double Outer = 0.8;

    private readonly Pso _pso = new(settings);
    private readonly int _size = settings.Whole(Size);
    private readonly int _most = settings.Whole(MostSwarms);
    private readonly double _sleepSpread = settings.Number(SleepSpread);

    public static Algorithm Definition { get; } =
        Algorithm.Define(
            "acfpso",
            1,
            "Multi-swarm PSO that gives better swarms more turns (after Yazdani et al. 2022)",
            [Size, MostSwarms, SleepSpread, .. Constriction.Parameters()],
            settings => new Acfpso(settings)
        );

    public State Start(StepContext step) =>
        new([Fresh(step)], [.. Enumerable.Repeat(step.Box.Unit(), step.Box.Dimensions)], 1, default);

    public State Step(State state, StepContext step)
    {
        (bool changed, Sentry sentry) = Round.Check(state.Sentry, state.Groups.AsSpan(), step);
        if (changed)
        {
            return RespondToChange(state, sentry, step);
        }

        Group[] groups = state.Groups.Redraft(step);
        double scale = step.Box.Width / Math.Max(1, state.Groups.Count(group => group.Tracks));
        Span<int> queue = stackalloc int[groups.Length + 1];
        Span<bool> removed = stackalloc bool[groups.Length];
        Span<bool> fellAsleep = stackalloc bool[groups.Length];
        removed.Clear();
        fellAsleep.Clear();
        foreach (int g in queue[..Schedule(groups, queue, step.Random)])
        {
            if (!removed[g] && !fellAsleep[g] && !step.Interrupted)
            {
                groups[g] = Sweep(groups[g], scale, step);
                fellAsleep[g] = groups[g].Asleep;
                Exclude(groups, g, removed, scale, step);
            }
        }

        groups = Exclusion.Without(groups, removed);
        return state with
        {
            Groups = groups[^1].Explores ? groups.Seal() : WithNewScout(groups, step),
            Sentry = sentry,
        };
    }

    /// <summary>
    /// Fills the queue, and gives its length: draws by rank among the waking swarms, then the best, then the scout.
    /// </summary>
    internal static int Schedule(ReadOnlySpan<Group> groups, Span<int> queue, Draws draws)
    {
        int scout = groups.Length - 1;
        Span<int> waking = stackalloc int[scout];
        Span<double> values = stackalloc double[scout];
        int count = 0;
        for (int g = 0; g < scout; g++)
        {
            (waking[count], values[count]) = (g, groups[g].Swarm.AttractorValue);
            count += groups[g].Asleep ? 0 : 1;
        }

        Span<int> ranked = stackalloc int[count];
        Members.Rank(values[..count], ranked);
        for (int n = 0; n < count; n++)
        {
            // The best holds `count` tickets, and the worst one.
            (int rank, int ticket) = (0, draws.Index(count * (count + 1) / 2));
            while (ticket >= count - rank)
            {
                ticket -= count - rank++;
            }

            queue[n] = rank;
        }

        queue[..count].Sort();
        foreach (ref int turn in queue[..count])
        {
            turn = waking[ranked[turn]];
        }

        if (count > 0)
        {
            queue[count++] = Exclusion.Fittest(groups);
        }

        queue[count] = scout;
        return count + 1;
    }

    /// <summary>Which of two swarms gives way, if either.</summary>
    internal static int? Loser(ReadOnlySpan<Group> groups, int a, int b, double scale)
    {
        double distance = LargestDifference(groups[a].Swarm.Attractor, groups[b].Swarm.Attractor);
        if (distance > scale)
        {
            return null;
        }

        int worse = groups[a].Swarm.AttractorValue > groups[b].Swarm.AttractorValue ? b : a;
        if (distance <= Inner * scale || !groups[a].Tracks && !groups[b].Tracks)
        {
            int scout = groups.Length - 1;
            return a == scout || b == scout ? scout : worse;
        }

        (int tracker, int other) = groups[a].Tracks ? (a, b) : (b, a);
        bool stays = groups[other].Tracks || groups[other].Swarm.AttractorValue > groups[tracker].Swarm.AttractorValue;
        return stays ? null : other;
    }

    private static double LargestDifference(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double largest = 0;
        for (int j = 0; j < a.Length; j++)
        {
            largest = double.MaxNative(largest, Math.Abs(a[j] - b[j]));
        }

        return largest;
    }

    private static State RespondToChange(State state, Sentry sentry, StepContext step)
    {
        Group[] groups = state.Groups.Draft();
        Group[] marked = [.. groups.Where(group => group.Tracks && !group.Mark.IsEmpty)];
        int estimates = state.Estimates + (marked.Length > 0 ? 1 : 0);
        double[] shift = state.Shift.Draft();
        for (int j = 0; j < shift.Length && marked.Length > 0; j++)
        {
            shift[j] +=
                (marked.Average(group => Math.Abs(group.Swarm.Attractor[j] - group.Mark[j])) - shift[j]) / estimates;
        }

        for (int g = 0; g < groups.Length; g++)
        {
            SwarmDraft swarm = groups[g].Swarm.Draft();
            ImmutableArray<double> mark = groups[g].Tracks ? [.. swarm.Attractor] : groups[g].Mark;
            if (groups[g].Tracks && g < groups.Length - 1)
            {
                PlaceAtCorners(swarm, shift, step);
            }

            swarm.StartFromPositions(step);
            groups[g] = groups[g] with { Swarm = swarm.Seal(), Asleep = false, Mark = mark };
        }

        return new(groups.Seal(), shift.Seal(), estimates, sentry);
    }

    private static void PlaceAtCorners(SwarmDraft swarm, ReadOnlySpan<double> shift, StepContext step)
    {
        swarm.Attractor.CopyTo(swarm.Position(0));
        for (int i = 1; i < swarm.Size; i++)
        {
            for (int j = 0; j < shift.Length; j++)
            {
                int sign = 2 * step.Random.Index(2) - 1;
                swarm.Position(i)[j] = Walls.Keep(swarm.Attractor[j] + sign * shift[j], step);
            }
        }
    }

    private Group Fresh(StepContext step) =>
        new(Restarts.Scattered(_size, 0, step).Seal(), Explores: true, Tracks: false, Asleep: false, []);

    private Group Sweep(Group group, double scale, StepContext step)
    {
        Swarm swarm = _pso.Swept(group.Swarm, step);
        Span<double> centre = stackalloc double[swarm.Dimensions];
        Members.Centre(swarm.Pbests(), centre);
        double spread = 0;
        for (int i = 0; i < swarm.Size; i++)
        {
            spread = double.MaxNative(spread, LargestDifference(centre, swarm.Pbests().Row(i, swarm.Dimensions)));
        }

        bool asleep = spread <= _sleepSpread * step.Box.Unit();
        return new(swarm, Explores: spread > Outer * scale, Tracks: spread <= Inner * scale, asleep, group.Mark);
    }

    private void Exclude(Group[] groups, int moved, Span<bool> removed, double scale, StepContext step)
    {
        for (int other = 0; other < groups.Length && !removed[moved]; other++)
        {
            if (other == moved || removed[other] || Loser(groups, moved, other, scale) is not int loser)
            {
                continue;
            }

            if (loser < groups.Length - 1)
            {
                removed[loser] = true;
                continue;
            }

            groups[loser] = Fresh(step);
            if (loser == moved)
            {
                return;
            }
        }
    }

    private ImmutableArray<Group> WithNewScout(Group[] groups, StepContext step)
    {
        ImmutableArray<Group> kept = groups.Seal();
        if (groups.Length > _most)
        {
            kept = kept.RemoveAt(Geometry.ArgMin([.. groups[..^1].Select(group => group.Swarm.AttractorValue)]));
        }

        return kept.Add(Fresh(step));
    }
}
