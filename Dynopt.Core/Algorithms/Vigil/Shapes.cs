using Dynopt.Numerics;

namespace Dynopt.Algorithms;

/// <summary>
/// A tracker's shape: a matrix of determinant 1 that is stretched until the curvature looks the same in all directions,
/// after the Hessian estimation evolution strategy of Glasmachers and Krause (2020).
/// </summary>
internal static class Shapes
{
    /// <summary>A shape costs D² a sample.</summary>
    public const int MostDimensions = 100;

    private const int Probation = 20;
    private const double TrustedRatio = 10;
    private const double LongestOffset = 1e5;

    public static ImmutableArray<double> Identity(int dimensions) =>
        [.. Enumerable.Range(0, dimensions * dimensions).Select(n => n % (dimensions + 1) == 0 ? 1.0 : 0)];

    /// <summary>Stretches directions that lie end to end.</summary>
    public static void Apply(
        ImmutableArray<double> shape,
        ReadOnlySpan<double> directions,
        Span<double> offsets,
        int dimensions
    )
    {
        if (shape.IsEmpty)
        {
            directions.CopyTo(offsets);
            return;
        }

        for (int at = 0; at < offsets.Length; at += dimensions)
        {
            for (int row = 0; row < dimensions; row++)
            {
                offsets[at + row] = Geometry.Dot(
                    shape.AsSpan(row * dimensions, dimensions),
                    directions.Slice(at, dimensions)
                );
            }
        }
    }

    /// <summary>Shrinks the shape along the directions that curved most, and stretches it along the others.</summary>
    public static ImmutableArray<double> Learn(Tracker tracker, Generation samples)
    {
        ImmutableArray<double> shape = tracker.Shape;
        int dimensions = tracker.Mean.Length;
        int pairs = Math.Min(samples.Pairs, dimensions);
        Span<double> curvatures = stackalloc double[pairs];
        for (int pair = 0; pair < pairs; pair++)
        {
            curvatures[pair] = samples.Curvature(pair);

            // A hollow just after a change shows that the shape was that of a ripple. And along an axis that does not
            // matter a shape would grow for ever.
            if (
                curvatures[pair] < 0 && tracker.Generations < Probation && tracker.Fits == 0
                || Geometry.Dot(samples.Offset(pair), samples.Offset(pair)) > LongestOffset * LongestOffset
            )
            {
                return [];
            }
        }

        double greatest = curvatures[Geometry.ArgMax(curvatures)];
        double mean = 0;
        if (greatest <= 0)
        {
            return shape;
        }

        foreach (ref double curvature in curvatures)
        {
            curvature = PortableMath.Log(Math.Max(curvature / greatest, 1 / TrustedRatio));
            mean += curvature / pairs;
        }

        double[] learned = shape.Draft();
        for (int pair = 0; pair < pairs; pair++)
        {
            double stretch = PortableMath.Exp(-Tuning.ShapeRate * (curvatures[pair] - mean)) - 1;
            for (int row = 0; row < dimensions; row++)
            {
                Geometry.AddScaled(
                    learned.AsSpan(row * dimensions, dimensions),
                    stretch * samples.Offset(pair)[row],
                    samples.Direction(pair)
                );
            }
        }

        return learned.Seal();
    }
}
