using Dynopt.Shell.Input;

namespace Dynopt.Shell.Reports;

/// <summary>
/// The report of <c>dynopt reproduce</c>: the paper's claims, each published figure beside ours with the reasons for
/// the misses, and the paper's studies.
/// </summary>
internal static class PaperReport
{
    public static Document Build(Results results)
    {
        (string id, string? part) = results.Experiment.Paper.GetValueOrDefault();
        Reproduction paper = PaperFile.Read(id).Only(part) with
        {
            Registry = Registry.BuiltIn.AsIn(results.Experiment),
        };
        ILookup<string, RunRecord> runs = results.ByKey();
        Findings findings = new(paper, PaperFile.Literature, runs);
        MissSection misses = new(paper, findings);

        Document report = new(paper.Title);
        ClaimSection.Add(report, [.. findings.Claims]);
        PaperOverview.Add(report, paper, findings.Cells);
        misses.Add(report);
        AddMethod(report, paper, results.Experiment);
        new PaperTables(misses.MarkOf).AddPublished(report, findings.Cells);
        foreach (Study study in paper.Studies)
        {
            StudySection.Add(report, study, findings.ClaimOf(study), paper.Registry, runs);
        }

        foreach (Cause cause in paper.Causes)
        {
            PaperTables.AddExperiment(
                report,
                cause,
                [.. findings.Cells.Select(cell => findings.Under(cause, cell)).OfType<PaperCell>()]
            );
        }

        ExperimentReport.AddReplay(report, results);
        return report;
    }

    private static void AddMethod(Document report, Reproduction paper, Experiment experiment)
    {
        report.Heading("Method");
        report.Prose(Escape.Markdown(paper.Citation));
        report.Bullets([RunsOf(experiment), .. OlderRevisions(experiment), .. paper.Notes]);
        report.Prose(PublishedFigure.Rule);
        report.Prose(Claim.Rule);
    }

    private static string RunsOf(Experiment experiment)
    {
        ILookup<bool, int> counts = experiment
            .Cells.Index()
            .ToLookup(cell => RunCounts.IsCostly(experiment.ProblemOf(cell.Index).Item), cell => cell.Item.Runs);
        int usual = counts[false].Concat(counts[true]).First();
        int costly = counts[true].FirstOrDefault(usual);
        string exception = $"; those in {RunCounts.CostlyDimensions} dimensions have {Text.Of(costly)}";
        return $"Each cell has {Figures.Count(usual, "run")}{(costly == usual ? "" : exception)}. "
            + "Run n meets the same landscapes in every cell of a problem, so neighbouring cells tend to err together.";
    }

    private static IEnumerable<string> OlderRevisions(Experiment experiment) =>
        experiment.Algorithms.Any(one => one.Item.Revision != Catalog.Algorithm(one.Item.Id).Revision)
            ?
            [
                "An earlier Dynopt began this folder, which keeps the cells and the algorithms' revisions of that time. The notes are about today's.",
            ]
            : [];
}
