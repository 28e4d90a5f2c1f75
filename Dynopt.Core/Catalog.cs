using Dynopt.Algorithms.Baselines;
using Dynopt.Algorithms.Online;
using Dynopt.Algorithms.Online.Helm;
using Dynopt.Algorithms.Papers;
using Dynopt.Algorithms.Rivals;
using Dynopt.Algorithms.Vigil;
using Dynopt.Benchmarks;
using Dynopt.Parameters;

namespace Dynopt;

/// <summary>The algorithms and benchmarks that come with Dynopt.</summary>
/// <example>
/// <code>
/// Algorithm small = Catalog.Algorithm("hmso").With("child_size", 5);
/// Benchmark peaks = Catalog.Benchmark("mpb").With("peaks", 50);
/// </code>
/// </example>
public static class Catalog
{
    internal static ImmutableArray<CatalogFamily<Algorithm>> AlgorithmFamilies { get; } =
    [
        new("Dynopt's own", [Vigil.Definition, HelmController.Definition]),
        new(
            "The four papers",
            [Fmso.Definition, Hmso.Mpso, Hmso.Definition, Olmpso.Definition, Olpso.Definition, .. Psols.Presets]
        ),
        new(
            "The papers' baselines",
            [Mqso.Definition, Amqso.Definition, CellularPso.Definition, Rpso.Plain, Rpso.Definition, Gilsa.Definition]
        ),
        new(
            "The rivals that the papers quote",
            [
                Ftmpso.Definition,
                Cpso.Definition,
                Cpsor.Definition,
                Dynde.Definition,
                Cde.Definition,
                Cde.DynPopDe,
                Mnafsa.Definition,
            ]
        ),
        new(
            "Today's leaders",
            [
                SpsoApAd.Definition,
                Acfpso.Definition,
                AmpPso.Definition,
                GiAmpPso.Definition,
                AmpDe.Definition,
                Pspso.Definition,
                Amso.Definition,
                Mjde.Definition,
                McmaEs.Definition,
            ]
        ),
        new(
            "Baselines for running plants",
            [ExtremumSeeking.Definition, Spsa.Definition, NelderMead.Definition, Stay.Definition]
        ),
    ];

    internal static ImmutableArray<CatalogFamily<Benchmark>> BenchmarkFamilies { get; } =
    [
        new("Moving Peaks (MPB)", [.. Mpb.All]),
        new("Generalized Moving Peaks (GMPB)", [.. Gmpb.All]),
        new("The benchmark of CEC 2009 (GDBG)", [.. Gdbg.All]),
        new("Free Peaks", [FreePeaks.Definition]),
        new("Running plants", [.. Plant.All, Hill.Definition]),
    ];

    /// <summary>Every algorithm, at its defaults.</summary>
    public static ImmutableArray<Algorithm> Algorithms { get; } = [.. AlgorithmFamilies.SelectMany(f => f.Members)];

    /// <summary>Every benchmark, at its defaults.</summary>
    public static ImmutableArray<Benchmark> Benchmarks { get; } = [.. BenchmarkFamilies.SelectMany(f => f.Members)];

    internal static Algorithm DefaultAlgorithm => Vigil.Definition;

    /// <summary>The algorithm with an id such as <c>hmso</c>.</summary>
    /// <exception cref="DynoptException">There is none.</exception>
    public static Algorithm Algorithm(string id) => Names.Find(Algorithms, a => a.Id, id, "algorithm").OrThrow();

    /// <summary>The benchmark with an id such as <c>mpb</c>.</summary>
    /// <exception cref="DynoptException">There is none.</exception>
    public static Benchmark Benchmark(string id) => Names.Find(Benchmarks, b => b.Id, id, "problem").OrThrow();
}

/// <summary>Algorithms or benchmarks that are listed under one title.</summary>
internal sealed record CatalogFamily<T>(string Title, ImmutableArray<T> Members);
