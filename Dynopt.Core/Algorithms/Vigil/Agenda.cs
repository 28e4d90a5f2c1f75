namespace Dynopt.Algorithms;

/// <summary>
/// Decides which tracker gets the next evaluations: first any that could beat the best, then the chores.
/// </summary>
internal sealed class Agenda(VigilOptions options)
{
    /// <summary>Stands for the scout, or for no tracker.</summary>
    public const int None = -1;

    /// <summary>Stand for the restart, and say of which kind a new one is to be.</summary>
    public const int NearRestart = -2;
    public const int FarRestart = -3;

    /// <summary>The best of the trackers that have been measured since the last change.</summary>
    public static int Leader(ReadOnlySpan<Tracker> trackers)
    {
        (int best, double highest) = (None, 0);
        for (int i = 0; i < trackers.Length; i++)
        {
            if ((best == None || trackers[i].Value > highest) && trackers[i].Staleness == 0)
            {
                (best, highest) = (i, trackers[i].Value);
            }
        }

        return best;
    }

    public int Choose(VigilState state, int leader, StepContext step)
    {
        ReadOnlySpan<Tracker> trackers = state.Trackers.AsSpan();
        if (leader == None)
        {
            // Just after a change, the old best is the best guess.
            return Best(trackers, unfinished: false);
        }

        // A share is kept from urgent work, which on a hard objective would never end.
        bool restless = state.Detector.Restless;
        double reserve = restless ? Tuning.RestlessReserve : Tuning.Reserve;
        if (step.Random.Uniform() >= reserve + Tuning.NoveltyReserve * state.Estimates.Novelty)
        {
            int urgent = MostPromising(
                trackers,
                trackers[leader].Value,
                Tolerance(state, step),
                state.Estimates,
                step.Box
            );
            if (urgent != None || MayLag(trackers[leader], restless))
            {
                return urgent == None ? leader : urgent;
            }
        }

        for (int i = 0; i < trackers.Length; i++)
        {
            if (trackers[i].Staleness >= Tuning.MostSkippedChanges)
            {
                return i;
            }
        }

        return Chore(state, trackers[leader], step);
    }

    private int Chore(VigilState state, Tracker leader, StepContext step)
    {
        ReadOnlySpan<Tracker> trackers = state.Trackers.AsSpan();
        bool mayRestart = options.Restarts && !state.Detector.Restless && double.IsFinite(leader.Value);
        bool atLeisure =
            state.ChangeTimes.IsOverdue(state.Clock)
            || mayRestart && IsLong(state.Clock - state.ChangeTimes.Last, step.Box);
        double polish = atLeisure
            ? Tuning.OverduePolishShare * (1 - Tuning.HastePolish * Haste(state, step))
            : options.Balance.PolishShare;
        double chance = step.Random.Uniform();
        if (chance < polish)
        {
            int unfinished = Best(trackers, unfinished: true);
            bool isDone =
                unfinished == None
                || leader.Exhausted && chance < polish / 2
                || Rank(trackers, unfinished) >= Tuning.Polished;
            return atLeisure && mayRestart && isDone ? FarRestart : unfinished;
        }

        if (chance < polish + Tuning.VisitShare)
        {
            return step.Random.Index(trackers.Length);
        }

        double upkeep = options.Balance.UpkeepShare * (1 - Tuning.NoveltyUpkeep * state.Estimates.Novelty);
        int neglected =
            options.KeepsUp && step.Random.Uniform() < upkeep
                ? MostNeglected(trackers, leader.Value, state.Estimates, step.Box)
                : None;
        return neglected == None && mayRestart ? RestartOrScout(state, leader, atLeisure, step) : neglected;
    }

    /// <summary>
    /// Where scouts never stop finding optima there are too many to track, and only the trend can help.
    /// </summary>
    private static int RestartOrScout(VigilState state, Tracker leader, bool atLeisure, StepContext step)
    {
        Estimates estimates = state.Estimates;
        bool crowded = !atLeisure && estimates.Novelty > Tuning.CrowdedNovelty && IsLong(state.Clock, step.Box);
        if (crowded && step.Random.Uniform() < Tuning.CrowdedShare)
        {
            return FarRestart;
        }

        bool converged = leader.Exhausted || leader.Radius < Tuning.RestartBelow * estimates.ShiftIn(step.Box);
        double share = Tuning.RestartShare * estimates.Roughness * (1 - estimates.Novelty);
        return (converged || state.Restart is not null) && step.Random.Uniform() < share ? NearRestart : None;
    }

    private static bool IsLong(long evaluations, Box box) => evaluations > Tuning.LongTime * box.Dimensions;

    /// <summary>
    /// A leader that lags has a small radius and so little hope; only its steps can tell that it is behind, or that a
    /// failing region is coming over it.
    /// </summary>
    private static bool MayLag(Tracker leader, bool restless) =>
        !leader.Exhausted && (leader.Travelling || leader.Generations < 2 || restless && leader.NearEdge > 0);

    /// <summary>
    /// A caller who will announce changes has promised some. Until the first, finding optima then matters more than
    /// polishing one, for as long as scouts find new ones.
    /// </summary>
    private static double Haste(VigilState state, StepContext step) =>
        step.Changes == Changes.Informed && state.ChangeTimes.Period is null && !IsLong(state.Clock, step.Box)
            ? state.Estimates.Novelty
            : 0;

    /// <summary>
    /// No gain is urgent that is less than the objective moves in a few evaluations, or is lost in the noise.
    /// </summary>
    private double Tolerance(VigilState state, StepContext step) =>
        options.Balance.ToleranceTime * (state.Estimates.Jump / Math.Max(state.ChangeTimes.Period ?? 1, 1) ?? 0)
        + Tuning.HasteTolerance * state.Estimates.Range * Haste(state, step)
        + Tuning.NoiseTolerance * state.Detector.Noise;

    private static int Rank(ReadOnlySpan<Tracker> trackers, int index)
    {
        int better = 0;
        foreach (Tracker tracker in trackers)
        {
            better += tracker.Value > trackers[index].Value ? 1 : 0;
        }

        return better;
    }

    private static int Best(ReadOnlySpan<Tracker> trackers, bool unfinished)
    {
        int best = None;
        for (int i = 0; i < trackers.Length; i++)
        {
            best =
                !(unfinished && trackers[i].Exhausted) && (best == None || trackers[i].Value > trackers[best].Value)
                    ? i
                    : best;
        }

        return best;
    }

    /// <summary>The tracker that is furthest from the precision that it deserves. Better ones deserve more.</summary>
    private int MostNeglected(ReadOnlySpan<Tracker> trackers, double best, Estimates estimates, Box box)
    {
        int chosen = None;
        double scale = estimates.Jump ?? 0;
        foreach (Tracker tracker in trackers)
        {
            scale = double.IsFinite(tracker.Value) ? Math.Max(scale, (best - tracker.Value) / 4) : scale;
        }

        double worst = options.Balance.UpkeepRadius * estimates.ShiftIn(box);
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
    private int MostPromising(
        ReadOnlySpan<Tracker> trackers,
        double best,
        double tolerance,
        Estimates estimates,
        Box box
    )
    {
        int chosen = None;
        double jump = estimates.Jump ?? 0;
        double highest = best + tolerance;
        double optimism =
            estimates.Between(Tuning.SmoothOptimism, options.Balance.RoughOptimism) * Math.Sqrt(box.Dimensions);
        for (int i = 0; i < trackers.Length; i++)
        {
            Tracker tracker = trackers[i];
            double hope = tracker.Value;
            if (tracker.Staleness > 0 && (!options.IsLazy || estimates.Jump is null || !double.IsFinite(hope)))
            {
                return i;
            }

            hope +=
                tracker.Exhausted || !options.IsOptimistic && hope < best
                    ? 0
                    : optimism * tracker.Slope * tracker.Radius / tracker.Damping;
            hope += options.Balance.StaleOptimism * jump * Math.Sqrt(tracker.Staleness);
            (chosen, highest) = hope > highest ? (i, hope) : (chosen, highest);
        }

        return chosen;
    }
}
