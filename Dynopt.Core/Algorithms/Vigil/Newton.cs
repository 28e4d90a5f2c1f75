using Dynopt.Numerics;

namespace Dynopt.Algorithms;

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

    // A step succeeds with this share of the gain that it promised, on curvatures whose mean is this share of the
    // greatest. After a failure the tracker makes so many ordinary generations.
    private const double LeastGain = 0.6;
    private const double LeastRoundness = 0.5;
    private const int Pause = 3;

    // Steps are the rule while this share succeeds and the roughness is below this. Otherwise they get a small chance.
    private const double LeastFit = 0.4;
    private const double GreatestRoughness = 0.7;
    private const double Chance = 0.01;
    private const double ChanceWithShape = 0.25;

    public static bool IsWorthTrying(Tracker tracker, Role role, VigilState state, StepContext step)
    {
        if (state.Detector.Restless || tracker.Averaged > 0 || tracker.Pause > 0 || !double.IsFinite(tracker.Value))
        {
            return false;
        }

        Estimates estimates = state.Estimates;
        double fit = role == Role.Scout ? estimates.ScoutFit : estimates.TrackerFit;
        bool isTheRule = tracker.Fits > 0 || fit > LeastFit && estimates.Roughness < GreatestRoughness;
        return (isTheRule || step.Random.Uniform() < (tracker.Shape.IsEmpty ? Chance : ChanceWithShape))
            && Room(tracker.Top.AsSpan(), step.Box) > tracker.Radius / 100;
    }

    /// <summary>A generation around the tracker's best point, and a trial of the step that it suggests.</summary>
    public static Advanced Advance(Tracker tracker, Estimates estimates, ref Meter meter)
    {
        Box box = meter.Step.Box;
        int dimensions = box.Dimensions;
        int firstAxis = dimensions <= MostPairs ? 0 : tracker.NextAxis;
        int pairs = Math.Min(dimensions - firstAxis, Math.Max(MostPairs, meter.RoundUp(2) / 2));
        int size = Generation.Size(pairs, dimensions);
        Generation samples = new(
            pairs,
            dimensions,
            withCentre: true,
            size <= 1024 ? stackalloc double[size] : new double[size]
        );
        bool inBlocks = dimensions > MostPairs;
        if (inBlocks)
        {
            samples.TakeAxes(firstAxis);
        }
        else
        {
            samples.DrawDirections(meter.Step.Random);
        }

        double reach = Math.Min(Reach * tracker.Radius, Room(tracker.Top.AsSpan(), box));
        samples.SampleAroundTop(tracker, reach, ref meter);
        int highest = Geometry.ArgMax(samples.Values);
        Sample best = new(highest == 0 ? tracker.Top : [.. samples.Point(highest)], samples.Values[highest]);
        bool complete = !samples.Values.Contains(double.NegativeInfinity);
        PairStatistics statistics = PairStatistics.Take(samples);

        Span<double> move = stackalloc double[dimensions];
        (double gain, double roundness) = Solve(samples, inBlocks, reach, move);
        gain *= statistics.Range;
        bool fits = complete && roundness > 0;
        if (fits && gain > 1e-6 * statistics.Range)
        {
            Sample trial = Try(tracker.Top.AsSpan(), move, ref meter);
            fits = trial.Value - tracker.Value > LeastGain * gain;
            best = trial.Value > best.Value ? trial : best;
        }

        bool succeeded = fits && (inBlocks || roundness > LeastRoundness);
        double share = (double)pairs / dimensions;
        double left = Rest * Math.Sqrt(Geometry.Dot(move, move) / share);
        double factor = succeeded ? Math.Clamp(left / tracker.Radius, 0.01, 4) : 1;
        double radius = tracker.Radius * (inBlocks ? PortableMath.Pow(factor, share) : factor);
        bool wide = tracker.Radius > Tuning.WideRadius * estimates.ShiftIn(box);
        double slope = tracker.SlopeAfter(statistics.Spread / reach);
        Tracker next = tracker with
        {
            Slope = slope,
            WideSlope = wide || tracker.WideSlope == 0 ? slope : tracker.WideSlope,
            Mean = succeeded || best.Value > tracker.Value ? best.Point : tracker.Mean,
            Top = best.Point,
            Value = best.Value,
            Radius = Math.Clamp(radius, Climb.LeastRadius(box), Climb.GreatestRadius(box)),
            Path = succeeded ? [] : tracker.Path,
            Shape = tracker.Shape.IsEmpty || inBlocks || !fits ? tracker.Shape : Shapes.Learn(tracker, samples),
            Generations = Math.Min(tracker.Generations + 1, Tracker.MostGenerations),
            NextAxis = (firstAxis + pairs) % dimensions,
            Fits =
                wide && !tracker.Shape.IsEmpty ? Math.Clamp(tracker.Fits + (succeeded ? 1 : -1), 0, 3) : tracker.Fits,
            Concave = succeeded ? 0 : tracker.Concave,
            Pause = succeeded ? 0 : Pause,
            Travelling = radius > tracker.Radius,
            Exhausted = succeeded && Climb.IsExhausted(radius, statistics.Range, best.Value, box),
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
        if (greatest < 1e-9 || least < -greatest)
        {
            return (0, 0);
        }

        double gain = 0;
        for (int pair = 0; pair < samples.Pairs; pair++)
        {
            double slope = samples.Difference(pair) / 2;
            double length = slope / (inBlocks ? Math.Max(samples.Curvature(pair), greatest / 100) : greatest);
            Geometry.AddScaled(move, length * reach, samples.Offset(pair));
            gain += slope * length / 2;
        }

        return (gain, sum / (samples.Pairs * greatest));
    }

    /// <summary>Reads the end of the step. A batch has room for shorter and longer steps too.</summary>
    private static Sample Try(ReadOnlySpan<double> from, ReadOnlySpan<double> move, ref Meter meter)
    {
        int count = meter.RoundUp(1);
        Span<double> points = count == 1 ? stackalloc double[from.Length] : new double[count * from.Length];
        Span<double> values = stackalloc double[count];
        for (int i = 0; i < count; i++)
        {
            Span<double> point = points.Slice(i * from.Length, from.Length);
            from.CopyTo(point);
            Geometry.AddScaled(point, 1 + 2.0 * (i - count / 3) / count, move);
            meter.Step.Box.Clamp(point);
        }

        meter.Read(points, values);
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
