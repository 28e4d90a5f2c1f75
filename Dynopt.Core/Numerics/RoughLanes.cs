using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace Dynopt.Numerics;

/// <summary>
/// Crude, quick functions on eight lanes of single precision, each with its greatest error. Their bits differ between
/// CPUs, so they may bound a result and never make one.
/// </summary>
internal static class RoughLanes
{
    public const int Count = 8;
    public const float Log2Error = 1.5e-4f;
    public const float SineError = 0.00125f;

    /// <summary>The exponent, plus Chebyshev's interpolation of degree 4 on the mantissa. For normal numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Log2(Floats x)
    {
        Floats exponent = Vector256.ConvertToSingle((x.AsInt32() >> 23) - Vector256.Create(127));
        Floats m = (x & Vector256.Create((1 << 23) - 1).AsSingle()) | Floats.One;
        Floats square = m * m;
        Floats high = MultiplyAdd(square, All(-0.07844068f), MultiplyAdd(m, All(0.62603218f), All(-2.07833517f)));
        return MultiplyAdd(square, high, MultiplyAdd(m, All(4.02921139f), All(-2.49835315f)) + exponent);
    }

    /// <summary>sin 2πx, as a parabola p on each half turn, corrected to 0.775·p + 0.225·p·|p|.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats SinOfTurns(Floats x)
    {
        Floats r = x - Vector256.Round(x);
        Floats p = r * MultiplyAdd(Vector256.Abs(r), All(-16), All(8));
        return p * MultiplyAdd(Vector256.Abs(p), All(0.225f), All(0.775f));
    }

    /// <summary>
    /// At most 2^x, and within 6% of it, for x within ±100. Written into a float's bits, a number gives a power of two that
    /// is linear between whole exponents, and too high by at most 0.0861 in the exponent.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Exp2Below(Floats x) =>
        Vector256.ConvertToInt32Native(MultiplyAdd(x, All(1 << 23), All((127 - 0.087f) * (1 << 23)))).AsSingle();

    /// <summary>The index of the first of the largest lanes in up to eight blocks. None may be NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int ArgMax(ReadOnlySpan<Floats> blocks)
    {
        Floats eight = blocks[0];
        foreach (Floats block in blocks[1..])
        {
            eight = Vector256.MaxNative(eight, block);
        }

        Vector128<float> four = Vector128.MaxNative(eight.GetLower(), eight.GetUpper());
        Vector128<float> two = Vector128.MaxNative(four, Vector128.Shuffle(four, Vector128.Create(2, 3, 0, 1)));
        Floats highest = All(float.MaxNative(two[0], two[1]));
        ulong found = 0;
        for (int n = 0; n < blocks.Length; n++)
        {
            found |= (ulong)Vector256.Equals(blocks[n], highest).ExtractMostSignificantBits() << (n * Count);
        }

        return BitOperations.TrailingZeroCount(found);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats MultiplyAdd(Floats a, Floats b, Floats addend) => Vector256.MultiplyAddEstimate(a, b, addend);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats All(float value) => Vector256.Create(value);
}
