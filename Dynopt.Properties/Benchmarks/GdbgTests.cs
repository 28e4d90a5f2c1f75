using Dynopt.Benchmarks;
using Dynopt.Numerics;

namespace Dynopt.Properties.Benchmarks;

/// <summary>GDBG's values and score against a plain reading of their formulas.</summary>
public class GdbgTests
{
    public static TheoryData<string> Problems => [.. Gdbg.All.Select(problem => problem.Id)];

    [Theory]
    [MemberData(nameof(Problems))]
    public void Values_are_those_of_the_plain_formula_and_reach_the_optimum(string id) =>
        Seeded.ForAll(
            from dimensions in Seeded.Elements(1, 2, 3, 7, 10, 10, 15)
            from type in Seeded.Whole(1, 6)
            from seed in Seeded.Seeds
            select (dimensions, type, seed),
            drawn =>
            {
                var problem = Catalog
                    .Benchmark(id)
                    .With("dimensions", drawn.dimensions)
                    .With("change_type", $"t{drawn.type}");
                var landscape = (GdbgLandscape)problem.Start(drawn.seed, 1).Landscapes().ElementAt(3);
                Draws draws = new(Rng.For(drawn.seed, 1, RngPurpose.Noise));
                for (int n = 0; n < 30; n++)
                {
                    double spread = Math.Pow(10, 1.5 - n / 2.0);
                    double[] x = [.. landscape.Components[n % 10].Centre.Select(o => o + spread * draws.Normal())];
                    Assert.Equal(Plain(landscape, x), landscape.InOwnSense(landscape.Value(x)), 1e-7);
                    Assert.True(landscape.Value(x) <= landscape.Optimum);
                }

                double[] heights = [.. landscape.Components.Select(component => component.Height)];
                Assert.Equal(id == "gdbg-f1" ? heights.Max() : heights.Min(), landscape.InOwnSense(landscape.Optimum));
                Assert.Equal(landscape.Optimum, landscape.Components.Max(c => landscape.Value(c.Centre.AsSpan())));
                Assert.True(double.IsFinite(landscape.Value([.. Enumerable.Repeat(1e12, drawn.dimensions)])));
            },
            12
        );

    [Theory]
    [InlineData("gdbg-f2", "Sphere")]
    [InlineData("gdbg-f3", "Rastrigin")]
    [InlineData("gdbg-f4", "Griewank")]
    [InlineData("gdbg-f5", "Ackley")]
    [InlineData("gdbg-f6", "Sphere Rastrigin Weierstrass Griewank Ackley")]
    public void Each_composition_has_its_functions(string id, string names)
    {
        string[] kinds = names.Split(' ');
        Assert.Equal(
            kinds.SelectMany(kind => Enumerable.Repeat(kind, 10 / kinds.Length)),
            Enumerable.Range(0, 10).Select(i => CompositionOf(Catalog.Benchmark(id)).Function(i).ToString())
        );
    }

    [Fact]
    public void Each_component_turns_the_same_planes_by_its_own_angles()
    {
        var composition = CompositionOf(Catalog.Benchmark("gdbg-f6").With("dimensions", 7));
        double[][][] matrices = [.. Enumerable.Range(0, 10).Select(composition.Rotation)];
        Assert.All(matrices, rows =>
        {
            Assert.All(rows, a => Assert.All(rows, b => Assert.Equal(a == b ? 1 : 0, Geometry.Dot(a, b), 1e-12)));
            Assert.Equal(
                matrices[0].SelectMany(row => row).Select(m => m != 0),
                rows.SelectMany(row => row).Select(m => m != 0)
            );
            Assert.Equal(3 * 4 + 1, rows.Sum(row => row.Count(m => m != 0)));
        });
        Assert.Equal(10 * 3 + 1, matrices.SelectMany(rows => rows.Select((row, j) => row[j])).Distinct().Count());
    }

    [Theory]
    [InlineData("gdbg-f1", 700)]
    [InlineData("gdbg-f2", 700)]
    [InlineData("gdbg-f4", 250)]
    [InlineData("gdbg-f5", 30)]
    public void The_score_follows_from_every_hundredth_best(string id, int period)
    {
        var problem = Catalog.Benchmark(id).With("change_every", period).With("environments", 3);
        var steps = Run.Steps(Catalog.Algorithm("mqso"), problem, 1, 1).ToArray();
        double[][] ratios =
        [
            .. steps
                .SelectMany(step => step.Evaluations)
                .Chunk(period)
                .Zip(problem.Start(1, 1).Landscapes(), (samples, landscape) =>
                    samples
                        .Select(sample => sample.Value)
                        .Running(double.MinValue, Math.Max)
                        .Chunk(100)
                        .Select(bests =>
                            id == "gdbg-f1" ? bests[^1] / landscape.Optimum : landscape.Optimum / bests[^1]
                        )
                        .ToArray()
                ),
        ];
        var whole = Run.Execute(Catalog.Algorithm("mqso"), problem, 1, 1);
        Assert.Equal(ratios.Average(r => r[^1] / (1 + r.Average(ratio => 1 - ratio))), whole.Score.Value, 1e-12);
        Assert.Equal(ratios.Average(r => r[^1]), whole.RelativePerformance, 1e-12);
        Assert.Equal(whole.Score, steps[^1].Objective.Score);
    }

    [Fact]
    public void Other_benchmarks_have_no_score() => Assert.Null(Catalog.Benchmark("mpb").Start(0, 1).Score);

    [Theory]
    [InlineData("gdbg-f1", "noise", "1")]
    [InlineData("gdbg-f6", "drift", "true")]
    public void The_invariants_hold(string id, string name, string value) =>
        Assert.Empty(
            Invariants.Check(
                Catalog.Algorithm("pso"),
                Catalog.Benchmark(id).With("change_every", 150).With("environments", 3).With(name, value),
                1
            )
        );

    private static Composition CompositionOf(Benchmark problem) =>
        ((CompositionLandscape)problem.Start(1, 1).Landscape).Composition;

    private static double Plain(GdbgLandscape landscape, double[] x)
    {
        var components = landscape.Components;
        double[] squares = [.. components.Select(c => Geometry.SquaredDistance(x, c.Centre.AsSpan()))];
        if (landscape is not CompositionLandscape { Composition: var composition })
        {
            return components.Select((c, i) => c.Height / (1 + c.Width * Math.Sqrt(squares[i] / x.Length))).Max();
        }

        double Basic(int i, double[] y)
        {
            (var function, double[][] m) = (composition.Function(i), composition.Rotation(i));
            double b = ((double[])[100, 5, 0.5, 100, 32])[(int)function];
            return Plain(
                function,
                [.. y.Select((_, j) => Math.Clamp(y.Select((v, k) => v / (5 / b) * m[k][j]).Sum(), -b, b))]
            );
        }

        double[] u = [.. squares.Select(square => Math.Exp(-Math.Sqrt(square / (2 * x.Length))))];
        double[] weights = [.. u.Select(weight => weight == u.Max() ? weight : weight * (1 - Math.Pow(u.Max(), 10)))];
        return components
            .Select(
                (c, i) =>
                    weights[i]
                    / weights.Sum()
                    * (
                        2000
                            * Basic(i, [.. x.Zip(c.Centre, (a, o) => a - o)])
                            / Math.Abs(Basic(i, [.. x.Select(_ => 5.0)]))
                        + c.Height
                    )
            )
            .Sum();
    }

    private static double Plain(BasicFunction function, double[] z) =>
        function switch
        {
            BasicFunction.Sphere => z.Sum(v => v * v),
            BasicFunction.Rastrigin => z.Sum(v => v * v - 10 * Math.Cos(Math.Tau * v) + 10),
            BasicFunction.Weierstrass => z.Sum(v =>
                Enumerable
                    .Range(0, 21)
                    .Sum(k =>
                        Math.Pow(0.5, k)
                        * (Math.Cos(Math.Tau * Math.Pow(3, k) * (v + 0.5)) - Math.Cos(Math.PI * Math.Pow(3, k)))
                    )
            ),
            BasicFunction.Griewank => z.Sum(v => v * v) / 4000
                - z.Select((v, j) => Math.Cos(v / Math.Sqrt(j + 1))).Aggregate((a, b) => a * b)
                + 1,
            _ => 20
                + Math.E
                - 20 * Math.Exp(-0.2 * Math.Sqrt(z.Average(v => v * v)))
                - Math.Exp(z.Average(v => Math.Cos(Math.Tau * v))),
        };
}
