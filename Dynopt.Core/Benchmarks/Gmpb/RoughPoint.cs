using Dynopt.Numerics;

namespace Dynopt.Benchmarks;

/// <summary>
/// A point in single precision, for the upper bounds that rule peaks out. Those may differ from one CPU to the next, and
/// allow for all their errors, so they decide how long a value takes and never what it is.
/// </summary>
internal readonly ref struct RoughPoint(ReadOnlySpan<float> coordinates, float error)
{
    /// <summary>What is left of a distance after allowing for the rounding of sums and products.</summary>
    public const float Margin = 0.999f;

    private const float RoundingError = 6e-8f;

    // Beyond this, squares could overflow.
    private const float Farthest = 1e13f;

    public ReadOnlySpan<float> Coordinates { get; } = coordinates;

    /// <summary>The most by which x − c, rotated or not, is off on an axis or in length.</summary>
    public float Error { get; } = error;

    /// <summary>A height with allowance for rounding it, and the values that it is compared with.</summary>
    public static float Above(double height) => (float)(height * (1 + 1e-6) + 1e-12);

    /// <summary>Rounds a point for use with centres that lie in the box.</summary>
    public static RoughPoint Of(scoped ReadOnlySpan<double> point, Box box, Span<float> buffer)
    {
        double length = Math.Sqrt(Geometry.Dot(point, point));
        if (length is not < Farthest)
        {
            buffer.Clear();
            return new(buffer, Farthest);
        }

        for (int j = 0; j < point.Length; j++)
        {
            buffer[j] = (float)point[j];
        }

        double reach = Math.Sqrt(point.Length) * double.MaxNative(-box.Lower, box.Upper);
        return new(buffer, RoundingError * (point.Length + 4) * (float)(length + reach));
    }
}
