using System.Runtime.Intrinsics;
using Dynopt.Numerics;
using Quad = System.Runtime.Intrinsics.Vector256<double>;

namespace Dynopt.Benchmarks;

/// <summary>How a peak's value follows from its height h, its width w and the square of the distance d from its centre.</summary>
internal interface IPeakShape
{
    /// <summary>The w·d at which the other shapes have fallen about as far as a cone, so that MPB's widths suit them all.</summary>
    const double Scale = 40;

    static abstract Quad At(Quad heights, Quad widths, Quad squares);
}

/// <summary>h − w·d.</summary>
internal readonly struct Cone : IPeakShape
{
    public static Quad At(Quad heights, Quad widths, Quad squares) => heights - widths * Vector256.Sqrt(squares);
}

/// <summary>h / (1 + w·d²).</summary>
internal readonly struct Bell : IPeakShape
{
    public static Quad At(Quad heights, Quad widths, Quad squares) => heights / (Quad.One + widths * squares);
}

/// <summary>h / (1 + w·d).</summary>
internal readonly struct Cusp : IPeakShape
{
    public static Quad At(Quad heights, Quad widths, Quad squares) =>
        heights / (Quad.One + widths * Vector256.Sqrt(squares));
}

/// <summary>h·exp(−(w·d / 40)² / 2).</summary>
internal readonly struct GaussianPeak : IPeakShape
{
    public static Quad At(Quad heights, Quad widths, Quad squares)
    {
        Quad exponent = widths * widths * squares / (-2 * IPeakShape.Scale * IPeakShape.Scale);
        return heights * PortableLanes.Exp(Vector256.Max(exponent, Vector256.Create(-707.0)).ToVector512()).GetLower();
    }
}

/// <summary>h − (w·d)² / 40.</summary>
internal readonly struct ParabolicPeak : IPeakShape
{
    public static Quad At(Quad heights, Quad widths, Quad squares) =>
        heights - widths * widths * squares / IPeakShape.Scale;
}

/// <summary>h − √(40·w·d).</summary>
internal readonly struct RootPeak : IPeakShape
{
    public static Quad At(Quad heights, Quad widths, Quad squares) =>
        heights - Vector256.Sqrt(IPeakShape.Scale * widths * Vector256.Sqrt(squares));
}

/// <summary>h − ⌊w·d⌋: a flat top, and flat steps around it.</summary>
internal readonly struct TerracedPeak : IPeakShape
{
    public static Quad At(Quad heights, Quad widths, Quad squares) =>
        heights - Vector256.Floor(widths * Vector256.Sqrt(squares));
}

/// <summary>h − w·d − 5·sin²(π·w·d / 10): a cone with rings of local optima.</summary>
internal readonly struct RippledPeak : IPeakShape
{
    public static Quad At(Quad heights, Quad widths, Quad squares)
    {
        Quad fall = widths * Vector256.Sqrt(squares);
        return heights - fall - 5 * PortableLanes.SinPiSquared(fall / 10);
    }
}
