namespace Dynopt.Shell.Reports;

/// <summary>A paper's tables, with our figure in each cell beside the published one.</summary>
/// <param name="markOf">Gives a miss the mark of its reason.</param>
internal sealed class PaperTables(Func<PaperCell, string> markOf)
{
    private const string RepeatMark = "=";

    public static ImmutableArray<string> ProblemColumns { get; } = ["peaks", "change_every", "dimensions", "shift"];

    public static string NameOf(PaperCell cell) =>
        cell.Provenance == Provenance.SecondHand ? $"after {cell.Figure.Algorithm}" : cell.Figure.Algorithm;

    public static string VerdictOf(PaperCell cell) => cell.Outcome?.ToString().ToLowerInvariant() ?? "";

    public void AddPublished(Document report, ImmutableArray<PaperCell> cells)
    {
        if (cells.IsEmpty)
        {
            return;
        }

        report.Heading("Tables");
        report.Prose(Escape.Markdown(string.Join(' ', Legend(cells))));
        foreach (IGrouping<string, PaperCell> table in cells.GroupBy(cell => cell.Figure.Table))
        {
            AddTable(report, $"table-{table.Key}", [.. table], cell => Show(cell, Mark(cell)));
        }

        string[] numbers = ["published", "published_plus_minus", "runs", "measured", "measured_se"];
        string[] verdicts = ["verdict", "counted", "repeats", "reason"];
        Table exact = Table.Of(
            ["table", "algorithm", "setting", "measure", .. ProblemColumns, .. numbers, .. verdicts],
            cells,
            Exact
        );
        report.Attach("tables/cells.csv", exact.ToCsv());
    }

    /// <summary>The tables again, as far as they were run with the cause's change.</summary>
    public static void AddExperiment(Document report, Cause cause, PaperCell[] cells)
    {
        if (cells.Length == 0)
        {
            return;
        }

        string[] budget = cause.BudgetFactor > 1 ? [$"{Text.Of(cause.BudgetFactor)} times the evaluations"] : [];
        report.Heading(
            $"{cause.Title}: the tables with {Joined([.. cause.Changes.Select(c => $"{c.Name}={c.Value}"), .. budget])}"
        );
        foreach (IGrouping<string, PaperCell> table in cells.GroupBy(cell => cell.Figure.Table))
        {
            AddTable(report, $"{cause.Id}-table-{table.Key}", [.. table], cell => Show(cell, null));
        }
    }

    private static IEnumerable<string> Legend(ImmutableArray<PaperCell> cells)
    {
        yield return "A cell is: measured (published) verdict. A miss is bold, and has the mark of its reason.";
        if (cells.Any(cell => cell.Repeats is not null))
        {
            yield return $"[{RepeatMark}] is a figure that was printed before, and is counted there.";
        }

        if (cells.Any(cell => cell.Provenance == Provenance.SecondHand))
        {
            yield return "A column that is \"after\" an algorithm follows a second-hand description of it, so its misses say little about the paper.";
        }

        if (cells.Any(cell => cell.Provenance == Provenance.Quoted))
        {
            yield return "Quoted columns hold published figures only: Dynopt does not have those algorithms.";
        }
    }

    private static void AddTable(Document report, string file, PaperCell[] cells, Func<PaperCell, TableCell> show)
    {
        bool Varies<T>(Func<PaperCell, T> aspect) => cells.DistinctBy(aspect).Count() > 1;
        string[] varying = [.. ProblemColumns.Where(column => Varies(cell => cell.Figure.Problem.Settings[column]))];
        bool mixed = Varies(cell => cell.Figure.Measure);

        // The fullest column gives the order of the rows.
        ILookup<string, PaperCell> rows = cells
            .GroupBy(cell => cell.Figure.Algorithm)
            .OrderByDescending(column => column.Count())
            .SelectMany(column => column)
            .ToLookup(cell => Problem(cell, varying));

        // Settings go down the side where that takes no more rows than the problems do, or the problem is fixed.
        bool settingsInRows = rows.Count == 1 || rows.All(row => row.Count(cell => cell.Setting != "") <= 1);
        if (rows.Count == 1)
        {
            rows = cells.ToLookup(cell => cell.Setting);
        }

        string Label(IEnumerable<PaperCell> row) =>
            Joined(Problem(row.First(), varying), settingsInRows ? row.First().Setting : "");
        string Column(PaperCell cell) =>
            Joined(
                NameOf(cell),
                settingsInRows ? "" : cell.Setting,
                mixed ? cell.Figure.Measure.Title.ToLowerInvariant() : "",
                cell.Provenance == Provenance.Quoted ? "quoted" : ""
            );

        string[] columns = [.. cells.OrderBy(cell => cell.Provenance).Select(Column).Distinct()];
        TableCell At(IEnumerable<PaperCell> row, string column) =>
            row.FirstOrDefault(cell => Column(cell) == column) is { } found ? show(found) : Figures.Absent;
        string measure = mixed ? "Two measures" : cells[0].Figure.Measure.Title;
        report.Heading($"Table {cells[0].Figure.Table}", level: 3);
        report.Prose(Escape.Markdown($"{measure} at {Problem(cells[0], ProblemColumns.Except(varying))}."));
        report.Add(
            Table.Of(["Setting", .. columns], rows, row => [Label(row), .. columns.Select(column => At(row, column))]),
            file
        );
    }

    private static string Joined(params IEnumerable<string> parts) =>
        string.Join(", ", parts.Where(part => part != ""));

    private static string Problem(PaperCell cell, IEnumerable<string> columns) =>
        Joined(columns.Select(column => $"{column}={cell.Figure.Problem.Settings[column]}"));

    private static TableCell Show(PaperCell cell, string? mark)
    {
        string published = $"({Figures.WithError(cell.Figure.Mean, cell.Figure.PlusMinus)})";
        if (cell.Measured is not { } measured)
        {
            return published;
        }

        string marked = mark is null ? "" : $" [{mark}]";
        string otherReading = cell.ReproducedAsPrinted && !cell.Reproduced ? "; agrees if ± is a standard error" : "";
        return new($"{Figures.Of(measured)} {published} {VerdictOf(cell)}{marked}{otherReading}", Bold: cell.Missed);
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
            cell.Provenance == Provenance.Quoted ? "quoted" : VerdictOf(cell),
            cell.Counts ? "true" : "false",
            cell.Repeats?.Reference ?? "",
            cell.Explanation switch
            {
                Explanation.Disagreement disagreement => $"reproduces {disagreement.Other.Reference}",
                Explanation.ShownCause shown => shown.Cause.Id + (shown.InPart ? " in part" : ""),
                _ => "",
            },
        ];
    }

    private string? Mark(PaperCell cell) =>
        cell switch
        {
            { Repeats: not null } => RepeatMark,
            { Counts: true, Missed: true } => markOf(cell),
            _ => null,
        };
}
