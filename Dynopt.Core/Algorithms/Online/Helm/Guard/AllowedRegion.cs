using Dynopt.Numerics;

namespace Dynopt.Algorithms.Online.Helm;

/// <summary>How far a point is beyond what is allowed, in any unit, with the gradient. Zero or less is allowed.</summary>
internal delegate (double Value, ImmutableArray<double> Gradient) Constraint(ImmutableArray<double> point);

/// <summary>Where Helm allows itself to go: within the bounds, the boundaries and the limits on outputs.</summary>
internal sealed class AllowedRegion(
    Axes axes,
    ImmutableArray<Constraint> boundaries,
    ImmutableArray<Constraint> outputs
)
{
    private const int MostSweeps = 12;
    private const int MostHalvings = 4;

    private readonly ImmutableArray<Constraint> _constraints = boundaries.AddRange(outputs);

    public AllowedRegion WithoutLimits() => new(axes, boundaries, []);

    /// <summary>With the boundaries of other hazards.</summary>
    public AllowedRegion Within(Hazards hazards) => new(axes, hazards.Constraints(), outputs);

    /// <summary>The largest excess over a boundary or a limit, or zero.</summary>
    public double Excess(ImmutableArray<double> point) => Worst(_constraints, point);

    /// <summary>The same over the limits alone. A place that has read well is safe, whatever the boundaries say.</summary>
    public double OutputExcess(ImmutableArray<double> point) => Worst(outputs, point);

    /// <summary>
    /// The allowed point that loses least against a wanted one, by Hildreth's method. Each constraint is taken to be the
    /// plane that touches it near a third point.
    /// </summary>
    /// <param name="wanted">Any point.</param>
    /// <param name="inverse">The inverse of the matrix that measures the loss.</param>
    /// <param name="near">Where the constraints are linearized.</param>
    public ImmutableArray<double> Nearest(
        ImmutableArray<double> wanted,
        ImmutableArray<double> inverse,
        ImmutableArray<double> near
    )
    {
        int size = wanted.Length;
        var planes = _constraints
            .Select(constraint => constraint(near))
            .Select(plane =>
                (
                    Offset: plane.Value - plane.Gradient.Inner(near),
                    Normal: plane.Gradient,
                    Give: inverse.Apply(plane.Gradient)
                )
            )
            .Where(plane => plane.Normal.Inner(plane.Give) > 0)
            .ToArray();
        double[] point = wanted.Draft();
        double[] pressures = new double[size + planes.Length];
        bool moved = true;
        for (int sweep = 0; sweep < MostSweeps && moved; sweep++)
        {
            moved = false;
            for (int k = 0; k < planes.Length; k++)
            {
                double excess = planes[k].Offset + Geometry.Dot(planes[k].Normal.AsSpan(), point);
                double pressure = pressures[size + k] + excess / planes[k].Normal.Inner(planes[k].Give);
                moved |= Press(point, ref pressures[size + k], Math.Max(0, pressure), planes[k].Give.AsSpan());
            }

            for (int j = 0; j < size; j++)
            {
                (double lower, double upper) = axes.Range(j);
                double released = point[j] + pressures[j] * inverse[j * size + j];
                double pressure = (released - Math.Clamp(released, lower, upper)) / inverse[j * size + j];
                moved |= Press(point, ref pressures[j], pressure, inverse.AsSpan()[(j * size)..]);
            }
        }

        return InBounds(point.Seal());
    }

    /// <summary>An allowed point near a wanted one, or else one on the way to it that is no worse than its start.</summary>
    public ImmutableArray<double> Toward(ImmutableArray<double> from, ImmutableArray<double> wanted)
    {
        ImmutableArray<double> point = InBounds(wanted);
        if (Excess(point) <= 0)
        {
            return point;
        }

        double reach = point.Minus(from).Norm() + Starting.FirstStep;
        point = from.Plus(Nearest(point, Vectors.Identity(point.Length), point).Minus(from).AtMost(reach));
        double tolerated = Math.Max(Excess(from), Excess(InBounds(wanted)) / 10);
        for (int n = 0; n < MostHalvings && Excess(point) > tolerated; n++)
        {
            point = from.Toward(point, 0.5);
        }

        return point;
    }

    public ImmutableArray<double> InBounds(ImmutableArray<double> point) =>
        Vectors.Of(point.Length, j => Math.Clamp(point[j], axes.Range(j).Lower, axes.Range(j).Upper));

    private static double Worst(ImmutableArray<Constraint> constraints, ImmutableArray<double> point)
    {
        double worst = 0;
        foreach (Constraint constraint in constraints)
        {
            worst = Math.Max(worst, constraint(point).Value);
        }

        return worst;
    }

    private static bool Press(double[] point, ref double pressure, double wanted, ReadOnlySpan<double> give)
    {
        if (Math.Abs(wanted - pressure) <= 1e-6 * Math.Abs(wanted))
        {
            return false;
        }

        Geometry.AddScaled(point, pressure - wanted, give);
        pressure = wanted;
        return true;
    }
}
