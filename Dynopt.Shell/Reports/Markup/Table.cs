using Dynopt.Shell.Storage;

namespace Dynopt.Shell.Reports;

/// <summary>The plain text of a cell, and whether it stands out.</summary>
internal readonly record struct TableCell(string Text, bool Bold = false)
{
    public static implicit operator TableCell(string text) => new(text);
}

/// <summary>
/// A table of plain text, in each of the forms that a report gives it. Its first columns are labels; the rest are
/// figures.
/// </summary>
internal sealed record Table(
    ImmutableArray<string> Header,
    ImmutableArray<ImmutableArray<TableCell>> Rows,
    int LabelColumns = 1
)
{
    /// <summary>A table with a row for each item.</summary>
    public static Table Of<T>(
        ImmutableArray<string> header,
        IEnumerable<T> items,
        Func<T, ImmutableArray<TableCell>> row,
        int labelColumns = 1
    ) => new(header, [.. items.Select(row)], labelColumns);

    public Table Transposed(string corner) =>
        new(
            [corner, .. Rows.Select(row => row[0].Text)],
            [
                .. Header
                    .Skip(1)
                    .Select((name, c) => (ImmutableArray<TableCell>)[name, .. Rows.Select(row => row[c + 1])]),
            ]
        );

    public string ToMarkdown() =>
        string.Join(
            '\n',
            (
                (IEnumerable<IEnumerable<string>>)
                    [
                        Header.Select(Escape.Markdown),
                        Header.Select((_, c) => c < LabelColumns ? "---" : "---:"),
                        .. Rows.Select(row =>
                            row.Select(cell =>
                                cell.Bold ? $"**{Escape.Markdown(cell.Text)}**" : Escape.Markdown(cell.Text)
                            )
                        ),
                    ]
            ).Select(cells => $"| {string.Join(" | ", cells)} |")
        );

    /// <summary>A tabular that needs no package.</summary>
    public string ToLatex() =>
        string.Join(
            '\n',
            (string[])
                [
                    $"\\begin{{tabular}}{{{string.Concat(Header.Select((_, c) => c < LabelColumns ? 'l' : 'r'))}}}",
                    "\\hline",
                    string.Join(" & ", Header.Select(Latex.Escape)) + " \\\\",
                    "\\hline",
                    .. Rows.Select(row =>
                        string.Join(
                            " & ",
                            row.Select(cell =>
                                cell.Bold ? $"\\textbf{{{Latex.Escape(cell.Text)}}}" : Latex.Escape(cell.Text)
                            )
                        ) + " \\\\"
                    ),
                    "\\hline",
                    "\\end{tabular}",
                    "",
                ]
        );

    public string ToCsv()
    {
        using StringWriter text = new();
        Csv.Write(
            text,
            Rows.Select<ImmutableArray<TableCell>, string[]>(row =>
                    [.. row.Select((cell, c) => c < LabelColumns ? Csv.Inert(cell.Text) : cell.Text)]
                )
                .Prepend([.. Header.Select(Csv.Inert)])
        );
        return text.ToString();
    }
}
