using Dynopt.Numerics;

namespace Dynopt.Benchmarks;

/// <summary>A peak of Free Peaks, in the coordinates that map its cell onto the whole box.</summary>
/// <param name="Position">Of its top.</param>
/// <param name="Height">The value there.</param>
/// <param name="Shape">From 1 to 8.</param>
/// <param name="Severity">The deviation of a change in its height.</param>
/// <param name="Heading">The direction of its last move.</param>
internal sealed record FreePeak(
    ImmutableArray<double> Position,
    double Height,
    int Shape,
    double Severity,
    ImmutableArray<double> Heading
)
{
    public const int Shapes = 8;

    /// <summary>Half the distance to the nearest wall (r).</summary>
    public double Radius => (FreePeaks.Edge - Position.Max(Math.Abs)) / 2;

    public double ToFarthestCorner =>
        Math.Sqrt(Position.Select(x => FreePeaks.Edge + Math.Abs(x)).Sum(side => side * side));

    /// <summary>s(d), which is h at the top.</summary>
    public double Raw(double d, double r)
    {
        double h = Height;
        double ring = Math.Floor(3 * d / r);
        return Shape switch
        {
            1 => h - d,
            2 => h * PortableMath.Exp(-d),
            3 => h - Math.Sqrt(h * d),
            4 => h / (1 + d),
            5 => h - d * d / h,
            6 => h + 1 - PortableMath.Exp(2 * Math.Sqrt(d / Math.Sqrt(Position.Length))),
            7 => d < r ? h * PortableMath.Cos(Math.PI * d / r) : -h - (d - r),
            _ => d < r
                ? h * (PortableMath.Cos(Math.PI * (3 * d / r - ring)) - 2.5 * ring) / Math.Sqrt(d + 1)
                : -6 * h / Math.Sqrt(r + 1) - (d - r),
        };
    }

    /// <summary>Its place in the box, given the sides of its cell.</summary>
    public ImmutableArray<double> CentreIn(ImmutableArray<Interval> cell) =>
        [.. Position.Zip(cell, (x, side) => side.Lower + side.Length * (x + FreePeaks.Edge) / (2 * FreePeaks.Edge))];
}
