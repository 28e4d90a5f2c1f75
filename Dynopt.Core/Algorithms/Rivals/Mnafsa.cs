using Dynopt.Numerics;
using Dynopt.Operators;

namespace Dynopt.Algorithms.Rivals;

/// <summary>
/// After D. Yazdani et al., "mNAFSA: a novel approach for optimization in dynamic environments with global changes",
/// Swarm and Evolutionary Computation 18, 2014: fish swarms, of which a new one starts when all have converged.
/// </summary>
internal sealed class Mnafsa(Settings settings) : IMethod<Mnafsa.State>
{
    /// <param name="Fish">The fish, and the best point that they have found.</param>
    /// <param name="Visual">The visual range (v).</param>
    /// <param name="RecentBests">Until it converges, its best point before each recent iteration, end to end.</param>
    /// <param name="Mark">Its best point at the last change. It is empty if the swarm has started since.</param>
    /// <param name="Converged">Whether it has converged. Only a restart undoes that.</param>
    /// <param name="Asleep">Whether it sits out until the next change.</param>
    internal sealed record Group(
        Swarm Fish,
        double Visual,
        ImmutableArray<double> RecentBests,
        ImmutableArray<double> Mark,
        bool Converged,
        bool Asleep
    ) : ISearcher
    {
        ReadOnlySpan<double> ISearcher.Place => Fish.Attractor;

        double ISearcher.Fitness => Fish.AttractorValue;
    }

    /// <param name="Groups">The swarms, with the newest last.</param>
    /// <param name="Round">The iteration under way.</param>
    internal sealed record State(ImmutableArray<Group> Groups, Round Round) : IPopulation
    {
        public IEnumerable<Subpopulation> Subpopulations() =>
            Groups.Select(group => group.Fish.View(group.Asleep, explores: !group.Converged));
    }

    private static readonly Parameter Size = Parameter.Whole("size", 10, 1, 1000, "Fish in a swarm.");
    private static readonly Parameter StartVisual = Parameter.Number(
        "visual",
        25,
        0,
        100,
        "A new swarm's visual range (v), in hundredths of the box's width."
    );
    private static readonly Parameter SleepRadius = Parameter.Number(
        "sleep_radius",
        0.4,
        0,
        100,
        "A swarm other than the best sleeps at this radius, in hundredths of the box's width."
    );
    private static readonly Parameter VisualReset = Parameter.Choice(
        "visual_reset",
        "converged",
        ["converged", "all"],
        "The swarms whose visual range follows the shift at a change. With all, the one that explores stops short."
    );

    private readonly bool _resetsAll = settings.Choice(VisualReset) == "all";
    private readonly int _size = settings.Whole(Size);
    private readonly double _startVisual = settings.Number(StartVisual);
    private readonly double _sleepRadius = settings.Number(SleepRadius);
    private readonly int _assumedPeaks = settings.Whole(Lengths.AssumedPeaks);

    public static Algorithm Definition { get; } =
        Algorithm.Define(
            "mnafsa",
            1,
            "Multi-swarm artificial fish, after Yazdani et al. 2014",
            [Size, StartVisual, VisualReset, SleepRadius, Lengths.AssumedPeaks],
            settings => new Mnafsa(settings)
        );

    public State Start(StepContext step) => new([Fresh(step)], default);

    public State Step(State state, StepContext step)
    {
        (bool changed, Round round) = state.Round.CheckForChange(state.Groups.AsSpan(), step);
        Group[] groups = changed ? RespondToChange(state.Groups, step) : state.Groups.Draft();
        (bool completed, round) = round.Continue(groups, Iterate, step);
        if (!completed)
        {
            return new(groups.Seal(), round);
        }

        groups = Exclude(groups, step);
        PutToSleep(groups, step.Box);
        bool allConverged = Array.TrueForAll(groups, group => group.Converged);
        return new(
            allConverged && groups.Length < Round.MostPopulations ? [.. groups, Fresh(step)] : groups.Seal(),
            round
        );
    }

    private static Group Iterate(Group group, StepContext step)
    {
        const int preyTries = 2;
        const double leastShrink = 0.75;
        if (group.Asleep)
        {
            return group;
        }

        SwarmDraft fish = group.Fish.Draft();
        for (int n = 0; n < preyTries; n++)
        {
            FishSwarm.Prey(fish, group.Visual, step);
        }

        FishSwarm.Follow(fish, group.Visual, step);
        FishSwarm.Gather(fish, group.Visual, step);

        // The floor keeps the range clear of the subnormal numbers, on which CPUs are slow.
        double visual = Math.Max(group.Visual * step.Random.Uniform(leastShrink, 1), 1e-100);
        Group moved = group with { Fish = fish.Seal(), Visual = visual };
        return group.Converged ? moved : TestConvergence(moved, group.Fish.Attractor, step.Box);
    }

    /// <summary>A swarm has converged when its best has moved less than half a unit in ten iterations.</summary>
    private static Group TestConvergence(Group group, ReadOnlySpan<double> bestBefore, Box box)
    {
        const int iterations = 10;
        ImmutableArray<double> bests = group.RecentBests.AddRange(bestBefore);
        if (bests.Length < iterations * box.Dimensions)
        {
            return group with { RecentBests = bests };
        }

        return Geometry.Within(bests.AsSpan(0, box.Dimensions), group.Fish.Attractor, 0.5 * box.Unit())
            ? group with
            {
                RecentBests = [],
                Converged = true,
            }
            : group with
            {
                RecentBests = bests[box.Dimensions..],
            };
    }

    private Group[] RespondToChange(ImmutableArray<Group> groups, StepContext step)
    {
        const double visualPerShift = 0.4;
        double shift = groups
            .Where(group => !group.Mark.IsEmpty)
            .Select(group => Geometry.Distance(group.Mark.AsSpan(), group.Fish.Attractor))
            .DefaultIfEmpty(step.Box.Unit())
            .Max();
        return [.. groups.Select(Woken)];

        Group Woken(Group group)
        {
            SwarmDraft fish = group.Fish.Draft();
            if (group.Converged)
            {
                fish.Respread(shift, step);
            }
            else
            {
                fish.StartFromPositions(step);
            }

            return group with
            {
                Fish = fish.Seal(),
                Visual = group.Converged || _resetsAll ? visualPerShift * shift : group.Visual,
                Mark = [.. group.Fish.Attractor],
                Asleep = false,
            };
        }
    }

    private Group Fresh(StepContext step) =>
        new(Restarts.Scattered(_size, 0, step).Seal(), _startVisual * step.Box.Unit(), [], [], false, false);

    /// <summary>Of the newest swarm and one that it has come near, the worse starts afresh, and is then the newest.</summary>
    private Group[] Exclude(Group[] groups, StepContext step)
    {
        double radius = 0.5 * step.Box.Spacing(_assumedPeaks);
        Swarm newest = groups[^1].Fish;
        for (int g = 0; g < groups.Length - 1; g++)
        {
            if (Geometry.Within(newest.Attractor, groups[g].Fish.Attractor, radius))
            {
                groups[g] = newest.AttractorValue > groups[g].Fish.AttractorValue ? groups[^1] : groups[g];
                groups[^1] = Fresh(step);
                break;
            }
        }

        return groups;
    }

    private void PutToSleep(Group[] groups, Box box)
    {
        int best = Exclusion.Fittest<Group>(groups);
        for (int g = 0; g < groups.Length; g++)
        {
            if (
                g != best
                && !groups[g].Asleep
                && Members.Radius(groups[g].Fish.Positions, box.Dimensions) <= _sleepRadius * box.Unit()
            )
            {
                groups[g] = groups[g] with { RecentBests = [], Converged = true, Asleep = true };
            }
        }
    }
}
