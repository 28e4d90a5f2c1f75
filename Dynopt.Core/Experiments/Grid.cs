using Dynopt.Parameters;
using LanguageExt;

namespace Dynopt.Experiments;

/// <summary>
/// An experiment as a user wrote it: every algorithm, in every swept setting, on every problem in every one.
/// </summary>
internal sealed record Grid(ImmutableArray<Entry> Algorithms, ImmutableArray<Entry> Problems)
{
    public const int DefaultRuns = 30;

    public string? Title { get; init; }

    public int Runs { get; init; } = DefaultRuns;

    public long Seed { get; init; }

    public Measure Measure { get; init; } = Measure.Offline;

    public ImmutableArray<string> Compare { get; init; } = [];

    /// <summary>
    /// Settings for every entry that has the parameter or, as <c>owner.name</c>, for those with that id or label.
    /// </summary>
    public ImmutableArray<Assignment> Overrides { get; init; } = [];

    public Experiment Expand(Registry registry) => Validated(registry).OrThrow();

    /// <summary>The experiment, or all the mistakes of the grid.</summary>
    public Validation<string, Experiment> Validated(Registry registry) =>
        Experiment
            .WithinLimits(Math.Max(Algorithms.Length, Problems.Length), Math.Max(Algorithms.Length, Problems.Length))
            .Bind(_ =>
                (
                    from algorithms in Sweeps(Algorithms, registry.Algorithm)
                    from problems in Sweeps(Problems, registry.Benchmark)
                    from used in UsedOverrides([.. Owners(algorithms), .. Owners(problems)], registry)
                    select (algorithms, problems)
                ).Then(known => Validated(known.algorithms, known.problems))
            );

    private static string Listed(IEnumerable<string> names)
    {
        string[] distinct = [.. names.Distinct()];
        return distinct.Length <= 4
            ? string.Join(", ", distinct)
            : $"{string.Join(", ", distinct[..3])} and {distinct.Length - 3} more";
    }

    private static IEnumerable<(Entry, Settings)> Owners<T>(ImmutableArray<Sweep<T>> sweeps)
        where T : IConfigurable<T> => sweeps.Select(sweep => (sweep.Entry, sweep.Item.Settings));

    /// <summary>A variant for each setting, with its entry. Those of one name are labelled by what differs among them.</summary>
    private static Validation<string, ImmutableArray<(Entry Entry, Variant<T> Variant)>> Variants<T>(
        ImmutableArray<Sweep<T>> sweeps
    )
        where T : IConfigurable<T>
    {
        ILookup<string, string> varying = (
            from namesakes in sweeps.GroupBy(sweep => sweep.Name)
            from parameter in namesakes
                .SelectMany(sweep => sweep.Item.Settings.Parameters.Select(p => p.Name))
                .Distinct()
            where namesakes.SelectMany(sweep => sweep.ValuesOf(parameter)).Distinct().Skip(1).Any()
            select (Name: namesakes.Key, Parameter: parameter)
        ).ToLookup(pair => pair.Name, pair => pair.Parameter);
        return sweeps
            .SelectMany(
                sweep => sweep.Items,
                (sweep, item) =>
                    (
                        sweep.Entry,
                        Variant: new Variant<T>(sweep.Name, [.. varying[sweep.Name].Where(item.Settings.Has)], item)
                    )
            )
            .GroupBy(each => each.Variant.Label)
            .Select(same =>
                same.Skip(1).Any()
                    ? $"{same.Last().Entry.Origin}: {Text.Quote(same.Key)} appears twice. Remove one, or label it."
                    : Validation<string, (Entry, Variant<T>)>.Success(same.First())
            )
            .All();
    }

    /// <summary>The entries whose ids are known. An override, or a later assignment, takes the place of an earlier one.</summary>
    private Partial<ImmutableArray<Sweep<T>>> Sweeps<T>(
        ImmutableArray<Entry> entries,
        Func<string, Either<string, T>> find
    )
        where T : IConfigurable<T>
    {
        IEnumerable<Assignment> AssignmentsOf(Entry entry, Settings settings) =>
            entry
                .Assignments.Concat(
                    Overrides.Where(o => o.Reaches(entry, settings)).Select(o => o with { Name = o.Parameter })
                )
                .GroupBy(assignment => Names.Key(assignment.Name), (_, same) => same.Last());
        return entries
            .Select(entry =>
                find(entry.Id)
                    .At(entry.Origin)
                    .Map(item => new Sweep<T>(entry, item, [.. AssignmentsOf(entry, item.Settings)]))
            )
            .Valid();
    }

    private Partial<ImmutableArray<Assignment>> UsedOverrides(
        (Entry Entry, Settings Settings)[] owners,
        Registry registry
    )
    {
        // An override may be meant for an entry whose id is misspelt. Then it is only wrong if nothing has its parameter.
        bool MayBeUsed(Assignment assignment) =>
            owners.Length < Algorithms.Length + Problems.Length
            && registry
                .Algorithms.Select(a => a.Settings)
                .Concat(registry.Benchmarks.Select(b => b.Settings))
                .Any(settings => settings.Has(assignment.Parameter));
        IEnumerable<string> Known(bool withOwner) =>
            owners
                .SelectMany(
                    owner => owner.Settings.Parameters,
                    (owner, p) => withOwner ? $"{owner.Entry.Id}.{p.Name}" : p.Name
                )
                .Distinct();
        return Overrides
            .Select<Assignment, Validation<string, Assignment>>(o =>
                owners.Any(owner => o.Reaches(owner.Entry, owner.Settings)) || MayBeUsed(o)
                    ? o
                    : $"{o.Origin}: {Text.Quote(o.Name)} is not a parameter of {Listed(Algorithms.Concat(Problems).Select(entry => entry.Id))}."
                        + $"{Names.Hint(o.Name, Known(withOwner: o.Name != o.Parameter))} `dynopt list NAME` shows the parameters."
            )
            .Valid();
    }

    private Validation<string, Experiment> Validated(
        ImmutableArray<Sweep<Algorithm>> algorithms,
        ImmutableArray<Sweep<Benchmark>> problems
    )
    {
        // The size comes first, since looking at every value of too large a grid would take minutes.
        double rows = Math.Max(1, Enumerable.Sum(problems, sweep => sweep.Size));
        double columns = Math.Max(1, Enumerable.Sum(algorithms, sweep => sweep.Size));
        double runs = rows * Enumerable.Sum(algorithms, sweep => sweep.Size * (sweep.Entry.Runs ?? Runs));
        return Experiment
            .WithinLimits(rows * columns, runs)
            .Bind(_ =>
                (
                    algorithms.Select(sweep => sweep.Validated(_ => { })).Valid().Then(Variants),
                    problems.Select(sweep => sweep.Validated(problem => problem.Validate())).Valid().Then(Variants)
                ).Apply(Cross)
            );
    }

    private Experiment Cross(
        ImmutableArray<(Entry Entry, Variant<Algorithm> Variant)> algorithms,
        ImmutableArray<(Entry Entry, Variant<Benchmark> Variant)> problems
    ) =>
        new(
            Title
                ?? $"{Listed(algorithms.Select(a => a.Variant.Name))} on {Listed(problems.Select(p => p.Variant.Name))}",
            Seed,
            [.. algorithms.Select(a => a.Variant)],
            [.. problems.Select(p => p.Variant)],
            [
                .. problems.SelectMany(
                    (_, p) => algorithms.Select((algorithm, a) => new Cell(a, p, algorithm.Entry.Runs ?? Runs))
                ),
            ]
        )
        {
            Compare = Compare,
            Measure = Measure,
        };
}
