using Dynopt.Algorithms.Vigil.Readings;
using Dynopt.Numerics;

namespace Dynopt.Algorithms.Vigil.Climbing;

/// <summary>When Newton steps are tried, and how far they are trusted.</summary>
internal sealed record NewtonRule
{
    /// <summary>From this roughness on they are not the rule, however many succeed.</summary>
    public double GreatestRoughness { get; init; } = double.PositiveInfinity;

    /// <summary>A step that is longer than was expected leaves more of the way, by up to this factor.</summary>
    public double GreatestSurprise { get; init; } = 8;

    /// <summary>They need this part of the radius before a wall. With many axes, some wall is always very near.</summary>
    public double RoomsInRadius { get; init; } = 1e5;
}

/// <summary>
/// On a smooth hill, a pair on every axis gives the gradient and the curvature, and one step goes nearly to the top.
/// </summary>
internal static class Newton
{
    // With more axes than this, a generation takes a block of them, so that changes are still noticed in time.
    private const int MostPairs = 10;

    // In radii, the distance of the samples; and in steps, the distance that is taken to be left after one.
    private const double Reach = 0.5;
    private const double Rest = 0.15;

    // A step succeeds with this fraction of the gain that it promised, on curvatures whose mean is this fraction of the
    // greatest. After a failure the climber makes so many ordinary generations.
    private const double LeastGain = 0.6;
    private const double LeastRoundness = 0.5;
    private const int Pause = 3;

    // Steps are the rule while this fraction succeeds. Otherwise they get a small chance.
    private const double LeastFit = 0.4;
    private const double Chance = 0.01;
    private const double ChanceWithShape = 0.25;

    // A step changes the radius by a factor within these limits.
    private const double LeastFactor = 0.01;
    private const double GreatestFactor = 4;

    // In ranges of the values, the least curvature of a hill and the least gain that is worth a trial.
    private const double LeastCurvature = 1e-9;
    private const double LeastPromise = 1e-6;

    // In a block, no axis counts as more than so many times flatter than another.
    private const double GreatestCondition = 100;

    // A step that gains this many times its promise is on the flank of a sharp or long peak. It is lengthened by a
    // factor for as long as that gains, up to so many times.
    private const double ShortStep = 1.2;
    private const double Lengthening = 1.6;
    private const int MostLengthenings = 3;

    // In radii, the longest step that is no surprise.
    private const double ExpectedStep = 0.4;

    private const int MostFits = 3;

    public static bool IsWorthTrying(Climber climber, Role role, NewtonRule rule, VigilState state, StepContext step)
    {
        if (state.Detector.IsNoisy || climber.Averaged > 0 || climber.Pause > 0 || !double.IsFinite(climber.Value))
        {
            return false;
        }

        Estimates estimates = state.Estimates;
        double fit = role == Role.Scout ? estimates.ScoutFit : estimates.TrackerFit;
        bool isTheRule = climber.Fits > 0 || fit > LeastFit && estimates.Roughness < rule.GreatestRoughness;
        return (isTheRule || step.Random.Uniform() < (climber.Shape.IsEmpty ? Chance : ChanceWithShape))
            && Room(climber.Top.AsSpan(), step.Box) > climber.Radius / rule.RoomsInRadius;
    }

    /// <summary>A generation around the climber's best point, and a trial of the step that it suggests.</summary>
    public static Climbed Advance(
        Climber climber,
        NewtonRule rule,
        bool searchesLine,
        Estimates estimates,
        ref Reader reader
    )
    {
        Box box = reader.Step.Box;
        int dimensions = box.Dimensions;
        int firstAxis = dimensions <= MostPairs ? 0 : climber.NextAxis;
        int pairs = Math.Min(dimensions - firstAxis, Math.Max(MostPairs, reader.RoundUp(2) / 2));
        int size = Generation.Size(pairs, dimensions);
        Generation samples = new(
            pairs,
            dimensions,
            withCentre: true,
            size <= Generation.MostOnStack ? stackalloc double[size] : new double[size]
        );
        bool inBlocks = dimensions > MostPairs;
        if (inBlocks)
        {
            samples.TakeAxes(firstAxis);
        }
        else
        {
            samples.DrawDirections(reader.Step.Random);
        }

        double reach = Math.Min(Reach * climber.Radius, Room(climber.Top.AsSpan(), box));
        samples.SampleAroundTop(climber, reach, ref reader);
        int highest = Geometry.ArgMax(samples.Values);
        Sample best = new(highest == 0 ? climber.Top : [.. samples.Point(highest)], samples.Values[highest]);
        bool complete = !samples.Values.Contains(double.NegativeInfinity);
        PairStatistics statistics = PairStatistics.Take(samples);

        Span<double> move = stackalloc double[dimensions];
        (double gain, double roundness) = Solve(samples, inBlocks, reach, move);
        gain *= statistics.Range;
        bool fits = complete && roundness > 0;
        if (fits && gain > LeastPromise * statistics.Range)
        {
            Sample trial = Try(climber.Top.AsSpan(), move, ref reader);
            fits = trial.Value - climber.Value > LeastGain * gain;
            bool isShort = searchesLine && trial.Value - climber.Value > ShortStep * gain;
            trial = isShort ? Lengthen(climber.Top.AsSpan(), move, trial, ref reader) : trial;
            best = trial.Value > best.Value ? trial : best;
        }

        bool succeeded = fits && (inBlocks || roundness > LeastRoundness);
        double fraction = (double)pairs / dimensions;
        double length = Math.Sqrt(Geometry.Dot(move, move) / fraction);
        double left = Rest * length * Math.Clamp(length / (ExpectedStep * climber.Radius), 1, rule.GreatestSurprise);
        double factor = succeeded ? Math.Clamp(left / climber.Radius, LeastFactor, GreatestFactor) : 1;
        double radius = climber.Radius * (inBlocks ? PortableMath.Pow(factor, fraction) : factor);
        bool wide = estimates.IsWide(climber.Radius, box);
        double slope = climber.SlopeAfter(statistics.Spread / reach);
        Climber next = climber with
        {
            Slope = slope,
            WideSlope = wide || climber.WideSlope == 0 ? slope : climber.WideSlope,
            Mean = succeeded || best.Value > climber.Value ? best.Point : climber.Mean,
            Top = best.Point,
            Value = best.Value,
            Radius = Math.Clamp(radius, Radii.Least(box), Radii.Greatest(box)),
            Path = succeeded ? [] : climber.Path,
            Shape = climber.Shape.IsEmpty || inBlocks || !fits ? climber.Shape : Shapes.Learn(climber, samples),
            Generations = Math.Min(climber.Generations + 1, Climber.MostGenerations),
            NextAxis = (firstAxis + pairs) % dimensions,
            Fits =
                wide && !climber.Shape.IsEmpty
                    ? Math.Clamp(climber.Fits + (succeeded ? 1 : -1), 0, MostFits)
                    : climber.Fits,
            Concave = succeeded ? 0 : climber.Concave,
            Pause = succeeded ? 0 : Pause,
            Travelling = radius > climber.Radius,
            Exhausted = succeeded && Radii.IsExhausted(radius, statistics.Range, best.Value, box),
        };
        return new(next, wide && pairs > 1 ? statistics.Unevenness : null, succeeded);
    }

    /// <summary>
    /// Fills in the step, and gives the gain that it promises, with the mean curvature over the greatest: zero unless
    /// the samples show a hill. Random directions all take the greatest curvature, which never overshoots by much.
    /// </summary>
    private static (double Gain, double Roundness) Solve(
        Generation samples,
        bool inBlocks,
        double reach,
        Span<double> move
    )
    {
        (double greatest, double least, double sum) = (0, 0, 0);
        for (int pair = 0; pair < samples.Pairs; pair++)
        {
            double curvature = samples.Curvature(pair);
            (greatest, least, sum) = (Math.Max(greatest, curvature), Math.Min(least, curvature), sum + curvature);
        }

        move.Clear();
        if (greatest < LeastCurvature || least < -greatest)
        {
            return (0, 0);
        }

        double gain = 0;
        for (int pair = 0; pair < samples.Pairs; pair++)
        {
            double slope = samples.Difference(pair) / 2;
            double length =
                slope / (inBlocks ? Math.Max(samples.Curvature(pair), greatest / GreatestCondition) : greatest);
            Geometry.AddScaled(move, length * reach, samples.Offset(pair));
            gain += slope * length / 2;
        }

        return (gain, sum / (samples.Pairs * greatest));
    }

    /// <summary>Lengthens the move in place, and returns its new end.</summary>
    private static Sample Lengthen(ReadOnlySpan<double> from, Span<double> move, Sample reached, ref Reader reader)
    {
        Span<double> longer = stackalloc double[move.Length];
        for (int n = 0; n < MostLengthenings; n++)
        {
            longer.Clear();
            Geometry.AddScaled(longer, Lengthening, move);
            Sample further = Try(from, longer, ref reader);
            if (further.Value <= reached.Value)
            {
                break;
            }

            longer.CopyTo(move);
            reached = further;
        }

        return reached;
    }

    /// <summary>Reads the end of the step. A batch has room for shorter and longer steps too.</summary>
    private static Sample Try(ReadOnlySpan<double> from, ReadOnlySpan<double> move, ref Reader reader)
    {
        int count = reader.RoundUp(1);
        Span<double> points = count == 1 ? stackalloc double[from.Length] : new double[count * from.Length];
        Span<double> values = stackalloc double[count];
        for (int i = 0; i < count; i++)
        {
            Span<double> point = points.Slice(i * from.Length, from.Length);
            from.CopyTo(point);
            Geometry.AddScaled(point, 1 + 2.0 * (i - count / 3) / count, move);
            reader.Step.Box.Clamp(point);
        }

        reader.Read(points, values);
        int best = Geometry.ArgMax(values);
        return new([.. points.Slice(best * from.Length, from.Length)], values[best]);
    }

    private static double Room(ReadOnlySpan<double> point, Box box)
    {
        double room = box.Width;
        foreach (double x in point)
        {
            room = double.MinNative(room, double.MinNative(x - box.Lower, box.Upper - x));
        }

        return room;
    }
}
