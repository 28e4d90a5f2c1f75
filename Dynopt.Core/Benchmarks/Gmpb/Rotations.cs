using System.Numerics;
using Dynopt.Numerics;

namespace Dynopt.Benchmarks;

/// <summary>GMPB's orthogonal matrices, stored column after column.</summary>
internal static class Rotations
{
    /// <summary>The Q of a QR decomposition of a matrix of U(0, 1) entries.</summary>
    public static ImmutableArray<double> Random(int size, Draws draws)
    {
        double[] matrix = new double[size * size];
        draws.Fill(matrix, 0, 1);
        for (int j = 0; j < size; j++)
        {
            // Gram–Schmidt twice: skipping peaks relies on Q being orthogonal to rounding.
            Span<double> column = matrix.AsSpan(j * size, size);
            for (int k = 0; k < 2 * j; k++)
            {
                ReadOnlySpan<double> earlier = matrix.AsSpan(k % j * size, size);
                Geometry.AddScaled(column, -Geometry.Dot(column, earlier), earlier);
            }

            Geometry.ScaleTo(column, 1);
        }

        return matrix.Seal();
    }

    /// <summary>The matrix times the plane rotations of all pairs of axes by one angle, in a random order.</summary>
    public static ImmutableArray<double> Turn(ImmutableArray<double> first, int size, double angle, Draws draws)
    {
        int count = size * (size - 1) / 2;
        Span<(int, int)> planes = count <= 256 ? stackalloc (int, int)[count] : new (int, int)[count];
        for (int a = 0, n = 0; a < size; a++)
        {
            for (int b = a + 1; b < size; b++)
            {
                planes[n++] = (a * size, b * size);
            }
        }

        draws.Shuffle(planes);
        double[] matrix = first.Draft();
        (double sin, double cos) = (PortableMath.Sin(angle), PortableMath.Cos(angle));
        foreach ((int a, int b) in planes)
        {
            Turn(matrix.AsSpan(a, size), matrix.AsSpan(b, size), sin, cos);
        }

        return matrix.Seal();
    }

    private static void Turn(Span<double> a, Span<double> b, double sin, double cos)
    {
        int i = 0;
        for (; i + Vector<double>.Count <= a.Length; i += Vector<double>.Count)
        {
            (Vector<double> first, Vector<double> second) = (new(a[i..]), new(b[i..]));
            (cos * first - sin * second).CopyTo(a[i..]);
            (sin * first + cos * second).CopyTo(b[i..]);
        }

        for (; i < a.Length; i++)
        {
            (a[i], b[i]) = (cos * a[i] - sin * b[i], sin * a[i] + cos * b[i]);
        }
    }
}
