using Dynopt.Statistics;

namespace Dynopt.Shell.Reports;

/// <summary>How many of a paper's figures reproduce, each counted once, and how far off each algorithm is.</summary>
internal static class PaperOverview
{
    private static readonly ImmutableArray<string> Header =
    [
        "Algorithm",
        "Figures",
        .. Enum.GetNames<Verdict>(),
        "Least ratio",
        "Median ratio",
        "Greatest ratio",
    ];

    public static void Add(Document report, Reproduction paper, ImmutableArray<PaperCell> cells)
    {
        PaperCell[] measured = [.. cells.Where(cell => cell is { Runs: not null, Repeats: null })];
        if (measured.Length == 0)
        {
            return;
        }

        PaperCell[] counted = [.. measured.Where(cell => cell.Counts)];
        report.Heading("Published figures");
        report.Conclude(
            $"{Count(counted, cell => cell.Reproduced)} of {Figures.Count(counted.Length, "published figure")} reproduce, "
                + $"with {Count(counted, Verdict.Undecided)} undecided. "
                + $"Our error is lower in {Count(counted, Verdict.Lower)}, and higher in {Count(counted, Verdict.Higher)}.",
            [.. BothReadings(paper.Doubtful, counted), .. Uncounted(paper, cells)]
        );
        report.Prose("A ratio is the measured error over the published one.");
        Table table = Table.Of(Header, measured.OrderBy(cell => cell.Provenance).GroupBy(PaperTables.NameOf), Row);
        report.Add(table, "verdicts");
        report.AlsoPrint(table);
    }

    /// <summary>A quantile of the measured errors over the published ones.</summary>
    public static string Ratio(IEnumerable<PaperCell> cells, double quantile) =>
        Figures.Ratio(Summary.Quantile([.. cells.Select(cell => cell.Ratio).Order()], quantile));

    public static string Count(IEnumerable<PaperCell> cells, Func<PaperCell, bool> test) => Text.Of(cells.Count(test));

    private static string Count(IEnumerable<PaperCell> cells, Verdict verdict) =>
        Count(cells, cell => cell.Outcome == verdict);

    private static IEnumerable<string> BothReadings(DoubtfulError? doubt, PaperCell[] counted)
    {
        if (doubt is not null)
        {
            PaperCell[] own = [.. counted.Where(cell => cell.Figure.Algorithm == doubt.Algorithm)];
            yield return $"The ± of {doubt.Algorithm} is called a standard error, but has the size of a standard deviation. "
                + $"Read as the deviation of {Figures.Count(doubt.Runs, "run")}, as it is in that count, "
                + $"{Count(own, cell => cell.Reproduced)} of its {Figures.Count(own.Length, "figure")} reproduce. "
                + $"Read as a standard error, {Count(own, cell => cell.ReproducedAsPrinted)} do, "
                + $"which makes {Count(counted, cell => cell.ReproducedAsPrinted)} in all.";
        }
    }

    private static IEnumerable<string> Uncounted(Reproduction paper, ImmutableArray<PaperCell> cells)
    {
        IEnumerable<string> kinds = cells
            .Where(cell => !cell.Counts)
            .CountBy(cell =>
                cell switch
                {
                    { Repeats.Source: { } source } when source == paper.Id => "that the paper prints again",
                    { Repeats.Source: { } source } => $"taken from {source}",
                    { Provenance: Provenance.Quoted } => "of algorithms that Dynopt lacks",
                    { Runs: null } => "without runs in this folder",
                    _ => "of algorithms that Dynopt has only after second-hand descriptions",
                }
            )
            .Select(kind => $"{Text.Of(kind.Value)} {kind.Key}");
        return kinds.Any() ? [$"Figures outside that count: {Figures.List(kinds)}."] : [];
    }

    private static ImmutableArray<TableCell> Row(IGrouping<string, PaperCell> cells) =>
        [
            cells.Key,
            Text.Of(cells.Count()),
            .. Enum.GetValues<Verdict>().Select(verdict => Count(cells, verdict)),
            Ratio(cells, 0),
            Ratio(cells, 0.5),
            Ratio(cells, 1),
        ];
}
