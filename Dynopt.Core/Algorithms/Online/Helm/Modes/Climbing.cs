namespace Dynopt.Algorithms.Online.Helm;

/// <summary>
/// Climbs a plant that answers at once. Each trial goes where a <see cref="Surface"/> is most hopeful, within a trust region
/// that grows while trials gain.
/// </summary>
/// <param name="Since">The number of the last reading that is too old to be used.</param>
/// <param name="Radius">Of the trust region.</param>
internal sealed record Climbing(long Since, double Radius) : Mode
{
    public const double Shrinkage = 0.7;
    private const double Growth = 1.8;
    private const double LargestRadius = 0.25;

    // The climb is over when this many trials, and one more for each axis, have gained less than the noise.
    private const int Patience = 5;

    // Without noise, a gain below this fraction of the range of the readings does not count either.
    private const double LeastGain = 0.02;

    public Kernel Kernel { get; init; } = Kernel.Usual;

    /// <summary>The trials since the last gain that counted.</summary>
    public int Stalls { get; init; }

    /// <summary>What the centre has gained in those.</summary>
    public double Gain { get; init; }

    /// <summary>The reading that is expected of the present trial.</summary>
    public Estimate? Expected { get; init; }

    /// <summary>Data from before the run, for as long as the plant agrees with them.</summary>
    public ImmutableArray<PlantReading> Earlier { get; init; } = [];

    /// <summary>The start, and a level below which the climb has led downhill, as it does on a late plant.</summary>
    public Sample? Origin { get; init; }

    /// <summary>Begins at a place that the last two readings have found good. A late plant is climbed by tracking alone.</summary>
    public static HelmState Begin(HelmState state, ImmutableArray<double> centre, Tick tick)
    {
        state = state with { Centre = centre, Level = tick.Reading.Value, Hazards = state.Hazards.WithoutCliffs() };
        return state.Response.Best.Settling() > 0
            ? Tracking.Begin(state, FirstModel.Blind(state, state.History.Noise()), tick)
            : new Climbing(state.History.Ticks - 2, Starting.FirstStep).Enter(state, tick);
    }

    public override ImmutableArray<PlantReading> EarlierData() => Earlier;

    public override HelmState Next(HelmState state, Tick tick)
    {
        if (state.Wait > 0)
        {
            return state;
        }

        if (
            Expected is { } expected
            && Math.Abs(tick.Reading.Value - expected.Value) > Deviations.Wild * expected.Deviation
        )
        {
            return Repeating.AfterWild(
                state with
                {
                    Mode = this with { Expected = null, Earlier = [] },
                },
                expected.Value,
                tick
            );
        }

        Window window = new(state.History, state.Response.Best, Since, Earlier);
        Datum[] data = window.Values();
        if (data.Length < 2)
        {
            return state.Going(this, state.Centre, 1, tick) with { Level = tick.Reading.Value };
        }

        Surface surface = Surface.Fit(data, Kernel, state.History.Ticks).OrBetter(Kernel.Near(Radius));
        (ImmutableArray<double> centre, double gain) = BestSeen(state.Centre, data, surface, window, tick);
        bool counts =
            Gain + gain
            > Math.Max(surface.Noise, LeastGain * (data.Max(datum => datum.Value) - data.Min(datum => datum.Value)));
        Climbing next = this with
        {
            Radius = RadiusAfter(
                state,
                gain > surface.Noise,
                tick.Reading.Value < surface.Mean(window.Now(state.Centre)) - Deviations.Clear * surface.Noise
            ),
            Kernel = surface.Kernel,
            Stalls = counts ? 0 : Stalls + 1,
            Gain = counts ? 0 : Gain + gain,
        };
        state = state with { Centre = centre, Level = surface.Mean(window.Now(centre)) };
        return Origin is { } origin && state.Level < origin.Value
                ? Measuring.AfterRest(
                    state with
                    {
                        Centre = origin.Point,
                    },
                    tick.Draws.RandomDirection(centre.Length, Starting.FirstStep),
                    state.History.Ticks,
                    tick
                )
            : next.Stalls > Patience + centre.Length
                ? Tracking.Begin(state, FirstModel.AfterClimb(state, surface, window), tick)
            : next.Try(state, surface, window, tick);
    }

    /// <summary>Long trials are too dear near a boundary, so a failure shrinks the region and brings the climb's end nearer.</summary>
    public override HelmState Failed(HelmState state, Tick tick) =>
        base.Failed(
            state with
            {
                Mode = this with { Radius = Radius / 2, Stalls = Stalls + Patience / 2, Expected = null },
            },
            tick
        );

    /// <summary>The best allowed place that has been read, and by how much both its readings and the surface put it higher.</summary>
    private static (ImmutableArray<double> Centre, double Gain) BestSeen(
        ImmutableArray<double> centre,
        Datum[] data,
        Surface surface,
        Window window,
        Tick tick
    )
    {
        double Fitted(ImmutableArray<double> point) => surface.Mean(window.Now(point));
        double Read(ImmutableArray<double> point) =>
            data.Where(datum => datum.Point.AsSpan().StartsWith(point.AsSpan())).Average(datum => (double?)datum.Value)
            ?? Fitted(point);
        double toBeat = tick.Region.OutputExcess(centre) > 0 ? double.MinValue : Read(centre);
        ImmutableArray<double> best = data.Where(datum => datum.Value > toBeat)
            .OrderByDescending(datum => datum.Value)
            .Select(datum => tick.Region.InBounds(datum.Point[..centre.Length]))
            .Where(point => tick.Region.OutputExcess(point) <= 0)
            .Take(4)
            .Prepend(centre)
            .MinBy(point => (tick.Region.OutputExcess(point), -Fitted(point)));
        return (best, Math.Max(0, Math.Min(Fitted(best) - Fitted(centre), Read(best) - Read(centre))));
    }

    private double RadiusAfter(HelmState state, bool hasGained, bool hasLost)
    {
        double used = Math.Min(state.Position.Sensed.Minus(state.Centre).Norm(), Radius);
        return used == 0 ? Radius
            : hasLost ? Shrinkage * Radius
            : Math.Min(Math.Max(Shrinkage * Radius, (hasGained ? Growth : 1) * used), LargestRadius);
    }

    private HelmState Try(HelmState state, Surface surface, Window window, Tick tick)
    {
        ImmutableArray<double> best = TrustRegion.Best(state.Centre, Radius, TrustRegion.Hope, surface, window, tick);
        ImmutableArray<double> trial = tick.Beside(state.Centre, best.Minus(state.Centre));
        double mean = surface.Mean(window.Now(trial));
        double deviation = surface.Bound(window.Now(trial), 1).Value - mean + surface.Noise;
        return state.Going(
            this with
            {
                Expected = window.Readings.Length > 3 && deviation > 0 ? new(mean, deviation) : null,
            },
            trial,
            1,
            tick
        );
    }
}
