using Dynopt.Parameters;

namespace Dynopt.Experiments;

/// <summary>A parameter of an algorithm that a paper sets to a parameter of the problem.</summary>
internal sealed record Tie(string Algorithm, string Parameter, string ProblemParameter);

/// <summary>An algorithm whose published ± may be the deviation of so many runs, and not the standard error.</summary>
internal sealed record DoubtfulError(string Algorithm, int Runs);

/// <summary>A paper's experiments: the cells of its tables that Dynopt can run, its studies, and the tests of its misses.</summary>
internal sealed record Reproduction(
    string Id,
    string Title,
    string Citation,
    ImmutableArray<string> Notes,
    ImmutableArray<PublishedFigure> Figures,
    ImmutableArray<Study> Studies
)
{
    /// <summary>The revisions that its names stand for: the newest, or those of a stored folder.</summary>
    public Registry Registry { get; init; } = Registry.BuiltIn;

    public ImmutableArray<Tie> Ties { get; init; } = [];

    public ImmutableArray<TableClaim> Claims { get; init; } = [];

    public ImmutableArray<Cause> Causes { get; init; } = [];

    /// <summary>The algorithms that Dynopt has only from second-hand descriptions.</summary>
    public ImmutableArray<string> SecondHand { get; init; } = [];

    public DoubtfulError? Doubtful { get; init; }

    public IEnumerable<string> Parts =>
        Figures.Select(figure => figure.Table).Distinct().Concat(Studies.Select(study => study.Id));

    /// <summary>All that it runs, with repeats.</summary>
    public IEnumerable<Setup> Setups =>
        [
            .. SetupsOf(Figures),
            .. Studies.SelectMany(study => study.Setups(Registry)),
            .. Causes.SelectMany(cause => SetupsOf(Figures.Where(cause.Figures.Covers)).Select(cause.Apply)),
        ];

    /// <summary>The same paper with one of its tables or studies, or with all.</summary>
    public Reproduction Only(string? part) =>
        part is null ? this
        : Parts.Any(known => Names.Same(known, part))
            ? this with
            {
                Figures = [.. Figures.Where(f => Names.Same(f.Table, part))],
                Studies = [.. Studies.Where(s => Names.Same(s.Id, part))],
            }
        : throw new DynoptException($"{Id} has no table {Text.Quote(part)}. Choose from: {string.Join(", ", Parts)}.");

    /// <summary>What to run for a figure, or null where the paper only quotes an algorithm that Dynopt lacks.</summary>
    public Setup? SetupOf(PublishedFigure figure) =>
        Registry.Algorithms.FirstOrDefault(a => a.Id == figure.Algorithm) is { } algorithm
            ? new(
                algorithm
                    .With(figure.AlgorithmSettings)
                    .With(
                        Ties.Where(tie => tie.Algorithm == figure.Algorithm)
                            .Select(tie => (tie.Parameter, figure.Problem.Settings[tie.ProblemParameter]))
                    ),
                figure.Problem
            )
            : null;

    /// <summary>One experiment in which a cell that several tables share is run once.</summary>
    public Experiment ToExperiment(string? part, RunCounts runs, long seed)
    {
        Reproduction chosen = Only(part);
        Setup[] setups = [.. chosen.Setups.DistinctBy(setup => setup.Key)];
        (ImmutableArray<Variant<Algorithm>> algorithms, int[] algorithmOf) = Collect([
            .. setups.Select(setup => setup.Algorithm),
        ]);
        (ImmutableArray<Variant<Benchmark>> problems, int[] problemOf) = Collect([
            .. setups.Select(setup => setup.Problem),
        ]);
        ImmutableArray<Cell> cells = [.. setups.Select((_, c) => new Cell(algorithmOf[c], problemOf[c], Runs: 0))];
        return runs.ApplyTo(
            new(Title, seed, algorithms, problems, cells) { Paper = (Id, part is null ? null : chosen.Parts.Single()) }
        );
    }

    private static (ImmutableArray<Variant<T>> Distinct, int[] Places) Collect<T>(T[] items)
        where T : IConfigurable<T>
    {
        T[] distinct = [.. items.DistinctBy(item => item.Key())];
        Dictionary<string, int> places = distinct.Select((item, n) => (item.Key(), n)).ToDictionary();
        return (
            [
                .. distinct.Select(item => new Variant<T>(
                    item.Id,
                    [.. item.Settings.Changed.Select(setting => setting.Name)],
                    item
                )),
            ],
            [.. items.Select(item => places[item.Key()])]
        );
    }

    private IEnumerable<Setup> SetupsOf(IEnumerable<PublishedFigure> figures) =>
        figures.Select(SetupOf).OfType<Setup>();
}
