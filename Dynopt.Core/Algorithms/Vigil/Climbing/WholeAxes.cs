using Dynopt.Algorithms.Vigil.Readings;
using Dynopt.Numerics;
using Dynopt.Objectives;

namespace Dynopt.Algorithms.Vigil.Climbing;

/// <summary>
/// A radius below the grain of a whole-number axis no longer moves that axis, so its neighbouring settings are tried.
/// </summary>
internal static class WholeAxes
{
    // In deviations of the noise, how much better a neighbour must be.
    private const double ClearGain = 3;

    // After a move the radius is this fraction of its length, but grows by no more than this factor.
    private const double RadiusPerMove = 0.25;
    private const double GreatestGrowth = 10;

    /// <summary>The tracker, moved to a better neighbour if it is time to look and there is one.</summary>
    public static Climber TryNeighbours(Climber tracker, ref Reader reader)
    {
        StepContext step = reader.Step;
        if (step.Actuators == Actuators.Free || !double.IsFinite(tracker.Value))
        {
            return tracker;
        }

        ImmutableArray<double> top = tracker.Top;
        int[] frozen =
        [
            .. Enumerable.Range(0, top.Length).Where(axis => step.Actuators.Grain(axis, top[axis]) > tracker.Radius),
        ];
        if (frozen.Length == 0 || !tracker.Exhausted && step.Random.Index(2 + frozen.Length) > 0)
        {
            return tracker;
        }

        double[] points = new double[2 * frozen.Length * top.Length];
        double[] values = new double[2 * frozen.Length];
        for (int i = 0; i < values.Length; i++)
        {
            int axis = frozen[i / 2];
            double grain = step.Actuators.Grain(axis, top[axis]);
            top.CopyTo(points, i * top.Length);
            points[i * top.Length + axis] = step.Box.Clamp(top[axis] + (i % 2 == 0 ? grain : -grain));
        }

        reader.Read(points, values);
        int best = Geometry.ArgMax(values);
        if (values[best] <= tracker.Value + reader.Noise * ClearGain)
        {
            return tracker;
        }

        // The best settings of the other axes may have moved with it.
        Sample neighbour = GoOn(top, new([.. points.AsSpan(best * top.Length, top.Length)], values[best]), ref reader);
        double moved = Geometry.Distance(top.AsSpan(), neighbour.Point.AsSpan());
        double radius = Math.Max(tracker.Radius, Math.Min(RadiusPerMove * moved, GreatestGrowth * tracker.Radius));
        return Climber.At(neighbour, radius) with { Travelling = true };
    }

    /// <summary>Doubles a move for as long as that gains.</summary>
    private static Sample GoOn(ImmutableArray<double> from, Sample reached, ref Reader reader)
    {
        Box box = reader.Step.Box;
        double[] further = [.. reached.Point.Zip(from, (x, origin) => box.Clamp(2 * x - origin))];
        if (further.AsSpan().SequenceEqual(reached.Point.AsSpan()))
        {
            return reached;
        }

        double value = 0;
        reader.Read(further, new Span<double>(ref value));
        return value > reached.Value ? GoOn(from, new(further.Seal(), value), ref reader) : reached;
    }
}
