using static Dynopt.Numerics.Geometry;

namespace Dynopt.Numerics;

/// <summary>Small dense matrices, stored by rows. A library's would not give the same bits on every machine.</summary>
internal static class SquareMatrix
{
    /// <summary>Adds factor·v·vᵀ.</summary>
    public static void AddOuter(Span<double> matrix, double factor, ReadOnlySpan<double> v)
    {
        for (int i = 0; i < v.Length; i++)
        {
            if (v[i] != 0)
            {
                AddScaled(matrix.Slice(i * v.Length, v.Length), factor * v[i], v);
            }
        }
    }

    public static double[] Times(ReadOnlySpan<double> matrix, ReadOnlySpan<double> v)
    {
        double[] product = new double[v.Length];
        Times(matrix, v, product);
        return product;
    }

    /// <summary>Writes M·v to the start of a buffer that does not overlap v.</summary>
    public static void Times(ReadOnlySpan<double> matrix, ReadOnlySpan<double> v, Span<double> product)
    {
        for (int i = 0; i < v.Length; i++)
        {
            product[i] = Dot(matrix.Slice(i * v.Length, v.Length), v);
        }
    }

    public static double[] Product(ReadOnlySpan<double> left, ReadOnlySpan<double> right, int size)
    {
        double[] product = new double[size * size];
        for (int n = 0; n < product.Length; n++)
        {
            if (left[n] != 0)
            {
                AddScaled(product.AsSpan(n / size * size, size), left[n], right.Slice(n % size * size, size));
            }
        }

        return product;
    }

    public static double[] Transposed(ReadOnlySpan<double> matrix, int size)
    {
        double[] transposed = new double[size * size];
        for (int n = 0; n < transposed.Length; n++)
        {
            transposed[n] = matrix[n % size * size + n / size];
        }

        return transposed;
    }

    /// <summary>vᵀ·M·v.</summary>
    public static double Form(ReadOnlySpan<double> matrix, ReadOnlySpan<double> v) => Dot(Times(matrix, v), v);

    public static double[] Identity(int size)
    {
        double[] identity = new double[size * size];
        for (int i = 0; i < size; i++)
        {
            identity[i * size + i] = 1;
        }

        return identity;
    }

    /// <summary>Cholesky's lower factor. A pivot that rounding has eaten is raised, so it never fails.</summary>
    public static double[] Factor(ReadOnlySpan<double> matrix, int size)
    {
        double[] factor = new double[size * size];
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double entry = matrix[i * size + j];
                double rest = entry - Dot(factor.AsSpan(i * size, j), factor.AsSpan(j * size, j));
                factor[i * size + j] =
                    j < i ? rest / factor[j * size + j] : Math.Sqrt(Math.Max(rest, 1e-12 * Math.Abs(entry) + 1e-300));
            }
        }

        return factor;
    }

    /// <summary>M⁻¹·v, given M's <see cref="Factor"/>.</summary>
    public static double[] Solve(ReadOnlySpan<double> factor, ReadOnlySpan<double> v)
    {
        int size = v.Length;
        double[] x = [.. v];
        for (int i = 0; i < size; i++)
        {
            x[i] = (x[i] - Dot(factor.Slice(i * size, i), x)) / factor[i * size + i];
        }

        for (int i = size - 1; i >= 0; i--)
        {
            x[i] /= factor[i * size + i];
            AddScaled(x.AsSpan(0, i), -x[i], factor.Slice(i * size, i));
        }

        return x;
    }

    /// <summary>The eigenvectors of a symmetric matrix, as rows, by Jacobi's rotations.</summary>
    public static double[] Eigenvectors(ReadOnlySpan<double> matrix, int size)
    {
        const int mostSweeps = 8;
        double[] a = [.. matrix];
        double[] vectors = Identity(size);
        bool rotated = true;
        for (int sweep = 0; sweep < mostSweeps && rotated; sweep++)
        {
            rotated = false;
            for (int p = 0; p < size; p++)
            {
                for (int q = p + 1; q < size; q++)
                {
                    (double app, double aqq, double apq) = (a[p * size + p], a[q * size + q], a[p * size + q]);
                    if (apq * apq <= 1e-4 * Math.Abs(app * aqq))
                    {
                        continue;
                    }

                    double theta = (aqq - app) / (2 * apq);
                    double tangent = Math.CopySign(1, theta) / (Math.Abs(theta) + Math.Sqrt(theta * theta + 1));
                    double cosine = 1 / Math.Sqrt(tangent * tangent + 1);
                    Rotate(a, p * size, q * size, 1, size, cosine, tangent * cosine);
                    Rotate(a, p, q, size, size, cosine, tangent * cosine);
                    Rotate(vectors, p * size, q * size, 1, size, cosine, tangent * cosine);
                    rotated = true;
                }
            }
        }

        return vectors;
    }

    private static void Rotate(double[] a, int p, int q, int stride, int count, double cosine, double sine)
    {
        for (int k = 0; k < count; k++, p += stride, q += stride)
        {
            (a[p], a[q]) = (cosine * a[p] - sine * a[q], sine * a[p] + cosine * a[q]);
        }
    }
}
