using Dynopt.Statistics;
using AlgorithmCells = System.Linq.IGrouping<string, Dynopt.Experiments.PaperCell>;

namespace Dynopt.Shell.Reports;

/// <summary>The opening of a paper's report: what reproduces, what does not, and how far off it is.</summary>
internal static class PaperOverview
{
    private static readonly string[] Grades = ["Reproduced in most cells", "Reproduced in part", "Not reproduced"];

    private static readonly ImmutableArray<string> Header =
    [
        "Algorithm",
        "Cells",
        "Agrees",
        "Close",
        "Lower",
        "Higher",
        "Least ratio",
        "Median ratio",
        "Greatest ratio",
    ];

    public static void Add(Document report, PaperCell[] measured)
    {
        if (measured.Length == 0)
        {
            return;
        }

        AlgorithmCells[] algorithms = [.. measured.GroupBy(cell => cell.Figure.Algorithm)];
        IEnumerable<string> graded = algorithms
            .GroupBy(Grade)
            .OrderBy(grade => grade.Key)
            .Select(grade => $"{Grades[grade.Key]}: {Figures.List(grade.Select(Tally), 20)}.");
        report.Conclude(
            $"{Reproduced(measured)} of {Figures.Count(measured.Length, "published figure")} reproduce. "
                + $"Our error is lower in {Count(measured, Verdict.Lower)}, and higher in {Count(measured, Verdict.Higher)}.",
            [.. graded]
        );
        report.Prose("A ratio is the measured error over the published one.");
        Table table = Table.Of(Header, algorithms, Row);
        report.Add(table, "verdicts");
        report.AlsoPrint(table);
    }

    private static ImmutableArray<TableCell> Row(AlgorithmCells cells) =>
        [
            cells.Key,
            Text.Of(cells.Count()),
            .. Enum.GetValues<Verdict>().Select(verdict => Count(cells, verdict)),
            Ratio(cells, 0),
            Ratio(cells, 0.5),
            Ratio(cells, 1),
        ];

    private static int Grade(AlgorithmCells cells) =>
        cells.Average(cell => cell.Reproduced ? 1 : 0) switch
        {
            >= 0.75 => 0,
            >= 0.4 => 1,
            _ => 2,
        };

    private static string Tally(AlgorithmCells cells) =>
        $"{cells.Key} ({Reproduced(cells)} of {Text.Of(cells.Count())}; median ratio {Ratio(cells, 0.5)})";

    private static string Reproduced(IEnumerable<PaperCell> cells) => Text.Of(cells.Count(cell => cell.Reproduced));

    private static string Count(IEnumerable<PaperCell> cells, Verdict verdict) =>
        Text.Of(cells.Count(cell => cell.Outcome == verdict));

    private static string Ratio(AlgorithmCells cells, double quantile) =>
        Figures.Ratio(Summary.Quantile([.. cells.Select(cell => cell.Ratio).Order()], quantile));
}
