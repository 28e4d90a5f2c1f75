using Dynopt.Numerics;

namespace Dynopt.Algorithms.Online.Helm;

/// <summary>Tries a distant point for a better peak, when the operator has granted ticks for that.</summary>
/// <param name="Resume">The mode to return to.</param>
/// <param name="IsReturning">Whether the trial is over, and the plant on its way back.</param>
internal sealed record Exploring(Mode Resume, bool IsReturning) : Mode
{
    /// <summary>Ticks that are owed to exploring lapse beyond this, so that they never come as one long absence.</summary>
    public const double MostCredit = 10;

    public static HelmState Begin(HelmState state, Mode resume, Tick tick)
    {
        (OtherPeaks peaks, double[] trial) = state.OtherPeaks.Choose(PeakOf(state), tick.Draws);
        ImmutableArray<double> target = tick
            .Region.Within(state.Hazards.WithoutCliffs())
            .Toward(state.Centre, trial.Seal());
        return (state with { OtherPeaks = peaks }).Going(
            new Exploring(resume, false),
            target,
            1 + state.Response.Best.DrivenSettling(),
            tick
        );
    }

    public override (PlantActivity, string) Status() => (PlantActivity.Searching, "exploring for a better peak");

    public override HelmState Next(HelmState state, Tick tick)
    {
        if (state.Wait > 0)
        {
            return state;
        }

        HeldPeak peak = PeakOf(state);
        if (IsReturning)
        {
            return Resume.Enter(state, tick);
        }

        if (
            tick.Reading.Value > peak.Level + Deviations.Clear * peak.Noise
            && !OtherPeaks.AreNear(state.Target, state.Centre)
        )
        {
            return Repeating.AfterWild(state with { OtherPeaks = state.OtherPeaks.Leaving(peak) }, peak.Level, tick);
        }

        return Return(state with { OtherPeaks = state.OtherPeaks.Read(state.Target, tick.Reading.Value, peak) }, tick);
    }

    public override HelmState Failed(HelmState state, Tick tick) =>
        IsReturning
            ? state.Wait > 0
                ? state
                : Resume.Failed(state with { Mode = Resume }, tick)
            : Return(state with { OtherPeaks = state.OtherPeaks.Failed(state.Target, PeakOf(state)) }, tick);

    private static HeldPeak PeakOf(HelmState state) =>
        new(state.Centre, state.Model!.Level(), state.Model.Variances.Scatter(), 1, state.Model.Metric.Matrix);

    private HelmState Return(HelmState state, Tick tick) =>
        state.Credit >= MostCredit / 2
            ? Begin(state, Resume, tick)
            : state.Going(
                this with
                {
                    IsReturning = true,
                },
                state.Centre,
                1 + state.Response.Best.DrivenSettling(),
                tick
            );
}
