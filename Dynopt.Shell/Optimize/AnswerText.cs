using System.Text.RegularExpressions;

namespace Dynopt.Shell.Optimize;

/// <summary>Reads one number as programs really print it.</summary>
internal static partial class AnswerText
{
    /// <summary>The number on a line. NaN and the infinities, however spelled, are failed evaluations.</summary>
    public static double Parse(string line)
    {
        string text = line.Replace("\uFEFF", "", StringComparison.Ordinal).Trim().Replace('−', '-');
        if (Decimal().IsMatch(text) && Text.ToNumber(text.Replace('D', 'e').Replace('d', 'e')) is double number)
        {
            return number;
        }

        if (NotFinite().Match(text) is { Success: true } match)
        {
            return !match.Groups["infinite"].Success ? double.NaN
                : text[0] == '-' ? double.NegativeInfinity
                : double.PositiveInfinity;
        }

        throw new FailureException(
            $"The objective answered {Text.Quote(line.TrimEnd('\r'))}, "
                + (
                    text == "" ? "an empty line. It must print one number for each point."
                    : WithComma().IsMatch(text)
                        ? "which has a comma. It must print a decimal point, and no thousands separators: try LC_ALL=C."
                    : "which is not one number. Anything else that it prints must go to stderr."
                )
        );
    }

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
