using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Dynopt.Numerics;

namespace Dynopt;

/// <summary>A cursor that draws from an <see cref="Dynopt.Rng"/>. It is local to one step: never keep it.</summary>
/// <param name="rng">Where the cursor starts.</param>
/// <example>
/// <code>
/// Draws draws = new(Rng.For(seed: 0, run: 1, RngPurpose.Algorithm));
/// double x = draws.Uniform(0, 100) + 0.5 * draws.Normal();
/// </code>
/// </example>
public sealed class Draws(Rng rng)
{
    private Rng _rng = rng;

    /// <summary>The generator's state after the draws so far.</summary>
    public Rng Rng
    {
        get => _rng;
        internal set => _rng = value;
    }

    /// <summary>Uniform in [0, 1).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Uniform() => Unit(Bits());

    /// <summary>Uniform between two limits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Uniform(double lower, double upper) => lower + (upper - lower) * Uniform();

    /// <summary>Uniform among 0 … <paramref name="count"/> − 1.</summary>
    public int Index(int count) => (int)((Bits() >> 32) * (ulong)count >> 32);

    /// <summary>Normal, with mean 0 and deviation 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Normal() => Ziggurat.Normal(this);

    /// <summary>Standard Cauchy, as the slope of a random point of the unit disc.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Cauchy()
    {
        while (true)
        {
            ulong bits = Bits();
            double x = 2 * High(bits) - 1;
            double y = Low(bits);
            if (x * x + y * y <= 1)
            {
                return x / y;
            }
        }
    }

    /// <summary>The same numbers as <see cref="Normal"/> would give one by one, sooner.</summary>
    internal void Normals(Span<double> values) => Ziggurat.Fill(values, this);

    /// <summary>Fills a vector with a uniformly random direction of the given length.</summary>
    internal void Direction(Span<double> vector, double length)
    {
        Normals(vector);
        Geometry.ScaleTo(vector, length);
    }

    /// <summary>Fills a point uniformly from the ball around a centre.</summary>
    internal void InBall(Span<double> point, ReadOnlySpan<double> centre, double radius)
    {
        // The first D coordinates of a point on the (D + 2)-sphere are uniform in the ball (Voelker et al. 2017).
        double a = Normal();
        double b = Normal();
        double squares = a * a + b * b;
        Normals(point);
        foreach (double z in point)
        {
            squares += z * z;
        }

        double scale = radius / Math.Sqrt(squares);
        for (int j = 0; j < point.Length; j++)
        {
            point[j] = centre[j] + scale * point[j];
        }
    }

    internal void Fill(Span<double> values, double lower, double upper)
    {
        Rng rng = _rng;
        for (int j = 0; j < values.Length; j++)
        {
            values[j] = lower + (upper - lower) * Unit(Bits(ref rng));
        }

        _rng = rng;
    }

    internal void Shuffle<T>(Span<T> items)
    {
        for (int i = items.Length - 1; i > 0; i--)
        {
            int other = Index(i + 1);
            (items[i], items[other]) = (items[other], items[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal ulong Bits() => Bits(ref _rng);

    /// <summary>The upper half of a draw as a uniform number in (0, 1).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static double High(ulong bits) => Low(bits >> 32);

    /// <summary>The lower half of a draw as a uniform number in (0, 1).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static double Low(ulong bits) => ((long)(uint)bits + 0.5) * (1.0 / (1L << 32));

    /// <summary>The same for four draws. Bits placed in the mantissa of 2^20 become their multiple of 2^−32.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static Vector256<double> Low(Vector256<ulong> bits)
    {
        const double offset = 1 << 20;
        return ((bits & Vector256.Create((ulong)uint.MaxValue)).AsDouble() | Vector256.Create(offset))
            - Vector256.Create(offset - 0.5 / (1L << 32));
    }

    /// <summary>The next draw of a generator that a hot loop holds in registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static ulong Bits(ref Rng rng)
    {
        Rng current = rng;
        rng = current.Advance();
        return current.Output();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static Vector256<ulong> FourBits(ref Rng rng)
    {
        Vector128<ulong> first = Vector128.Create(Bits(ref rng), Bits(ref rng));
        return Vector256.Create(first, Vector128.Create(Bits(ref rng), Bits(ref rng)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Unit(ulong bits) => (long)(bits >> 11) * (1.0 / (1L << 53));
}
