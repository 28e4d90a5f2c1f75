namespace Dynopt.Numerics;

/// <summary>The factor A of a covariance C = A·Aᵀ: a lower triangle, stored row after row.</summary>
internal static class Cholesky
{
    public static double[] Identity(int dimensions)
    {
        double[] factor = new double[RowStart(dimensions)];
        for (int i = 0; i < dimensions; i++)
        {
            factor[RowStart(i) + i] = 1;
        }

        return factor;
    }

    public static double Diagonal(ReadOnlySpan<double> factor, int i) => factor[RowStart(i) + i];

    /// <summary>v ← A·v.</summary>
    public static void Multiply(ReadOnlySpan<double> factor, Span<double> vector)
    {
        for (int i = vector.Length - 1; i >= 0; i--)
        {
            vector[i] = Geometry.Dot(factor.Slice(RowStart(i), i + 1), vector);
        }
    }

    /// <summary>v ← A⁻¹·v.</summary>
    public static void Solve(ReadOnlySpan<double> factor, Span<double> vector)
    {
        for (int i = 0; i < vector.Length; i++)
        {
            vector[i] = (vector[i] - Geometry.Dot(factor.Slice(RowStart(i), i), vector)) / Diagonal(factor, i);
        }
    }

    /// <summary>C ← C + weight·v·vᵀ, by Givens rotations.</summary>
    public static void AddOuter(Span<double> factor, double weight, ReadOnlySpan<double> vector)
    {
        Span<double> rest = stackalloc double[vector.Length];
        rest.Clear();
        Geometry.AddScaled(rest, Math.Sqrt(weight), vector);
        for (int k = 0; k < rest.Length; k++)
        {
            ref double diagonal = ref factor[RowStart(k) + k];
            double length = Math.Sqrt(diagonal * diagonal + rest[k] * rest[k]);
            (double cos, double sin) = (diagonal / length, rest[k] / length);
            diagonal = length;
            for (int i = k + 1; i < rest.Length; i++)
            {
                ref double entry = ref factor[RowStart(i) + k];
                (entry, rest[i]) = (cos * entry + sin * rest[i], cos * rest[i] - sin * entry);
            }
        }
    }

    private static int RowStart(int row) => row * (row + 1) / 2;
}
