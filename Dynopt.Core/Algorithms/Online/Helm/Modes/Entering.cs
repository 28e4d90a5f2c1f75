namespace Dynopt.Algorithms.Online.Helm;

/// <summary>Gets inside the limits on the outputs from a start that breaks one. Until then the objective does not count.</summary>
/// <param name="Since">The number of the last reading before this mode.</param>
/// <param name="Trials">The trials so far.</param>
internal sealed record Entering(long Since, int Trials) : Mode
{
    public override (PlantActivity, string) Status() => (PlantActivity.Searching, "an output is beyond its limit");

    public override HelmState Next(HelmState state, Tick tick)
    {
        if (state.Wait > 0)
        {
            return state;
        }

        if (OutputLimits.Breach(tick.Reading, tick.Limits) <= 0)
        {
            return Starting.Begin(state, state.Target, tick);
        }

        Window window = new(state.History, state.Response.Best, Since, []);
        Datum[] data = window.Data(reading => -OutputLimits.Breach(reading, tick.Limits));
        if (data.Length == 0)
        {
            return state;
        }

        Surface surface = Surface.Fit(data, Kernel.Usual, Trials);
        ImmutableArray<double> centre = data.MaxBy(datum => datum.Value).Point[..state.Centre.Length];
        double radius = Math.Min(Starting.FirstStep * (2 + Trials), Starting.FullStep);
        ImmutableArray<double> trial = TrustRegion.Best(
            centre,
            radius,
            TrustRegion.Hope,
            surface,
            window,
            tick with
            {
                Region = tick.Region.WithoutLimits(),
            }
        );

        // The longer it takes, the likelier the plant is late.
        int readings =
            1
            + Math.Max(
                state.Response.Best.DrivenSettling(),
                Math.Min(Trials / (1 + centre.Length), 2 * Response.LongestDeadTime)
            );
        return (state with { Centre = centre }).Going(
            this with
            {
                Trials = Math.Min(Trials + 1, 10_000),
            },
            trial,
            readings,
            tick
        );
    }
}
