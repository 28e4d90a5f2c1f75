using System.Text.RegularExpressions;
using Dynopt.Shell.Optimize;

namespace Dynopt.Shell.Input;

/// <summary>
/// Reads numbers as a spreadsheet saves them, with a decimal point or comma, and perhaps with thousands set apart.
/// A cell such as 1,234 can be either, so the file's other cells decide.
/// </summary>
internal sealed partial class SheetNumbers
{
    private readonly bool _hasDecimalPoints;
    private readonly bool _hasDecimalCommas;

    public SheetNumbers(IEnumerable<string> cells)
    {
        foreach (string cell in cells)
        {
            (double? withPoint, double? withComma) = Both(cell);
            _hasDecimalPoints |= withPoint is not null && withComma is null;
            _hasDecimalCommas |= withComma is not null && withPoint is null;
        }
    }

    /// <summary>Whether a cell says that nothing was measured.</summary>
    public static bool IsBlank(string cell) => Blank().IsMatch(cell);

    /// <exception cref="FormatException">The cell is no number, or could be two. The message ends a sentence about it.</exception>
    public double Read(string cell) =>
        Both(cell) switch
        {
            (null, null) => throw new FormatException("is not a number."),
            (double only, null) => only,
            (null, double only) => only,
            (double withPoint, double withComma) when withPoint.Equals(withComma) => withPoint,
            (_, double withComma) when _hasDecimalCommas && !_hasDecimalPoints => withComma,
            (double withPoint, _) when !_hasDecimalCommas && (_hasDecimalPoints || cell.Contains('.')) => withPoint,
            (double withPoint, double withComma) => throw new FormatException(
                $"could be {Text.Of(withPoint)} or {Text.Of(withComma)}. Save the file with decimal points, and without thousands separators."
            ),
        };

    private static (double? WithPoint, double? WithComma) Both(string cell)
    {
        // Most cells are plain, with a point that cannot set thousands apart.
        int point = cell.IndexOf('.');
        if ((point < 0 || cell.Length - point != 4) && Text.ToNumber(cell) is double plain)
        {
            return (plain, point < 0 ? plain : null);
        }

        // A spreadsheet marks text by an apostrophe, and an accountant a negative number by brackets.
        string text = AnswerText.Plain(cell).TrimStart('\'');
        text = text is ['(', .. string inside, ')'] ? "-" + inside : text;
        string swapped = string.Concat(
            text.Select(c =>
                c switch
                {
                    ',' => '.',
                    '.' => ',',
                    _ => c,
                }
            )
        );
        return (WithPoint(text), WithPoint(swapped));
    }

    private static double? WithPoint(string text) =>
        AnswerText.TryParse(
            Grouped().Match(text) is { Success: true } match
                ? text.Replace(match.Groups["mark"].Value, "", StringComparison.Ordinal)
                : text
        );

    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}(?<mark>[,'’\s])[0-9]{3}(\k<mark>[0-9]{3})*(\.[0-9]*)?$")]
    private static partial Regex Grouped();

    [GeneratedRegex(@"^(|[-–—?]|--|n/?a|null|none|#[a-z/0]+[!?]?)$", RegexOptions.IgnoreCase)]
    private static partial Regex Blank();
}
