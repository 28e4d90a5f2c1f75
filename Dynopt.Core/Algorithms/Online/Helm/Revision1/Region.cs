using static Dynopt.Numerics.Geometry;
using static Dynopt.Numerics.SquareMatrix;

namespace Dynopt.Algorithms.Online.Helm.Revision1;

/// <summary>Where Helm allows itself to go: the unit cube, less what lies beyond the edges at which readings failed.</summary>
internal readonly record struct Region(ImmutableArray<Edge> Edges)
{
    private const int MostEdges = 6;
    private const int MostSweeps = 12;

    public Region Aged() =>
        Edges.IsEmpty
            ? this
            : new([.. Edges.Select(edge => edge with { Age = edge.Age + 1 }).Where(edge => !edge.HasLapsed())]);

    /// <summary>The edge that a failure at the point confirms, or −1.</summary>
    public int Explaining(ReadOnlySpan<double> failed)
    {
        (int nearest, double least) = (-1, 1.5);
        for (int k = 0; k < Edges.Length; k++)
        {
            double depth = -Edges[k].Excess(failed) / Edges[k].Margin;
            (nearest, least) = depth < least ? (k, depth) : (nearest, least);
        }

        return nearest;
    }

    /// <summary>Whether a failure was to be expected, because an edge had receded toward it.</summary>
    public bool Foretold(ReadOnlySpan<double> failed) => Explaining(failed) is >= 0 and int k && Edges[k].HasReceded();

    public Region Avoiding(ReadOnlySpan<double> failed, ReadOnlySpan<double> good)
    {
        double[] outward = [.. failed];
        AddScaled(outward, -1, good);
        if (Dot(outward, outward) < 1e-24)
        {
            return this;
        }

        return Explaining(failed) is >= 0 and int k
            ? new(Edges.SetItem(k, Edges[k].Hit(failed, outward)))
            : new([.. Edges.TakeLast(MostEdges - 1), Edge.Found(failed, outward)]);
    }

    /// <summary>The allowed point that loses least against the given one, by Hildreth's row-action method.</summary>
    public double[] Nearest(ReadOnlySpan<double> point, Curvature curvature)
    {
        int size = point.Length;
        ReadOnlySpan<double> inverse = curvature.Inverse.AsSpan();
        double[] nearest = [.. point];
        Span<double> pressures = stackalloc double[size + Edges.Length];
        pressures.Clear();
        bool moved = true;
        for (int sweep = 0; sweep < MostSweeps && moved; sweep++)
        {
            moved = false;
            for (int j = 0; j < size; j++)
            {
                double released = nearest[j] + pressures[j] * inverse[j * size + j];
                double pressure = (released - Math.Clamp(released, 0, 1)) / inverse[j * size + j];
                moved |= Press(nearest, ref pressures[j], pressure, inverse[(j * size)..]);
            }

            for (int k = 0; k < Edges.Length; k++)
            {
                double[] give = Times(inverse, Edges[k].Normal.AsSpan());
                double pressure = pressures[size + k] + Edges[k].Excess(nearest) / Dot(give, Edges[k].Normal.AsSpan());
                moved |= Press(nearest, ref pressures[size + k], Math.Max(0, pressure), give);
            }
        }

        return Inside(nearest);
    }

    /// <summary>Pushes a point straight back from each edge, and into the cube.</summary>
    public double[] Inside(double[] point)
    {
        foreach (Edge edge in Edges)
        {
            AddScaled(point, -Math.Max(0, edge.Excess(point)), edge.Normal.AsSpan());
        }

        new Box(point.Length, 0, 1).Clamp(point);
        return point;
    }

    private static bool Press(double[] point, ref double pressure, double wanted, ReadOnlySpan<double> give)
    {
        if (Math.Abs(wanted - pressure) <= 1e-6 * Math.Abs(wanted))
        {
            return false;
        }

        AddScaled(point, pressure - wanted, give);
        pressure = wanted;
        return true;
    }
}
