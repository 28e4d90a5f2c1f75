using System.Text.RegularExpressions;
using Dynopt.Live;
using Dynopt.Shell.Reports;

namespace Dynopt.Shell.Input;

/// <summary>Reads earlier data from a CSV file: a column for each axis, one named <c>value</c>, and the oldest row first.</summary>
internal static partial class PriorFile
{
    private const int MostBytes = 64 << 20;
    private const int MostMistakes = 10;
    private const string Value = "value";

    private sealed record Column(string Name, int Place);

    /// <summary>The rows, with the limited outputs and conditions that the file has. It says what it leaves out.</summary>
    public static ImmutableArray<PriorRow> Read(string path, Goal goal, Action<string> say)
    {
        string text = TextFile.Read(path, MostBytes);
        string[] required = [.. goal.Bounds.Select((_, j) => goal.NameOf(j)), Value];
        string[] optional = [.. goal.Limits.Select(limit => limit.Name), .. goal.Conditions];
        (SheetRow header, List<SheetRow> rows) = TableOf(path, text, required);
        Column[] columns = Columns(path, header, required, optional);

        rows.RemoveAll(row =>
            columns.All(column => row[column.Place] == "" || row[column.Place] == header[column.Place])
        );
        int unusable = rows.RemoveAll(row =>
            row.Cells.Any(Summary().IsMatch)
            || columns.Take(required.Length).Any(column => SheetNumbers.IsBlank(row[column.Place]))
        );
        if (rows.Count is 0 or > Capacity.PriorRows)
        {
            throw new DynoptException(
                rows.Count == 0
                    ? $"{path} has no row with a number for each axis and a value."
                    : $"{path} has more rows than the limit of {Text.Of(Capacity.PriorRows)}. Keep the latest."
            );
        }

        ImmutableArray<PriorRow> read = Convert(path, header, rows, columns, goal.Bounds.Length);
        if (unusable > 0)
        {
            say($"{path}: {Readable.Count(unusable, "row")} left out, as a total or for an empty cell.");
        }

        return read;
    }

    private static (SheetRow, List<SheetRow>) TableOf(string path, string text, string[] required)
    {
        if (text.StartsWith("PK\x03\x04", StringComparison.Ordinal) || text.TrimEnd('\0').Contains('\0'))
        {
            throw new DynoptException($"{path} is not a text file. Save it as CSV.");
        }

        if (string.IsNullOrWhiteSpace(text))
        {
            throw new DynoptException($"{path} is empty.");
        }

        try
        {
            (SheetRow header, IEnumerable<SheetRow> rows) = SpreadsheetFile.Table(
                () => new StringReader(text.TrimEnd('\0')),
                cells => required.Select(Key).Intersect(cells.Select(Key)).Count()
            );
            return (header, [.. rows.Where(row => row.Cells.Any(cell => cell != "")).Take(2 * Capacity.PriorRows)]);
        }
        catch (Exception problem) when (problem is NotSupportedException or InvalidDataException)
        {
            throw new DynoptException($"{path} cannot be read as CSV: {problem.Message}");
        }
    }

    private static Column[] Columns(string path, SheetRow header, string[] required, string[] optional)
    {
        string[] names = [.. required, .. optional];
        int[] Places(Func<string, bool> matches) =>
            [.. header.Cells.Index().Where(cell => matches(cell.Item)).Select(cell => cell.Index)];

        // An exact name comes first, since T and t can be two axes.
        (string Name, int[] Places)[] found =
        [
            .. names.Select(name =>
                (
                    name,
                    Places(cell => cell == name) is [_, ..] exact
                        ? exact
                        : Places(cell => !names.Contains(cell) && Key(cell) == Key(name))
                )
            ),
        ];
        string[] mistakes =
        [
            .. found
                .Where(column => column.Places.Length > 1 || column.Places is [] && required.Contains(column.Name))
                .Select(column =>
                    column.Places is []
                        ? $"{path} has no column {Text.Quote(column.Name)}.{Names.Hint(column.Name, header.Cells.Except(names))}"
                        : $"{path}:{Text.Of(header.Line)} has the column {Text.Quote(column.Name)} more than once."
                ),
        ];
        return mistakes is []
            ? [.. found.SelectMany(column => column.Places.Select(place => new Column(column.Name, place)))]
            : throw new DynoptException(string.Join('\n', mistakes.Take(MostMistakes)));
    }

    private static ImmutableArray<PriorRow> Convert(
        string path,
        SheetRow header,
        List<SheetRow> rows,
        Column[] columns,
        int axes
    )
    {
        SheetNumbers numbers = new(rows.SelectMany(row => columns.Select(column => row[column.Place])));
        List<string> mistakes = [];
        double Number(SheetRow row, Column column)
        {
            try
            {
                return numbers.Read(row[column.Place]);
            }
            catch (FormatException fault)
            {
                mistakes.Add(
                    $"{path}:{Text.Of(row.Line)}: {Text.Quote(row[column.Place])} in the column {Text.Quote(column.Name)} {fault.Message}"
                );
                return double.NaN;
            }
        }

        PriorRow Row(SheetRow row)
        {
            // A decimal comma in a file with commas between its cells would shift the later ones.
            if (row.Cells.Skip(header.Cells.Length).Any(cell => cell != ""))
            {
                mistakes.Add($"{path}:{Text.Of(row.Line)} has more cells than the header.");
            }

            return new(
                [.. columns[..axes].Select(column => Number(row, column))],
                new(
                    Number(row, columns[axes]),
                    [
                        .. columns[(axes + 1)..]
                            .Where(column => !SheetNumbers.IsBlank(row[column.Place]))
                            .Select(column => KeyValuePair.Create(column.Name, Number(row, column))),
                    ]
                )
            );
        }

        ImmutableArray<PriorRow> read = [.. rows.TakeWhile(_ => mistakes.Count < MostMistakes).Select(Row)];
        return mistakes is [] ? read : throw new DynoptException(string.Join('\n', mistakes));
    }

    private static string Key(string name) => SpreadsheetFile.Key(Unit().Replace(name, ""));

    [GeneratedRegex(@"(?<=\S)\s*(\([^()]*\)|\[[^\[\]]*\])$")]
    private static partial Regex Unit();

    [GeneratedRegex(@"^((grand |sub)?totals?|sum|mean|average):?$", RegexOptions.IgnoreCase)]
    private static partial Regex Summary();
}
