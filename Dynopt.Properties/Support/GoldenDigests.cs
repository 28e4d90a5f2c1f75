using System.Text.RegularExpressions;
using Dynopt.Benchmarks;
using Dynopt.Parameters;

namespace Dynopt.Properties.Support;

/// <summary>
/// Digests of short runs. Those in digests*.txt are released, and are never written again. Those in digests/ are of
/// today's revisions, in a file for each id.
/// </summary>
internal static partial class GoldenDigests
{
    private static readonly (string, string)[] Conditions =
    [
        ("noise", "1"),
        ("drift", "true"),
        ("peaks_severity", "2"),
        ("dimensions", "17"),
    ];

    public static IEnumerable<string> Ids =>
        Catalog.Algorithms.Select(a => a.Id).Concat(Catalog.Benchmarks.Select(b => b.Id));

    public static string PathOf(string id) => Repository.Fixture($"digests/{id}.txt");

    public static string Of(string id) => string.Concat(Pairs(id).Select(pair => Line(pair.Item1, pair.Item2) + "\n"));

    /// <summary>Makes the run that a stored line names, with the revisions that it names.</summary>
    public static string Again(string line)
    {
        var parts = StoredLine().Match(line).Groups;
        return Line(
            Catalog.Algorithm(parts[1].Value).Revised((int)Text.ToNumber(parts[2].Value)),
            Catalog
                .Benchmark(parts[3].Value)
                .Revised((int)Text.ToNumber(parts[6].Value))
                .With(parts[4].Captures.Zip(parts[5].Captures, (name, value) => (name.Value, value.Value)))
        );
    }

    public static void Write()
    {
        Directory.CreateDirectory(Repository.Fixture("digests"));
        foreach (string id in Ids)
        {
            File.WriteAllText(PathOf(id), Of(id));
        }
    }

    private static IEnumerable<(Algorithm, Benchmark)> Pairs(string id)
    {
        if (Catalog.Algorithms.FirstOrDefault(a => a.Id == id) is not { } algorithm)
        {
            return [(Catalog.Algorithm("pso").Revised(1), Catalog.Benchmark(id))];
        }

        if (OverAllAlgorithms.HoldsOnePoint(id))
        {
            return Plant.All.Select(plant => (algorithm, plant));
        }

        Benchmark[] plain = [Catalog.Benchmark("mpb"), Catalog.Benchmark("gmpb")];
        var varied = plain.SelectMany(benchmark => Conditions.Select(condition => benchmark.With([condition])));
        return plain.Concat(id == "vigil" ? varied : []).Select(benchmark => (algorithm, benchmark));
    }

    private static string Line(Algorithm algorithm, Benchmark benchmark)
    {
        var brief = benchmark
            .With("environments", Math.Max(4, 400 / benchmark.Schedule.Period))
            .With("change_every", Math.Min(5000, benchmark.Schedule.Period));
        return $"{algorithm.Id} r{algorithm.Revision} on {benchmark.Key()} r{benchmark.Revision}: "
            + Run.Execute(algorithm, brief, 0, 1).Digest;
    }

    [GeneratedRegex(@"^(\S+) r(\d+) on (\S+)(?: (\w+)=(\S+))* r(\d+):")]
    private static partial Regex StoredLine();
}
