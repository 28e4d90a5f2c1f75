using Dynopt.Algorithms.Online.Helm;
using Dynopt.Algorithms.Online.Helm.Revision1;
using Dynopt.Numerics;
using static Dynopt.Algorithms.Online.Helm.QuadraticFilter;
using static Dynopt.Numerics.SquareMatrix;

namespace Dynopt.Properties.Online;

/// <summary>The algebra under Helm.</summary>
public class FilterProperties
{
    [Fact]
    public void Solving_undoes_multiplying() => ForAllSizes(8, (size, draws) =>
        {
            var (matrix, x) = (Positive(size, draws), Vector(size, draws));
            Assert.Equal(x, Solve(Factor(matrix, size), Times(matrix, x)), (a, b) => Math.Abs(a - b) < 1e-8);
        });

    [Fact]
    public void Eigenvectors_are_orthonormal_and_nearly_diagonalize() => ForAllSizes(8, (size, draws) =>
        {
            double[] matrix = Positive(size, draws);
            double[][] axes = [.. Eigenvectors(matrix, size).Chunk(size)];
            foreach (var (a, b) in axes.SelectMany(a => axes.Where(b => b != a).Select(b => (a, b))))
            {
                Assert.Equal(1, Geometry.Dot(a, a), 1e-12);
                Assert.Equal(0, Geometry.Dot(a, b), 1e-12);
                Assert.Equal(
                    0,
                    Geometry.Dot(a, Times(matrix, b)),
                    0.011 * Math.Sqrt(Form(matrix, a) * Form(matrix, b))
                );
            }
        });

    [Fact]
    public void Exact_readings_give_the_true_quadratic() => ForAllSizes(5, (size, draws) =>
        {
            var (curvature, slope) = (Positive(size, draws), Vector(size, draws));
            var filter = Taught(size, 60, d => 3 + Geometry.Dot(slope, d) - Form(curvature, d) / 2, draws);
            Assert.Equal(3, filter.Level, 1e-4);
            Assert.Equal(slope, filter.Slope, (a, b) => Math.Abs(a - b) < 1e-4);
            Assert.Equal(curvature, filter.Curvature(), (a, b) => Math.Abs(a - b) < 1e-3);
        });

    [Fact]
    public void Moving_the_centre_changes_no_forecast() => ForAllSizes(14, (size, draws) =>
        {
            var filter = Taught(size, 5, d => d.Sum(), draws);
            var (point, move) = (Vector(size, draws), Vector(size, draws));
            var before = filter.Predict(point);
            filter.Advance(move, move, secant: 1, HelmTuning.RateDecay);
            var after = filter.Predict([.. point.Zip(move, (x, m) => x - m)]);
            Assert.Equal(before.Value, after.Value, 1e-8);
            Assert.Equal(before.Variance, after.Variance, 1e-7 * before.Variance + 1e-8);
        });

    [Fact]
    public void No_allowed_point_is_nearer_than_the_nearest() => ForAllSizes(4, (size, draws) =>
        {
            QuadraticFilter filter = new(size, []);
            filter.AssumeCurvature(Positive(size, draws), 1);
            var curvature = Curvature.Of(filter, Identity(size), 0);
            double[] peak = [.. Vector(size, draws).Select(x => 0.5 + x)];
            double[] nearest = new Region([]).Nearest(peak, curvature);
            double Loss(double[] point) => curvature.Loss([.. point.Zip(peak, (x, p) => x - p)]);
            Assert.All(nearest, x => Assert.InRange(x, 0, 1));
            Assert.All(Enumerable.Range(0, 50), _ =>
                Assert.True(Loss(nearest) <= 1.02 * Loss([.. Vector(size, draws).Select(Math.Abs)]))
            );
        });

    private static void ForAllSizes(int most, Action<int, Draws> property) =>
        Seeded.ForAll(
            Seeded.Whole(1, most).Zip(Seeded.Seeds),
            pair => property(pair.Item1, new(Rng.For(pair.Item2, 1, RngPurpose.Noise))),
            30
        );

    private static QuadraticFilter Taught(int size, int readings, Func<double[], double> plant, Draws draws)
    {
        QuadraticFilter filter = new(size, []);
        filter.Widen(Part.Level, 100);
        filter.Widen(Part.Slope, 100, Identity(size));
        filter.WidenCurvature(Identity(size), 0, 100, 100);
        foreach (double[] offset in Enumerable.Range(0, readings).Select(_ => Vector(size, draws)))
        {
            var forecast = filter.Predict(offset);
            filter.Correct(forecast, plant(offset) - forecast.Value, forecast.Variance + 1e-7);
        }

        return filter;
    }

    private static double[] Vector(int size, Draws draws) =>
        [.. Enumerable.Range(0, size).Select(_ => draws.Uniform(-1, 1))];

    private static double[] Positive(int size, Draws draws)
    {
        double[] matrix = Identity(size);
        AddOuter(matrix, 2, Vector(size, draws));
        AddOuter(matrix, 1, Vector(size, draws));
        return matrix;
    }
}
