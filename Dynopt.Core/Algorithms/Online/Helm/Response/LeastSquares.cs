using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Dynopt.Numerics;

namespace Dynopt.Algorithms.Online.Helm;

/// <summary>A regression by Cholesky's factorization of the normal equations. It leaves out a column that the earlier ones span.</summary>
internal sealed class LeastSquares
{
    private readonly double[][] _columns;
    private readonly double[] _values;
    private readonly double[] _factor;
    private readonly double[] _projections;

    public LeastSquares(double[][] columns, double[] values)
    {
        int size = columns.Length;
        (_columns, _values, _factor, _projections) = (columns, values, new double[size * size], new double[size]);
        for (int i = 0; i < size; i++)
        {
            Span<double> row = _factor.AsSpan(i * size, i + 1);
            for (int j = 0; j < i; j++)
            {
                double pivot = _factor[j * size + j];
                row[j] =
                    pivot > 0 ? (Dot(columns[i], columns[j]) - Dot(row[..j], _factor.AsSpan(j * size))) / pivot : 0;
            }

            double squares = Dot(columns[i], columns[i]);
            double rest = squares - Dot(row[..i], row);
            if (rest > 1e-6 * squares)
            {
                row[i] = Math.Sqrt(rest);
                _projections[i] = (Dot(columns[i], values) - Dot(row[..i], _projections)) / row[i];
                Rank++;
            }
        }

        Unexplained = Math.Max(0, Dot(values, values) - Dot(_projections, _projections));
    }

    /// <summary>How many of the columns are independent.</summary>
    public int Rank { get; }

    /// <summary>The sum of the squares of the residuals.</summary>
    public double Unexplained { get; }

    /// <summary>The sum of the products of neighbouring residuals. The columns must not have changed meanwhile.</summary>
    public double Autocovariance()
    {
        (double[] residuals, double[] rest, int size) = ([.. _values], [.. _projections], _columns.Length);
        for (int i = size - 1; i >= 0; i--)
        {
            double coefficient = _factor[i * size + i] > 0 ? rest[i] / _factor[i * size + i] : 0;
            Geometry.AddScaled(rest.AsSpan(0, i), -coefficient, _factor.AsSpan(i * size));
            Geometry.AddScaled(residuals, -coefficient, _columns[i]);
        }

        return Dot(residuals.AsSpan(1), residuals);
    }

    // Four running sums, whatever the processor, so that the bits do not depend on it.
    private static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        ReadOnlySpan<Vector256<double>> left = MemoryMarshal.Cast<double, Vector256<double>>(a);
        ReadOnlySpan<Vector256<double>> right = MemoryMarshal.Cast<double, Vector256<double>>(b)[..left.Length];
        Vector256<double> sums = Vector256<double>.Zero;
        for (int n = 0; n < left.Length; n++)
        {
            sums += left[n] * right[n];
        }

        int done = left.Length * Vector256<double>.Count;
        return sums[0] + sums[1] + (sums[2] + sums[3]) + Geometry.Dot(a[done..], b[done..]);
    }
}
