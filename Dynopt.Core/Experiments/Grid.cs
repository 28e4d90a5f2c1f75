using Dynopt.Parameters;
using LanguageExt;

namespace Dynopt.Experiments;

/// <summary>
/// A parameter with one value, or several to sweep. The origin (a file and line, or a flag) opens any message.
/// </summary>
internal sealed record Assignment(string Name, ImmutableArray<string> Values, string Origin);

/// <summary>An algorithm or a problem as a user wrote it down.</summary>
internal sealed record Entry(string Id, string? Label, ImmutableArray<Assignment> Assignments, string Origin)
{
    /// <summary>An algorithm's own number of runs, in place of the experiment's.</summary>
    public int? Runs { get; init; }
}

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

    public Experiment Expand(Registry registry)
    {
        // From the lengths of the lists alone, since looking at every value of too large a grid would take minutes.
        double rows = Count(Problems, registry.Benchmark, _ => 1);
        Experiment.CheckSize(
            rows * Count(Algorithms, registry.Algorithm, _ => 1),
            rows * Count(Algorithms, registry.Algorithm, entry => entry.Runs ?? Runs)
        );
        Draft<Algorithm>[] algorithms = [.. Algorithms.Select(entry => Resolve(entry, registry.Algorithm(entry.Id)))];
        Draft<Benchmark>[] problems = [.. Problems.Select(entry => Resolve(entry, registry.Benchmark(entry.Id)))];
        RefuseUnusedOverrides([
            .. algorithms.Select(a => (a.Entry, a.Item.Settings)),
            .. problems.Select(p => (p.Entry, p.Item.Settings)),
        ]);
        int[] runs =
        [
            .. algorithms.SelectMany(a => Enumerable.Repeat(a.Entry.Runs ?? Runs, (int)Combinations(a.Assignments))),
        ];

        ImmutableArray<Variant<Algorithm>> contenders = Variants(algorithms, _ => { });
        ImmutableArray<Variant<Benchmark>> cases = Variants(problems, benchmark => benchmark.Validate());
        string title = Title ?? $"{Listed(contenders.Select(v => v.Name))} on {Listed(cases.Select(v => v.Name))}";
        return new(
            title,
            Seed,
            contenders,
            cases,
            [
                .. Enumerable
                    .Range(0, cases.Length * contenders.Length)
                    .Select(n => new Cell(n % contenders.Length, n / contenders.Length, runs[n % contenders.Length])),
            ]
        )
        {
            Compare = Compare,
            Measure = Measure,
        };
    }

    private static string Listed(IEnumerable<string> names)
    {
        string[] distinct = [.. names.Distinct()];
        return distinct.Length <= 4
            ? string.Join(", ", distinct)
            : $"{string.Join(", ", distinct[..3])} and {distinct.Length - 3} more";
    }

    private static double Combinations(IEnumerable<Assignment> assignments) =>
        assignments.Aggregate(1.0, (count, assignment) => count * assignment.Values.Length);

    private static T At<T>(string origin, Either<string, T> result) =>
        result.MapLeft(message => $"{origin}: {message}").OrThrow();

    /// <summary>The parameter's own name, where the override applies to the entry.</summary>
    private static string? Target(Assignment assignment, Entry entry, Settings settings)
    {
        int dot = assignment.Name.LastIndexOf('.');
        string owner = dot < 0 ? entry.Id : assignment.Name[..dot];
        string name = assignment.Name[(dot + 1)..];
        return (Names.Same(owner, entry.Id) || Names.Same(owner, entry.Label ?? entry.Id)) && settings.Has(name)
            ? name
            : null;
    }

    private static ImmutableArray<Variant<T>> Variants<T>(Draft<T>[] drafts, Action<T> validate)
        where T : IConfigurable<T>
    {
        Dictionary<string, Variant<T>> byLabel = [];

        // Entries of one name are told apart by whatever differs among them.
        Dictionary<string, ImmutableArray<string>> varying = drafts
            .GroupBy(draft => draft.Name)
            .ToDictionary(
                namesakes => namesakes.Key,
                namesakes =>
                    namesakes
                        .SelectMany(draft => draft.Item.Settings.Parameters.Select(p => p.Name))
                        .Distinct()
                        .Where(parameter =>
                            namesakes.SelectMany(draft => draft.ValuesOf(parameter)).Distinct().Skip(1).Any()
                        )
                        .ToImmutableArray()
            );
        foreach (Draft<T> draft in drafts)
        {
            ImmutableArray<string> swept = [.. varying[draft.Name].Where(draft.Item.Settings.Has)];
            foreach (T item in draft.Combinations())
            {
                try
                {
                    validate(item);
                }
                catch (DynoptException conflict)
                {
                    throw new DynoptException($"{draft.Entry.Origin}: {conflict.Message}");
                }

                Variant<T> variant = new(draft.Name, swept, item);
                if (!byLabel.TryAdd(variant.Label, variant))
                {
                    throw new DynoptException(
                        $"{draft.Entry.Origin}: {Text.Quote(variant.Label)} appears twice. Remove one, or label it."
                    );
                }
            }
        }

        return [.. byLabel.Values];
    }

    private double Count<T>(
        ImmutableArray<Entry> entries,
        Func<string, Either<string, T>> find,
        Func<Entry, int> weight
    )
        where T : IConfigurable<T>
    {
        // Each entry makes a cell at the least.
        Experiment.CheckSize(entries.Length, entries.Length);
        return Enumerable.Sum(entries, entry =>
            weight(entry) * Combinations(AssignmentsOf(entry, At(entry.Origin, find(entry.Id)).Settings))
        );
    }

    /// <summary>The entry's own assignments, but where an override or a later one takes their place.</summary>
    private IEnumerable<Assignment> AssignmentsOf(Entry entry, Settings settings) =>
        entry
            .Assignments.Concat(
                Overrides.SelectMany<Assignment, Assignment>(assignment =>
                    Target(assignment, entry, settings) is { } name ? [assignment with { Name = name }] : []
                )
            )
            .GroupBy(assignment => Names.Key(assignment.Name), (_, same) => same.Last());

    private Draft<T> Resolve<T>(Entry entry, Either<string, T> found)
        where T : IConfigurable<T>
    {
        T item = At(entry.Origin, found);
        Assignment Checked(Assignment assignment) =>
            assignment with
            {
                Values =
                [
                    .. assignment.Values.Select(value =>
                        At(assignment.Origin, item.TryWith(assignment.Name, value)).Settings[assignment.Name]
                    ),
                ],
            };
        Dictionary<string, Assignment> byName = AssignmentsOf(entry, item.Settings)
            .ToDictionary(a => Names.Key(a.Name), Checked);

        // In the order of declaration, so that the order in which a user wrote them does not reorder the cells.
        return new(
            entry,
            item,
            [.. item.Settings.Parameters.Select(p => byName.GetValueOrDefault(Names.Key(p.Name))).OfType<Assignment>()]
        );
    }

    private void RefuseUnusedOverrides((Entry Entry, Settings Settings)[] owners)
    {
        if (
            Overrides.FirstOrDefault(o => owners.All(owner => Target(o, owner.Entry, owner.Settings) is null)) is
            { } unused
        )
        {
            IEnumerable<string> known = owners.SelectMany(owner =>
                owner.Settings.Parameters.Select(p =>
                    unused.Name.Contains('.', StringComparison.Ordinal) ? $"{owner.Entry.Id}.{p.Name}" : p.Name
                )
            );
            throw new DynoptException(
                $"{unused.Origin}: {Text.Quote(unused.Name)} is not a parameter of {Listed(owners.Select(owner => owner.Entry.Id))}."
                    + $"{Names.Hint(unused.Name, known)} `dynopt list NAME` shows the parameters."
            );
        }
    }

    private sealed record Draft<T>(Entry Entry, T Item, ImmutableArray<Assignment> Assignments)
        where T : IConfigurable<T>
    {
        public string Name => Entry.Label ?? Item.Id;

        public ImmutableArray<string> ValuesOf(string parameter) =>
            Assignments.FirstOrDefault(a => Names.Same(a.Name, parameter))?.Values
            ?? (Item.Settings.Has(parameter) ? [Item.Settings[parameter]] : []);

        public IEnumerable<T> Combinations() =>
            Assignments.Aggregate<Assignment, IEnumerable<T>>([Item], (items, assignment) =>
                items.SelectMany(item => assignment.Values.Select(value => item.With([(assignment.Name, value)])))
            );
    }
}
