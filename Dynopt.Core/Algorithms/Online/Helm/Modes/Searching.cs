namespace Dynopt.Algorithms.Online.Helm;

/// <summary>
/// Looks for a signal where the readings show none, from near to far. The operating point stays, and is read between the
/// trials in case the source comes back.
/// </summary>
/// <param name="Noise">The deviation of the readings at the operating point.</param>
/// <param name="IsForbidden">Whether the operator has forbidden any search.</param>
internal sealed record Searching(double Noise, bool IsForbidden) : Mode
{
    // How fast the reach grows with each trial.
    private const double Widening = 0.04;

    // Trials that read lower by more than the slack, for this sum of deviations, show that the centre is on a broad peak.
    private const double Slack = 0.4;
    private const double Threshold = 9;

    // The chance that the operating point is read after a trial, and the weight of such a reading in its level.
    private const double Return = 0.35;
    private const double Averaging = 0.06;

    public long Trials { get; init; }

    /// <summary>Page's cumulative sum of how much lower the trials have read.</summary>
    public double Shortfall { get; init; }

    public static HelmState Begin(HelmState state, Tick tick) =>
        (
            state with
            {
                Level = state
                    .History.Values(state.History.Ticks - Math.Clamp(state.Calm, 1, 30))
                    .Average(value => (double?)value)
                    ?? state.Level,
            }
        ).Going(new Searching(state.History.Noise(), tick.SearchReach == 0), state.Centre, 1, tick);

    public override (PlantActivity, string) Status() =>
        (IsForbidden ? PlantActivity.Holding : PlantActivity.Searching, "the readings show no signal");

    public override HelmState Next(HelmState state, Tick tick)
    {
        double level = state.Level ?? tick.Reading.Value;
        double surprise = Surprise(level, tick);
        if (IsPromising(surprise) || state.Wait > 0)
        {
            return Visited(state, tick);
        }

        bool isHome = state.Target.SequenceEqual(state.Centre);
        double cut = Math.Max(surprise, -Deviations.Clear - 1);
        Searching next = isHome
            ? this
            : this with
            {
                Trials = Trials + 1,
                Shortfall = Math.Max(0, Shortfall - cut - Slack),
            };
        next = next with { Noise = Noise * Math.Sqrt(1 + Averaging / (isHome ? 2 : 10) * (cut * cut - 1)) };
        state = state with
        {
            Level =
                !isHome ? level
                : cut > surprise ? tick.Reading.Value
                : level + Averaging * (tick.Reading.Value - level),
        };
        if (next.Shortfall > Threshold)
        {
            return Tracking.Begin(state, FirstModel.Blind(state, Math.Max(Noise, state.History.Noise())), tick);
        }

        // A lost peak is likelier near than far, so the nearer reaches keep getting their turn.
        double growth = Math.Min(Widening * Trials, -PortableMath.Log(Starting.FullStep));
        double reach = Starting.FullStep * PortableMath.Exp(growth * Math.Sqrt(tick.Draws.Uniform()));
        bool returns = IsForbidden || !isHome && tick.Draws.Uniform() < Return;
        return state.Going(
            next,
            returns ? state.Centre : tick.Within(reach, state.Centre),
            1 + state.Response.Best.DrivenSettling(),
            tick
        );
    }

    public override HelmState Visited(HelmState state, Tick tick) =>
        state.Level is double level && IsPromising(Surprise(level, tick))
            ? Repeating.AfterWild(state, level, tick)
            : state;

    private static bool IsPromising(double surprise) => surprise > Deviations.Clear + 1;

    private double Surprise(double level, Tick tick) =>
        (tick.Reading.Value - level) / Math.Max(Noise, 1e-12 * Math.Abs(level) + 1e-100);
}
