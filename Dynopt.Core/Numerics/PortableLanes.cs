using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static Dynopt.Numerics.Series;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace Dynopt.Numerics;

/// <summary>
/// <see cref="PortableMath"/> on eight lanes, bit for bit. There are eight on every CPU (the runtime splits them
/// where registers are narrower), so no result depends on the hardware's vector width.
/// </summary>
internal static class PortableLanes
{
    public const int Count = 8;

    public static int Padded(int length) => (length + Count - 1) / Count * Count;

    /// <summary>For positive, normal, finite numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Log(Lanes x)
    {
        Vector512<long> exponent = (x.AsInt64() - Vector512.Create(SqrtHalfBits)) >> 52;
        Lanes k = (exponent + All(Rounder).AsInt64()).AsDouble() - All(Rounder);
        Lanes m = (x.AsInt64() - (exponent << 52)).AsDouble();
        Lanes s = (m - Lanes.One) / (m + Lanes.One);
        Lanes z = s * s;
        Lanes z2 = z * z;
        Lanes z4 = z2 * z2;
        Lanes series =
            Line(z, 2.0 / 5, 2.0 / 3)
            + z2 * Line(z, 2.0 / 9, 2.0 / 7)
            + z4 * (Line(z, 2.0 / 13, 2.0 / 11) + z2 * Line(z, 2.0 / 17, 2.0 / 15))
            + z4 * z4 * Line(z, 2.0 / 21, 2.0 / 19);
        return k * Ln2High + (s + s + k * Ln2Low + s * z * series);
    }

    /// <summary>For numbers within ±707.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Exp(Lanes x)
    {
        Lanes shifted = Line(x, InverseLn2, Rounder);
        Lanes k = shifted - All(Rounder);
        Lanes r = x - k * Ln2High - k * Ln2Low;
        Lanes r2 = r * r;
        Lanes r4 = r2 * r2;
        Lanes series =
            Line(r, F3, F2)
            + r2 * Line(r, F5, F4)
            + r4 * (Line(r, F7, F6) + r2 * Line(r, F9, F8))
            + r4 * r4 * (Line(r, F11, F10) + r2 * Line(r, F13, F12));
        return ((r + r2 * series + Lanes.One).AsInt64() + (shifted.AsInt64() << 52)).AsDouble();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Sin(Lanes x)
    {
        Lanes shifted = Line(x, InversePi, Rounder);
        Lanes turns = shifted - All(Rounder);
        Lanes r = x - turns * PiHigh - turns * PiMiddle - turns * PiLow;
        Lanes z = r * r;
        Lanes z2 = z * z;
        Lanes z4 = z2 * z2;
        Lanes series =
            Line(z, F5, -F3)
            + z2 * Line(z, F9, -F7)
            + z4 * (Line(z, F13, -F11) + z2 * Line(z, F17, -F15))
            + z4 * z4 * Line(z, F21, -F19);
        return (r + r * z * series) ^ (shifted.AsInt64() << 63).AsDouble();
    }

    /// <summary>sin² πx on four lanes, for numbers within ±2^51. Reducing x to ±½ loses nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> SinPiSquared(Vector256<double> x)
    {
        Vector256<double> r = (x - (x + Vector256.Create(Rounder) - Vector256.Create(Rounder))) * Math.PI;
        Vector256<double> z = r * r;
        Vector256<double> z2 = z * z;
        Vector256<double> series =
            Line(z, -F3, 1)
            + z2 * Line(z, -F7, F5)
            + z2 * z2 * (Line(z, -F11, F9) + z2 * (Line(z, -F15, F13) + z2 * Line(z, -F19, F17)));
        return z * (series * series);
    }

    /// <summary>The sum of the lanes, in one fixed order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(Lanes x)
    {
        Vector256<double> four = x.GetLower() + x.GetUpper();
        Vector128<double> two = four.GetLower() + four.GetUpper();
        return two.ToScalar() + two.GetElement(1);
    }

    /// <summary>The largest lane, of lanes that are not NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Max(Vector256<double> four)
    {
        Vector128<double> two = Vector128.MaxNative(four.GetLower(), four.GetUpper());
        return double.MaxNative(two.ToScalar(), two.GetElement(1));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes All(double value) => Vector512.Create(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Line(Lanes x, double slope, double intercept) => x * All(slope) + All(intercept);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Line(Vector256<double> x, double slope, double intercept) =>
        x * Vector256.Create(slope) + Vector256.Create(intercept);
}
