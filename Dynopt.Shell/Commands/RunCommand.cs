using System.CommandLine;
using Dynopt.Algorithms;
using Dynopt.Shell.Experiments;
using Dynopt.Shell.Input;
using Dynopt.Shell.Storage;
using LanguageExt;
using Flag = System.CommandLine.Option<string>;

namespace Dynopt.Shell.Commands;

internal sealed class RunCommand : ExperimentVerb
{
    private readonly Argument<string> _source;
    private readonly Flag _algorithm;
    private readonly Flag _problem;
    private readonly Flag _runs;
    private readonly Flag _seed;
    private readonly Flag _measure;
    private readonly Flag _out;
    private readonly Flag[] _shorthands;
    private readonly System.CommandLine.Option<string[]> _set;
    private readonly ExternalOptions _external;
    private readonly Func<ParseResult, Partial<Execution>> _execution;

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
        _execution = DeclareExecution();
        AcceptPlugins();
    }

    /// <summary>The flags that can be read without the experiment.</summary>
    private sealed record Choices(
        int? Runs,
        long? Seed,
        Measure? Measure,
        string? Out,
        ImmutableArray<Assignment> Overrides,
        Execution Execution
    );

    public override Validation<string, Action> Plan(ParseResult parsed) =>
        ReadFlags(parsed)
            .Then(flags =>
                Mistakes
                    .Catch(() =>
                        (
                            Source: _external.PathOf(parsed),
                            Registry: RegistryOf(parsed),
                            Program: _external.ProgramOf(parsed, Host)
                        )
                    )
                    .Bind(given => Plan(parsed, flags, given.Source, given.Registry, given.Program))
            );

    /// <summary>
    /// The flag's entries, which keep the file's settings where they name one of its entries; without the flag, the file's.
    /// </summary>
    private static ImmutableArray<Entry> Choose(ParseResult parsed, Flag flag, ImmutableArray<Entry> written) =>
        parsed.GetValue(flag) is { } typed
            ?
            [
                .. typed
                    .Split(',')
                    .SelectMany(name =>
                        written.Where(entry => entry.IsNamed(name)).DefaultIfEmpty(new(name, null, [], flag.Name))
                    ),
            ]
            : written;

    private Partial<Choices> ReadFlags(ParseResult parsed) =>
        from runs in Count(parsed, _runs)
        from seed in Mistakes.Catch(() => Seed(parsed, _seed), null)
        from measure in Mistakes.Catch(
            () => parsed.GetValue(_measure) is { } name ? Measure.Find(name).At(_measure.Name).OrThrow() : null,
            null
        )
        from folder in Mistakes.Catch(() => PathOf(parsed, _out), null)
        from set in (parsed.GetValue(_set) ?? []).Select(typed => Assignment.Parse(typed, _set.Name)).Valid()
        from execution in _execution(parsed)
        let shorthands = _shorthands.SelectMany<Flag, Assignment>(flag =>
            parsed.GetValue(flag) is { } typed ? [new(flag.Name[2..], [.. typed.Split(',')], flag.Name)] : []
        )
        select new Choices(runs, seed, measure, folder, [.. shorthands, .. set], execution);

    private Validation<string, Action> Plan(
        ParseResult parsed,
        Choices flags,
        string? source,
        Registry known,
        ExternalProgram? program
    ) =>
        from registry in Mistakes.Catch(() => program is null ? known : known.WithExternal(program.Name))
        from wanted in Directory.Exists(source)
            ? Stored(parsed, flags, source, registry)
            : ReadGrid(parsed, flags, source, program)
                .Bind(grid => grid.Then(read => Place(read, flags, source, registry)))
        select (Action)(
            () =>
            {
                program?.CheckIsIn(wanted.Experiment);
                Warn(wanted.Experiment);
                flags.Execution.CarryOut(wanted.Experiment, new(wanted.Folder, registry, Host), program, Host);
            }
        );

    /// <summary>The grid of the file, if there is one, under the flags.</summary>
    private Validation<string, Partial<Grid>> ReadGrid(
        ParseResult parsed,
        Choices flags,
        string? file,
        ExternalProgram? program
    )
    {
        static Entry Default(string id) => new(id, null, [], id);
        Partial<Grid> Override(Partial<Grid> written)
        {
            Grid grid = written.Value;
            ImmutableArray<Entry> algorithms = Choose(parsed, _algorithm, grid.Algorithms);
            ImmutableArray<Entry> problems = Choose(parsed, _problem, grid.Problems);
            return new(
                grid with
                {
                    Algorithms = [.. algorithms.Select(entry => entry with { Runs = flags.Runs ?? entry.Runs })],
                    Problems = problems.IsEmpty ? [Default("mpb")] : problems,
                    Overrides = flags.Overrides,
                    Runs = flags.Runs ?? grid.Runs,
                    Seed = flags.Seed ?? grid.Seed,
                    Measure = flags.Measure ?? grid.Measure,
                },
                algorithms.IsEmpty && written.Mistakes.IsEmpty
                    ? [$"{file} names no algorithm. Add a line such as: algorithms = [\"hmso\"]"]
                    : written.Mistakes
            );
        }

        return file is null
            ? Override(new(new([Default(program?.Name ?? Catalog.DefaultAlgorithm.Id)], []), []))
            : ExperimentFile.TryRead(file).Map(Override);
    }

    private Validation<string, (Experiment Experiment, string Folder)> Place(
        Grid grid,
        Choices flags,
        string? file,
        Registry registry
    )
    {
        ResultFolder At(string path) => new(path, registry, Host);
        Validation<string, (Experiment, string)> In(string path) =>
            At(path).Expand(grid).Map(experiment => (experiment, path));
        return flags.Out is { } given
            ? In(given)
            : grid.Validated(registry).Bind(newest => In(DefaultFolder.Of(newest, file, path => At(path).Holds(grid))));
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

    /// <summary>The experiment of a result folder, of which only the number of runs and the measure may change.</summary>
    private Validation<string, (Experiment Experiment, string Folder)> Stored(
        ParseResult parsed,
        Choices flags,
        string folder,
        Registry registry
    )
    {
        IEnumerable<string> refused = ((Option[])[_algorithm, _problem, _seed, _out, _set, .. _shorthands])
            .Where(flag => parsed.GetResult(flag) is not null)
            .Select(flag =>
                $"{folder} is a result folder, whose experiment {flag.Name} cannot change. To add to it, give the whole experiment with --out {folder}."
            );
        return new Partial<string>(folder, [.. refused]).Then(_ =>
            from stored in Mistakes.Catch(() => Manifest.ReadExperiment(folder, registry))
            let wanted = stored with
            {
                Cells = [.. stored.Cells.Select(cell => cell with { Runs = flags.Runs ?? cell.Runs })],
                Measure = flags.Measure ?? stored.Measure,
            }
            from size in Experiment.WithinLimits(wanted.Cells.Length, wanted.RunCount)
            select (wanted, folder)
        );
    }
}
