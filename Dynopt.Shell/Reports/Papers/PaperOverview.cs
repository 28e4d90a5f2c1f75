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

    public static void Conclude(Document report, Reproduction paper, ImmutableArray<PaperCell> cells)
    {
        if (cells.Where(cell => cell.Counts).ToArray() is [_, ..] counted)
        {
            report.Conclude(
                $"{Count(counted, cell => cell.Reproduced)} of {Readable.Count(counted.Length, "published figure")} reproduce, "
                    + $"with {Count(counted, Verdict.Undecided)} undecided. "
                    + $"Our error is lower in {Count(counted, Verdict.Lower)}, and higher in {Count(counted, Verdict.Higher)}.",
                [.. BothInterpretations(paper.Doubtful, counted), .. Uncounted(paper, cells)]
            );
        }
    }

    public static void Add(Document report, ImmutableArray<PaperCell> cells)
    {
        PaperCell[] measured = [.. cells.Where(cell => cell.Runs is not null).OrderBy(cell => cell.Provenance)];
        if (measured.Length == 0)
        {
            return;
        }

        report.Heading("Our results against the published figures");
        AddPlot(report, measured);
        Table table = Table.Of(Header, measured.Where(cell => cell.Repeats is null).GroupBy(PaperTables.NameOf), Row);
        if (!table.Rows.IsEmpty)
        {
            report.Prose(
                "A ratio is our result divided by the published figure. A figure that was printed before is not counted again."
            );
            report.Add(table, "verdicts");
            report.AlsoPrint(table);
        }
    }

    /// <summary>A quantile of the measured errors over the published ones.</summary>
    public static string Ratio(IEnumerable<PaperCell> cells, double quantile) =>
        Readable.Ratio(Summary.Quantile([.. cells.Select(cell => cell.Ratio).Order()], quantile));

    public static string Count(IEnumerable<PaperCell> cells, Func<PaperCell, bool> test) => Text.Of(cells.Count(test));

    private static string Count(IEnumerable<PaperCell> cells, Verdict verdict) =>
        Count(cells, cell => cell.Outcome == verdict);

    private static void AddPlot(Document report, PaperCell[] measured)
    {
        // A few errors near zero would squeeze all others into a corner of the logarithmic axes.
        double floor = Summary.Quantile([.. measured.Select(cell => cell.Figure.Mean).Order()], 0.5) / 1000;
        PaperCell[] drawn = [.. measured.Where(cell => cell.Figure.Mean > floor && cell.Measured?.Mean > floor)];
        IEnumerable<Curve> algorithms = drawn
            .GroupBy(PaperTables.NameOf, cell => (cell.Figure.Mean, cell.Measured.GetValueOrDefault().Mean, 0.0))
            .Select(points => new Curve(points.Key, [.. points]));
        const string title = "Our results against the published figures";
        report.Plot(
            "against-published",
            title,
            Chart.Agreement(title, "Published error", "Our error", [.. algorithms])
        );
        report.Prose(
            "Each point is a cell of a table. On the diagonal our result equals the published figure, and above it our error is higher."
                + (
                    drawn.Length < measured.Length
                        ? $" The plot leaves out {Readable.Count(measured.Length - drawn.Length, "cell")} with an error below {Readable.Digits(floor, 1)}."
                        : ""
                )
        );
    }

    private static IEnumerable<string> BothInterpretations(DoubtfulError? doubt, PaperCell[] counted)
    {
        if (doubt is not null)
        {
            PaperCell[] own = [.. counted.Where(cell => cell.Figure.Algorithm == doubt.Algorithm)];
            yield return $"The paper calls the ± of {doubt.Algorithm} a standard error, but it has the size of a standard deviation. "
                + $"The count above takes it as the standard deviation of {Readable.Count(doubt.Runs, "run")}, and then "
                + $"{Count(own, cell => cell.Reproduced)} of its {Readable.Count(own.Length, "figure")} reproduce. "
                + $"Taken as a standard error, {Count(own, cell => cell.ReproducedAsPrinted)} do, "
                + $"and the total is {Count(counted, cell => cell.ReproducedAsPrinted)}.";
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
                    _ => "of algorithms that Dynopt implements from second-hand descriptions",
                }
            )
            .Select(kind => $"{Text.Of(kind.Value)} {kind.Key}");
        return kinds.Any() ? [$"Figures that are not counted: {Readable.List(kinds)}."] : [];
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
