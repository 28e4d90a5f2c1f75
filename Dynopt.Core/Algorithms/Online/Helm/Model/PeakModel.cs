using Dynopt.Numerics;
using static Dynopt.Algorithms.Online.Helm.QuadraticFilter;
using static Dynopt.Algorithms.Online.Helm.Vectors;

namespace Dynopt.Algorithms.Online.Helm;

/// <summary>What is known of the plant around a centre: a quadratic that drifts, and how restless it is.</summary>
internal sealed record PeakModel
{
    // The first variance of H, as a whole and in each entry, relative to its size.
    private const double FirstDoubt = 0.35;

    // The deviations of the noise that the first doubt about the slope loses on each axis, times two.
    private const double FirstSlope = 10;

    // No plant is quite quadratic: this fraction of the loss at an offset counts as noise.
    private const double Mismatch = 0.2;

    // The relative variance that H gains at each tick, and with a move that shows above the noise.
    private const double Ageing = 5e-6;
    private const double MoveDoubt = 1e-3;

    // The relative variance that the slope gains at each tick, so that one that lasts, as against a bound, is checked.
    private const double SlopeAgeing = 8e-4;

    // The ticks for which the optimum is expected to keep its velocity.
    private const double Persistence = 220;

    // The loss that a tick's walk is expected to cause stays between these multiples of the noise.
    private const double LeastWalkLoss = 1e-4;
    private const double MostWalkLoss = 0.2;

    // Under heavy noise, the lower limit would be a fast walk. So it is no more than this fraction of a range in a tick.
    private const double SlowWalk = 2e-4;

    // Without noise the dither would shrink until the optimum outran it. So this multiple of a tick's drift counts as noise.
    private const double DriftNoise = 15;

    // A fall opens the slope to a move of the optimum that would lose this multiple of it. This fraction counts as noise.
    private const double JumpLoss = 1.7;
    private const double JumpNoise = 0.02;

    // How far the optimum may move over the whole range of a condition, and the fraction of that which may not be linear.
    private const double ConditionReach = 0.2;
    private const double ConditionMismatch = 0.06;

    public required ImmutableArray<double> Centre { get; init; }

    /// <summary>The rows of the <see cref="QuadraticFilter"/>.</summary>
    public required ImmutableArray<double> Rows { get; init; }

    public required Metric Metric { get; init; }

    public required Variances Variances { get; init; }

    /// <summary>The conditions for which the level and the slope hold, and the range that each has shown.</summary>
    public required ImmutableArray<Condition> Conditions { get; init; }

    /// <summary>The readings taken in.</summary>
    public long Ticks { get; init; }

    /// <summary>Knows nothing of the level and the slope, and believes that H is near a given matrix.</summary>
    /// <param name="centre">The operating point.</param>
    /// <param name="level">A guess at the reading there.</param>
    /// <param name="curvature">The guess at H.</param>
    /// <param name="size">A positive definite matrix, to which the doubt about H is relative.</param>
    /// <param name="variances">The noise and the drift.</param>
    /// <param name="conditions">As they are now.</param>
    public static PeakModel Begin(
        ImmutableArray<double> centre,
        double level,
        ImmutableArray<double> curvature,
        ImmutableArray<double> size,
        Variances variances,
        ImmutableArray<double> conditions
    )
    {
        double noise = variances.Scatter();
        QuadraticFilter filter = new(centre.Length, [], conditions.Length);
        filter.AssumeLevel(level);
        filter.AssumeCurvature(curvature.AsSpan(), 1);
        filter.WidenCurvature(size.AsSpan(), FirstDoubt, FirstDoubt, FirstDoubt);
        Metric metric = Metric.Of(filter, size, noise);
        filter.Widen(Part.Level, Square(30 * noise));
        filter.Widen(Part.LevelRate, 1e-2 * noise * noise);
        filter.Widen(Part.Slope, FirstSlope * noise, metric.Matrix.AsSpan());
        filter.Widen(Part.SlopeRate, Persistence / 2 * variances.Rate, metric.Squared.AsSpan());
        return new()
        {
            Centre = centre,
            Rows = filter.Seal(),
            Metric = metric,
            Variances = variances,
            Conditions = [.. conditions.Select(value => new Condition(value, value, value))],
        };
    }

    public QuadraticFilter Draft() => new(Centre.Length, Rows, Conditions.Length);

    /// <summary>The expected reading at the centre.</summary>
    public double Level() => LevelIn(Rows, Centre.Length, Conditions.Length);

    /// <summary>The expected reading at a position, and its deviation.</summary>
    public (Forecast Forecast, Estimate Reading) Expect(QuadraticFilter filter, Position position)
    {
        ImmutableArray<double> offset = position.Sensed.Minus(Centre);
        Forecast forecast = filter.Predict(offset.AsSpan(), position.Spread.AsSpan());
        double loss = Metric.Loss(offset) + (position.Spread.IsEmpty ? 0 : Metric.Matrix.Inner(position.Spread) / 2);
        return (
            forecast,
            new(forecast.Value, Math.Sqrt(forecast.Variance + Variances.Noise + Square(Mismatch * loss)))
        );
    }

    /// <summary>Takes a reading into the filter, which <see cref="Advance"/> then seals. The wilder it is, the less it counts.</summary>
    public PeakModel Read(QuadraticFilter filter, Position position, double value)
    {
        (Forecast forecast, (_, double deviation)) = Expect(filter, position);
        double surprise = (value - forecast.Value) / deviation;
        double excess = Math.Max(1, Math.Abs(surprise) / Deviations.Clear);
        filter.Correct(forecast, value - forecast.Value, deviation * deviation * excess * excess * excess);
        return this with
        {
            Variances = Variances.Learn(forecast, surprise / excess, deviation, Ticks),
            Ticks = Ticks + 1,
        };
    }

    /// <summary>Lets so many ticks pass, in which the centre moves, and seals the filter.</summary>
    public PeakModel Advance(QuadraticFilter filter, ImmutableArray<double> move, double ticks = 1)
    {
        ImmutableArray<double> velocity = Metric.Inverse.Apply(filter.SlopeRate.Seal());
        ImmutableArray<double> gain = move.Minus(velocity);
        ImmutableArray<double> slope = filter.Slope.Seal();
        filter.Advance(move.AsSpan(), gain.AsSpan(), secant: 1, 1 / Persistence);

        double rounding = Square(1e-14 * filter.Level) + 1e-200;
        Variances variances = Variances with
        {
            Noise = Math.Max(Variances.Noise, Square(DriftNoise * Metric.Loss(velocity)) + rounding),
        };
        double noise = variances.Scatter();
        ImmutableArray<double> drift = Metric.Squared;
        double unitWalk = noise / Metric.ExpectedLoss(drift);
        variances = variances with
        {
            Walk = Math.Clamp(
                variances.Walk,
                Math.Min(LeastWalkLoss * unitWalk, Square(SlowWalk)),
                MostWalkLoss * unitWalk
            ),
        };

        // A move that shows above the noise leaves the ground on which the model was fitted.
        double loss = Metric.Loss(gain);
        double novelty = loss / (loss + noise);
        double ageing = ticks * Ageing + MoveDoubt * novelty;
        filter.WidenCurvature(Metric.Matrix.AsSpan(), 2 * ageing, ageing, ageing);
        filter.Widen(Part.Level, ticks * variances.Level + Square(Mismatch * loss));
        filter.Widen(Part.LevelRate, ticks * variances.LevelRate);
        filter.Widen(Part.SlopeRate, ticks * variances.Rate, drift.AsSpan());
        filter.Widen(Part.Slope, ticks * variances.Walk, drift.PlusOuter(SlopeAgeing / variances.Walk, slope).AsSpan());
        filter.Widen(Part.Slope, 2 * FirstDoubt * loss * novelty / move.Length, Metric.Matrix.AsSpan());
        return this with { Centre = Centre.Plus(move), Rows = filter.Seal(), Variances = variances };
    }

    /// <summary>Follows a change of the conditions in the filter, and moves the centre as far as the optimum should have moved.</summary>
    public PeakModel Under(QuadraticFilter filter, ImmutableArray<double> conditions)
    {
        PeakModel model = this;
        for (int k = 0; k < conditions.Length; k++)
        {
            (Condition last, Condition next) = (Conditions[k], Conditions[k].At(conditions[k]));
            model = model with { Conditions = model.Conditions.SetItem(k, next) };
            if (!(next.Span() > 0) || !(Math.Abs(next.Value - last.Value) > 0))
            {
                continue;
            }

            // The dependence is counted over the range seen so far, so it is in doubt as far as that range is new.
            double change = (next.Value - last.Value) / next.Span();
            double novelty = 1 - last.Span() / next.Span();
            ImmutableArray<double> drift = Metric.Squared;
            double levelChange = Math.Abs(filter.Level) + 100 * Variances.Scatter();
            filter.WidenDependence(
                k,
                Square(novelty * levelChange),
                Square(ConditionReach) * (novelty * novelty + 1e-4 * change * change),
                drift.AsSpan()
            );
            filter.Shift(k, change);
            (double level, double[] slope) = filter.Dependence(k);
            ImmutableArray<double> moved = Metric.Inverse.Apply(slope.Seal()).Times(change);
            filter.Advance(moved.AsSpan(), Zero(moved.Length).AsSpan(), secant: 1, fading: 0, ticks: 0);
            filter.Widen(Part.Level, Square(Mismatch * level * change));
            filter.Widen(Part.Slope, Square(ConditionMismatch * moved.Norm()) / Centre.Length, drift.AsSpan());
            model = model with { Centre = model.Centre.Plus(moved) };
        }

        return model;
    }

    /// <summary>The plant has jumped by about this much. A fall may be a move of the optimum, in any direction. However large
    /// it is, the noise grows only a few times, so that two glitches in a row do no lasting harm.</summary>
    public PeakModel Reopen(QuadraticFilter filter, double change)
    {
        ImmutableArray<double> drift = Metric.Squared;
        filter.AssumeLevel(filter.Level + change);
        change = Math.CopySign(Math.Min(Math.Abs(change), Variances.Scatter() / JumpNoise * Deviations.Clear), change);
        filter.Widen(Part.Level, 4 * change * change);
        filter.Widen(Part.Slope, JumpLoss * Math.Max(0, -change) / Metric.ExpectedLoss(drift), drift.AsSpan());
        filter.WidenCurvature(Metric.Matrix.AsSpan(), FirstDoubt, 0, 0);
        return this with { Variances = Variances with { Level = Variances.Level + Square(JumpNoise * change) } };
    }

    /// <summary>The most that H can be, on average, as a fraction of another curvature whose inverse is given.</summary>
    public double Steepness(QuadraticFilter filter, ImmutableArray<double> inverse)
    {
        ImmutableArray<double> weights = Metric
            .Axes.Select(axis =>
                filter.CurvatureWeights(axis.Vector.AsSpan()).Seal().Times(inverse.Along(axis.Vector) / Centre.Length)
            )
            .Aggregate((sum, next) => sum.Plus(next));
        (double mean, double deviation) = filter.CurvatureSum(weights.AsSpan());
        return mean + deviation;
    }

    public PeakModel WithFreshMetric(QuadraticFilter filter) =>
        this with
        {
            Metric = Metric.Of(filter, Metric.Matrix, Variances.Scatter()),
        };

    /// <summary>What the model expects to gain by going to its top.</summary>
    public double Gain(QuadraticFilter filter) => Metric.Loss(Metric.Inverse.Apply(filter.Slope.Seal()));

    /// <summary>With noise of at least this deviation.</summary>
    public PeakModel NoisyBy(double deviation) =>
        deviation * deviation > Variances.Noise
            ? this with
            {
                Variances = Variances with { Noise = deviation * deviation },
            }
            : this;

    /// <summary>Takes in past readings, without moving the centre or learning the variances.</summary>
    public PeakModel Replay(IEnumerable<(Position Position, PlantReading Reading)> readings)
    {
        PeakModel model = this;
        foreach ((Position position, PlantReading reading) in readings.Where(pair => pair.Reading.IsUsable()))
        {
            QuadraticFilter filter = model.Draft();
            model = model.Under(filter, reading.Conditions);
            _ = model.Read(filter, position, reading.Value);
            model = model.Advance(filter, Zero(Centre.Length));
        }

        return model with
        {
            Metric = Metric.Of(model.Draft(), Metric.Matrix.Times(0.4), Variances.Scatter()),
        };
    }
}

/// <summary>A measured condition, and the range that it has shown. All are NaN until it has been told.</summary>
internal readonly record struct Condition(double Value, double Lowest, double Highest)
{
    public double Span() => Highest - Lowest;

    public Condition At(double value) =>
        double.IsNaN(value) ? this : new(value, double.MinNumber(Lowest, value), double.MaxNumber(Highest, value));
}
