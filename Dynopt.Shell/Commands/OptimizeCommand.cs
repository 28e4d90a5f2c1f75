using System.CommandLine;
using System.Text.Json.Nodes;
using Dynopt.Live;
using Dynopt.Shell.Optimize;
using Dynopt.Shell.Storage;
using Dynopt.Storage;

namespace Dynopt.Shell.Commands;

internal sealed class OptimizeCommand : Verb
{
    private const double LongestTimeout = 1e7;

    private readonly Option<bool> _maximize;
    private readonly Option<bool> _minimize;
    private readonly Option<string> _bounds;
    private readonly Option<string> _dimensions;
    private readonly Option<string> _algorithm;
    private readonly Option<string> _evaluations;
    private readonly Option<string> _seed;
    private readonly Option<string> _workers;
    private readonly Option<string> _timeout;
    private readonly Option<string> _out;
    private readonly Option<string[]> _set;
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
            "The range of each axis. LO:HI:log is searched on a logarithmic scale."
        );
        _dimensions = Declare("--dimensions", "D", "Use one range for D axes.");
        _algorithm = Declare("--algorithm", "ID", $"See `dynopt list`. [default: {Catalog.DefaultAlgorithm.Id}]");
        _set = Declare<string[]>("--set", "NAME=VALUE", "A parameter of the algorithm.");
        _evaluations = Declare("--evaluations", "N", "Stop after this many in all. [default: go on until Ctrl-C]");
        _seed = Declare("--seed", "S", "The seed. [default: 0]");
        _workers = Declare("--workers", "N", "Copies of the command that work on a batch at once. [default: 1]");
        _timeout = Declare("--timeout", "SECONDS", "Fail if one answer takes longer. [default: wait]");
        _out = Declare("--out", "DIR", "Journal every answer here. The same command then resumes.");
        AcceptPlugins();
    }

    protected override int Execute(ParseResult parsed)
    {
        Registry registry = RegistryOf(parsed);
        ImmutableArray<string> command = CommandOf(parsed);
        Algorithm algorithm = registry
            .Algorithm(parsed.GetValue(_algorithm) ?? Catalog.DefaultAlgorithm.Id)
            .OrThrow()
            .With(Assignments(parsed, _set).Select(set => (set.Name, string.Join(',', set.Values))));
        Optimization optimization = new(
            StoredGoal.Of(GoalOf(parsed)),
            Recipe.Of(algorithm),
            Seed(parsed, _seed) ?? 0,
            command
        );
        OptimizeLoop driver = new(
            command,
            Threads(parsed, _workers, 1),
            TimeoutOf(parsed),
            Whole(parsed, _evaluations, 1, long.MaxValue),
            Host
        );

        using JournalFolder? folder = PathOf(parsed, _out) is { } path ? new(path, optimization, registry, Host) : null;
        driver.Drive(folder?.Resumed ?? optimization.Start(registry), folder, Print);
        return ExitCode.Success;
    }

    private static Bound ParseBound(string typed) =>
        typed.Split(':') is [string from, string to, .. var rest]
        && Text.ToNumber(from) is double lower
        && Text.ToNumber(to) is double upper
        && (rest is [] || rest is [string scale] && Names.Same(scale, "log"))
            ? rest is []
                ? Bound.Linear(lower, upper)
                : Bound.Log(lower, upper)
            : throw new DynoptException(
                $"--bounds takes LO:HI or LO:HI:log with decimal points, and commas between axes; not {Text.Quote(typed)}."
            );

    private ImmutableArray<string> CommandOf(ParseResult parsed) =>
        parsed.GetValue(_command) switch
        {
            null or [] or ["", ..] => throw new DynoptException(
                "Name the objective after --, as in: dynopt optimize --maximize --bounds 0:1 -- python3 objective.py"
            ),
            [['-', '-', ..] stray, ..] => throw new DynoptException(Unknown(this, stray)),
            string[] words => [.. words],
        };

    private Goal GoalOf(ParseResult parsed)
    {
        Direction direction =
            parsed.GetValue(_maximize) == parsed.GetValue(_minimize)
                ? throw new DynoptException("Give exactly one of --maximize and --minimize.")
            : parsed.GetValue(_maximize) ? Direction.Maximize
            : Direction.Minimize;
        Bound[] bounds =
        [
            .. (
                parsed.GetValue(_bounds)
                ?? throw new DynoptException("--bounds is required, such as --bounds 0:1,-5:5.")
            )
                .Split(',')
                .Select(ParseBound),
        ];
        int dimensions = (int)(Whole(parsed, _dimensions, 1, Box.MostDimensions) ?? bounds.Length);
        return bounds.Length == dimensions ? new(direction, [.. bounds], [])
            : bounds.Length == 1 ? new(direction, [.. Enumerable.Repeat(bounds[0], dimensions)], [])
            : throw new DynoptException(
                $"--bounds has {Text.Of(bounds.Length)} ranges, but --dimensions is {Text.Of(dimensions)}."
            );
    }

    private TimeSpan? TimeoutOf(ParseResult parsed) =>
        parsed.GetValue(_timeout) is not { } typed ? null
        : Text.ToNumber(typed) is > 0 and <= LongestTimeout and double seconds ? TimeSpan.FromSeconds(seconds)
        : throw new DynoptException(
            $"--timeout must be a positive number of seconds up to {Text.Of(LongestTimeout)}, not {Text.Quote(typed)}."
        );

    private void Print(Optimizer optimizer)
    {
        Best? best = optimizer.HasBest ? optimizer.Best : null;
        Host.Out.WriteLine(
            new JsonObject
            {
                ["point"] = best is null ? null : new JsonArray([.. best.Point.Select(x => JsonValue.Create(x))]),
                ["value"] = best?.Value,
                ["age"] = best?.Age,
                ["evaluations"] = optimizer.Evaluations,
                ["failures"] = optimizer.Failures,
            }.ToJsonString()
        );
    }
}
