#:project ../../Dynopt.Core

// Vigil and two published algorithms on classic test functions in 5 dimensions, at rest and moving.
// Run: dotnet run -c Release docs/examples/functions.cs [RUNS]
using System.Globalization;
using Dynopt;

int runs = args.Length > 0 ? int.Parse(args[0], CultureInfo.InvariantCulture) : 30;
(string Label, Algorithm Algorithm)[] algorithms =
[
    ("vigil", Catalog.Algorithm("vigil")),
    ("no shape", Catalog.Algorithm("vigil").With("learn_shape", "false")),
    ("no restarts", Catalog.Algorithm("vigil").With("restarts", "false")),
    ("chpso-es-nds", Catalog.Algorithm("chpso-es-nds")),
    ("amqso", Catalog.Algorithm("amqso")),
];

// Each is least at the origin, where it is 0.
(string Name, Func<double[], double> Cost)[] functions =
[
    ("Sphere", x => x.Sum(v => v * v)),
    ("Rosenbrock", x => x.Zip(x.Skip(1), (a, b) => 100 * Square(b + 1 - Square(a + 1)) + a * a).Sum()),
    ("Rotated ellipsoid", x => x.Select((_, j) => PortableMath.Pow(10, j) * Square(x[..(j + 1)].Sum())).Sum()),
    ("Rastrigin", x => x.Sum(v => v * v + 10 - 10 * PortableMath.Cos(2 * Math.PI * v))),
];

Console.WriteLine($"{"", -18} {"", -13} {"solved", 7} {"offline error", 16} {"error before change", 20}");
foreach ((string name, Func<double[], double> cost) in functions)
{
    Benchmark moving = Benchmark.Define("function", 1, name, [], (_, draws) => Moved.Anywhere(cost, draws));
    foreach ((string label, Algorithm algorithm) in algorithms)
    {
        BenchmarkObjective[] still = Runs(algorithm, moving.With("environments", 1).With("change_every", 20_000));
        BenchmarkObjective[] tracked = Runs(algorithm, moving.With("environments", 50).With("change_every", 1000));
        int solved = still.Count(run => run.BestErrorBeforeChange < 1e-6);
        string offline = Mean(tracked, run => run.OfflineError);
        string beforeChange = Mean(tracked, run => run.BestErrorBeforeChange);
        Console.WriteLine($"{name, -18} {label, -13} {solved, 7} {offline, 16} {beforeChange, 20}");
    }
}

BenchmarkObjective[] Runs(Algorithm algorithm, Benchmark benchmark) =>
    [.. Enumerable.Range(1, runs).Select(run => Run.Execute(algorithm, benchmark, seed: 0, run))];

static string Mean(BenchmarkObjective[] results, Func<BenchmarkObjective, double> measure)
{
    double mean = results.Average(measure);
    double variance = results.Sum(run => Square(measure(run) - mean)) / (results.Length - 1);
    return $"{mean:G3} ± {Math.Sqrt(variance / results.Length):G2}";
}

static double Square(double x) => x * x;

// The function spans ±5 over the box. At a change its optimum moves by about 1% of the box.
internal sealed class Moved(Func<double[], double> cost, double[] centre) : Landscape
{
    public override Box Box => new(Dimensions: 5, Lower: 0, Upper: 100);

    public override double Optimum => 0;

    public static Moved Anywhere(Func<double[], double> cost, Draws draws) =>
        new(cost, [.. Enumerable.Range(0, 5).Select(_ => draws.Uniform(25, 75))]);

    public override double Value(ReadOnlySpan<double> point) =>
        -cost([.. point.ToArray().Zip(centre, (x, c) => (x - c) / 10)]);

    public override Landscape Next(Draws draws) =>
        new Moved(cost, [.. centre.Select(c => Box.Clamp(c + draws.Normal() / Math.Sqrt(5)))]);
}
