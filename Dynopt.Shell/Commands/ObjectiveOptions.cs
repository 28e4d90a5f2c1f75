using System.CommandLine;
using System.CommandLine.Parsing;
using Dynopt.Shell.Input;
using Dynopt.Shell.Optimize;
using Dynopt.Shell.Processes;

namespace Dynopt.Shell.Commands;

/// <summary>The flags of <c>dynopt optimize</c> that say who answers, how, and how the run ends.</summary>
internal sealed class ObjectiveOptions
{
    private readonly Verb _verb;
    private readonly Option<bool> _online;
    private readonly Option _maxStep;
    private readonly Option<string> _batch;
    private readonly Option<string> _evaluations;
    private readonly Option<bool> _park;
    private readonly Option<bool> _noPark;
    private readonly Option<string> _workers;
    private readonly Option<string> _timeout;
    private readonly Option<string> _grace;
    private readonly Option<string> _onCrash;
    private readonly Option<bool> _numbered;
    private readonly Option<bool> _stdio;
    private readonly Argument<string[]> _command = new("COMMAND")
    {
        Description =
            "After --, the objective and its arguments. For each line of coordinates on its stdin, it prints one number and flushes.",
        Arity = ArgumentArity.ZeroOrMore,
    };

    /// <summary>Declares the flags. The three that are passed in can clash with them.</summary>
    public ObjectiveOptions(Verb verb, Option<bool> online, Option maxStep, Option<string> batch)
    {
        (_verb, _online, _maxStep, _batch) = (verb, online, maxStep, batch);
        verb.Arguments.Add(_command);
        _evaluations = verb.Declare("--evaluations", "N", "Stop after this many in all. [default: go on until Ctrl-C]");
        _park = verb.Switch("--park", "End at the best point: at the budget, after Ctrl-C, or after a failure.");
        _noPark = verb.Switch("--no-park", "With --online, end wherever the run is.");
        _workers = verb.Declare("--workers", "N", "Copies of the command that work on a batch at once. [default: 1]");
        _timeout = verb.Declare("--timeout", "SECONDS", "The longest wait for one answer. [default: wait]");
        _grace = verb.Declare(
            "--grace",
            "SECONDS",
            "The time that the command gets to exit before SIGTERM, and again before it is killed. "
                + $"[default: {Protocol.UsualGraceSeconds}; at the budget or after parking, wait]"
        );
        _onCrash = verb.Declare(
            "--on-crash",
            "stop|continue",
            "After an exit or a timeout, stop, or count a failure and start the command again. [default: stop]"
        );
        _numbered = verb.Switch(
            "--numbered",
            "Send `N X1 X2…` and read `answer N VALUE`, so that the objective may log to stdout."
        );
        _stdio = verb.Switch(
            "--stdio",
            "Start no command: print each point, and read its value, `visited`, `best`, `changed` or `park` from stdin."
        );
    }

    public LanguageExt.Validation<string, ObjectiveSettings> Read(ParseResult parsed)
    {
        bool parks = parsed.GetValue(_park) || parsed.GetValue(_online) && !parsed.GetValue(_noPark);
        return FlagChecks.Edit(
            new ObjectiveSettings(new(parsed.GetValue(_numbered)), parks),
            s => s with { Budget = Verb.Whole(parsed, _evaluations, 1, long.MaxValue) },
            s => s with { Workers = Verb.Threads(parsed, _workers, 1) },
            s => s with { Protocol = s.Protocol with { Timeout = Time(parsed, _timeout, Numbers.Seconds) } },
            s => s with { Protocol = s.Protocol with { Grace = Time(parsed, _grace, Numbers.Wait) } },
            s => s with { SurvivesCrashes = SurvivesCrashes(parsed) },
            s => Clashes(parsed, s.Workers > 1) is [_, ..] clashes ? throw new DynoptException(clashes) : s,
            s => s with { Command = CommandOf(parsed) }
        );
    }

    private static TimeSpan? Time(ParseResult parsed, Option<string> option, Func<string, string, TimeSpan> read) =>
        parsed.GetValue(option) is { } typed ? read(option.Name, typed) : null;

    /// <summary>The flags that do not go together, one pair a line.</summary>
    private string Clashes(ParseResult parsed, bool isParallel)
    {
        const string several = "several --workers";
        bool Given(Option option) => parsed.GetResult(option) is { Implicit: false };
        (Option One, bool Clashes, string Other, string Reason)[] rules =
        [
            (
                _maxStep,
                isParallel,
                several,
                $"points that are evaluated at once have no order. Use one worker: {Optimizer.OnlineAlgorithm} (--online) is made for that."
            ),
            (
                _maxStep,
                Text.ToNumber(parsed.GetValue(_batch) ?? "") > 1,
                _batch.Name,
                $"the points of a batch have no order. {Optimizer.OnlineAlgorithm} (--online) evaluates one at a time."
            ),
            (_online, isParallel, several, "a plant is at one point at a time."),
            (_park, isParallel, several, "only one of them would end at the best point."),
            (_park, Given(_noPark), _noPark.Name, "give one of them."),
            .. ((Option[])[_workers, _batch, _onCrash, _grace]).Select(option =>
                ((Option)_stdio, Given(option), option.Name, "the caller evaluates the points itself, one at a time.")
            ),
        ];
        return string.Join(
            '\n',
            rules
                .Where(rule => rule.Clashes && Given(rule.One))
                .Select(rule => $"{rule.One.Name} does not go with {rule.Other}: {rule.Reason}")
        );
    }

    private ImmutableArray<string> CommandOf(ParseResult parsed)
    {
        // The parser takes a mistyped flag for a word of the command.
        string[] words = parsed.GetValue(_command) ?? [];
        int after = parsed.Tokens.SkipWhile(token => token.Type != TokenType.DoubleDash).Skip(1).Count();
        string[] unknown =
        [
            .. words.Take(after > 0 ? Math.Max(1, words.Length - after) : 1).Where(word => word is ['-', '-', ..]),
        ];
        ImmutableArray<string> command = (words, parsed.GetValue(_stdio)) switch
        {
            _ when unknown.Length > 0 => throw new DynoptException(
                string.Join('\n', unknown.Select(word => Verb.Unknown(_verb, word)))
            ),
            ([], true) => [],
            (_, true) => throw new DynoptException("With --stdio there is no command: the caller is the objective."),
            ([] or ["", ..], _) => throw new DynoptException(
                "Name the objective after --, as in: dynopt optimize --maximize --bounds 0:1 -- python3 objective.py"
            ),
            _ => [.. words],
        };

        // Before any folder is made.
        _ = command.IsEmpty ? null : CommandPath.Resolve(command[0]);
        return command;
    }

    private bool SurvivesCrashes(ParseResult parsed) =>
        Names.Key(parsed.GetValue(_onCrash) ?? "stop") switch
        {
            "stop" => false,
            "continue" => true,
            string typed => throw new DynoptException($"--on-crash takes stop or continue, not {Text.Quote(typed)}."),
        };
}
