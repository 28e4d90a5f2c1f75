using Dynopt.Numerics;

namespace Dynopt.Algorithms.Online.Helm;

/// <summary>
/// The plant's axes as fractions of their ranges, which is how Helm reckons. An axis that wraps is unrolled into a line
/// without ends, so that no other part needs to know of it.
/// </summary>
internal readonly struct Axes(StepContext step)
{
    public int Count => step.Box.Dimensions;

    public (double Lower, double Upper) Range(int axis)
    {
        (double lower, double upper) = step.Actuators.Range(axis, step.Box);
        return step.Actuators.Wraps(axis) ? (double.MinValue, double.MaxValue) : (FromBox(lower), FromBox(upper));
    }

    /// <summary>A point of the box. On an axis that wraps, it gets the turn that is nearest to another point.</summary>
    public ImmutableArray<double> FromBox(ImmutableArray<double> point, ImmutableArray<double> near)
    {
        double[] fractions = new double[Count];
        for (int j = 0; j < Count; j++)
        {
            double fraction = FromBox(point[j]);
            fractions[j] =
                step.Actuators.Wraps(j) && !near.IsEmpty ? fraction + Math.Round(near[j] - fraction) : fraction;
        }

        return fractions.Seal();
    }

    /// <summary>The nearest point of the box that can be set.</summary>
    public ImmutableArray<double> ToBox(ImmutableArray<double> point)
    {
        double[] setting = new double[Count];
        for (int j = 0; j < Count; j++)
        {
            double coordinate = ToBox(j, point[j]);
            setting[j] = step.Actuators.Reach(j, coordinate, coordinate);
        }

        return setting.Seal();
    }

    /// <summary>The distance between neighbouring settings; zero on a continuous axis.</summary>
    public double Grain(int axis, double at) => step.Actuators.Grain(axis, ToBox(axis, at)) / step.Box.Width;

    /// <summary>The ticks that the limit on a step needs for a way, as a real number; at most 1 if one step does.</summary>
    public double TicksBetween(ImmutableArray<double> from, ImmutableArray<double> to)
    {
        double ticks = 1;
        for (int j = 0; j < Count; j++)
        {
            (double start, double end) = (ToBox(j, from[j]), ToBox(j, to[j]));
            double wanted = Distance(j, start, step.Actuators.Reach(j, end, end));
            double reached = Distance(j, start, step.Actuators.Reach(j, start, end));
            ticks = reached > 0 && wanted > reached * (1 + 1e-9) ? Math.Max(ticks, wanted / reached) : ticks;
        }

        return ticks;
    }

    /// <summary>The next setting on the straight way to a target, so that a way between two safe points cuts no corner.</summary>
    public ImmutableArray<double> Step(
        ImmutableArray<double> setting,
        ImmutableArray<double> near,
        ImmutableArray<double> target
    )
    {
        ImmutableArray<double> from = FromBox(setting, near);
        double ticks = TicksBetween(from, target);
        double[] next = new double[Count];
        for (int j = 0; j < Count; j++)
        {
            bool inStep = ticks > 1 && Grain(j, from[j]) == 0;
            next[j] = step.Actuators.Reach(
                j,
                setting[j],
                ToBox(j, inStep ? from[j] + (target[j] - from[j]) / ticks : target[j])
            );
        }

        return next.Seal();
    }

    private double Distance(int axis, double a, double b) =>
        step.Actuators.Wraps(axis) ? Math.Min(Math.Abs(a - b), step.Box.Width - Math.Abs(a - b)) : Math.Abs(a - b);

    private double FromBox(double coordinate) => (coordinate - step.Box.Lower) / step.Box.Width;

    // A model that has overflowed is dropped at the end of the tick, and until then must not trouble the actuators.
    private double ToBox(int axis, double fraction)
    {
        fraction = double.IsFinite(fraction) ? fraction : 0;
        fraction -= step.Actuators.Wraps(axis) ? Math.Floor(fraction) : 0;
        (double lower, double upper) = step.Actuators.Range(axis, step.Box);
        return Math.Clamp(step.Box.Lower + step.Box.Width * fraction, lower, upper);
    }
}
