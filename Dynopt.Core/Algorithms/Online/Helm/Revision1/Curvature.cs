using Dynopt.Numerics;
using static Dynopt.Algorithms.Online.Helm.Revision1.HelmTuning;
using static Dynopt.Numerics.Geometry;
using static Dynopt.Numerics.SquareMatrix;

namespace Dynopt.Algorithms.Online.Helm.Revision1;

/// <summary>The filter's estimate of H, made safe to steer by.</summary>
/// <param name="Matrix">B: H with each eigenvalue raised by its deviation, so that it is positive definite.</param>
/// <param name="Inverse">B⁻¹.</param>
/// <param name="Doubt">B with each eigenvalue weighted by its relative variance.</param>
/// <param name="Support">The mean ratio of H to B: near 1 on a peak, and near 0 on a flat.</param>
/// <param name="SupportDeviation">The deviation of that ratio.</param>
internal sealed record Curvature(
    ImmutableArray<double> Matrix,
    ImmutableArray<double> Inverse,
    ImmutableArray<double> Doubt,
    double Support,
    double SupportDeviation
)
{
    /// <summary>So that an axis which does not matter gets a bounded dither.</summary>
    private const double WorstCondition = 1e5;

    /// <summary>
    /// A sudden fall of B would send the plant far out, so it keeps at least a share of its value in the last one.
    /// </summary>
    public static Curvature Of(QuadraticFilter filter, ReadOnlySpan<double> last, double share)
    {
        int size = filter.Dimensions;
        double[] axes = filter.IsCoupled ? Eigenvectors(filter.Curvature(), size) : Identity(size);
        double[][] weights = new double[size][];
        double[] values = new double[size];
        double[] deviations = new double[size];
        for (int i = 0; i < size; i++)
        {
            weights[i] = filter.CurvatureWeights(axes.AsSpan(i * size, size));
            (double mean, deviations[i]) = filter.CurvatureSum(weights[i]);
            double margin = CurvatureMargin * deviations[i];
            values[i] = Math.Max(
                Math.Sqrt(mean * mean + margin * margin),
                share * Form(last, axes.AsSpan(i * size, size))
            );
        }

        double least = values[ArgMax(values)] / WorstCondition;
        (double[] matrix, double[] inverse, double[] doubt) = (
            new double[axes.Length],
            new double[axes.Length],
            new double[axes.Length]
        );
        double[] whole = new double[weights[0].Length];
        for (int i = 0; i < size; i++)
        {
            double value = Math.Max(values[i], least);
            ReadOnlySpan<double> axis = axes.AsSpan(i * size, size);
            AddOuter(matrix, value, axis);
            AddOuter(inverse, 1 / value, axis);
            AddOuter(doubt, Math.Max(0, deviations[i] * deviations[i] / value - KnownEnough * value), axis);
            AddScaled(whole, 1 / (value * size), weights[i]);
        }

        (double support, double deviation) = filter.CurvatureSum(whole);
        return new(matrix.Seal(), inverse.Seal(), doubt.Seal(), support, deviation);
    }

    /// <summary>What standing this far from the optimum loses.</summary>
    public double Loss(ReadOnlySpan<double> offset) => Form(Matrix.AsSpan(), offset) / 2;

    /// <summary>What is lost on average when the slope is wrong with this covariance: ½·trace(B⁻¹·P).</summary>
    public double ExpectedLoss(ReadOnlySpan<double> covariance) => Dot(Inverse.AsSpan(), covariance) / 2;
}
