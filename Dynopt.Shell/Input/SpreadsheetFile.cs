using nietras.SeparatedValues;

namespace Dynopt.Shell.Input;

/// <summary>How a cell that was read stands to the one that was written.</summary>
internal enum Likeness
{
    Same,

    /// <summary>The same number to the fewer digits that it now has.</summary>
    Rounded,
    Different,
}

/// <summary>A row's cells, and the line on which it starts, from 1.</summary>
internal readonly record struct SheetRow(int Line, string[] Cells)
{
    public string this[int column] => Cells.ElementAtOrDefault(column) ?? "";
}

/// <summary>Reads a CSV file that may have been through a spreadsheet.</summary>
internal static class SpreadsheetFile
{
    private const int MostLinesAboveHeader = 20;

    /// <summary>The given columns of each row that is not blank. Other columns, and lines above the header, are skipped.</summary>
    /// <exception cref="InvalidDataException">The file lacks a column, or has it twice.</exception>
    public static List<string[]> Read(string path, ImmutableArray<string> columns)
    {
        (SheetRow top, IEnumerable<SheetRow> rows) = Table(
            () => TextFile.Open(path),
            cells => columns.Intersect(cells.Select(Key)).Count()
        );
        string[] header = [.. top.Cells.Select(Key)];
        if (columns.FirstOrDefault(column => header.Count(name => name == column) != 1) is { } odd)
        {
            throw new InvalidDataException($"It needs one column {Text.Quote(odd)}.");
        }

        int[] places = [.. columns.Select(column => Array.IndexOf(header, column))];
        return
        [
            .. rows.Select(row => Array.ConvertAll(places, place => row[place]))
                .Where(row => row.Any(cell => cell != "")),
        ];
    }

    /// <summary>The header and the rows below it. The separator and the header are those that fit best.</summary>
    /// <param name="open">Opens the text from its start.</param>
    /// <param name="fit">How many of the wanted columns a row names.</param>
    public static (SheetRow Header, IEnumerable<SheetRow> Rows) Table(Func<TextReader> open, Func<string[], int> fit)
    {
        (char separator, SheetRow header) = ",;\t|"
            .SelectMany(c => Rows(open, c).Take(MostLinesAboveHeader).Select(row => (c, row)))
            .DefaultIfEmpty((',', new(0, [])))
            .MaxBy(candidate => fit(candidate.Item2.Cells));
        return (header, Rows(open, separator).Where(row => row.Line > header.Line));
    }

    /// <summary>A column's name without the differences that typing it again makes.</summary>
    public static string Key(string name) => Names.Key(name).Replace(' ', '_');

    /// <summary>A spreadsheet may respell a number, and drop the mark that kept a label from being a formula.</summary>
    public static Likeness Compare(string read, string written)
    {
        if (read.TrimStart('\'') == written.TrimStart('\''))
        {
            return Likeness.Same;
        }

        string respelled = read.Replace(',', '.').Replace('−', '-');
        if (
            Text.ToNumber(respelled) is not double found
            || Text.ToNumber(written) is not double exact
            || !double.IsFinite(exact)
        )
        {
            return Likeness.Different;
        }

        if (found == exact)
        {
            return Likeness.Same;
        }

        // Spreadsheets keep 15 digits, and may save only the ten or so that they show. Fewer than six look like an edit.
        int digits = Math.Clamp(
            respelled.Split('e', 'E')[0].Where(char.IsAsciiDigit).SkipWhile(c => c == '0').Count(),
            6,
            15
        );
        double exponent = Math.Floor(Math.Log10(Math.Abs(exact)));
        return Math.Abs(found - exact) <= Math.Pow(10, exponent - digits + 1) ? Likeness.Rounded : Likeness.Different;
    }

    private static IEnumerable<SheetRow> Rows(Func<TextReader> open, char separator)
    {
        using SepReader reader = Sep.New(separator)
            .Reader(options =>
                options with
                {
                    HasHeader = false,
                    DisableColCountCheck = true,
                    Unescape = true,
                    Trim = SepTrim.All,
                }
            )
            .From(open());
        int line = 1;
        while (reader.MoveNext())
        {
            string[] row = new string[reader.Current.ColCount];
            for (int column = 0; column < row.Length; column++)
            {
                row[column] = reader.Current[column].ToString().Trim().Trim('\uFEFF', '\u001A');
            }

            yield return new(line, row);
            line += 1 + row.Sum(cell => cell.AsSpan().Count('\n'));
        }
    }
}
