using Dynopt.Algorithms;
using Dynopt.Benchmarks;
using Dynopt.Parameters;

namespace Dynopt;

/// <summary>The algorithms and benchmarks that come with Dynopt.</summary>
public static class Catalog
{
    /// <summary>Every algorithm, at its defaults.</summary>
    public static ImmutableArray<Algorithm> Algorithms { get; } =
    [
        Vigil.Definition,
        Fmso.Definition,
        Hmso.Mpso,
        Hmso.Definition,
        Olmpso.Definition,
        Olpso.Definition,
        .. Psols.Presets,
        Ftmpso.Definition,
        Cpso.Definition,
        Cpsor.Definition,
        Dynde.Definition,
        Cde.Definition,
        Cde.DynPopDe,
        SpsoApAd.Definition,
        Acfpso.Definition,
        AmpPso.Definition,
        GiAmpPso.Definition,
        AmpDe.Definition,
        Pspso.Definition,
        Amso.Definition,
        Mjde.Definition,
        McmaEs.Definition,
        Mqso.Definition,
        Amqso.Definition,
        CellularPso.Definition,
        Rpso.Plain,
        Rpso.Definition,
        Gilsa.Definition,
    ];

    /// <summary>Every benchmark, at its defaults.</summary>
    public static ImmutableArray<Benchmark> Benchmarks { get; } = [.. Mpb.All, .. Gmpb.All, .. Gdbg.All];

    internal static Algorithm DefaultAlgorithm => Vigil.Definition;

    /// <summary>The algorithm with an id such as <c>hmso</c>.</summary>
    /// <exception cref="DynoptException">There is none.</exception>
    public static Algorithm Algorithm(string id) => Names.Find(Algorithms, a => a.Id, id, "algorithm").OrThrow();

    /// <summary>The benchmark with an id such as <c>mpb</c>.</summary>
    /// <exception cref="DynoptException">There is none.</exception>
    public static Benchmark Benchmark(string id) => Names.Find(Benchmarks, b => b.Id, id, "problem").OrThrow();
}
