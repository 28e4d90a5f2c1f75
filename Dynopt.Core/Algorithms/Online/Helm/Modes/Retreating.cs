namespace Dynopt.Algorithms.Online.Helm;

/// <summary>
/// Goes back behind the last safe place after a failure or a fall. If the plant reads well there, a boundary lies between.
/// If it reads as low, it has changed. Failures that go on meanwhile are one trip.
/// </summary>
/// <param name="Resume">The mode that was interrupted.</param>
/// <param name="Incident">What happened, and where.</param>
/// <param name="Safe">The place that had read well.</param>
/// <param name="Failures">Since the retreat began.</param>
internal sealed record Retreating(Mode Resume, Incident Incident, ImmutableArray<double> Safe, int Failures) : Mode
{
    // For so many failures it only backs away a little, since an interlock may be waiting to reset.
    public const int Patience = 15;
    private const double FarthestBack = 0.03;

    public static HelmState Begin(HelmState state, Mode resume, Incident incident, Tick tick)
    {
        // A climb tries far points, so only its centre is known to be safe.
        Retreating mode =
            resume is Tracking && !state.Hazards.Safe.IsEmpty
                ? new(resume, incident, state.Hazards.Safe, 0)
                : new(resume, incident with { Expected = state.Level ?? incident.Expected }, state.Centre, 0);
        return state.Going(
            mode,
            resume is Tracking ? mode.Back(state) : mode.Safe,
            1 + state.Response.Best.DrivenSettling(),
            tick
        );
    }

    /// <summary>Keeps a boundary between a good place and an incident, whose readings say nothing of the peak.</summary>
    public static HelmState Bounded(HelmState state, Incident incident, ImmutableArray<double> good) =>
        state with
        {
            Hazards = state.Hazards.WithBoundary(good, incident.Place, isCliff: !incident.IsFailure()),
            History = state.History.WithOutliers(incident.Number, state.History.Ticks - 1),
        };

    public override (PlantActivity, string) Status() =>
        Incident.IsFailure() ? (PlantActivity.Holding, "a reading has failed") : Resume.Status();

    public override HelmState Next(HelmState state, Tick tick)
    {
        if (Incident.IsLike(tick.Reading))
        {
            return state.Wait > 0
                ? state
                : Repeating.Changed(
                    state with
                    {
                        Mode = Resume,
                    },
                    tick.Reading.Value - Incident.Expected,
                    state.Centre,
                    tick
                );
        }

        if (Failures == 0 && state.Wait > state.Response.Best.DrivenSettling() - state.Response.Best.DeadTime)
        {
            return state;
        }

        // A steep fall is no cliff to a climb, nor to a young model that had expected to lose next to nothing there.
        if (!Incident.IsFailure() && Resume is not Tracking)
        {
            return Resume.Enter(state, tick);
        }

        if (
            !Incident.IsFailure()
            && state.Model!.Metric.Loss(Incident.Place.Minus(state.Centre)) < state.Model.Variances.Scatter()
            && Tracking.Corrected(state, Incident.Place, Incident.Expected - Incident.Value, tick) is { } corrected
        )
        {
            return corrected;
        }

        return Resume.Enter(Bounded(state, Incident, Gap() > FarthestBack / 10 ? Safe : state.Position.Plant), tick);
    }

    public override HelmState Failed(HelmState state, Tick tick)
    {
        Retreating next = this with
        {
            Failures = Failures + 1,
            Incident = Incident with { Value = double.NegativeInfinity },
        };
        return state.Wait > 0 ? state
            : Failures >= Patience || state.Level is null
                ? new Escaping(Resume, next.Incident, Safe, 0)
                {
                    Former = state.History.Readings.FirstOrDefault(reading => reading.IsUsable())?.Input ?? [],
                }.Failed(state, tick)
            : state.Going(next, next.Back(state), 1 + state.Response.Best.DeadTime, tick);
    }

    private double Gap() => Incident.Place.Minus(Safe).Norm();

    /// <summary>Behind the safe place, straight away from the incident or its boundary, and further with each failure.</summary>
    private ImmutableArray<double> Back(HelmState state)
    {
        ImmutableArray<double> outward = state
            .Hazards.Boundaries.FirstOrDefault(boundary => boundary.Explains(Safe, Incident.Place))
            ?.Normal()
            ?? Incident.Place.Minus(Safe);
        return Safe.Minus(
            outward.WithNorm(Math.Min((1 + Failures) * Math.Max(Gap(), FarthestBack / 10) / 3, FarthestBack))
        );
    }
}
