using Dynopt.Numerics;
using Dynopt.Operators;

namespace Dynopt.Properties.Algorithms.Rivals;

/// <summary>One step of a run, during which the landscape did not change.</summary>
/// <param name="Before">The state that it began with.</param>
/// <param name="After">The state that it made.</param>
/// <param name="Evaluations">What it evaluated.</param>
/// <param name="Responds">Whether it began with a change announced.</param>
internal sealed record Transition<T>(T Before, T After, ImmutableArray<Sample> Evaluations, bool Responds);

/// <summary>Runs and hand-made states, on which the rivals' rules are checked.</summary>
internal static class Transitions
{
    public static Benchmark Peaks { get; } =
        Catalog.Benchmark("mpb").With("changes", "informed").With("environments", 5).With("change_every", 4000);

    public static Transition<T>[] Of<T>(string id, Benchmark benchmark = null) =>
        Of<T>(Catalog.Algorithm(id), benchmark);

    public static Transition<T>[] Of<T>(Algorithm algorithm, Benchmark benchmark = null)
    {
        var steps = Run.Steps(algorithm, benchmark ?? Peaks, 3, 1).SkipLast(1).ToArray();
        return
        [
            .. steps
                .Zip(steps[1..])
                .Where(pair => !pair.Second.Objective.Open().Announced)
                .Select(pair => new Transition<T>(
                    (T)pair.First.State.Value,
                    (T)pair.Second.State.Value,
                    pair.Second.Evaluations,
                    pair.First.Objective.Open().Announced
                )),
        ];
    }

    /// <summary>Checks the chosen items, of which there must be some.</summary>
    public static void Check<T>(this IEnumerable<T> items, Func<T, bool> chosen, Action<T> check)
    {
        T[] cases = [.. items.Where(chosen)];
        Assert.NotEmpty(cases);
        Assert.All(cases, check);
    }

    /// <summary>A step on a function of the plane from 0 to 100, which never changes.</summary>
    public static StepContext On(Func<double, double, double> function, int seed = 1) =>
        new(Rng.For(seed, 1, RngPurpose.Algorithm), Still(function).Open());

    public static Transition<T> From<T>(T state, Algorithm algorithm, Func<double, double, double> function)
    {
        var step = algorithm.Step(new(state), Rng.For(1, 1, RngPurpose.Algorithm), Still(function));
        return new(state, (T)step.State.Value, step.Evaluations, Responds: false);
    }

    /// <summary>Members at rest on a circle.</summary>
    public static Swarm Ring(int size, double x, double y, double radius, Func<double, double, double> function)
    {
        var angles = Enumerable.Range(0, size).Select(i => 2 * Math.PI * i / size);
        double[] points = [.. angles.SelectMany(a => (double[])[x + radius * Math.Cos(a), y + radius * Math.Sin(a)])];
        return Members.At(points, On(function)).Seal();
    }

    public static double Distance(this Sample sample, ReadOnlySpan<double> point) =>
        Geometry.Distance(sample.Point.AsSpan(), point);

    /// <summary>The largest difference on any axis.</summary>
    public static double Reach(this Sample sample, ReadOnlySpan<double> point) =>
        sample.Point.Zip(point.ToArray(), (a, b) => Math.Abs(a - b)).Max();

    public static bool IsOnWall(this Sample sample) => sample.Point.Any(x => x is 0 or 100);

    public static double Hill(double x, double y) => -Math.Sqrt((x - 50) * (x - 50) + (y - 50) * (y - 50));

    public static double Flat(double x, double y) => 0 * (x + y);

    private static BenchmarkObjective Still(Func<double, double, double> function) =>
        Benchmark
            .Define("plane", 1, "", [], (_, _) => new Plane(function))
            .With("changes", "informed")
            .With("change_every", 1e6)
            .Start(0, 1);

    private sealed class Plane(Func<double, double, double> function) : Landscape
    {
        public override Box Box => new(2, 0, 100);

        public override double Optimum => 0;

        public override double Value(ReadOnlySpan<double> point) => function(point[0], point[1]);

        public override Landscape Next(Draws draws) => this;
    }
}
