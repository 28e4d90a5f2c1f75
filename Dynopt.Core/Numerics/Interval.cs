namespace Dynopt.Numerics;

/// <summary>The range in which a benchmark keeps a wandering quantity.</summary>
internal readonly record struct Interval(double Lower, double Upper)
{
    public double Length => Upper - Lower;

    public bool Contains(double value) => value >= Lower && value <= Upper;

    public double Clamp(double value) => Math.Clamp(value, Lower, Upper);

    public double Draw(Draws draws) => draws.Uniform(Lower, Upper);

    /// <summary>Adds a normal step, and reflects the result into the range.</summary>
    public double Wander(double value, double severity, Draws draws) =>
        Reflect(value + severity * draws.Normal()).Value;

    /// <summary>The same for each of several values, in order.</summary>
    public ImmutableArray<double> Wander(ImmutableArray<double> values, double severity, Draws draws)
    {
        double[] moved = values.Draft();
        foreach (ref double value in moved.AsSpan())
        {
            value = Wander(value, severity, draws);
        }

        return moved.Seal();
    }

    /// <summary>Folds a value into the range, however far outside it is; and whether its direction turned.</summary>
    public (double Value, bool Reversed) Reflect(double value)
    {
        if (Contains(value) || Length == 0)
        {
            return (Clamp(value), false);
        }

        double folds = Math.Floor((value - Lower) / Length);
        double rest = value - Lower - folds * Length;
        bool reversed = folds % 2 != 0;
        return (Clamp(reversed ? Upper - rest : Lower + rest), reversed);
    }
}
