using Dynopt.Numerics;
using Dynopt.Operators;

namespace Dynopt.Algorithms.Rivals;

/// <summary>
/// After D. Yazdani, B. Nasiri, A. Sepas-Moghaddam and M. R. Meybodi, "A Novel Multi-swarm Algorithm for Optimization
/// in Dynamic Environments Based on Particle Swarm Optimization", Applied Soft Computing 13(4), 2013.
/// </summary>
internal sealed class Ftmpso(Settings settings) : IMethod<Ftmpso.State>
{
    /// <param name="Swarm">The particles.</param>
    /// <param name="Path">Its gbest after each of its last two iterations, the older first.</param>
    internal readonly record struct Finder(Swarm Swarm, ImmutableArray<ImmutableArray<double>> Path);

    internal readonly record struct Tracker(Swarm Swarm, bool Asleep, Trail Trail) : ISearcher
    {
        ReadOnlySpan<double> ISearcher.Place => Swarm.Attractor;

        double ISearcher.Fitness => Swarm.AttractorValue;
    }

    /// <param name="Finder">The swarm that looks for new peaks.</param>
    /// <param name="Trackers">Those that follow one each.</param>
    /// <param name="Cloud">The reach of the trials around the best point (ρ).</param>
    /// <param name="Sentry">The change detector.</param>
    internal sealed record State(Finder Finder, ImmutableArray<Tracker> Trackers, double Cloud, Sentry Sentry)
        : IPopulation
    {
        public IEnumerable<Subpopulation> Subpopulations() =>
            Trackers
                .Select(tracker => tracker.Swarm.View(tracker.Asleep, explores: false))
                .Prepend(Finder.Swarm.View(asleep: false, explores: true));
    }

    private static readonly Parameter FinderSize = Parameter.Whole(
        "finder_size",
        10,
        1,
        1000,
        "Particles in the finder."
    );
    private static readonly Parameter TrackerSize = Parameter.Whole(
        "tracker_size",
        5,
        1,
        1000,
        "The most particles that a converged finder leaves as a tracker."
    );
    private static readonly Parameter Trials = Parameter.Whole(
        "trials",
        20,
        0,
        1000,
        "Random points around the best tracker's gbest in each iteration."
    );
    private static readonly Parameter SleepSpeed = Parameter.Number(
        "sleep_speed",
        0.4,
        0,
        100,
        "A tracker sleeps once no velocity exceeds this, in hundredths of the box's width."
    );

    private const double CloudPerShift = 0.2;

    private readonly Pso _pso = new(settings);
    private readonly int _finderSize = settings.Whole(FinderSize);
    private readonly int _trackerSize = settings.Whole(TrackerSize);
    private readonly int _trials = settings.Whole(Trials);
    private readonly double _sleepSpeed = settings.Number(SleepSpeed);

    public static Algorithm Definition { get; } =
        Algorithm.Define(
            "ftmpso",
            1,
            "Finder and tracker multi-swarm PSO (after Yazdani et al. 2013)",
            [FinderSize, TrackerSize, Trials, SleepSpeed, .. Constriction.Parameters()],
            settings => new Ftmpso(settings)
        );

    public State Start(StepContext step) => new(FreshFinder(step), [], CloudPerShift * step.Box.Unit(), default);

    public State Step(State state, StepContext step)
    {
        int leader = Exclusion.Fittest(state.Trackers.AsSpan());
        Swarm watched = leader < 0 ? state.Finder.Swarm : state.Trackers[leader].Swarm;
        (bool changed, Sentry sentry) = state.Sentry.Check(watched.Attractor, watched.AttractorValue, step);
        if (changed)
        {
            return RespondToChange(state, sentry, step);
        }

        (Finder finder, Tracker[] trackers) = Find(state.Finder, state.Trackers.Redraft(step), step);
        for (int t = 0; t < trackers.Length && !step.Interrupted; t++)
        {
            trackers[t] = trackers[t].Asleep ? trackers[t] : Track(trackers[t], step);
        }

        if (trackers.Length == 0 || step.Interrupted)
        {
            return new(finder, trackers.Seal(), state.Cloud, sentry);
        }

        trackers = WithoutOneRival(trackers, step.Box);
        ref Tracker best = ref trackers[Exclusion.Fittest<Tracker>(trackers)];
        best = new(Exploit(best.Swarm, state.Cloud, step), Asleep: false, best.Trail);
        return new(finder, trackers.Seal(), state.Cloud * step.Random.Uniform(0.8, 1), sentry);
    }

    private static double ExclusionRadius(int trackers, Box box) => 0.5 * box.Spacing(Math.Max(1, trackers));

    private static Tracker[] WithoutOneRival(Tracker[] trackers, Box box)
    {
        double radius = ExclusionRadius(trackers.Length, box);
        for (int t = 1; t < trackers.Length; t++)
        {
            for (int other = 0; other < t; other++)
            {
                if (Geometry.Within(trackers[t].Swarm.Attractor, trackers[other].Swarm.Attractor, radius))
                {
                    int loser = trackers[t].Swarm.AttractorValue > trackers[other].Swarm.AttractorValue ? other : t;
                    return [.. trackers[..loser], .. trackers[(loser + 1)..]];
                }
            }
        }

        return trackers;
    }

    private static State RespondToChange(State state, Sentry sentry, StepContext step)
    {
        Tracker[] trackers = [.. state.Trackers.Select(t => t with { Trail = t.Trail.Extended(t.Swarm.Attractor) })];
        double shift = LearnedShift.Of(trackers.Select(tracker => tracker.Trail), step.Box);
        foreach (ref Tracker tracker in trackers.AsSpan())
        {
            SwarmDraft swarm = tracker.Swarm.Redraft(step);
            swarm.Respread(0.5 * shift, step);
            step.Random.Fill(swarm.Velocities, -0.5 * shift, 0.5 * shift);
            tracker = new(swarm.Seal(), Asleep: false, tracker.Trail);
        }

        SwarmDraft finder = state.Finder.Swarm.Draft();
        finder.RefreshMemories(step);
        return new(new(finder.Seal(), state.Finder.Path), trackers.Seal(), CloudPerShift * shift, sentry);
    }

    private Finder FreshFinder(StepContext step) => new(Restarts.Scattered(_finderSize, 0, step).Seal(), []);

    /// <summary>The finder moves. It starts again near a tracker, and leaves a new one where it converges.</summary>
    private (Finder, Tracker[]) Find(Finder finder, Tracker[] trackers, StepContext step)
    {
        SwarmDraft swarm = finder.Swarm.Redraft(step);
        _pso.Sweep(swarm, step);
        swarm.UpdateAttractor();
        double radius = ExclusionRadius(trackers.Length, step.Box);
        foreach (Tracker tracker in trackers)
        {
            if (Geometry.Within(swarm.Attractor, tracker.Swarm.Attractor, radius))
            {
                return (FreshFinder(step), trackers);
            }
        }

        if (
            finder.Path is [var twoAgo, _]
            && Geometry.Within(swarm.Attractor, twoAgo.AsSpan(), step.Box.Unit())
            && trackers.Length < Round.MostPopulations
        )
        {
            SwarmDraft settled = swarm.Fittest(_trackerSize);
            settled.ReturnToMemories();
            return (FreshFinder(step), [.. trackers, new(settled.Seal(), Asleep: false, Trail.None)]);
        }

        ImmutableArray<double> now = [.. swarm.Attractor];
        return (new(swarm.Seal(), finder.Path.IsEmpty ? [now] : [finder.Path[^1], now]), trackers);
    }

    private Tracker Track(Tracker tracker, StepContext step)
    {
        SwarmDraft swarm = tracker.Swarm.Redraft(step);
        _pso.Sweep(swarm, step);
        swarm.UpdateAttractor();
        double fastest = 0;
        foreach (double velocity in swarm.Velocities)
        {
            fastest = double.MaxNative(fastest, Math.Abs(velocity));
        }

        return new(swarm.Seal(), Asleep: fastest <= _sleepSpeed * step.Box.Unit(), tracker.Trail);
    }

    private Swarm Exploit(Swarm swarm, double cloud, StepContext step)
    {
        Span<double> point = stackalloc double[swarm.Dimensions];
        for (int trial = 0; trial < _trials && !step.Interrupted; trial++)
        {
            Perturbation.InCube(point, swarm.Attractor, cloud, step);
            swarm = swarm.Offered(point, step.Evaluate(point));
        }

        return swarm;
    }
}
