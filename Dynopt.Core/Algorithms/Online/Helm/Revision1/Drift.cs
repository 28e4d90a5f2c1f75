using Dynopt.Numerics;
using static Dynopt.Algorithms.Online.Helm.Revision1.HelmTuning;
using static Dynopt.Numerics.Geometry;

namespace Dynopt.Algorithms.Online.Helm.Revision1;

/// <summary>How restless the plant has been: the variances that the filter adds at each tick.</summary>
/// <param name="Level">Of the level's random walk.</param>
/// <param name="LevelRate">Of the change in the level's rate.</param>
/// <param name="Walk">Of the optimum's random walk, on an average axis.</param>
/// <param name="Rate">Of the change in the optimum's velocity, on an average axis.</param>
/// <param name="Path">The operating point's recent moves, as a fading sum.</param>
/// <param name="Directions">The second moments of the path's direction, with a trace of D.</param>
internal sealed record Drift(
    double Level,
    double LevelRate,
    double Walk,
    double Rate,
    ImmutableArray<double> Path,
    ImmutableArray<double> Directions
)
{
    public static Drift Assumed(double noiseVariance, double radius, int dimensions)
    {
        double walk = PriorWalk * radius;
        return new(
            1e-2 * noiseVariance,
            1e-4 * noiseVariance,
            walk,
            PriorRate * walk,
            new double[dimensions].Seal(),
            SquareMatrix.Identity(dimensions).Seal()
        );
    }

    /// <summary>
    /// One step up the gradient of the reading's likelihood: a variance grows where a larger gain would have
    /// forecast better (Sutton 1992).
    /// </summary>
    public Drift Learn(
        QuadraticFilter.Forecast forecast,
        double surprise,
        double deviation,
        double noiseVariance,
        long ticks
    )
    {
        double haste = 1 + 2 * EarlyLearning / (EarlyLearning + ticks);
        double Adjusted(double variance, QuadraticFilter.Part part, double pace)
        {
            double score = surprise * Math.Clamp(forecast.Sensitivity((int)part) / deviation, -1, 1);
            return variance * PortableMath.Exp(Math.Clamp(haste * pace * score, -1, 1));
        }

        // A variance that has stopped mattering gets no gradient, so each keeps within reach of the others.
        double rate = Adjusted(Rate, QuadraticFilter.Part.SlopeRate, RateLearning);
        double walk = Math.Clamp(Adjusted(Walk, QuadraticFilter.Part.Slope, WalkLearning), 1e-20, 1e-2);
        return this with
        {
            Level = Math.Clamp(
                Adjusted(Level, QuadraticFilter.Part.Level, LevelLearning),
                1e-4 * noiseVariance,
                3 * noiseVariance
            ),
            LevelRate = Math.Clamp(
                Adjusted(LevelRate, QuadraticFilter.Part.LevelRate, LevelLearning),
                1e-8 * noiseVariance,
                noiseVariance
            ),
            Walk = walk,
            Rate = Math.Clamp(rate, LeastRateRatio * walk, MostRateRatio * walk),
        };
    }

    public Drift Scaled(double factor) => this with { Walk = Walk * factor, Rate = Rate * factor };

    /// <summary>A drift often has one cause, such as temperature, and so keeps to a few directions.</summary>
    public Drift Moved(ReadOnlySpan<double> move)
    {
        double[] path = [.. move];
        AddScaled(path, 1 - PathRate, Path.AsSpan());
        double squares = Dot(path, path);
        if (squares < 1e-200)
        {
            return this;
        }

        double[] directions = Directions.Draft();
        AddScaled(directions, -DriftShapeRate, directions);
        SquareMatrix.AddOuter(directions, DriftShapeRate * path.Length / squares, path);
        return this with { Path = path.Seal(), Directions = directions.Seal() };
    }

    /// <summary>B·W·B: the covariance that the slope gains when the optimum moves with covariance W.</summary>
    public double[] OfSlope(Curvature curvature)
    {
        double[] shape = SquareMatrix.Identity(Path.Length);
        AddScaled(shape, -DriftShapeWeight, shape);
        AddScaled(shape, DriftShapeWeight, Directions.AsSpan());
        ReadOnlySpan<double> matrix = curvature.Matrix.AsSpan();
        double[] half = SquareMatrix.Product(matrix, shape, Path.Length);
        return SquareMatrix.Product(matrix, SquareMatrix.Transposed(half, Path.Length), Path.Length);
    }
}
