namespace Dynopt.Algorithms.Online.Helm;

/// <summary>A reading that failed or was wild.</summary>
/// <param name="Value">What it was; negative infinity for a failure.</param>
/// <param name="Expected">What it should have been.</param>
/// <param name="Place">Where the plant was.</param>
/// <param name="Number">Its number among all readings.</param>
internal sealed record Incident(double Value, double Expected, ImmutableArray<double> Place, long Number)
{
    public bool IsFailure() => !double.IsFinite(Value);

    /// <summary>Whether a good reading is more like this one than like the one that was expected.</summary>
    public bool IsLike(PlantReading reading) => Math.Abs(reading.Value - Value) < Math.Abs(reading.Value - Expected);
}

/// <summary>Reads again where a reading failed or was wild, to tell a glitch of the sensor from the plant.</summary>
/// <param name="Resume">The mode that was interrupted.</param>
/// <param name="Incident">The reading in doubt.</param>
/// <param name="Left">The repeats that must still agree with it.</param>
internal sealed record Repeating(Mode Resume, Incident Incident, int Left) : Mode
{
    /// <summary>
    /// A failure may be a trip. So it is only tried again where the plant has just read well, far from any boundary, or on a
    /// sensor that is known to drop out.
    /// </summary>
    public static HelmState AfterFailure(HelmState state, Tick tick)
    {
        ImmutableArray<double> place = state.Position.Plant;
        bool isNewGround = state.Hazards.IsNewGround(
            place,
            state.History.Readings.SkipLast(1 + state.Response.Best.Settling())
        );
        int least = isNewGround || state.Hazards.Foresees(place) ? 1 : 2;
        state = state with { Hazards = state.Hazards.BeganToFailAt(place, isNewGround) };
        return Begin(state, state.Level ?? 0, Math.Max(least, state.Hazards.FailuresForBoundary()) - 1, tick);
    }

    public static HelmState AfterWild(HelmState state, double expected, Tick tick) => Begin(state, expected, 1, tick);

    /// <summary>What follows a change of the plant that the last two readings, at this place, have shown.</summary>
    public static HelmState Changed(HelmState state, double change, ImmutableArray<double> place, Tick tick)
    {
        double distance = place.Minus(state.Centre).Norm();
        return state.Mode switch
        {
            Tracking tracking when change < 0 => tracking.Jumped(
                state with
                {
                    Home = state.Home! with { FellSuddenly = true },
                },
                change,
                tick
            ),
            Tracking tracking when distance < Starting.FullStep => tracking.Jumped(state, change, tick),
            Climbing climbing when change > 0 => climbing.Enter(state, tick),
            Searching when state.Home is not null && distance < Starting.FirstStep / 2 => Tracking.Begin(
                state,
                FirstModel.Blind(state with { Level = tick.Reading.Value }, state.History.Noise()),
                tick
            ),
            _ => Climbing.Begin(state, place, tick),
        };
    }

    public override (PlantActivity, string) Status() => Resume.Status();

    public override HelmState Next(HelmState state, Tick tick) =>
        state.Wait > 0 ? state
        : Incident.IsLike(tick.Reading) ? Agreed(state, tick)
        : Resume.Enter(state with { History = state.History.WithOutliers(Incident.Number, Incident.Number) }, tick);

    public override HelmState Failed(HelmState state, Tick tick) =>
        state.Wait > 0 ? state
        : Incident.IsFailure() ? Agreed(state, tick)
        : Resume.Failed(state with { Mode = Resume }, tick);

    private static HelmState Begin(HelmState state, double expected, int repeats, Tick tick)
    {
        Repeating mode = new(
            state.Mode,
            new(tick.Reading.Value, expected, state.Position.Plant, state.History.Ticks),
            repeats
        );
        return repeats == 0
            ? mode.Confirmed(state, tick)
            : state.Going(mode, state.Position.Plant, 1 + state.Response.Best.DeadTime, tick);
    }

    private HelmState Agreed(HelmState state, Tick tick) =>
        Left > 1 ? state with { Mode = this with { Left = Left - 1 } } : Confirmed(state, tick);

    private HelmState Confirmed(HelmState state, Tick tick) =>
        Incident.Value < Incident.Expected
            ? Retreating.Begin(
                state,
                Resume,
                Incident with
                {
                    Value = tick.Reading.Value,
                    Place = state.Position.Plant,
                },
                tick
            )
            : Changed(state with { Mode = Resume }, Incident.Value - Incident.Expected, state.Position.Plant, tick);
}
