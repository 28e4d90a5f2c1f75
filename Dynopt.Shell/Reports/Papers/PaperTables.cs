namespace Dynopt.Shell.Reports;

/// <summary>A paper's tables, with our result in each cell beside the published figure.</summary>
/// <param name="markOf">Gives a miss the letter of its reason.</param>
internal sealed class PaperTables(Func<PaperCell, string> markOf)
{
    /// <summary>With fewer runs the standard error is itself so uncertain that a miss is not set in bold.</summary>
    public const int RunsToTrust = 10;

    private const string RepeatMark = "*";
    private const string DoubtMark = "‡";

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

        bool several = cells.DistinctBy(cell => cell.Figure.Table).Count() > 1;
        report.Heading(several ? "Tables" : $"Table {cells[0].Figure.Table}");
        report.Prose(Escape.Markdown(string.Join(' ', Legend(cells))));
        foreach (IGrouping<string, PaperCell> table in cells.GroupBy(cell => cell.Figure.Table))
        {
            if (several)
            {
                report.Heading($"Table {table.Key}", level: 3);
            }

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
            report.Heading($"Table {table.Key}", level: 3);
            AddTable(report, $"{cause.Id}-table-{table.Key}", [.. table], cell => Show(cell, ""));
        }
    }

    private static IEnumerable<string> Legend(ImmutableArray<PaperCell> cells)
    {
        yield return "A cell has our mean, the published figure in brackets, and the verdict: ✓ agrees, ≈ within 15%, ? undecided, "
            + "↑ ours is higher, ↓ ours is lower. A letter after an arrow names the reason. The standard errors are in tables/cells.csv.";
        if (cells.Any(cell => cell.Repeats is not null))
        {
            yield return $"{RepeatMark} marks a figure that was printed before, and is counted there.";
        }

        if (cells.Any(AgreesOnlyAsPrinted))
        {
            yield return $"{DoubtMark} marks a figure that agrees if its ± is a standard error.";
        }

        if (cells.Any(cell => cell.Provenance == Provenance.SecondHand))
        {
            yield return "A column headed \"after X\" is our version of X from a second-hand description, so its misses say little about the paper.";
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
            row.FirstOrDefault(cell => Column(cell) == column) is { } found ? show(found) : Readable.Absent;
        string measure = mixed ? "Two measures" : cells[0].Figure.Measure.Title;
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

    private static bool AgreesOnlyAsPrinted(PaperCell cell) => cell.ReproducedAsPrinted && !cell.Reproduced;

    private static TableCell Show(PaperCell cell, string mark)
    {
        string published = $"({Readable.AsPublished(cell.Figure.Mean, null)})";
        if (cell.Measured is not { } measured)
        {
            return published;
        }

        string sign = cell.Outcome switch
        {
            Verdict.Agrees => "✓",
            Verdict.Close => "≈",
            Verdict.Higher => "↑",
            Verdict.Lower => "↓",
            _ => "?",
        };
        return new(
            $"{Readable.Digits(measured.Mean)} {published} {sign}{mark}{(AgreesOnlyAsPrinted(cell) ? DoubtMark : "")}",
            Bold: cell.Missed && measured.Count >= RunsToTrust
        );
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

    private string Mark(PaperCell cell) =>
        cell switch
        {
            { Repeats: not null } => RepeatMark,
            { Counts: true, Missed: true } => markOf(cell),
            _ => "",
        };
}
