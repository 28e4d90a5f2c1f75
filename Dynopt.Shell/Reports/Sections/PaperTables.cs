namespace Dynopt.Shell.Reports;

/// <summary>A paper's tables, with our figure in each cell beside the published one.</summary>
internal static class PaperTables
{
    private static readonly string[] ProblemColumns = ["peaks", "change_every", "dimensions", "shift"];

    public static void Add(Document report, PaperCell[] cells)
    {
        foreach (IGrouping<string, PaperCell> table in cells.GroupBy(cell => cell.Figure.Table))
        {
            AddTable(report, table.Key, [.. table]);
        }

        string[] numbers = ["published", "published_plus_minus", "runs", "measured", "measured_se"];
        Table exact = Table.Of(
            ["table", "algorithm", "setting", "measure", .. ProblemColumns, .. numbers, "verdict"],
            cells,
            Exact
        );
        report.Attach("tables/cells.csv", exact.ToCsv());
    }

    private static void AddTable(Document report, string name, PaperCell[] cells)
    {
        bool Varies<T>(Func<PaperCell, T> aspect) => cells.DistinctBy(aspect).Count() > 1;
        string[] varying = [.. ProblemColumns.Where(column => Varies(cell => cell.Figure.Problem.Settings[column]))];
        bool mixed = Varies(cell => cell.Figure.Measure);

        // A short table of one algorithm reads best with its settings down the side.
        bool settingsInRows = cells.Length <= 12 && !Varies(cell => cell.Figure.Algorithm);
        string Row(PaperCell cell) => Joined(Problem(cell, varying), settingsInRows ? cell.Setting : "");
        string Column(PaperCell cell) =>
            Joined(
                cell.Figure.Algorithm,
                settingsInRows ? "" : cell.Setting,
                mixed ? cell.Figure.Measure.Title.ToLowerInvariant() : "",
                cell.Quoted ? "quoted" : ""
            );

        string measure = mixed ? "Two measures" : cells[0].Figure.Measure.Title;
        string caption =
            $"{measure} at {Problem(cells[0], ProblemColumns.Except(varying))}. "
            + "A cell is: measured (published) verdict. Bold is not reproduced.";
        if (cells.Any(cell => cell.Quoted))
        {
            caption += " Quoted columns hold published figures only: Dynopt does not have those algorithms.";
        }

        string[] columns = [.. cells.OrderBy(cell => cell.Quoted).Select(Column).Distinct()];
        TableCell At(IEnumerable<PaperCell> row, string column) =>
            row.FirstOrDefault(cell => Column(cell) == column) is { } found ? Show(found) : Figures.Absent;
        report.Heading($"Table {name}");
        report.Prose(Escape.Markdown(caption));
        report.Add(
            Table.Of(["Setting", .. columns], cells.GroupBy(Row), row =>
                [row.Key, .. columns.Select(column => At(row, column))]
            ),
            $"table-{name}"
        );
    }

    private static string Joined(params IEnumerable<string> parts) =>
        string.Join(", ", parts.Where(part => part != ""));

    private static string Problem(PaperCell cell, IEnumerable<string> columns) =>
        Joined(columns.Select(column => $"{column}={cell.Figure.Problem.Settings[column]}"));

    private static string Verdict(PaperCell cell) => cell.Outcome?.ToString().ToLowerInvariant() ?? "";

    private static TableCell Show(PaperCell cell)
    {
        string published = $"({Figures.WithError(cell.Figure.Mean, cell.Figure.PlusMinus)})";
        return cell.Measured is { } measured
            ? new TableCell($"{Figures.Of(measured)} {published} {Verdict(cell)}", Bold: !cell.Reproduced)
            : published;
    }

    private static ImmutableArray<TableCell> Exact(PaperCell cell)
    {
        PublishedFigure figure = cell.Figure;
        double?[] numbers =
        [
            figure.Mean,
            figure.PlusMinus,
            cell.Measured?.Count,
            cell.Measured?.Mean,
            cell.Measured?.StandardError,
        ];
        return
        [
            figure.Table,
            figure.Algorithm,
            cell.Setting,
            figure.Measure.Key,
            .. ProblemColumns.Select(column => figure.Problem.Settings[column]),
            .. numbers.Select(number => number is double known ? Text.Of(known) : ""),
            cell.Quoted ? "quoted" : Verdict(cell),
        ];
    }
}
