using Dynopt.Numerics;

namespace Dynopt.Algorithms;

/// <summary>The life of the scout, which looks for optima that no tracker follows.</summary>
internal static class Scouting
{
    private const int FirstCandidates = 10;
    private const int LaterCandidates = 2;

    /// <summary>A scout at the best of a few random points, unless all of them failed.</summary>
    public static Tracker? Launch(bool first, double roughness, ref Meter meter)
    {
        StepContext step = meter.Step;
        int count = meter.RoundUp(first ? FirstCandidates : LaterCandidates);
        int dimensions = step.Box.Dimensions;
        Span<double> points =
            count * dimensions <= 1024 ? stackalloc double[count * dimensions] : new double[count * dimensions];
        Span<double> values = stackalloc double[count];
        step.Scatter(points);
        meter.ReadAll(points, values);
        int best = Geometry.ArgMax(values);
        return At(new([.. points.Slice(best * dimensions, dimensions)], values[best]), first, roughness, step);
    }

    public static Tracker? At(Sample start, bool first, double roughness, StepContext step)
    {
        // A small scout stays in a narrow basin, which a large one would step over; but ripples would trap it.
        double radius =
            LargestRadius(step.Box) * (first ? 1 : PortableMath.Exp((roughness - 1) * step.Random.Uniform()));
        return double.IsFinite(start.Value)
            ? new()
            {
                Mean = start.Point,
                Top = start.Point,
                Value = start.Value,
                Radius = radius,
            }
            : null;
    }

    /// <summary>Whether it has come so near a better tracker that it is probably on the same hill.</summary>
    public static bool IsRedundant(Tracker scout, ReadOnlySpan<Tracker> trackers, Box box)
    {
        double reach =
            Tuning.DropRadius * scout.Radius
            + Tuning.DropFloor * box.Width * Math.Min(1, 2 * scout.Radius / LargestRadius(box));
        reach *= Math.Min(1, box.Dimensions / 5.0);
        bool near = false;
        bool busy = false;
        foreach (Tracker tracker in trackers)
        {
            near =
                near
                || tracker.Value > scout.Value && Geometry.Within(tracker.Mean.AsSpan(), scout.Mean.AsSpan(), reach);
            busy |= !tracker.Exhausted;
        }

        // With nothing else left to do, it is worth finding out.
        return near && busy;
    }

    public static bool HasSettled(Tracker scout, Box box) => scout.Radius < Tuning.PromotionRadius * LargestRadius(box);

    private static double LargestRadius(Box box) => Tuning.ScoutRadius * (box.Width * Math.Sqrt(box.Dimensions));
}
