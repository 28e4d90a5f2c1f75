using System.CommandLine;
using Dynopt.Algorithms;
using Dynopt.Live;
using Dynopt.Shell.Input;
using Dynopt.Shell.Optimize;
using Dynopt.Shell.Processes;
using Dynopt.Shell.Storage;
using Dynopt.Storage;

namespace Dynopt.Shell.Commands;

internal sealed class OptimizeCommand : Verb
{
    private const string Helm = Optimizer.OnlineAlgorithm;

    private readonly Option<bool> _maximize;
    private readonly Option<bool> _minimize;
    private readonly Option<string> _bounds;
    private readonly Option<string> _dimensions;
    private readonly Option<bool> _online;
    private readonly Option<string> _start;
    private readonly Option<string> _maxStep;
    private readonly Option<string> _explore;
    private readonly Option<bool> _park;
    private readonly Option<bool> _noPark;
    private readonly Option<string> _algorithm;
    private readonly Option<string[]> _set;
    private readonly Option<string> _evaluations;
    private readonly Option<string> _seed;
    private readonly Option<string> _workers;
    private readonly Option<string> _batch;
    private readonly Option<string> _timeout;
    private readonly Option<string> _onCrash;
    private readonly Option<bool> _numbered;
    private readonly Option<bool> _stdio;
    private readonly Option<string> _out;
    private readonly Argument<string[]> _command = new("COMMAND")
    {
        Description =
            "After --, the objective and its arguments. For each line of coordinates on its stdin, it prints one number and flushes.",
        Arity = ArgumentArity.ZeroOrMore,
    };

    public OptimizeCommand(Host host)
        : base("optimize", "Track the optimum of a program of your own, and print the best point as JSON.", host)
    {
        Arguments.Add(_command);
        _maximize = Switch("--maximize", "Higher values are better.");
        _minimize = Switch("--minimize", "Lower values are better.");
        _bounds = Declare(
            "--bounds",
            "LO:HI[,LO:HI…]",
            "Each axis as [NAME=]LO:HI[:log][:int], for a logarithmic scale or whole numbers. Equal limits fix it."
        );
        _dimensions = Declare("--dimensions", "D", "Use one range for D axes.");
        _online = Switch("--online", $"Hold a running plant, where every evaluation is paid: use {Helm}, and --park.");
        _start = Declare("--start", "X1,X2…", "The first point to evaluate.");
        _maxStep = Declare(
            "--max-step",
            "STEP[,STEP…]",
            "The most that an axis moves between points, in its units or as 2% of its range."
        );
        _explore = Declare(
            "--explore",
            "SHARE",
            $"The share of evaluations in which {Helm} looks for a better peak. [default: 0]"
        );
        _park = Switch("--park", "End at the best point, at the budget or after Ctrl-C.");
        _noPark = Switch("--no-park", "With --online, end wherever the run is.");
        _algorithm = Declare("--algorithm", "ID", $"See `dynopt list`. [default: {Catalog.DefaultAlgorithm.Id}]");
        _set = Declare<string[]>("--set", "NAME=VALUE", "A parameter of the algorithm.");
        _evaluations = Declare("--evaluations", "N", "Stop after this many in all. [default: go on until Ctrl-C]");
        _seed = Declare("--seed", "S", "The seed. [default: 0]");
        _workers = Declare("--workers", "N", "Copies of the command that work on a batch at once. [default: 1]");
        _batch = Declare("--batch", "N", "Fill every batch with N points, to keep N workers busy.");
        _timeout = Declare("--timeout", "SECONDS", "The longest wait for one answer. [default: wait]");
        _onCrash = Declare(
            "--on-crash",
            "stop|continue",
            "After an exit or a timeout, stop, or count a failure and start the command again. [default: stop]"
        );
        _numbered = Switch(
            "--numbered",
            "Send `N X1 X2…` and read `answer N VALUE`, so that the objective may log to stdout."
        );
        _stdio = Switch(
            "--stdio",
            "Start no command: print each point, and read its value, `best`, `changed` or `park` from stdin."
        );
        _out = Declare("--out", "DIR", "Journal every answer here. The same command then resumes.");
        AcceptPlugins();
    }

    protected override int Execute(ParseResult parsed)
    {
        RefuseConflicts(parsed);
        Registry registry = RegistryOf(parsed);
        string? path = PathOf(parsed, _out);
        ImmutableArray<string> command = CommandOf(parsed);
        Goal goal = GoalOf(parsed);
        Algorithm algorithm = AlgorithmOf(
            parsed,
            registry,
            path is null ? null : JournalFolder.Stored(path)?.Algorithm
        );
        Optimization optimization = new(StoredGoal.Of(goal), Recipe.Of(algorithm), Seed(parsed, _seed) ?? 0, command);
        JournalState fresh = new(optimization.Start(registry));
        long? budget = Whole(parsed, _evaluations, 1, long.MaxValue);
        Protocol protocol = new(parsed.GetValue(_numbered), TimeoutOf(parsed));
        bool survivesCrashes = SurvivesCrashes(parsed);
        bool parks = parsed.GetValue(_park) || parsed.GetValue(_online) && !parsed.GetValue(_noPark);
        if (!command.IsEmpty)
        {
            CommandPath.Resolve(command[0]);
        }

        using JournalFolder? folder = path is null ? null : new(path, optimization, registry, Host);
        if (parks)
        {
            folder?.RequireVersion2("parking");
        }

        Advise(goal, algorithm);
        Recorder recorder = new(folder?.State ?? fresh, folder);
        Optimize.Parking parking = new(parks, budget ?? long.MaxValue);
        try
        {
            using IObjective objective = command.IsEmpty
                ? new StdioCaller(protocol, recorder, parking, Host)
                : new WorkerPool(command, Workers(parsed), survivesCrashes, protocol, recorder, Host);
            new OptimizeLoop(objective, recorder, parking, budget, Host)
            {
                ParksWhenInterrupted = parks && !command.IsEmpty,
            }.Run();
        }
        finally
        {
            folder?.Close();
        }

        return ExitCode.Success;
    }

    private static bool Given(ParseResult parsed, Option option) => parsed.GetResult(option) is { Implicit: false };

    private void RefuseConflicts(ParseResult parsed)
    {
        void Refuse(Option one, bool clash, string other, string reason)
        {
            if (clash && Given(parsed, one))
            {
                throw new DynoptException($"{one.Name} does not go with {other}: {reason}");
            }
        }

        bool parallel = Workers(parsed) > 1;
        const string several = "several --workers";
        Refuse(
            _maxStep,
            parallel,
            several,
            $"points that are evaluated at once have no order. Use one worker: {Helm} (--online) is made for that."
        );
        Refuse(_online, parallel, several, "a plant is at one point at a time.");
        Refuse(_park, parallel, several, "only one of them would end at the best point.");
        Refuse(_park, parsed.GetValue(_noPark), _noPark.Name, "give one of them.");
        Refuse(
            _online,
            parsed.GetValue(_algorithm) is { } id && !Names.Same(id, Helm),
            _algorithm.Name,
            $"it selects {Helm}. Any algorithm takes --start, --max-step and --park."
        );
        foreach (Option option in (Option[])[_workers, _batch, _onCrash])
        {
            Refuse(
                _stdio,
                Given(parsed, option),
                option.Name,
                "the caller evaluates the points itself, one at a time."
            );
        }
    }

    private void Advise(Goal goal, Algorithm algorithm)
    {
        if (algorithm.WarningFor(goal.Box.Dimensions) is { } warning)
        {
            Host.Say(warning);
        }

        if (goal.LimitsSteps && algorithm.Id != Helm)
        {
            Host.Say(
                $"Where {algorithm.Id} wants a point beyond --max-step, the points on the way there count as evaluations. {Helm} (--online) is made for this limit."
            );
        }

        if (goal.LimitsSteps && goal.Start.IsEmpty)
        {
            Host.Say("Without --start, the first point can be any distance from where the plant stands.");
        }
    }

    private ImmutableArray<string> CommandOf(ParseResult parsed) =>
        (parsed.GetValue(_command) ?? [], parsed.GetValue(_stdio)) switch
        {
            ([['-', '-', ..] stray, ..], _) => throw new DynoptException(Unknown(this, stray)),
            ([], true) => [],
            (_, true) => throw new DynoptException("With --stdio there is no command: the caller is the objective."),
            ([] or ["", ..], _) => throw new DynoptException(
                "Name the objective after --, as in: dynopt optimize --maximize --bounds 0:1 -- python3 objective.py"
            ),
            (string[] words, _) => [.. words],
        };

    private Goal GoalOf(ParseResult parsed)
    {
        Direction direction = (parsed.GetValue(_maximize), parsed.GetValue(_minimize)) switch
        {
            (true, false) => Direction.Maximize,
            (false, true) => Direction.Minimize,
            _ => throw new DynoptException("Give exactly one of --maximize and --minimize."),
        };
        ImmutableArray<Bound> bounds = AxesText.Bounds(
            parsed.GetValue(_bounds) ?? throw new DynoptException("--bounds is required, such as --bounds 0:1,-5:5."),
            (int?)Whole(parsed, _dimensions, 1, Box.MostDimensions)
        );
        return new(
            direction,
            parsed.GetValue(_maxStep) is { } steps ? AxesText.WithMaxSteps(bounds, steps) : bounds,
            parsed.GetValue(_start) is { } start ? AxesText.Start(start) : []
        );
    }

    /// <summary>The algorithm with its settings, at the revision that made the journal if there is one.</summary>
    private Algorithm AlgorithmOf(ParseResult parsed, Registry registry, Recipe? stored)
    {
        string fallback = parsed.GetValue(_online) ? Helm : Catalog.DefaultAlgorithm.Id;
        Algorithm algorithm = registry.Algorithm(parsed.GetValue(_algorithm) ?? fallback).OrThrow();
        algorithm = stored?.Id == algorithm.Id ? algorithm.Revised(stored.Revision) : algorithm;
        algorithm = algorithm.With(Assignments(parsed, _set).Select(set => (set.Name, string.Join(',', set.Values))));
        if (parsed.GetValue(_explore) is { } share)
        {
            algorithm =
                algorithm.Id == Helm
                    ? algorithm.With("explore", share)
                    : throw new DynoptException(
                        $"--explore is for {Helm}, which --online selects, not for {algorithm.Id}."
                    );
        }

        return Whole(parsed, _batch, 1, int.MaxValue) is long size ? algorithm.InBatchesOf((int)size) : algorithm;
    }

    private int Workers(ParseResult parsed) => Threads(parsed, _workers, 1);

    private bool SurvivesCrashes(ParseResult parsed) =>
        Names.Key(parsed.GetValue(_onCrash) ?? "stop") switch
        {
            "stop" => false,
            "continue" => true,
            string typed => throw new DynoptException($"--on-crash takes stop or continue, not {Text.Quote(typed)}."),
        };

    private TimeSpan? TimeoutOf(ParseResult parsed) =>
        parsed.GetValue(_timeout) is { } typed ? Numbers.Seconds(_timeout.Name, typed) : null;
}
