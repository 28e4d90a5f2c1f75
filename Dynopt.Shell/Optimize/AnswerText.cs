using System.Text.RegularExpressions;

namespace Dynopt.Shell.Optimize;

/// <summary>Reads <c>VALUE [NAME=NUMBER]…</c>, with numbers as programs really print them.</summary>
internal static partial class AnswerText
{
    private const string CommaAdvice = " It must print a decimal point, and no thousands separators: try LC_ALL=C.";

    /// <summary>The reading on a line. NaN and the infinities, however spelled, are failed evaluations.</summary>
    public static Reading Parse(string line) =>
        Words(line) is [string first, .. var rest]
        && TryParse(first) is double value
        && rest.All(word => word.Contains('='))
            ? new(value, [.. rest.Select(word => Named(word, line))])
            : throw Refusal(line, Fault(Words(line)));

    /// <summary>Whether a line has the form of an answer, even if a name or number in it is wrong.</summary>
    public static bool IsAnswer(string line) =>
        Words(line) is [string first, .. var rest]
        && TryParse(first) is not null
        && (rest is [] || rest[0].Contains('='));

    /// <summary>The reading, if it has the names that the optimizer needs.</summary>
    public static Reading Checked(Reading reading, Optimizer optimizer, long evaluation) =>
        optimizer
            .Check(reading, evaluation)
            .Match(good => good, mistakes => throw new FailureException(string.Join('\n', mistakes)));

    public static string[] Words(string line) =>
        Plain(line).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    public static double? TryParse(string line)
    {
        string text = Plain(line);
        if (Decimal().IsMatch(text))
        {
            return Text.ToNumber(text.Replace('D', 'e').Replace('d', 'e'));
        }

        return NotFinite().Match(text) switch
        {
            { Success: false } => null,
            Match match when !match.Groups["infinite"].Success => double.NaN,
            _ => text[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity,
        };
    }

    /// <summary>The line without a byte-order mark or padding, and with an ASCII minus.</summary>
    public static string Plain(string line) =>
        line.Replace("\uFEFF", "", StringComparison.Ordinal).Trim().Replace('−', '-');

    private static KeyValuePair<string, double> Named(string word, string line) =>
        word.Split('=', 2) switch
        {
            [[_, ..] name, string number] => new(
                name,
                TryParse(number)
                    ?? throw Refusal(
                        line,
                        $"in which {Text.Quote(name)} is not a number.{(WithComma().IsMatch(number) ? CommaAdvice : "")}"
                    )
            ),
            _ => throw Refusal(line, $"in which {Text.Quote(word)} has no name."),
        };

    private static FailureException Refusal(string line, string fault) =>
        new($"The objective answered {Text.Quote(line)}, {fault}");

    private static string Fault(string[] words) =>
        words switch
        {
            [] => "an empty line. It must print one number for each point.",
            [string first, ..] when WithComma().IsMatch(first) => $"which has a comma.{CommaAdvice}",
            _ when words.Any(word => word.Contains('=')) =>
                "which is not one number followed by NAME=NUMBER, with spaces only between these.",
            _ => "which is not one number. Anything else that it prints must go to stderr, unless you use --numbered.",
        };

    // Fortran writes its exponent with a D.
    [GeneratedRegex(@"^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eEdD][+-]?[0-9]+)?$")]
    private static partial Regex Decimal();

    [GeneratedRegex(
        @"^[+-]?((?<infinite>inf|infinity|∞|1\.#inf0*)|nan(\(\w*\))?|na|1\.#(qnan|ind)0*)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex NotFinite();

    [GeneratedRegex(@"^[+-]?[0-9.]*,[0-9.,]+([eE][+-]?[0-9]+)?$")]
    private static partial Regex WithComma();
}
