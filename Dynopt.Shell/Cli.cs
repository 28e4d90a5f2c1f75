using System.CommandLine;
using System.CommandLine.Parsing;
using Dynopt.Shell.Commands;

namespace Dynopt.Shell;

/// <summary>Parses the arguments, runs a command, and turns what goes wrong into a message and an exit code.</summary>
internal static class Cli
{
    public static int Run(string[] arguments, Host host)
    {
        RootCommand root = new(
            """
            Finds and tracks the optimum of an objective that changes over time.

              dynopt run --algorithm hmso,mpso --out results/first   compare two algorithms
              dynopt replay results/first                            check every run, bit for bit
              dynopt optimize --maximize --bounds 0:1 -- PROGRAM     track your own objective
            """
        )
        {
            new RunCommand(host),
            new ReplayCommand(host),
            new ReportCommand(host),
            new ReproduceCommand(host),
            new OptimizeCommand(host),
            new ListCommand(host),
            new BenchCommand(host),
        };

        // Without response files, an argument that starts with @ reaches the user's program as it is.
        ParseResult Parse(string[] words) => root.Parse(words, new() { ResponseFileTokenReplacer = null });
        ParseResult parsed = Parse(arguments is [] ? ["--help"] : arguments);
        try
        {
            RefuseMissingValues(arguments, parsed.CommandResult.Command);
            UnknownFlags.Refuse(arguments, parsed.CommandResult.Command, Parse);
            return parsed.Action is System.CommandLine.Invocation.ParseErrorAction
                ? throw Usage(parsed)
                : parsed.Invoke(
                    new()
                    {
                        Output = host.Out,
                        Error = host.Error,
                        EnableDefaultExceptionHandler = false,
                    }
                );
        }
        catch (Exception problem) when (Describe(problem) is not null)
        {
            return Complain(problem, host);
        }
    }

    /// <summary>Says what went wrong, and gives the exit code.</summary>
    public static int Complain(Exception problem, Host host)
    {
        (string message, int code) = Describe(problem) ?? ($"dynopt: This is a bug. {problem}", ExitCode.Failure);
        host.Say(message);
        return code;
    }

    /// <summary>The parser would take the next flag for the value, as in <c>--out $UNSET --online</c>.</summary>
    private static void RefuseMissingValues(string[] arguments, Command command)
    {
        string[] words = [.. arguments.TakeWhile(word => word != "--"), "--"];
        string[] mistakes =
        [
            .. from pair in Enumerable.Zip(words, words.Skip(1))
            from option in command.Options
            where option.Arity.MinimumNumberOfValues > 0 || option.ValueType == typeof(string[])
            where
                pair.First == option.Name
                    ? pair.Second is ['-', '-', ..] or "-h" or "-?"
                    : pair.First == option.Name + "=" || pair.First == option.Name + ":"
            select $"{option.Name} needs a value, as in {option.Name} {option.HelpName}"
                + (
                    pair.First == option.Name && pair.Second != "--"
                        ? $", but {Text.Quote(pair.Second)} follows it."
                        : "."
                ),
        ];
        if (mistakes.Length > 0)
        {
            throw new DynoptException(Mistakes.Describe(mistakes));
        }
    }

    private static (string Message, int Code)? Describe(Exception? problem) =>
        problem switch
        {
            OperationCanceledException => ("Interrupted.", ExitCode.Interrupted),
            DynoptException => ($"dynopt: {problem.Message}", ExitCode.BadInput),
            FailureException or IOException or UnauthorizedAccessException => (
                $"dynopt: {problem.Message}",
                ExitCode.Failure
            ),
            OutOfMemoryException => (
                "dynopt: Out of memory. Fewer --jobs, or a smaller problem, need less.",
                ExitCode.Failure
            ),
            AggregateException or TypeInitializationException => Describe(problem.InnerException),
            _ => null,
        };

    private static DynoptException Usage(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;
        string help = $" See `dynopt {(command is RootCommand ? "" : command.Name + " ")}--help`.";

        // A mistyped option is taken for the command's argument, and its value is what is left over.
        string? unknown = parsed
            .Tokens.TakeWhile(token => token.Type != TokenType.DoubleDash)
            .FirstOrDefault(token =>
                token.Type == TokenType.Argument && token.Value.StartsWith("--", StringComparison.Ordinal)
            )
            ?.Value
            ?? (parsed.UnmatchedTokens is [string first, ..] ? first : null);
        return new((unknown is null ? parsed.Errors[0].Message : Verb.Unknown(command, unknown)) + help);
    }
}
