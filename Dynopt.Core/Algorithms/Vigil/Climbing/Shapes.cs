using Dynopt.Numerics;

namespace Dynopt.Algorithms.Vigil.Climbing;

/// <summary>
/// A climber's shape: a matrix of determinant 1 that is stretched until the curvature looks the same in all directions,
/// after the Hessian estimation evolution strategy of Glasmachers and Krause (2020).
/// </summary>
internal static class Shapes
{
    /// <summary>A shape costs D² a sample.</summary>
    private const int MostDimensions = 100;

    // A shape begins after so many generations for each axis within one environment, and is learned at this rate.
    private const double GenerationsPerAxis = 10;
    private const double Rate = 0.25;

    private const int Probation = 20;
    private const double TrustedRatio = 10;
    private const double LongestOffset = 1e5;

    /// <summary>Gives a shape to a climber that on a round hill would have converged long before.</summary>
    public static Climber BeginIfSlow(Climber climber) =>
        climber is { Shape.IsEmpty: true, Averaged: 0, Mean.Length: > 1 and <= MostDimensions }
        && Math.Max(climber.Generations, 2 * climber.Concave) > GenerationsPerAxis * (climber.Mean.Length + 2)
            ? climber with
            {
                Shape = SquareMatrix.Identity(climber.Mean.Length).Seal(),
            }
            : climber;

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
            SquareMatrix.Times(shape.AsSpan(), directions.Slice(at, dimensions), offsets[at..]);
        }
    }

    /// <summary>Shrinks the shape along the directions that curved most, and stretches it along the others.</summary>
    public static ImmutableArray<double> Learn(Climber climber, Generation samples)
    {
        ImmutableArray<double> shape = climber.Shape;
        int dimensions = climber.Mean.Length;
        int pairs = Math.Min(samples.Pairs, dimensions);
        Span<double> curvatures = stackalloc double[pairs];
        for (int pair = 0; pair < pairs; pair++)
        {
            curvatures[pair] = samples.Curvature(pair);

            // A hollow just after a change shows that the shape was that of a ripple. And along an axis that does not
            // matter a shape would grow for ever.
            if (
                curvatures[pair] < 0 && climber.Generations < Probation && climber.Fits == 0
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
            double stretch = PortableMath.Exp(-Rate * (curvatures[pair] - mean)) - 1;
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
