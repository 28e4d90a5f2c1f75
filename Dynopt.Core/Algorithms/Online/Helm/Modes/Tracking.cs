using static Dynopt.Algorithms.Online.Helm.Vectors;

namespace Dynopt.Algorithms.Online.Helm;

/// <summary>Follows the optimum: the centre takes Newton's step at each tick, and pulses of dither keep the model fresh.</summary>
/// <param name="Since">The number of the last reading before this spell of tracking.</param>
internal sealed record Tracking(long Since) : Mode
{
    // Jumps too small to be wild are found by Page's cumulative sum, with this slack and threshold in deviations.
    private const double Slack = 1.1;
    private const double Threshold = 5;

    // A model is young for this many ticks an unknown, and longer on a late plant.
    private const double Youth = 8;

    public Dither Dither { get; init; } = Dither.None;

    /// <summary>The sum of the latest surprises beyond the slack.</summary>
    public double Surprises { get; init; }

    /// <summary>The number of the last reading that the model has seen.</summary>
    public long Seen { get; init; } = Since;

    /// <summary>That of the last by which the response has been checked.</summary>
    public long Checked { get; init; } = Since;

    public static HelmState Begin(HelmState state, PeakModel model, Tick tick)
    {
        state = state with
        {
            Wait = 0,
            Calm = 0,
            Home = state.Home is { } home && home.IsAbove(model) ? home : Home.Of(model),
        };
        return new Tracking(state.History.Ticks).Steer(state, model, model.Draft(), tick);
    }

    /// <summary>
    /// A young model whose own move or dither has led to a fall has misjudged the peak. Then Helm begins again at home with
    /// a steeper one, and otherwise this gives null.
    /// </summary>
    public static HelmState? Corrected(HelmState state, ImmutableArray<double> place, double fall, Tick tick)
    {
        (PeakModel model, Home home) = (state.Model!, state.Home!);
        bool isYoung = model.Ticks < Youth * (2 + place.Length) * (1 + state.Response.Best.DrivenSettling() / 4.0);
        if (!isYoung || place.Minus(home.Centre).Norm() < 1e-6)
        {
            return null;
        }

        HelmState anew = Begin(state, FirstModel.Steeper(state, home, place, fall), tick);
        return anew with { Home = anew.Home is { } same ? same with { KnownFall = fall } : null };
    }

    public override (PlantActivity, string) Status() => (PlantActivity.Tracking, "");

    public override HelmState Next(HelmState state, Tick tick) =>
        state.History.Repeats.IsFrozen() ? Holding.Begin(state, tick)
        : ResponseEstimate.IsDue(state.History.Ticks - Checked, state.Calm, state.History) ? CheckResponse(state, tick)
        : Read(state, tick);

    public override HelmState Visited(HelmState state, Tick tick)
    {
        QuadraticFilter filter = state.Model!.Draft();
        PeakModel model = state.Model.Under(filter, tick.Reading.Conditions);
        if (tick.Reading.Value > filter.Level + Deviations.Wild * model.Variances.Scatter())
        {
            return Repeating.AfterWild(state, filter.Level, tick);
        }

        model = model
            .Read(filter, state.Position, tick.Reading.Value)
            .Advance(filter, Zero(model.Centre.Length), state.History.Ticks - Seen);
        return filter.IsBroken
            ? state
            : state with
            {
                Mode = this with { Seen = state.History.Ticks },
                Model = model,
                Level = model.Level(),
            };
    }

    /// <summary>The plant has changed by about this much: the model forgets the level and the slope, and keeps the shape.</summary>
    public HelmState Jumped(HelmState state, double change, Tick tick)
    {
        (PeakModel model, Home home) = (state.Model!, state.Home!);
        bool hasStrayed =
            change < 0 && home.KnownFall == 0 && model.Metric.Loss(model.Centre.Minus(home.Centre)) > home.Noise / 2;
        if (hasStrayed && Corrected(state, model.Centre, -change, tick) is { } corrected)
        {
            return corrected;
        }

        QuadraticFilter filter = model.Draft();
        model = model.Under(filter, tick.Reading.Conditions).Reopen(filter, change);
        model = model.Read(filter, state.Position, tick.Reading.Value).Advance(filter, Zero(model.Centre.Length));
        return (this with { Dither = Dither.None, Surprises = 0 }).Steer(
            state with
            {
                Wait = 0,
                Calm = 0,
            },
            model,
            filter,
            tick
        );
    }

    private HelmState CheckResponse(HelmState state, Tick tick)
    {
        (ResponseEstimate estimate, bool isRefuted) = state.Response.Refine(
            tick.Responses,
            state.History.After(Since),
            state.History.Ticks - Checked,
            state.Model!.Metric.Matrix
        );
        Tracking next = this with { Checked = state.History.Ticks };
        state = state.Believing(estimate) with { Mode = next };
        return isRefuted ? Measuring.Again(state, state.Home!, isLost: false, tick) : next.Read(state, tick);
    }

    private HelmState Read(HelmState state, Tick tick)
    {
        QuadraticFilter filter = state.Model!.Draft();
        PeakModel model = state.Model.Under(filter, tick.Reading.Conditions);
        ImmutableArray<double> shift = model.Centre.Minus(state.Centre);
        Home home = model.Conditions.IsEmpty
            ? state.Home!
            : state.Home!.Shifted(shift, filter.Level - state.Model.Level());

        // When a condition has moved the top far away, a prompt plant is sent there, and its reading here is of no use.
        if (
            model.Metric.Loss(shift) > Deviations.Clear * model.Variances.Scatter()
            && state.Response.Best.Settling() == 0
        )
        {
            Tracking resting = this with { Dither = Dither with { Pulses = [Zero(shift.Length), Zero(shift.Length)] } };
            ImmutableArray<double> back = tick.Region.Toward(state.Centre, model.Centre).Minus(model.Centre);
            return resting.Steer(
                state with
                {
                    Home = home,
                    Wait = 0,
                },
                model.Advance(filter, back, state.History.Ticks - Seen),
                filter,
                tick
            );
        }

        Estimate expected = model.Expect(filter, state.Position).Reading;
        double surprise = (tick.Reading.Value - expected.Value) / expected.Deviation;
        double sum = Surprises + Math.Clamp(surprise, -Deviations.Wild / 2, Deviations.Wild / 2);
        sum = Math.CopySign(Math.Max(0, Math.Abs(sum) - Slack), double.IsNaN(sum) ? 0 : sum);
        if (Math.Abs(surprise) > Deviations.Wild || Math.Abs(sum) > Threshold)
        {
            return Math.Abs(surprise) > Deviations.Wild
                ? Repeating.AfterWild(state, expected.Value, tick)
                : Jumped(state, tick.Reading.Value - expected.Value, tick);
        }

        model = model.Read(filter, state.Position, tick.Reading.Value).NoisyBy(state.History.Repeats.Rounding());
        ImmutableArray<double> move = NewtonStep.Move(model, filter, tick.Region, Dither.Loss, state.Response.Best);

        // The centre must not outrun a plant that has a limit on its step.
        move = move.Times(1 / tick.Axes.TicksBetween(model.Centre, model.Centre.Plus(move)));
        model = model.Advance(filter, move, state.History.Ticks - Seen);
        return (this with { Surprises = sum }).Steer(state with { Home = home }, model, filter, tick);
    }

    private HelmState Steer(HelmState state, PeakModel model, QuadraticFilter filter, Tick tick)
    {
        if (filter.IsBroken)
        {
            return Searching.Begin(state with { Model = null, Home = null }, tick);
        }

        Tracking next = this with { Seen = state.History.Ticks };
        state = state with { Model = model, Centre = model.Centre, Level = model.Level() };
        return state.Wait > 0 ? state with { Mode = next, Target = Dither.Target(state.Centre, tick.Region) }
            : Dither.IsAtEnd() ? next.AfterPair(state with { Model = model.WithFreshMetric(filter) }, filter, tick)
            : next.Pulse(state, Dither.Next(), tick);
    }

    private HelmState AfterPair(HelmState state, QuadraticFilter filter, Tick tick)
    {
        (PeakModel model, Home home) = (state.Model!, state.Home!);
        if (home.IsLost(model, filter))
        {
            // A peak that fades may only have begun to answer later.
            state = state with { Centre = home.Centre };
            return home.FellSuddenly && state.Response.Best.Settling() == 0
                ? Searching.Begin(state, tick)
                : Measuring.Again(state, home, isLost: true, tick);
        }

        // Each time that a slow fall has doubled, the model may have missed a drift.
        double fall = home.Level - model.Level();
        if (home.IsAbove(model) && fall > 2 * home.KnownFall)
        {
            state = state with { Home = home = home with { KnownFall = fall } };
            if (state.Calm > 20)
            {
                return Jumped(state, -fall / 3, tick);
            }
        }

        int late = 3 + state.Response.Best.DrivenSettling();
        if (state.Calm > late && state.History.Readings.Length >= late)
        {
            state = state with { Home = home.After(model, state.History.Readings[^late].Centre) };
        }

        return state.Credit >= 1 && Surprises == 0
            ? Exploring.Begin(state, this with { Dither = Dither with { Pulses = [] } }, tick)
            : Pulse(state, Dither.Draw(state, model, filter, tick), tick);
    }

    private HelmState Pulse(HelmState state, Dither dither, Tick tick) =>
        state.Going(
            this with
            {
                Dither = dither,
            },
            dither.Target(state.Centre, tick.Region),
            Dither.Length(state.Response, state.Model!.Variances, tick.Draws),
            tick
        );
}
