using System.CommandLine;
using System.IO.Hashing;
using System.Text;
using Dynopt.Algorithms;
using Dynopt.Shell.Experiments;
using Dynopt.Shell.Input;
using Dynopt.Shell.Reports;
using Dynopt.Shell.Storage;

namespace Dynopt.Shell.Commands;

internal sealed class RunCommand : ExperimentVerb
{
    private readonly Argument<string> _source;
    private readonly Option<string> _algorithm;
    private readonly Option<string> _problem;
    private readonly Option<string> _runs;
    private readonly Option<string> _seed;
    private readonly Option<string> _measure;
    private readonly Option<string> _out;
    private readonly Option<string>[] _shorthands;
    private readonly Option<string[]> _set;
    private readonly ExternalOptions _external;
    private readonly Action<ParseResult, Experiment, string, Registry> _carryOut;

    public RunCommand(Host host)
        : base(
            "run",
            "Run algorithms on benchmarks, and write a report. A comma list in a flag is an axis of the grid. "
                + "The same command resumes what was interrupted, and with more algorithms or values it runs only the new cells.",
            host
        )
    {
        _source = Positional(
            "EXPERIMENT.toml",
            "An experiment file, which the flags override; or a result folder to complete.",
            required: false
        );
        _algorithm = Declare(
            "--algorithm",
            "ID,…",
            $"The algorithms; see `dynopt list`. [default: {Catalog.DefaultAlgorithm.Id}]"
        );
        _problem = Declare(
            "--problem",
            "ID,…",
            "The problems: mpb, gmpb, cec2025-f1 … cec2025-f12, and more. [default: mpb]"
        );
        _shorthands =
        [
            Declare("--peaks", "M", "Number of peaks."),
            Declare("--change-every", "F", "Evaluations between changes."),
            Declare("--dimensions", "D", "Number of axes."),
            Declare("--shift", "S", "Distance that a peak moves at a change."),
            Declare("--environments", "K", "Environments in a run."),
            Declare("--changes", "detected|informed", "Whether algorithms must notice changes, or are told."),
        ];
        _set = Declare<string[]>(
            "--set",
            "NAME=VALUE",
            "Any parameter in `dynopt list ID`. ID.NAME=VALUE sets it for one id only."
        );
        _runs = Declare(
            "--runs",
            "N",
            $"Runs of each cell. Raising it adds runs to a folder. [default: {Grid.DefaultRuns}]"
        );
        _seed = Declare("--seed", "S", "The seed of the whole experiment. [default: 0]");
        _measure = Declare(
            "--measure",
            "NAME",
            "What the report ranks by: offline_error, best_error_before_change or online_error. [default: offline_error]"
        );
        _out = Declare("--out", "DIR", "The result folder. [default: one under results/, named after the experiment]");
        _external = new(this, _source);
        _carryOut = DeclareExecution();
        AcceptPlugins();
    }

    protected override ExternalProgram? ProgramOf(ParseResult parsed) => _external.ProgramOf(parsed, Host);

    protected override int Execute(ParseResult parsed)
    {
        string? external = ProgramOf(parsed)?.Name;
        Registry registry = external is null ? RegistryOf(parsed) : RegistryOf(parsed).WithExternal(external);
        string? source = _external.PathOf(parsed);
        int? runs = (int?)Whole(parsed, _runs, 1, Experiment.MostRuns);
        Measure? measure = parsed.GetValue(_measure) is { } name ? Measure.Named(name, _measure.Name) : null;
        if (Directory.Exists(source))
        {
            Experiment stored = Stored(parsed, source, runs, registry);
            _carryOut(parsed, stored with { Measure = measure ?? stored.Measure }, source, registry);
            return ExitCode.Success;
        }

        Grid grid = source is null ? new([], []) : ExperimentFile.Read(source);
        ImmutableArray<Entry> algorithms = Choose(
            parsed,
            _algorithm,
            grid.Algorithms,
            source is null ? external ?? Catalog.DefaultAlgorithm.Id : null,
            source
        );
        grid = grid with
        {
            Algorithms = [.. algorithms.Select(entry => entry with { Runs = runs ?? entry.Runs })],
            Problems = Choose(parsed, _problem, grid.Problems, "mpb", source),
            Overrides =
            [
                .. _shorthands.SelectMany<Option<string>, Assignment>(flag =>
                    parsed.GetValue(flag) is { } typed ? [new(flag.Name[2..], [.. typed.Split(',')], flag.Name)] : []
                ),
                .. Assignments(parsed, _set),
            ],
            Runs = runs ?? grid.Runs,
            Seed = Seed(parsed, _seed) ?? grid.Seed,
            Measure = measure ?? grid.Measure,
        };
        string path = PathOf(parsed, _out) ?? DefaultFolder(grid, source, registry);
        Experiment experiment = new ResultFolder(path, registry, Host).Expand(grid);
        Warn(experiment);
        _carryOut(parsed, experiment, path, registry);
        return ExitCode.Success;
    }

    /// <summary>
    /// The file's entries; or the flag's, which keep the file's settings where they name one of its entries.
    /// </summary>
    private static ImmutableArray<Entry> Choose(
        ParseResult parsed,
        Option<string> flag,
        ImmutableArray<Entry> written,
        string? fallback,
        string? file
    )
    {
        if (parsed.GetValue(flag) is not { } typed)
        {
            return !written.IsEmpty
                ? written
                :
                [
                    new(
                        fallback
                            ?? throw new DynoptException(
                                $"{file} names no algorithm. Add a line such as: algorithms = [\"hmso\"]"
                            ),
                        null,
                        [],
                        fallback
                    ),
                ];
        }

        return
        [
            .. typed
                .Split(',')
                .SelectMany(name =>
                    written
                        .Where(entry => Names.Same(entry.Id, name) || Names.Same(entry.Label ?? entry.Id, name))
                        .DefaultIfEmpty(new(name, null, [], flag.Name))
                ),
        ];
    }

    private void Warn(Experiment experiment)
    {
        const int mostWarnings = 3;
        IEnumerable<string?> warnings = experiment
            .Problems.Select(problem => problem.Item.Settings)
            .Where(settings => settings.Has("dimensions"))
            .Select(settings => Text.ToNumber(settings["dimensions"]))
            .OfType<double>()
            .Distinct()
            .SelectMany(
                _ => experiment.Algorithms,
                (dimensions, algorithm) => algorithm.Item.WarningFor((int)dimensions)
            );
        foreach (string warning in warnings.OfType<string>().Distinct().Take(mostWarnings))
        {
            Host.Say(warning);
        }
    }

    // The hash keeps other experiments out. The folder of older revisions has another, and is known by its manifest.
    private string DefaultFolder(Grid grid, string? file, Registry registry)
    {
        const string parent = "results";
        Experiment experiment = grid.Expand(registry);
        string identity = string.Join(
            '\n',
            [
                .. experiment.Algorithms.Select(a => Experiment.Key(a.Item)),
                .. experiment.Problems.Select(p => Experiment.Key(p.Item)),
                Text.Of(experiment.Seed),
            ]
        );
        string name = Escape.FileName(Path.GetFileNameWithoutExtension(file) ?? experiment.Title);
        string own = Path.Combine(parent, $"{name}-{Crc32.HashToUInt32(Encoding.UTF8.GetBytes(identity)):x8}");
        string[] namesakes =
            Directory.Exists(parent) && !Directory.Exists(own)
                ? Directory.GetDirectories(parent, $"{name}-????????")
                : [];
        return namesakes
            .Where(folder => folder[^8..].All(char.IsAsciiHexDigitLower))
            .Order(StringComparer.Ordinal)
            .FirstOrDefault(folder => new ResultFolder(folder, registry, Host).Holds(grid))
            ?? own;
    }

    private Experiment Stored(ParseResult parsed, string folder, int? runs, Registry registry)
    {
        if (
            ((Option[])[_algorithm, _problem, _seed, _out, _set, .. _shorthands]).FirstOrDefault(flag =>
                parsed.GetResult(flag) is not null
            ) is
            { } given
        )
        {
            throw new DynoptException(
                $"{folder} is a result folder, whose experiment {given.Name} cannot change. To add to it, give the whole experiment with --out {folder}."
            );
        }

        Experiment stored = Manifest.ReadExperiment(folder, registry);
        Experiment raised = stored with
        {
            Cells = [.. stored.Cells.Select(cell => cell with { Runs = runs ?? cell.Runs })],
        };
        Experiment.CheckSize(raised.Cells.Length, raised.RunCount);
        return raised;
    }
}
