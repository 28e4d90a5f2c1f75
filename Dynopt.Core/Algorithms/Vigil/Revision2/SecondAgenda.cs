namespace Dynopt.Algorithms.Vigil.Revision2;

/// <summary>The constants of the agenda in which revisions 1 and 2 differ.</summary>
internal sealed record AgendaSettings
{
    /// <summary>What a tracker may gain: in slopes times radii on a rough objective, and in jumps when it is stale.</summary>
    public double RoughOptimism { get; init; } = 0.7;

    public double StaleOptimism { get; init; } = 4;

    /// <summary>No gain is urgent that is less than the objective moves in so many evaluations.</summary>
    public double ToleranceTime { get; init; } = 30;

    /// <summary>The chances of polishing and of upkeep.</summary>
    public double Polish { get; init; } = 0.04;

    public double Upkeep { get; init; } = 0.78;

    /// <summary>In shifts, the radius to which upkeep brings a tracker.</summary>
    public double UpkeepRadius { get; init; } = 0.25;
}

/// <summary>The agenda of revisions 1 and 2, which judges what a tracker may gain by its slope alone.</summary>
internal sealed class SecondAgenda(VigilOptions options, AgendaSettings settings) : IAgenda
{
    // What a tracker may gain on a smooth objective, and the deviations of the noise that are not worth having.
    private const double SmoothOptimism = 2.25;
    private const double NoiseTolerance = 3;

    // The fraction of steps that is kept for background work. It is larger while scouts find new optima, and upkeep less.
    private const double Reserve = 0.25;
    private const double NoisyReserve = 0.43;
    private const double NoveltyReserve = 0.17;
    private const double NoveltyUpkeep = 0.55;

    private const double MostSkippedChanges = 3;
    private const double IdlePolish = 0.45;
    private const double VisitChance = 0.02;

    // Before a first announced change polishing is less, and the tolerance is a fraction of the range of values.
    private const double EarlyPolish = 0.95;
    private const double EarlyTolerance = 0.002;

    // Near restarts: their fraction of what upkeep leaves, and the leader's radius in shifts below which they begin.
    private const double NearChance = 0.37;
    private const double NearBelow = 0.07;

    // Far restarts: the evaluations for each axis that make a long time, how many trackers are polished first, and
    // their fraction of what upkeep leaves when nearly every scout finds a new optimum.
    private const double LongTime = 1000;
    private const int Polished = 12;
    private const double CrowdedNovelty = 0.7;
    private const double CrowdedChance = 0.35;

    public Work Choose(VigilState state, int? leading, StepContext step)
    {
        ReadOnlySpan<Climber> trackers = state.Trackers.AsSpan();
        if (leading is not int leader)
        {
            // Just after a change, the old best is the best guess.
            return TrackOrScout(Best(trackers, unfinished: false));
        }

        // A fraction is kept from urgent work, which on a hard objective would never end.
        bool noisy = state.Detector.IsNoisy;
        if (step.Random.Uniform() >= (noisy ? NoisyReserve : Reserve) + NoveltyReserve * state.Estimates.Novelty)
        {
            int? urgent = MostPromising(
                trackers,
                trackers[leader].Value,
                Tolerance(state, step),
                state.Estimates,
                step.Box
            );
            if (urgent is not null || trackers[leader].MayLag(noisy))
            {
                return new Work.Track(urgent ?? leader);
            }
        }

        for (int i = 0; i < trackers.Length; i++)
        {
            if (trackers[i].Staleness >= MostSkippedChanges)
            {
                return new Work.Track(i);
            }
        }

        return Background(state, trackers[leader], step);
    }

    private static Work TrackOrScout(int? tracker) => tracker is int index ? new Work.Track(index) : new Work.Scout();

    private Work Background(VigilState state, Climber leader, StepContext step)
    {
        ReadOnlySpan<Climber> trackers = state.Trackers.AsSpan();
        bool mayRestart = options.UsesRestarts && !state.Detector.IsNoisy && double.IsFinite(leader.Value);
        bool idle =
            state.ChangeTimes.IsOverdue(state.Clock)
            || mayRestart && IsLong(state.Clock - state.ChangeTimes.Last, step.Box);
        double polish = idle ? IdlePolish * (1 - EarlyPolish * EarlyNovelty(state, step)) : settings.Polish;
        double chance = step.Random.Uniform();
        if (chance < polish)
        {
            int? unfinished = Best(trackers, unfinished: true);
            bool isDone =
                unfinished is not int index
                || leader.Exhausted && chance < polish / 2
                || Rank(trackers, index) >= Polished;
            return idle && mayRestart && isDone ? new Work.RestartFar() : TrackOrScout(unfinished);
        }

        if (chance < polish + VisitChance)
        {
            return new Work.Track(step.Random.Index(trackers.Length));
        }

        double upkeep = settings.Upkeep * (1 - NoveltyUpkeep * state.Estimates.Novelty);
        int? neglected =
            options.KeepsUp && step.Random.Uniform() < upkeep
                ? MostNeglected(trackers, leader.Value, state.Estimates, step.Box)
                : null;
        return neglected is null && mayRestart ? RestartOrScout(state, leader, idle, step) : TrackOrScout(neglected);
    }

    /// <summary>
    /// Where scouts never stop finding optima there are too many to track, and only the trend can help.
    /// </summary>
    private static Work RestartOrScout(VigilState state, Climber leader, bool idle, StepContext step)
    {
        Estimates estimates = state.Estimates;
        bool crowded = !idle && estimates.Novelty > CrowdedNovelty && IsLong(state.Clock, step.Box);
        if (crowded && step.Random.Uniform() < CrowdedChance)
        {
            return new Work.RestartFar();
        }

        bool converged = leader.Exhausted || leader.Radius < NearBelow * estimates.ShiftIn(step.Box);
        double chance = NearChance * estimates.Roughness * (1 - estimates.Novelty);
        return (converged || state.Restart is not null) && step.Random.Uniform() < chance
            ? new Work.RestartNear(leader)
            : new Work.Scout();
    }

    private static bool IsLong(long evaluations, Box box) => evaluations > LongTime * box.Dimensions;

    /// <summary>
    /// A caller who will announce changes has promised some. Until the first, finding optima then matters more than
    /// polishing one, for as long as scouts find new ones.
    /// </summary>
    private static double EarlyNovelty(VigilState state, StepContext step) =>
        step.Changes == Changes.Informed && state.ChangeTimes.Period is null && !IsLong(state.Clock, step.Box)
            ? state.Estimates.Novelty
            : 0;

    /// <summary>
    /// No gain is urgent that is less than the objective moves in a few evaluations, or is lost in the noise.
    /// </summary>
    private double Tolerance(VigilState state, StepContext step) =>
        settings.ToleranceTime * (state.Estimates.Jump / Math.Max(state.ChangeTimes.Period ?? 1, 1) ?? 0)
        + EarlyTolerance * state.Estimates.Range * EarlyNovelty(state, step)
        + NoiseTolerance * state.Detector.Noise;

    private static int Rank(ReadOnlySpan<Climber> trackers, int index)
    {
        int better = 0;
        foreach (Climber tracker in trackers)
        {
            better += tracker.Value > trackers[index].Value ? 1 : 0;
        }

        return better;
    }

    private static int? Best(ReadOnlySpan<Climber> trackers, bool unfinished)
    {
        int? best = null;
        for (int i = 0; i < trackers.Length; i++)
        {
            best =
                !(unfinished && trackers[i].Exhausted)
                && (best is not int known || trackers[i].Value > trackers[known].Value)
                    ? i
                    : best;
        }

        return best;
    }

    /// <summary>The tracker that is furthest from the precision that it deserves. Better ones deserve more.</summary>
    private int? MostNeglected(ReadOnlySpan<Climber> trackers, double best, Estimates estimates, Box box)
    {
        int? chosen = null;
        double scale = estimates.Jump ?? 0;
        foreach (Climber tracker in trackers)
        {
            scale = double.IsFinite(tracker.Value) ? Math.Max(scale, (best - tracker.Value) / 4) : scale;
        }

        double worst = settings.UpkeepRadius * estimates.ShiftIn(box);
        double slack = scale > 0 ? 1 / scale : 0;
        for (int i = 0; i < trackers.Length; i++)
        {
            double neglect =
                trackers[i].Radius / (trackers[i].Damping * (1 + slack * Math.Max(0, best - trackers[i].Value)));
            neglect = trackers[i].Travelling ? Math.Max(neglect, 1.01 * worst) : neglect;
            (chosen, worst) = neglect > worst && !trackers[i].Exhausted ? (i, neglect) : (chosen, worst);
        }

        return chosen;
    }

    /// <summary>
    /// The tracker with the highest optimistic value, if that beats the best by more than the tolerance.
    /// </summary>
    private int? MostPromising(
        ReadOnlySpan<Climber> trackers,
        double best,
        double tolerance,
        Estimates estimates,
        Box box
    )
    {
        int? chosen = null;
        double jump = estimates.Jump ?? 0;
        double highest = best + tolerance;
        double optimism = estimates.Between(SmoothOptimism, settings.RoughOptimism) * Math.Sqrt(box.Dimensions);
        for (int i = 0; i < trackers.Length; i++)
        {
            Climber tracker = trackers[i];
            double bound = tracker.Value;
            if (tracker.Staleness > 0 && (!options.IsLazy || estimates.Jump is null || !double.IsFinite(bound)))
            {
                return i;
            }

            bound +=
                tracker.Exhausted || !options.IsOptimistic && bound < best
                    ? 0
                    : optimism * tracker.Slope * tracker.Radius / tracker.Damping;
            bound += settings.StaleOptimism * jump * Math.Sqrt(tracker.Staleness);
            (chosen, highest) = bound > highest ? (i, bound) : (chosen, highest);
        }

        return chosen;
    }
}
