using Dynopt.Parameters;
using FsCheck;

namespace Dynopt.Properties.Support;

/// <summary>A short run with generated settings.</summary>
internal sealed record Scenario(Algorithm Algorithm, Benchmark Benchmark, long Seed)
{
    public static Gen<Scenario> Of(string id) =>
        from algorithm in Varied(Catalog.Algorithm(id))
        from benchmark in Benchmarks
        from seed in Seeded.Seeds
        select new Scenario(algorithm, benchmark, seed);

    public static Gen<Benchmark> Benchmarks =>
        from id in Seeded.Elements("mpb", "mpb", "mpb-scenario1", "mpb-scenario3", "mpb-edolab", "gmpb")
        from dimensions in Seeded.Whole(1, 9)
        from peaks in Seeded.Whole(1, 20)
        from period in Seeded.OneOf(Seeded.Whole(1, 20), Seeded.Whole(20, 400), Seeded.Whole(20, 400))
        from environments in Seeded.Whole(1, 5)
        from changes in Seeded.Elements("detected", "informed")
        from extra in Seeded.Elements(
            ("shift", "1"),
            ("shift", "0"),
            ("shift", "250"),
            ("noise", "1"),
            ("drift", "true"),
            ("peaks_severity", "3")
        )
        select Catalog
            .Benchmark(id)
            .With("dimensions", dimensions)
            .With("peaks", peaks)
            .With("change_every", period)
            .With("environments", environments)
            .With("changes", changes)
            .With([extra]);

    public override string ToString() => $"{Algorithm.Key()} on {Benchmark.Key()} with seed {Seed}";

    /// <summary>
    /// Each parameter keeps its default, or takes a word, its lowest value, or one up to twice the default.
    /// </summary>
    private static Gen<Algorithm> Varied(Algorithm algorithm) =>
        algorithm.Settings.Parameters.Aggregate(Gen.Constant(algorithm), (earlier, parameter) =>
            from current in earlier
            from value in Values(parameter)
            select current.With(parameter.Name, value)
        );

    private static Gen<string> Values(Parameter parameter)
    {
        var other = parameter.Limits is not var (lower, upper)
            ? Seeded.Elements([.. parameter.Words])
            : Seeded
                .OneOf(
                    Gen.Constant(lower),
                    Seeded.Between(lower, Math.Min(upper, 2 * (Text.ToNumber(parameter.Default) ?? 10) + 1))
                )
                .Select(number => Text.Of(parameter.IsWhole ? Math.Floor(number) : number));
        return Seeded.OneOf(Gen.Constant(parameter.Default), Gen.Constant(parameter.Default), other);
    }
}

/// <summary>Test classes derive from this to run over the whole registry.</summary>
public abstract class OverAllAlgorithms
{
    public static TheoryData<string> Ids => [.. Catalog.Algorithms.Select(algorithm => algorithm.Id)];

    /// <summary>All but the two baselines that by design come to rest, and so follow no change.</summary>
    public static TheoryData<string> TrackingIds =>
        [.. Catalog.Algorithms.Select(algorithm => algorithm.Id).Except(["nelder-mead", "stay"])];

    /// <summary>The controllers for running plants, which climb from a start point and do not search the box.</summary>
    public static bool HoldsOnePoint(string id) =>
        id is "helm" or "extremum-seeking" or "spsa" or "nelder-mead" or "stay";
}
