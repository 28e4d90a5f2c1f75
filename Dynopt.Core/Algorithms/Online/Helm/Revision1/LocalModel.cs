using Dynopt.Numerics;
using static Dynopt.Algorithms.Online.Helm.QuadraticFilter;
using static Dynopt.Algorithms.Online.Helm.Revision1.HelmTuning;
using static Dynopt.Numerics.Geometry;
using static Dynopt.Numerics.SquareMatrix;

namespace Dynopt.Algorithms.Online.Helm.Revision1;

/// <summary>What is known of the plant around its operating point. Values are counted in units from a zero.</summary>
internal sealed record LocalModel
{
    /// <summary>The operating point.</summary>
    public required ImmutableArray<double> Centre { get; init; }

    public required double Zero { get; init; }

    public required double Unit { get; init; }

    /// <summary>The rows of the <see cref="QuadraticFilter"/>.</summary>
    public required ImmutableArray<double> Rows { get; init; }

    public required Curvature Curvature { get; init; }

    public required Drift Drift { get; init; }

    /// <summary><see cref="Drift.OfSlope"/>, as of the last <see cref="Curvature"/>.</summary>
    public required ImmutableArray<double> SlopeDrift { get; init; }

    public required Sensor Sensor { get; init; }

    public JumpDetector Jumps { get; init; }

    public ImmutableArray<double> LastMove { get; init; } = [];

    /// <summary>The readings taken in.</summary>
    public long Ticks { get; init; }

    /// <summary>Those since the last jump.</summary>
    public long CalmTicks { get; init; }

    /// <summary>How many jumps in a row came before the model had recovered from the last.</summary>
    public int Relapses { get; init; }

    /// <summary>The expected reading at the centre, in the plant's own units.</summary>
    public double Level() => Zero + Unit * LevelIn(Rows, Centre.Length);

    /// <summary>What a reading has to beat. The last reading stands in where the model has strayed.</summary>
    public double Standard() => Math.Max(Level(), Zero + Unit * Sensor.Last - Noise());

    public double Noise() => Unit * Sensor.Floor();

    /// <summary>Begins with a round peak that would give the contrast which a survey saw at its radius.</summary>
    public static LocalModel Begin(Survey survey, ReadOnlySpan<double> radii)
    {
        // Where all readings were equal there is no scale yet, and any will do until one differs.
        (double level, double noise) = (survey.Baseline(), survey.Noise());
        double contrast = Math.Max(Math.Max(survey.Contrast(), noise), 1e-13 * Math.Abs(level) + 1e-200);
        double bend = Math.Max(Math.Max(survey.Bend(), NoiseBend * noise), LeastBend * contrast);
        int size = radii.Length;
        double[] matrix = new double[size * size];
        for (int j = 0; j < size; j++)
        {
            matrix[j * size + j] = 2 * PriorCurvature / (size * radii[j] * radii[j]);
        }

        double radius = radii[ArgMin(radii)];
        double variance = Math.Max(noise / bend * (noise / bend), 1e-3);

        // Without noise, the plant's own changes set the scale. That must not shrink with a survey that had to.
        double shrunk = Math.Max(1, FirstRadius / survey.Radius);
        double ceiling = Math.Max(NoiseCeiling * Math.Sqrt(variance), 0.03 * shrunk * shrunk);
        Drift drift = Drift.Assumed(variance, radius, size);
        QuadraticFilter filter = new(size, []);
        filter.AssumeCurvature(matrix, survey.IsClear() ? 1 : 0);
        filter.WidenCurvature(matrix, PriorWhole, PriorDiagonal, PriorCoupling);
        filter.Widen(Part.Level, variance);
        filter.Widen(Part.LevelRate, 1e-2 * variance);
        filter.Widen(Part.Slope, PriorSlope * (1 + contrast / bend * (contrast / bend) / 4), matrix);
        Curvature curvature = Curvature.Of(filter, matrix, 0);
        double[] slopeDrift = drift.OfSlope(curvature);
        filter.Widen(Part.SlopeRate, PriorRateSpread * drift.Rate, slopeDrift);
        return new()
        {
            Centre = survey.Anchor,
            Zero = level,
            Unit = bend,
            Rows = filter.Seal(),
            Curvature = curvature,
            Drift = drift,
            SlopeDrift = slopeDrift.Seal(),
            Sensor = Sensor.Assumed(variance, ceiling),
        };
    }

    /// <summary>Whether the readings keep refuting the model, so that it is better begun anew.</summary>
    public bool HasFailed() => Relapses > 3 || Jumps.Misfits();

    /// <summary>Whether there is more than noise here, by a test strict enough to repeat at every tick in the dark.</summary>
    public bool ShowsSignal() => Sensor.IsLively() || Curvature.Support > 3.5 * Curvature.SupportDeviation;

    /// <summary>Before a reading at the same point as the last is taken in.</summary>
    public LocalModel Repeated(double reading) => this with { Sensor = Sensor.Repeated((reading - Zero) / Unit) };

    public HeldPeak AsPeak() => new(Centre, Level(), Noise(), Unit, Curvature.Matrix);

    public QuadraticFilter Draft() => new(Centre.Length, Rows);

    /// <summary>
    /// A fall just after a long move is likelier that move's doing than the plant's. Then this gives the model from
    /// before the move, with H open to being far steeper that way. Otherwise it gives null.
    /// </summary>
    public LocalModel? Retracted(QuadraticFilter filter, ReadOnlySpan<double> point, double reading)
    {
        double loss = LastMove.IsEmpty ? 0 : Curvature.Loss(LastMove.AsSpan());
        if (loss < LongMove * Sensor.Floor())
        {
            return null;
        }

        double[] offset = [.. point];
        AddScaled(offset, -1, Centre.AsSpan());
        Forecast forecast = filter.Predict(offset);
        double fall = forecast.Value - (reading - Zero) / Unit;
        if (fall < OutlierDeviations * Math.Sqrt(forecast.Variance + Sensor.Variance) || fall > SteepestSurprise * loss)
        {
            return null;
        }

        QuadraticFilter back = Draft();
        LocalModel before = Advance(back, [.. LastMove.Select(x => -x)]);
        double[] pull = Times(Curvature.Matrix.AsSpan(), LastMove.AsSpan());
        double[] steeper = new double[pull.Length * pull.Length];
        AddOuter(steeper, fall / (2 * loss * loss), pull);
        back = before.Draft();
        back.WidenCurvature(steeper, 1, 0, 0);
        return before with { Rows = back.Seal() };
    }

    /// <summary>Takes in a reading. The caller seals the filter.</summary>
    public LocalModel Read(
        QuadraticFilter filter,
        ReadOnlySpan<double> point,
        double reading,
        bool resting,
        bool announced
    )
    {
        double[] offset = [.. point];
        AddScaled(offset, -1, Centre.AsSpan());
        double value = Math.Clamp((reading - Zero) / Unit, -1e30, 1e30);

        // No plant is quite quadratic, which matters the more the further out the reading is.
        double expectedLoss = Curvature.Loss(offset);
        double mismatch = Mismatch * expectedLoss;
        double unexplained = Sensor.Variance + mismatch * mismatch;
        Forecast forecast = filter.Predict(offset);
        double error = value - forecast.Value;
        double deviation = Math.Sqrt(forecast.Variance + unexplained);
        double surprise = error / deviation;

        JumpDetector jumps = Jumps.See(surprise, resting, announced);
        if (jumps.IsSure())
        {
            Reopen(filter, error);
            forecast = filter.Predict(offset);
            filter.Correct(forecast, error, forecast.Variance + unexplained);
            return this with
            {
                Jumps = jumps with { Sum = 0 },
                CalmTicks = 0,
                Relapses = CalmTicks < 5 * (2 + Centre.Length) ? Relapses + 1 : 0,
                Sensor = Sensor.AfterJump(value, error),
            };
        }

        // The further out an outlier is, the less it moves.
        double excess = Math.Max(1, Math.Abs(surprise) / OutlierDeviations);
        double damped = surprise / (excess * excess);
        filter.Correct(forecast, error, deviation * deviation * excess * excess * excess);

        double clipped = surprise / excess;
        double rounding = 1e-14 * (Math.Abs(Zero) / Unit + Math.Abs(filter.Level) + 1);
        return this with
        {
            Sensor = Sensor.See(value, clipped, deviation, rounding, Ticks),
            Drift = Drift
                .Learn(forecast, damped, deviation, Sensor.Variance, Ticks)
                .Scaled(PortableMath.Exp(WalkBalance * (clipped * clipped - 1) * (resting ? -2 / RestShare : 1))),
            Jumps = jumps,
            Ticks = Ticks + 1,
            CalmTicks = CalmTicks + 1,
        };
    }

    /// <summary>Lets a tick pass, in which the operating point moves.</summary>
    public LocalModel Advance(QuadraticFilter filter, ReadOnlySpan<double> move)
    {
        int size = Centre.Length;
        ReadOnlySpan<double> matrix = Curvature.Matrix.AsSpan();
        double[] gain = [.. move];
        double[] velocity = Times(Curvature.Inverse.AsSpan(), filter.SlopeRate);
        AddScaled(gain, -1, velocity);
        double[] slope = filter.Slope;
        filter.Advance(
            move,
            gain,
            Math.Max(SecantFloor, 1 / (1 + CalmTicks / (SecantTicks * size) * (CalmTicks / (SecantTicks * size)))),
            RateDecay
        );

        // A move that shows above the noise leaves the ground on which the model was fitted.
        double loss = Curvature.Loss(gain);
        double novelty = loss / (loss + MoveNoise * Sensor.Floor());
        double shape = RestShape + MoveShape * novelty;
        filter.WidenCurvature(matrix, RestWhole + MoveWhole * novelty, shape, shape);
        filter.Widen(
            Part.Level,
            Drift.Level + WalkOnSlope * Drift.Walk * Dot(slope, slope) + Mismatch * loss * (Mismatch * loss)
        );
        filter.Widen(Part.LevelRate, Drift.LevelRate);
        filter.Widen(Part.SlopeRate, Drift.Rate, SlopeDrift.AsSpan());

        // A slope that lasts, as against a wall, has to be checked now and then.
        double[] fading = new double[size * size];
        AddOuter(fading, SlopeFading, filter.Slope);
        AddScaled(fading, MoveSlope * 2 * loss * novelty / size, matrix);

        // The walk learns from the whole gain, so it must not sink out of sight behind the gain's other causes.
        double others =
            LeastWalkShare * Curvature.ExpectedLoss(fading)
            + Curvature.ExpectedLoss(filter.SlopeCovariance()) / LongestMemory;
        double walk = Math.Max(
            Drift.Walk,
            Math.Min(others / Curvature.ExpectedLoss(SlopeDrift.AsSpan()), 2 * Drift.Walk)
        );

        // Nor can it help to expect more loss from a tick's walk than the dither may spend on finding it.
        walk = Math.Min(walk, MostWalkLoss * Sensor.Floor() / Curvature.ExpectedLoss(SlopeDrift.AsSpan()));
        AddScaled(fading, walk, SlopeDrift.AsSpan());
        filter.Widen(Part.Slope, 1, fading);

        double[] centre = Centre.Draft();
        AddScaled(centre, 1, move);
        return this with
        {
            Centre = centre.Seal(),
            LastMove = [.. move],

            // Without noise, the dither would shrink until the optimum outran it within a cycle.
            Sensor = Sensor.NoisyBy(MovingNoise * Curvature.Loss(velocity)),
            Rows = filter.Seal(),
            Drift = Drift.Moved(move) with { Walk = walk },
        };
    }

    public LocalModel WithFreshCurvature(QuadraticFilter filter)
    {
        Curvature curvature = Curvature.Of(
            filter,
            Curvature.Matrix.AsSpan(),
            1 - Math.Max(LeastSoftening, SofteningTicks / (2 * SofteningTicks + CalmTicks))
        );
        return this with { Curvature = curvature, SlopeDrift = Drift.OfSlope(curvature).Seal() };
    }

    /// <summary>The optimum may have moved far enough to explain a fall, in any direction.</summary>
    private void Reopen(QuadraticFilter filter, double error)
    {
        double loss = error < 0 ? -JumpShare * error : RiseShare * error;
        double[] anyDirection = Product(Curvature.Matrix.AsSpan(), Curvature.Matrix.AsSpan(), Centre.Length);
        double factor = loss / Curvature.ExpectedLoss(anyDirection);
        filter.Widen(Part.Level, 4 * error * error);
        filter.Widen(Part.Slope, factor, anyDirection);
        filter.Widen(Part.SlopeRate, JumpRate * factor, anyDirection);
        filter.WidenCurvature(Curvature.Matrix.AsSpan(), JumpWhole, 0, 0);
    }
}
