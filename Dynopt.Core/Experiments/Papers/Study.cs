using Dynopt.Parameters;

namespace Dynopt.Experiments;

/// <summary>What a study shows.</summary>
internal enum StudyKind
{
    /// <summary>A measure against a swept parameter.</summary>
    Sweep,

    /// <summary>Current and offline error over time.</summary>
    Time,

    /// <summary>Relative performance in each environment.</summary>
    Relative,

    /// <summary>A table of a measure.</summary>
    Table,
}

/// <summary>
/// An experiment of a paper that has no published numbers: one of its figures, or a comparison of our own.
/// </summary>
internal sealed record Study(string Id, string Title, StudyKind Kind, Measure Measure, Grid Grid)
{
    /// <summary>What the paper says of it: that the first algorithm, or a sweep's default setting, has the lowest error.</summary>
    public string? Claim { get; init; }

    /// <summary>An experiment for each entry under problems, which has a plot or a table of its own.</summary>
    public IEnumerable<Experiment> Panels(Registry registry) =>
        Grid.Problems.Select(entry => (Grid with { Problems = [entry], Runs = 1 }).Expand(registry));

    public ImmutableArray<Variant<Algorithm>> Algorithms(Registry registry) => Panels(registry).First().Algorithms;

    public IEnumerable<Benchmark> Problems(Registry registry) =>
        Panels(registry).SelectMany(panel => panel.Problems).Select(one => one.Item).DistinctBy(item => item.Key());

    public IEnumerable<Setup> Setups(Registry registry) =>
        Problems(registry).SelectMany(_ => Algorithms(registry), (problem, one) => new Setup(one.Item, problem));
}
