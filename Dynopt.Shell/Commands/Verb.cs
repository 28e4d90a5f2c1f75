using System.CommandLine;
using System.Globalization;
using Dynopt.Shell.Input;

namespace Dynopt.Shell.Commands;

/// <summary>
/// A command of dynopt. Its options arrive as text, and are checked here so that every message reads alike.
/// </summary>
internal abstract class Verb : Command
{
    private const int MostThreads = 1024;

    private Option<string[]>? _plugins;

    protected Verb(string name, string description, Host host)
        : base(name, description)
    {
        Host = host;
        SetAction(Execute);
    }

    protected Host Host { get; }

    public static string Unknown(Command command, string typed) =>
        $"Unknown argument {Text.Quote(typed)}.{Names.Hint(typed, command.Options.Concat<Symbol>(command.Subcommands).Select(s => s.Name))}";

    public static long? Whole(ParseResult parsed, Option<string> option, long lower, long upper) =>
        parsed.GetValue(option) is { } typed ? Numbers.Whole(option.Name, typed, lower, upper) : null;

    protected static long? Seed(ParseResult parsed, Option<string> option) =>
        Whole(parsed, option, long.MinValue, long.MaxValue);

    public static int Threads(ParseResult parsed, Option<string> option, int fallback) =>
        (int)(Whole(parsed, option, 1, MostThreads) ?? fallback);

    public static string? PathOf(ParseResult parsed, Option<string> option) =>
        parsed.GetValue(option) is { } path && string.IsNullOrWhiteSpace(path)
            ? throw new DynoptException($"{option.Name} needs a path.")
            : parsed.GetValue(option);

    protected abstract int Execute(ParseResult parsed);

    public Option<T> Declare<T>(string name, string value, string description)
    {
        Option<T> option = new(name) { HelpName = value, Description = description };
        Options.Add(option);
        return option;
    }

    public Option<string> Declare(string name, string value, string description) =>
        Declare<string>(name, value, description);

    public Option<bool> Switch(string name, string description) => Declare<bool>(name, "", description);

    protected Option<string> JobsOption() =>
        Declare(
            "--jobs",
            "N",
            string.Create(
                CultureInfo.InvariantCulture,
                $"Runs at once. Results do not depend on it. [default: {Environment.ProcessorCount}]"
            )
        );

    protected Argument<string> Positional(string name, string description, bool required)
    {
        Argument<string> argument = new(name)
        {
            Description = description,
            Arity = required ? ArgumentArity.ExactlyOne : ArgumentArity.ZeroOrOne,
        };
        argument.Validators.Add(result =>
        {
            if (result.Tokens is [{ Value: "" or ['-', '-', ..] } token])
            {
                result.AddError(Unknown(this, token.Value));
            }
        });
        Arguments.Add(argument);
        return argument;
    }

    protected void AcceptPlugins() =>
        _plugins = Declare<string[]>("--plugin", "FILE.dll", "A library with algorithms or benchmarks of your own.");

    protected string[] PluginPaths(ParseResult parsed) => (_plugins is null ? null : parsed.GetValue(_plugins)) ?? [];

    protected Registry RegistryOf(ParseResult parsed) => PluginPaths(parsed).Aggregate(Registry.BuiltIn, Plugin.Extend);
}
