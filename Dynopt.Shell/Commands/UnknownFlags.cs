using System.CommandLine;

namespace Dynopt.Shell.Commands;

/// <summary>Misspelt flags, which stop the parser before a verb has seen the rest of the command line.</summary>
internal static class UnknownFlags
{
    /// <summary>Refuses all of them, together with the mistakes that would be left if each were the nearest known flag.</summary>
    public static void Refuse(string[] arguments, Command command, Func<string[], ParseResult> parse)
    {
        string[] known = [.. command.Options.Select(option => option.Name), "--help"];
        int end = arguments.TakeWhile(word => word != "--").Count();
        static string NameIn(string word) => word.Split('=', ':')[0];
        bool IsUnknown(int n) =>
            n >= 0 && n < end && arguments[n] is ['-', '-', ..] && !known.Contains(NameIn(arguments[n]));
        string[] unknown =
        [
            .. arguments.Where((_, n) => IsUnknown(n)).Select(word => Verb.Unknown(command, NameIn(word))),
        ];
        if (command is not ExperimentVerb verb || unknown.Length == 0)
        {
            return;
        }

        string[] unused = [.. known.Except(arguments.Select(NameIn)).Select(name => name[2..])];
        string?[] mended =
        [
            .. arguments.Select(
                (word, n) =>
                    !IsUnknown(n) ? word
                    : Names.Nearest(NameIn(word)[2..], unused) is { } nearest
                        ? "--" + nearest + word[NameIn(word).Length..]
                    : null
            ),
        ];

        // A flag like no known one is left out with its value.
        ParseResult parsed = parse([
            .. mended
                .Where((word, n) => n == 0 || mended[n - 1] is not null || word is ['-', '-', ..])
                .OfType<string>(),
        ]);
        IEnumerable<string> others =
            parsed.Errors.Count == 0 ? verb.Plan(parsed).FailAsEnumerable() : Enumerable.Empty<string>();
        throw new DynoptException(
            Mistakes.Describe([.. unknown.Select(mistake => $"{mistake} See `dynopt {verb.Name} --help`."), .. others])
        );
    }
}
