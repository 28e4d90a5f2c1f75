using Dynopt.Shell.Input;

namespace Dynopt.Shell.Reports;

/// <summary>
/// The report of <c>dynopt reproduce</c>: each published figure beside ours, and the paper's studies.
/// </summary>
internal static class PaperReport
{
    public static Document Build(Results results)
    {
        (string id, string? part) = results.Experiment.Paper.GetValueOrDefault();
        Reproduction paper = PaperFile.Read(id).Only(part);
        ILookup<string, RunRecord> runs = results.ByKey();
        PaperCell[] cells = [.. paper.Figures.Select(figure => PaperCell.Of(paper, figure, runs))];

        Document report = new(paper.Title);
        PaperOverview.Add(report, [.. cells.Where(cell => cell.Measured is not null)]);
        report.Heading("Method");
        report.Prose(Escape.Markdown(paper.Citation));
        report.Bullets([RunCounts(results.Experiment), .. paper.Notes]);
        report.Prose(PublishedFigure.Rule);
        PaperTables.Add(report, cells);
        foreach (Study study in paper.Studies)
        {
            StudySection.Add(report, study, runs);
        }

        ExperimentReport.AddReplay(report, results);
        return report;
    }

    private static string RunCounts(Experiment experiment)
    {
        (int least, int most) = (experiment.Cells.Min(cell => cell.Runs), experiment.Cells.Max(cell => cell.Runs));
        string costly = $"; those in {Reproduction.CostlyDimensions} dimensions have {Text.Of(least)}";
        return $"Each cell has {Figures.Count(most, "run")}{(least < most ? costly : "")}.";
    }
}
