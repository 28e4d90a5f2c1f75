using System.Text.RegularExpressions;

namespace Dynopt.Shell.Optimize;

/// <summary>Reads one number as programs really print it.</summary>
internal static partial class AnswerText
{
    /// <summary>The number on a line. NaN and the infinities, however spelled, are failed evaluations.</summary>
    public static double Parse(string line) =>
        TryParse(line)
        ?? throw new FailureException($"The objective answered {Text.Quote(line)}, {Fault(Plain(line))}");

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

    private static string Fault(string text) =>
        text switch
        {
            "" => "an empty line. It must print one number for each point.",
            _ when WithComma().IsMatch(text) =>
                "which has a comma. It must print a decimal point, and no thousands separators: try LC_ALL=C.",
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
