using static Dynopt.Algorithms.Online.Helm.Vectors;

namespace Dynopt.Algorithms.Online.Helm;

/// <summary>
/// Measures how late the plant answers. The operating point stays, and pulses of uneven length go to both sides of it
/// along one line, with rests between. They are sized to show clearly above the noise, and no larger.
/// </summary>
/// <param name="Offset">Of the pulses.</param>
/// <param name="Since">The number of the last reading before the measurement.</param>
internal sealed record Measuring(ImmutableArray<double> Offset, long Since) : Mode
{
    /// <summary>A change of more deviations than this may reach beyond where the peak is quadratic.</summary>
    public const double Saturation = 36;

    // The deviations by which a cycle of two pulses should change the reading.
    private const double Contrast = 14;

    // The longest pulse at first, and how much longer it may be for each tick that has passed, in case the plant is slow.
    private const double FirstLength = 4;
    private const double Lengthening = 0.15;

    // The log odds by which the likeliest response must lead, and the ticks after which it need not.
    private const double Certainty = 3;
    private const double Patience = 120;

    /// <summary>The number of the last reading before those along this line and at a fair size.</summary>
    public long Line { get; init; } = Since;

    /// <summary>That of the last before the present cycle.</summary>
    public long Cycle { get; init; } = Since;

    /// <summary>How many rests and pulses there have been.</summary>
    public int Legs { get; init; }

    /// <summary>The reading before the present leg, and the noise then.</summary>
    public Estimate Before { get; init; }

    /// <summary>Whether the peak has seemed to vanish, so that the old model is of no more use.</summary>
    public bool IsLost { get; init; }

    /// <summary>Begins when the longest dead time has passed.</summary>
    public static HelmState AfterRest(HelmState state, ImmutableArray<double> offset, long since, Tick tick)
    {
        long rested = state.History.Ticks + Response.LongestDeadTime;
        Measuring mode = new(offset, since)
        {
            Line = rested - 5,
            Cycle = rested - 2,
            Legs = 1,
        };
        return state.Going(mode, state.Centre, Response.LongestDeadTime, tick);
    }

    /// <summary>Begins along the steepest direction of a known peak.</summary>
    public static HelmState Again(HelmState state, Home home, bool isLost, Tick tick)
    {
        PrincipalAxis steepest = home.Metric.Axes.MaxBy(axis => axis.Curvature)!;
        double radius = Math.Min(Starting.FullStep, Math.Sqrt(Contrast * home.Noise / steepest.Curvature));
        return new Measuring(steepest.Vector.Times(radius), state.History.Ticks) { IsLost = isLost }.Enter(state, tick);
    }

    public override (PlantActivity, string) Status() => (PlantActivity.Holding, "measuring how late the plant answers");

    public override HelmState Next(HelmState state, Tick tick)
    {
        bool hasShownEnough =
            IsPulse() && Math.Abs(tick.Reading.Value - Before.Value) > Saturation / 2 * Before.Deviation;
        if (state.Wait > 0 && !hasShownEnough)
        {
            return state;
        }

        double noise = state.History.Noise();
        double range = Effect(state, tick);
        bool isSaturated = noise > 0 && range > Saturation * noise;
        bool isOverdue = state.History.Ticks - Since > Patience;
        if (state.History.Ticks - Line > Response.LongestDeadTime + FirstLength && (!isSaturated || isOverdue))
        {
            double[] scores = ResponseFit.Scores(
                state.History.After(Line),
                Identity(Offset.Length),
                tick.Responses,
                ResponseFit.AnyLevel
            );
            (ResponseEstimate estimate, double lead) = state.Response.Measure(tick.Responses, scores, Offset.Norm());
            if (lead > Certainty || isOverdue)
            {
                state = state with { Level = IsPulse() ? Before.Value : tick.Reading.Value };
                return scores.Max() > 0 ? Found(state, estimate, tick) : FoundNothing(state, noise, tick);
            }
        }

        Measuring next = (
            !IsPulse() && (Legs % 4 == 1 && Legs > 1 || isSaturated) ? Resized(state, range, noise, tick) : this
        ) with
        {
            Legs = Legs + 1,
            Before = new(tick.Reading.Value, noise),
        };
        double side = (next.Legs % 4) switch
        {
            2 => 1,
            0 => -1,
            _ => 0,
        };
        double longest = FirstLength + Lengthening * (state.History.Ticks - Since) + state.Response.Best.TotalLag();

        // Most pulses are short, which shows a dead time. A few are long, which shows a lag.
        int length =
            1
            + (int)(Square(tick.Draws.Uniform(0.3, 1.15)) * longest)
            + (isSaturated && side == 0 ? Response.LongestDeadTime : 0);
        return state.Going(next, tick.Beside(state.Centre, next.Offset.Times(side)), length, tick);
    }

    /// <summary>The range of the readings in this cycle, less what the level has risen by itself.</summary>
    private double Effect(HelmState state, Tick tick)
    {
        double first = state.History.Values(Cycle).DefaultIfEmpty(tick.Reading.Value).First();
        return Math.Max(
            0,
            state.History.Range(Cycle) - Math.Max(0, (IsPulse() ? Before.Value : tick.Reading.Value) - first)
        );
    }

    private bool IsPulse() => Legs > 0 && Legs % 2 == 0;

    /// <summary>A line that has shown nothing by half time is given up for another.</summary>
    private Measuring Resized(HelmState state, double range, double noise, Tick tick)
    {
        double ratio = range > 0 ? Contrast * noise / range : double.MaxValue;
        double radius = Math.Clamp(
            Offset.Norm() * Math.Clamp(ratio < 1 ? ratio : Math.Sqrt(ratio), 0.15, 2.2),
            Starting.FirstStep / 20,
            Starting.FullStep * Math.Min(Math.Sqrt(Offset.Length), 2)
        );
        (long now, long left) = (state.History.Ticks, Since + (long)Patience - state.History.Ticks);
        bool turns = ratio > 2 && now - Line > Patience / 2 && left > Patience / 4;
        return this with
        {
            Offset = turns ? tick.Draws.RandomDirection(Offset.Length, radius) : Offset.WithNorm(radius),
            Cycle = now - 1,
            Line = turns || range > Saturation * noise && left > Patience / 2 ? now - 1 : Line,
        };
    }

    private HelmState Found(HelmState state, ResponseEstimate estimate, Tick tick)
    {
        bool isSame = estimate.Measured.IsOfKind(state.Response.Measured);
        state = state.Believing(estimate) with { History = state.History.WithoutGlitches() };
        return state.Model switch
        {
            { } known when isSame && !IsLost => Tracking.Begin(state, known, tick),
            not null when state.Model.Ticks > Patience * 3 && state.Home!.IsKnown() => Tracking.Begin(
                state,
                FirstModel.Blind(state, state.History.Noise()),
                tick
            ),
            null when estimate.Best.Settling() == 0 => new Climbing(Since, Offset.Norm()).Enter(state, tick),
            _ => Tracking.Begin(state, FirstModel.AfterMeasurement(state, Line, Offset), tick),
        };
    }

    /// <summary>Readings that wander come from a live plant, whose level hides the pulses. Only steady ones are dark.</summary>
    private HelmState FoundNothing(HelmState state, double noise, Tick tick)
    {
        bool isAlive = state.History.Range(Since) > Contrast / 2 * noise || state.Model is not null && !IsLost;
        state = state.Model is null ? state with { Response = state.Response.Unknown() } : state;
        if (!isAlive)
        {
            return Searching.Begin(state, tick);
        }

        // Under a wandering level, the edges of the pulses may still have shown a slope.
        PeakModel model = FirstModel.Blind(state, noise);
        if (model.Variances.Level > model.Variances.Noise)
        {
            ImmutableArray<PlantReading> readings = state.History.Readings;
            model = model.Replay(
                state.Response.Best.Trace(readings).Zip(readings).TakeLast(state.History.After(Since).Length)
            );
        }

        return Tracking.Begin(state, model, tick);
    }
}
