using Dynopt.Numerics;
using static Dynopt.Algorithms.Online.Helm.Vectors;

namespace Dynopt.Algorithms.Online.Helm;

/// <summary>A principal direction of the peak.</summary>
/// <param name="Vector">Of unit length.</param>
/// <param name="Curvature">The estimate along it, raised by its deviation, so that it is positive.</param>
/// <param name="Estimate">The estimate itself.</param>
/// <param name="Deviation">Its deviation.</param>
internal sealed record PrincipalAxis(ImmutableArray<double> Vector, double Curvature, double Estimate, double Deviation)
{
    /// <summary>How far the readings show a peak this way: 0 up to one deviation, and 1 from two.</summary>
    public double Support() => Math.Clamp(Estimate / Math.Max(Deviation, Curvature / 4) - 1, 0, 1);

    /// <summary>The relative variance of the curvature, beyond the twentieth that does no harm.</summary>
    public double Doubt() => Math.Max(0, Square(Deviation / Curvature) - 0.05);
}

/// <summary>The filter's estimate of H, made safe to steer by.</summary>
/// <param name="Axes">Its principal directions.</param>
/// <param name="Matrix">B, which has their curvatures.</param>
/// <param name="Inverse">B⁻¹.</param>
/// <param name="Squared">B²: the covariance that the slope gains when the optimum moves by a unit in any direction.</param>
internal sealed record Metric(
    ImmutableArray<PrincipalAxis> Axes,
    ImmutableArray<double> Matrix,
    ImmutableArray<double> Inverse,
    ImmutableArray<double> Squared
)
{
    // A sudden fall of B would send the plant far out, so it keeps this fraction of its last value.
    private const double Keep = 0.8;

    // No direction is taken to be flatter than one that loses a deviation of the noise over this distance.
    private const double FlatDistance = 0.5;
    private const double WorstCondition = 1e5;

    public static Metric Of(QuadraticFilter filter, ImmutableArray<double> last, double noise)
    {
        int size = filter.Dimensions;
        double[] vectors = filter.IsCoupled
            ? SquareMatrix.Eigenvectors(filter.Curvature(), size)
            : SquareMatrix.Identity(size);
        PrincipalAxis[] axes = new PrincipalAxis[size];
        for (int i = 0; i < size; i++)
        {
            ImmutableArray<double> vector = ImmutableArray.Create(vectors, i * size, size);
            (double mean, double deviation) = filter.CurvatureSum(filter.CurvatureWeights(vector.AsSpan()));
            double curvature = Math.Max(Math.Sqrt(mean * mean + deviation * deviation), Keep * last.Along(vector));
            axes[i] = new(vector, curvature, mean, deviation);
        }

        double least = Math.Max(axes.Max(axis => axis.Curvature) / WorstCondition, 2 * noise / Square(FlatDistance));
        ImmutableArray<PrincipalAxis> raised =
        [
            .. axes.Select(axis => axis with { Curvature = Math.Max(axis.Curvature, least) }),
        ];
        return new(
            raised,
            Compose(raised, axis => axis.Curvature),
            Compose(raised, axis => 1 / axis.Curvature),
            Compose(raised, axis => Square(axis.Curvature))
        );
    }

    /// <summary>The matrix with these principal directions and other eigenvalues.</summary>
    public static ImmutableArray<double> Compose(ImmutableArray<PrincipalAxis> axes, Func<PrincipalAxis, double> value)
    {
        double[] matrix = new double[axes.Length * axes.Length];
        foreach (PrincipalAxis axis in axes)
        {
            SquareMatrix.AddOuter(matrix, value(axis), axis.Vector.AsSpan());
        }

        return matrix.Seal();
    }

    /// <summary>What standing this far from the optimum loses.</summary>
    public double Loss(ImmutableArray<double> offset) => Matrix.Along(offset) / 2;

    /// <summary>What is lost on average when the slope is wrong with this covariance: ½·trace(B⁻¹·P).</summary>
    public double ExpectedLoss(ImmutableArray<double> covariance) => Inverse.Inner(covariance) / 2;
}
