namespace Dynopt.Algorithms;

/// <summary>
/// Decides which tracker gets the next evaluations: first any that could beat the best, then the chores.
/// </summary>
internal sealed class Agenda(bool optimistic, bool keepsUp, bool lazy)
{
    /// <summary>Stands for the scout, or for no tracker.</summary>
    public const int None = -1;

    /// <summary>The best of the trackers that have been measured since the last change.</summary>
    public static int Leader(ReadOnlySpan<Tracker> trackers)
    {
        int best = None;
        for (int i = 0; i < trackers.Length; i++)
        {
            best = trackers[i].Staleness == 0 && (best == None || trackers[i].Value > trackers[best].Value) ? i : best;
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

        double best = trackers[leader].Value;
        bool restless = state.Detector.Restless;

        // A share is kept from urgent work, which on a hard objective would never end.
        if (step.Random.Uniform() >= (restless ? Tuning.RestlessReserve : Tuning.Reserve))
        {
            int urgent = MostPromising(trackers, best, Tolerance(state), state.Estimates, step.Box);

            // A leader that lags has a small radius and so little hope; only its steps can tell that it is behind.
            if (
                urgent != None
                || trackers[leader] is { Exhausted: false } and ({ Travelling: true } or { Generations: < 2 })
            )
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

        double chance = step.Random.Uniform();
        double polish = state.ChangeTimes.IsOverdue(state.Clock) ? Tuning.OverduePolishShare : Tuning.PolishShare;
        return chance < polish ? Best(trackers, unfinished: true)
            : chance < polish + Tuning.VisitShare ? step.Random.Index(trackers.Length)
            : keepsUp && step.Random.Uniform() < Tuning.UpkeepShare
                ? MostNeglected(trackers, best, state.Estimates, step.Box)
            : None;
    }

    /// <summary>
    /// No gain is urgent that is less than the objective moves in a few evaluations, or is lost in the noise.
    /// </summary>
    private static double Tolerance(VigilState state) =>
        Tuning.ToleranceTime * (state.Estimates.Jump / Math.Max(state.ChangeTimes.Period ?? 1, 1) ?? 0)
        + Tuning.NoiseTolerance * state.Detector.Noise;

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
    private static int MostNeglected(ReadOnlySpan<Tracker> trackers, double best, Estimates estimates, Box box)
    {
        int chosen = None;
        double scale = estimates.Jump ?? 0;
        foreach (Tracker tracker in trackers)
        {
            scale = double.IsFinite(tracker.Value) ? Math.Max(scale, (best - tracker.Value) / 4) : scale;
        }

        double worst = Tuning.UpkeepRadius * estimates.ShiftIn(box);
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
        double optimism = estimates.Between(Tuning.SmoothOptimism, Tuning.RoughOptimism) * Math.Sqrt(box.Dimensions);
        for (int i = 0; i < trackers.Length; i++)
        {
            Tracker tracker = trackers[i];
            double hope = tracker.Value;
            if (tracker.Staleness > 0 && (!lazy || estimates.Jump is null || !double.IsFinite(hope)))
            {
                return i;
            }

            hope +=
                tracker.Exhausted || !optimistic && hope < best
                    ? 0
                    : optimism * tracker.Slope * tracker.Radius / tracker.Damping;
            hope += Tuning.StaleOptimism * jump * Math.Sqrt(tracker.Staleness);
            (chosen, highest) = hope > highest ? (i, hope) : (chosen, highest);
        }

        return chosen;
    }
}
