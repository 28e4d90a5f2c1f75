using System.CommandLine;
using System.CommandLine.Parsing;
using Dynopt.Shell.Experiments;
using Dynopt.Shell.Input;
using Dynopt.Shell.Processes;

namespace Dynopt.Shell.Commands;

/// <summary><c>--external NAME -- COMMAND</c>, for a command whose one other argument is a path.</summary>
internal sealed class ExternalOptions
{
    private const int LongestName = 200;

    private readonly Command _owner;
    private readonly Argument<string> _path;
    private readonly Option<string> _name = new("--external")
    {
        HelpName = "NAME",
        Description = "The algorithm of this name is the program after --, in any language.",
    };
    private readonly Option<string> _timeout = new("--timeout")
    {
        HelpName = "SECONDS",
        Description = "With --external: fail if one batch takes longer. [default: wait]",
    };
    private readonly Argument<string[]> _rest = new("COMMAND")
    {
        Description = "With --external, after --: the program and its arguments.",
        Arity = ArgumentArity.ZeroOrMore,
    };

    public ExternalOptions(Command owner, Argument<string> path)
    {
        (_owner, _path) = (owner, path);
        owner.Options.Add(_name);
        owner.Options.Add(_timeout);
        owner.Arguments.Add(_rest);
    }

    /// <summary>The path, if any. Where there is none, the parser takes the program's name for it.</summary>
    public string? PathOf(ParseResult parsed)
    {
        string[] words =
        [
            .. parsed.GetValue(_path) is { } first ? [first] : (string[])[],
            .. parsed.GetValue(_rest) ?? [],
        ];
        int after = CommandOf(parsed).Length;
        bool external = parsed.GetValue(_name) is not null;
        return (external ? words[..^after] : words) switch
        {
            [] => null,
            [string path] => path,
            _ when !external && after > 0 => throw new DynoptException("A program after -- needs --external NAME."),
            [_, string stray, ..] => throw new DynoptException(Verb.Unknown(_owner, stray)),
        };
    }

    public ExternalProgram? ProgramOf(ParseResult parsed, Host host)
    {
        string? seconds = parsed.GetValue(_timeout);
        if (parsed.GetValue(_name)?.Trim() is not { } name)
        {
            return seconds is null ? null : throw new DynoptException("--timeout has a meaning only with --external.");
        }

        if (name.Length is 0 or > LongestName || name.Any(c => c is ',' or >= '\uFFFE' || char.IsControl(c)))
        {
            throw new DynoptException(
                $"--external takes one name of 1 to {LongestName} characters, not {Text.Quote(name)}."
            );
        }

        if (CommandOf(parsed) is not [[_, ..] program, ..] command)
        {
            throw new DynoptException($"Give the program after --, as in: --external {name} -- python3 mine.py");
        }

        // Before any folder is made.
        CommandPath.Resolve(program);
        return new(name, command, seconds is null ? null : Numbers.Seconds(_timeout.Name, seconds), host);
    }

    private static ImmutableArray<string> CommandOf(ParseResult parsed) =>
        [.. parsed.Tokens.SkipWhile(token => token.Type != TokenType.DoubleDash).Skip(1).Select(token => token.Value)];
}
