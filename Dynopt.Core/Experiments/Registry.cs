using Dynopt.Parameters;
using LanguageExt;

namespace Dynopt.Experiments;

/// <summary>The algorithms and benchmarks that names may refer to.</summary>
internal sealed record Registry(ImmutableArray<Algorithm> Algorithms, ImmutableArray<Benchmark> Benchmarks)
{
    public static Registry BuiltIn => new(Catalog.Algorithms, Catalog.Benchmarks);

    public Either<string, Algorithm> Algorithm(string id) => Names.Find(Algorithms, a => a.Id, id, "algorithm");

    public Either<string, Benchmark> Benchmark(string id) => Names.Find(Benchmarks, b => b.Id, id, "problem");

    public Registry WithExternal(string name) =>
        Algorithm(name).IsRight
            ? throw new DynoptException(
                $"An algorithm {Text.Quote(name)} exists already. Give the program another name."
            )
            : this with
            {
                Algorithms = Algorithms.Add(ExternalAlgorithm.Named(name)),
            };

    /// <summary>The same names for the revisions that a stored experiment has, at those revisions' defaults.</summary>
    public Registry AsIn(Experiment stored) =>
        new(AsIn(Algorithms, stored.Algorithms), AsIn(Benchmarks, stored.Problems));

    private static ImmutableArray<T> AsIn<T>(ImmutableArray<T> items, ImmutableArray<Variant<T>> stored)
        where T : IConfigurable<T>
    {
        ILookup<string, int> revisions = stored.ToLookup(variant => variant.Item.Id, variant => variant.Item.Revision);
        return [.. items.Select(item => item.Revised(revisions[item.Id].FirstOrDefault(item.Revision)))];
    }
}
