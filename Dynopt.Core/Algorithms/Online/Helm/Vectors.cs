using Dynopt.Numerics;
using static Dynopt.Numerics.Geometry;

namespace Dynopt.Algorithms.Online.Helm;

/// <summary>Vector arithmetic that returns its result, so that Helm's rules read as formulas.</summary>
internal static class Vectors
{
    /// <summary>a + factor·b.</summary>
    public static ImmutableArray<double> Plus(this ImmutableArray<double> a, double factor, ImmutableArray<double> b)
    {
        double[] sum = a.Draft();
        AddScaled(sum, factor, b.AsSpan());
        return sum.Seal();
    }

    public static ImmutableArray<double> Plus(this ImmutableArray<double> a, ImmutableArray<double> b) => a.Plus(1, b);

    public static ImmutableArray<double> Minus(this ImmutableArray<double> a, ImmutableArray<double> b) =>
        a.Plus(-1, b);

    public static ImmutableArray<double> Times(this ImmutableArray<double> a, double factor)
    {
        double[] product = new double[a.Length];
        AddScaled(product, factor, a.AsSpan());
        return product.Seal();
    }

    /// <summary>The point that has covered a fraction of the way from a to b.</summary>
    public static ImmutableArray<double> Toward(
        this ImmutableArray<double> a,
        ImmutableArray<double> b,
        double fraction
    ) => a.Plus(fraction, b.Minus(a));

    public static double Inner(this ImmutableArray<double> a, ImmutableArray<double> b) => Dot(a.AsSpan(), b.AsSpan());

    public static double Norm(this ImmutableArray<double> a) => Math.Sqrt(a.Inner(a));

    /// <summary>The same direction at another length; the zero vector stays as it is.</summary>
    public static ImmutableArray<double> WithNorm(this ImmutableArray<double> a, double length) =>
        a.Norm() is > 0 and double norm ? a.Times(length / norm) : a;

    public static ImmutableArray<double> AtMost(this ImmutableArray<double> a, double length) =>
        a.Norm() > length ? a.WithNorm(length) : a;

    /// <summary>matrix·v.</summary>
    public static ImmutableArray<double> Apply(this ImmutableArray<double> matrix, ImmutableArray<double> v) =>
        SquareMatrix.Times(matrix.AsSpan(), v.AsSpan()).Seal();

    /// <summary>vᵀ·matrix·v.</summary>
    public static double Along(this ImmutableArray<double> matrix, ImmutableArray<double> v)
    {
        double sum = 0;
        for (int i = 0; i < v.Length; i++)
        {
            sum += v[i] == 0 ? 0 : v[i] * Dot(v.AsSpan(), matrix.AsSpan()[(i * v.Length)..]);
        }

        return sum;
    }

    /// <summary>matrix + factor·v·vᵀ.</summary>
    public static ImmutableArray<double> PlusOuter(
        this ImmutableArray<double> matrix,
        double factor,
        ImmutableArray<double> v
    )
    {
        double[] sum = matrix.Draft();
        SquareMatrix.AddOuter(sum, factor, v.AsSpan());
        return sum.Seal();
    }

    public static ImmutableArray<double> Zero(int length) => new double[length].Seal();

    public static ImmutableArray<double> Identity(int size) => SquareMatrix.Identity(size).Seal();

    public static ImmutableArray<double> Of(int length, Func<int, double> entry)
    {
        double[] vector = new double[length];
        for (int j = 0; j < length; j++)
        {
            vector[j] = entry(j);
        }

        return vector.Seal();
    }

    public static ImmutableArray<double> RandomDirection(this Draws draws, int dimensions, double length)
    {
        double[] direction = new double[dimensions];
        draws.Direction(direction, length);
        return direction.Seal();
    }

    public static double Square(double x) => x * x;
}
