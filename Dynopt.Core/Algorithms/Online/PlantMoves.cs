namespace Dynopt.Algorithms;

/// <summary>How a controller begins, and moves a plant within what its actuators allow.</summary>
internal static class PlantMoves
{
    /// <summary>The start point, or else the settable point nearest the middle of the box.</summary>
    public static double[] StartPoint(this StepContext step) =>
        step.Actuators.Start.IsEmpty
            ? step.Settable([.. Enumerable.Repeat(step.Box.Lower + step.Box.Width / 2, step.Box.Dimensions)])
            : [.. step.Actuators.Start];

    /// <summary>The point nearest the target that one move reaches.</summary>
    public static double[] Toward(this StepContext step, ReadOnlySpan<double> from, ReadOnlySpan<double> target)
    {
        double[] point = new double[from.Length];
        for (int j = 0; j < point.Length; j++)
        {
            point[j] = step.Actuators.Reach(j, from[j], step.Box.Clamp(target[j]));
        }

        return point;
    }

    /// <summary>The same, but with the continuous axes in step, so that a way between two safe points cuts no corner.</summary>
    public static double[] StraightToward(this StepContext step, ReadOnlySpan<double> from, ReadOnlySpan<double> target)
    {
        double[] point = step.Toward(from, target);
        double share = 1;
        for (int j = 0; j < point.Length; j++)
        {
            bool limited =
                step.Actuators.Grain(j, from[j]) == 0 && Math.Abs(point[j] - target[j]) > 1e-9 * step.Box.Width;
            share = limited ? Math.Min(share, (point[j] - from[j]) / (target[j] - from[j])) : share;
        }

        for (int j = 0; j < point.Length && share < 1; j++)
        {
            bool continuous = step.Actuators.Grain(j, from[j]) == 0;
            point[j] = continuous
                ? step.Actuators.Reach(j, from[j], from[j] + share * (target[j] - from[j]))
                : point[j];
        }

        return point;
    }

    /// <summary>The point with its whole-number axes rounded.</summary>
    public static double[] Settable(this StepContext step, ReadOnlySpan<double> point) => step.Toward(point, point);
}
