using static Dynopt.Algorithms.Online.Helm.Vectors;

namespace Dynopt.Algorithms.Online.Helm;

/// <summary>
/// Takes ever longer steps from the start until one shows, steps back, and takes it again. If the reading follows at once
/// each time, the plant is prompt and the climb can begin. Otherwise its response has to be measured first.
/// </summary>
/// <param name="Since">The number of the last reading before this mode.</param>
internal sealed record Starting(long Since) : Mode
{
    /// <summary>Small enough for a narrow peak.</summary>
    public const double FirstStep = 0.021;

    /// <summary>Large enough to show the slope of a far one.</summary>
    public const double FullStep = 0.115;

    private const double Growth = 2.2;

    // The chance that noise alone gave a change: below the first it is worth a check, and below the second it is real.
    private const double Suggestive = 0.06;
    private const double Certain = 0.015;

    // A prompt plant's reading misses its former value by less than this fraction of the change.
    private const double Tolerance = 0.4;

    /// <summary>Where the plant has been sent.</summary>
    public enum Leg
    {
        Start,
        Step,
        Back,
        Again,
    }

    public Leg At { get; init; }

    /// <summary>The last step. Until it is full it keeps its direction, so that no late answer can pass for none.</summary>
    public ImmutableArray<double> Offset { get; init; } = [];

    /// <summary>The number of the last reading before the steps in this direction.</summary>
    public long Turned { get; init; } = Since;

    /// <summary>The readings at the start, and after steps that were too small to show.</summary>
    public ImmutableArray<double> Baseline { get; init; } = [];

    /// <summary>The readings after the present step.</summary>
    public ImmutableArray<double> Stepped { get; init; } = [];

    /// <summary>The steps that were no longer than the one before.</summary>
    public int Retries { get; init; }

    /// <summary>Whether a reading has failed to follow a change that was real.</summary>
    public bool HasLagged { get; init; }

    public static HelmState Begin(HelmState state, ImmutableArray<double> centre, Tick tick) =>
        (state with { Centre = centre }).Going(
            new Starting(state.History.Ticks),
            centre,
            1 + state.Response.Best.Settling(),
            tick
        );

    public override HelmState Next(HelmState state, Tick tick)
    {
        double value = tick.Reading.Value;
        Starting atStart = this with { Baseline = Baseline.Add(value) };
        Starting stepped = this with { Stepped = Stepped.Add(value) };
        return At switch
        {
            _ when state.Wait > 0 => state,
            Leg.Start when state.Level is null && OutputLimits.Breach(tick.Reading, tick.Limits) > 0 => new Entering(
                Since,
                0
            ).Enter(state with { Level = value }, tick),
            Leg.Start => atStart.AfterStart(state with { Level = value }, tick),
            Leg.Step => stepped.AfterStep(state, tick),
            Leg.Back => AfterCheck(atStart, value - Baseline.Average(), state, tick),
            _ => AfterCheck(stepped, value - Stepped.Average(), state, tick),
        };
    }

    private HelmState AfterStart(HelmState state, Tick tick)
    {
        ImmutableArray<double> offset = tick.Draws.RandomDirection(state.Centre.Length, FirstStep);
        return Baseline.Length < 2 ? state.Going(this, state.Centre, 1, tick)
            : state.Response.Best.Settling() > 0 ? new Measuring(offset.Times(Growth), Since).Enter(state, tick)
            : Taking(offset, state, tick);
    }

    private HelmState AfterStep(HelmState state, Tick tick) =>
        Chance() < Suggestive
            ? state.Going(this with { At = Leg.Back }, state.Centre, 1, tick)
            : (IsFull() ? this : this with { Baseline = Baseline.Add(Stepped[^1]) }).Onward(state, tick);

    /// <summary>A reading that fails to follow once may be noise. Twice, the plant is late.</summary>
    private HelmState AfterCheck(Starting next, double miss, HelmState state, Tick tick)
    {
        if (Math.Abs(miss) > Tolerance * Math.Abs(Change()))
        {
            bool lags = Chance() < Certain;
            return lags && HasLagged
                ? next.Measure(state, tick)
                : (next with { HasLagged = HasLagged || lags }).Onward(state, tick);
        }

        return At == Leg.Back && next.Chance() < Suggestive ? next.Repeat(Leg.Again, state, tick)
            : next.Chance() < Certain ? next.Climb(state, tick)
            : next.Onward(state, tick);
    }

    /// <summary>A step that seems to lose is taken again before it is made longer.</summary>
    private HelmState Onward(HelmState state, Tick tick)
    {
        Starting retry = this with { Retries = Retries + 1 };
        return Retries > 3 + state.Centre.Length / 2 ? Measure(state, tick)
            : IsFull() ? (retry with { Turned = state.History.Ticks - 1 }).Taking(MostHopeful(state, tick), state, tick)
            : Change() < 0 && Chance() < Suggestive && Stepped.Length < 3 ? retry.Repeat(Leg.Step, state, tick)
            : Taking(Offset.Times(Growth).AtMost(FullStep), state, tick);
    }

    private ImmutableArray<double> MostHopeful(HelmState state, Tick tick)
    {
        Window window = new(state.History, state.Response.Best, Since, []);
        Surface surface = Surface.Fit(window.Values(), Kernel.Usual, 0);
        ImmutableArray<double> offset = TrustRegion
            .Best(state.Centre, FullStep, TrustRegion.Hope, surface, window, tick)
            .Minus(state.Centre);
        return offset.Norm() > 0 ? offset.WithNorm(FullStep) : Offset.Times(-1);
    }

    private HelmState Taking(ImmutableArray<double> offset, HelmState state, Tick tick) =>
        (this with { Offset = offset, Stepped = [] }).Repeat(Leg.Step, state, tick);

    private HelmState Repeat(Leg leg, HelmState state, Tick tick) =>
        state.Going(this with { At = leg }, tick.Beside(state.Centre, Offset), 1, tick);

    /// <summary>A late plant hides what a step does, so the steps may have gone far down a narrow peak. Then it rests first.</summary>
    private HelmState Measure(HelmState state, Tick tick)
    {
        double noise = Math.Abs(Baseline[0] - Baseline[1]);
        double fall = Baseline[0] - state.History.Values(Since).DefaultIfEmpty(Baseline[0]).Min();
        return fall > Measuring.Saturation * noise && fall > state.History.Range(Since) / 2
            ? Measuring.AfterRest(state, Offset.WithNorm(FirstStep / 2), Since, tick)
            : new Measuring(
                state.History.Range(Since) > Deviations.Wild * state.History.Noise()
                    ? Offset
                    : Offset.WithNorm(FullStep),
                Since
            )
            {
                Line = Turned,
            }.Enter(state, tick);
    }

    private HelmState Climb(HelmState state, Tick tick) =>
        new Climbing(Since, Offset.Norm() * (Change() < 0 ? Climbing.Shrinkage : 1))
        {
            Origin = new(state.Centre, Baseline.Order().ElementAt(Baseline.Length / 2) - Math.Abs(Change())),
        }.Enter(state with { History = state.History.WithoutGlitches() }, tick);

    private bool IsFull() => Offset.Norm() > 0.99 * FullStep;

    private double Change() => Stepped.Average() - Baseline.Average();

    /// <summary>Of a change this large from noise alone, by an approximation of the tail of Student's t.</summary>
    private double Chance()
    {
        static double Squares(ImmutableArray<double> values) => values.Sum(value => Square(value - values.Average()));
        int freedom = Baseline.Length + Stepped.Length - 2;
        double ratio =
            Square(Change())
            / ((Squares(Baseline) + Squares(Stepped)) * (1.0 / Baseline.Length + 1.0 / Stepped.Length));
        return ratio > 0 ? PortableMath.Pow(1 + Math.Min(ratio, 1e30), -freedom / 2.0) / Math.Sqrt(freedom + 1) : 1;
    }
}
