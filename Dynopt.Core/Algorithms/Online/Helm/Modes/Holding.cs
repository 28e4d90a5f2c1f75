namespace Dynopt.Algorithms.Online.Helm;

/// <summary>Stays at the operating point while the sensor repeats one value, whatever the setting.</summary>
/// <param name="Resume">The mode that was interrupted.</param>
/// <param name="Since">The number of the first reading that showed it.</param>
internal sealed record Holding(Mode Resume, long Since) : Mode
{
    public static HelmState Begin(HelmState state, Tick tick) =>
        state.Going(new Holding(state.Mode, state.History.Ticks), state.Centre, 1, tick);

    public override (PlantActivity, string) Status() => (PlantActivity.Holding, "the reading does not change");

    public override HelmState Next(HelmState state, Tick tick) =>
        state.History.Repeats.IsFrozen()
            ? state with
            {
                Target = tick.Region.Toward(state.Centre, state.Centre),
            }
            : Resume.Enter(state with { History = state.History.WithOutliers(Since, state.History.Ticks - 1) }, tick);

    public override HelmState Failed(HelmState state, Tick tick) => Resume.Failed(state with { Mode = Resume }, tick);
}
