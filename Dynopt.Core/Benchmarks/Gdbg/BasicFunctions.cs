using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Dynopt.Numerics;
using Quad = System.Runtime.Intrinsics.Vector256<double>;
using Twin = System.Runtime.Intrinsics.Vector128<double>;

namespace Dynopt.Benchmarks;

/// <summary>What GDBG's compositions are made of, in the order of F6.</summary>
internal enum BasicFunction
{
    Sphere,
    Rastrigin,
    Weierstrass,
    Griewank,
    Ackley,
}

/// <summary>
/// The basic functions at two points at once. An element of z holds a plane: both points on its first axis, then both
/// on its second. Each 1 − cos 2πz is taken as 2·sin² πz, which is exact at the optimum and never negative.
/// </summary>
internal static class BasicFunctions
{
    /// <summary>The function's natural range is within ± this (b).</summary>
    public static double Limit(this BasicFunction function) =>
        function switch
        {
            BasicFunction.Rastrigin => 5,
            BasicFunction.Weierstrass => 0.5,
            BasicFunction.Ackley => 32,
            _ => 100,
        };

    /// <summary>The sum over both axes of the planes, for each of the two points.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twin Fold(Quad sums) => sums.GetLower() + sums.GetUpper();

    public static Twin Sphere(ReadOnlySpan<Quad> z)
    {
        Quad sum = Quad.Zero;
        foreach (Quad plane in z)
        {
            sum += plane * plane;
        }

        return Fold(sum);
    }

    public static Twin Rastrigin(ReadOnlySpan<Quad> z)
    {
        Quad sum = Quad.Zero;
        foreach (Quad plane in z)
        {
            sum += plane * plane + 20 * PortableLanes.SinPiSquared(plane);
        }

        return Fold(sum);
    }

    /// <summary>
    /// Σ 0.5^k · 2·sin²(π·3^k·z) for k = 0 to 20. Each term follows from the one before by the triple-angle formula,
    /// which magnifies rounding errors up to ninefold, so every seventh is computed afresh.
    /// </summary>
    public static Twin Weierstrass(ReadOnlySpan<Quad> z)
    {
        const int chain = 7;
        const double frequencyRatio = 2187; // 3^7
        const double weightRatio = 1.0 / (1 << chain);
        Quad sum = Quad.Zero;
        foreach (Quad plane in z)
        {
            Quad low = PortableLanes.SinPiSquared(plane);
            Quad middle = PortableLanes.SinPiSquared(plane * frequencyRatio);
            Quad high = PortableLanes.SinPiSquared(plane * (frequencyRatio * frequencyRatio));
            double weight = 2;
            for (int k = 0; k < chain; k++, weight *= 0.5)
            {
                sum += weight * (low + weightRatio * (middle + weightRatio * high));
                (low, middle, high) = (Tripled(low), Tripled(middle), Tripled(high));
            }
        }

        return Fold(sum);
    }

    /// <summary>The frequency of axis j is 1 / (2π√j).</summary>
    public static Twin Griewank(ReadOnlySpan<Quad> z, ReadOnlySpan<Quad> frequencies)
    {
        (Quad squares, Quad product) = (Quad.Zero, Quad.One);
        for (int p = 0; p < z.Length; p++)
        {
            squares += z[p] * z[p];
            product *= Quad.One - 2 * PortableLanes.SinPiSquared(z[p] * frequencies[p]);
        }

        return Fold(squares) * (1.0 / 4000) + (Twin.One - product.GetLower() * product.GetUpper());
    }

    public static Twin Ackley(ReadOnlySpan<Quad> z, int dimensions)
    {
        (Quad squares, Quad sines) = (Quad.Zero, Quad.Zero);
        foreach (Quad plane in z)
        {
            squares += plane * plane;
            sines += PortableLanes.SinPiSquared(plane);
        }

        double perAxis = 1.0 / dimensions;
        Quad powers = Vector256.Create(-0.2 * Vector128.Sqrt(Fold(squares) * perAxis), Fold(sines) * (-2 * perAxis));
        Quad shortfalls = Quad.One - PortableLanes.Exp(Vector512.Create(powers, powers)).GetLower();
        return 20 * shortfalls.GetLower() + Math.E * shortfalls.GetUpper();
    }

    /// <summary>sin² 3θ from sin² θ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Quad Tripled(Quad squaredSine)
    {
        Quad factor = Vector256.Create(3.0) - 4 * squaredSine;
        return squaredSine * factor * factor;
    }
}
