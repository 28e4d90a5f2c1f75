using Dynopt.Objectives;

namespace Dynopt.Algorithms.Online.Helm;

/// <summary>
/// Goes to the best place that earlier data show. If the reading changes as they foretell, the climb goes on with them.
/// Otherwise they are dropped, and Helm starts from the better of the two places.
/// </summary>
/// <param name="Earlier">The rows that matter.</param>
internal sealed record CheckingPrior(ImmutableArray<PlantReading> Earlier) : Mode
{
    // The rows that are kept near the best one, and near the start.
    private const int NearBest = 45;
    private const int NearStart = 15;

    // The plant may have drifted while the data were taken, so the best of the last rows is preferred if it is nearly as good.
    private const int LastRows = 150;
    private const double NearlyAsGood = 0.8;

    // The fraction of the foretold change by which the reading may miss it, beyond three deviations of the noise.
    private const double Tolerance = 0.25;

    // The ticks for which a plant that may be late is given to get there, and longer while its reading rises.
    private const int Patience = 3;

    /// <summary>The change of the reading that the data foretell, and their noise; null until the start has been read.</summary>
    public Estimate? Foretold { get; init; }

    /// <summary>The readings that have been taken at the best place.</summary>
    public int Readings { get; init; }

    public Kernel Kernel { get; init; } = Kernel.Usual;

    /// <summary>Null where no row is of any use.</summary>
    public static CheckingPrior? Of(
        PlantReading[] rows,
        ImmutableArray<double> start,
        ImmutableArray<OutputRange> limits
    )
    {
        PlantReading[] good = [.. rows.Where(row => !row.Failed())];
        PlantReading[] allowed = [.. good.Where(row => OutputLimits.Breach(row, limits) <= 0)];
        if (allowed.Length == 0)
        {
            return null;
        }

        (PlantReading best, PlantReading recent) = (
            allowed.MaxBy(row => row.Value)!,
            allowed.TakeLast(LastRows).MaxBy(row => row.Value)!
        );
        double lowest = good.Min(row => row.Value);
        bool isRecent = recent.Value - lowest >= NearlyAsGood * (best.Value - lowest);
        IEnumerable<PlantReading> Near(ImmutableArray<double> point, int count) =>
            good.TakeLast(isRecent && recent.Input.Minus(best.Input).Norm() > 0 ? 4 * LastRows : good.Length)
                .OrderBy(row => row.Input.Minus(point).Norm())
                .Take(count);
        return new([
            .. Near((isRecent ? recent : best).Input, NearBest + 2 * start.Length).Union(Near(start, NearStart)),
        ]);
    }

    public override ImmutableArray<PlantReading> EarlierData() => Earlier;

    public override HelmState Next(HelmState state, Tick tick)
    {
        if (state.Wait > 0)
        {
            return state;
        }

        if (Foretold is not var (foretold, noise))
        {
            return ToBest(state with { Level = tick.Reading.Value }, tick);
        }

        double change = tick.Reading.Value - state.Level.GetValueOrDefault();
        bool isTrue = Math.Abs(change - foretold) < Tolerance * Math.Abs(foretold) + Deviations.Clear * noise;
        if (isTrue && Readings == 0 && foretold > Deviations.Wild * noise && state.Response.Best.Settling() == 0)
        {
            return new Climbing(0, 2 * Starting.FirstStep) { Earlier = Earlier, Kernel = Kernel }.Enter(
                state with
                {
                    Centre = state.Target,
                },
                tick
            );
        }

        bool isBetter = change > -Deviations.Clear * noise;
        return
            !isTrue
            && isBetter
            && (
                Readings < Patience
                || tick.Reading.Value > state.History.Readings[^3].Value + Deviations.Clear * noise && Readings < 50
            )
            ? state with
            {
                Mode = this with { Readings = Readings + 1 },
            }
            : Starting.Begin(
                state,
                isBetter && (isTrue || change > Deviations.Clear * noise) ? state.Target : state.Centre,
                tick
            );
    }

    public override HelmState Failed(HelmState state, Tick tick) =>
        base.Failed(Foretold is null ? state : state with { Mode = new Starting(state.History.Ticks) }, tick);

    private HelmState ToBest(HelmState state, Tick tick)
    {
        Window window = new(state.History, state.Response.Best, 0, Earlier);
        Datum[] data = window.Values();
        Surface surface = Enumerable
            .Range(0, 12)
            .Aggregate(Surface.Fit(data, Kernel, 0), (fit, turn) => Surface.Fit(data, fit.Kernel, turn));
        ImmutableArray<double> best = Earlier
            .Select(row => tick.Region.InBounds(row.Input))
            .MinBy(point => (tick.Region.OutputExcess(point), -surface.Mean(window.Now(point))));
        best = TrustRegion.Best(best, Starting.FullStep, -TrustRegion.Hope, surface, window, tick);
        double change = surface.Mean(window.Now(best)) - surface.Mean(window.Now(state.Centre));
        CheckingPrior next = this with { Foretold = new(change, surface.Noise), Kernel = surface.Kernel };
        return change > Deviations.Clear * surface.Noise || tick.Region.OutputExcess(state.Centre) > 0
            ? state.Going(next, best, 1, tick)
            : Starting.Begin(state, state.Centre, tick);
    }
}
