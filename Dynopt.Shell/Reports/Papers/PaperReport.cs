using Dynopt.Shell.Input;

namespace Dynopt.Shell.Reports;

/// <summary>
/// The report of <c>dynopt reproduce</c>. It opens with the table or study that was asked for or, for a whole paper,
/// with its claims. The reasons for the misses follow, and the method comes last.
/// </summary>
internal static class PaperReport
{
    public static Document Build(Results results)
    {
        (string id, string? part) = results.Experiment.Paper.GetValueOrDefault();
        Reproduction whole = PaperFile.Read(id);
        Reproduction paper = whole.Only(part) with { Registry = Registry.BuiltIn.AsIn(results.Experiment) };
        ILookup<string, RunRecord> runs = results.ByKey();
        Findings findings = new(paper, PaperFile.Literature, runs);
        MissSection misses = new(paper, findings);

        Document report = new(paper.Title);
        WarnOfFewRuns(report, results);
        PaperOverview.Conclude(report, paper, findings.Cells);
        if (part is null)
        {
            ClaimSection.Add(report, whole, part, [.. findings.Claims]);
            PaperOverview.Add(report, findings.Cells);
        }

        new PaperTables(misses.MarkOf).AddPublished(report, findings.Cells);
        foreach (Study study in paper.Studies)
        {
            StudySection.Add(report, study, findings.ClaimOf(study), paper.Registry, runs);
        }

        if (part is not null)
        {
            PaperOverview.Add(report, findings.Cells);
            ClaimSection.Add(report, whole, part, [.. findings.Claims]);
        }

        misses.Add(report);
        foreach (Cause cause in paper.Causes)
        {
            PaperTables.AddExperiment(
                report,
                cause,
                [.. findings.Cells.Select(cell => findings.Under(cause, cell)).OfType<PaperCell>()]
            );
        }

        AddMethod(report, paper, results.Experiment);
        ExperimentReport.AddReplay(report, results, level: 3);
        return report;
    }

    private static void WarnOfFewRuns(Document report, Results results)
    {
        int[] counts = [.. results.Experiment.Cells.Select((_, c) => results.Of(c).Length).Where(runs => runs > 0)];
        if (counts.Where(runs => runs < PaperTables.RunsToTrust).ToArray() is [_, ..] few)
        {
            string warning =
                $"{(few.Length == counts.Length ? "Every cell has" : $"{Text.Of(few.Length)} of {Text.Of(counts.Length)} cells have")} "
                + $"at most {Readable.Count(few.Max(), "run")}, so chance may decide the verdicts. "
                + $"Use at least {PaperTables.RunsToTrust} runs; the default is {Text.Of(RunCounts.Default.Usual)}.";
            report.Warn("Too few runs", warning);
            report.AlsoPrint($"Too few runs. {warning}");
        }
    }

    private static void AddMethod(Document report, Reproduction paper, Experiment experiment)
    {
        report.Heading("Method");
        report.Prose(Escape.Markdown(paper.Citation));
        report.Bullets([RunsOf(experiment), .. OlderRevisions(experiment), .. paper.Notes]);
        report.Prose(PublishedFigure.Rule);
        report.Prose(Claim.Rule);
        if (!paper.Causes.IsEmpty)
        {
            report.Prose(MissSection.Rule);
        }
    }

    private static string RunsOf(Experiment experiment)
    {
        ILookup<bool, int> counts = experiment
            .Cells.Index()
            .ToLookup(cell => RunCounts.IsCostly(experiment.ProblemOf(cell.Index).Item), cell => cell.Item.Runs);
        int usual = counts[false].Concat(counts[true]).First();
        int costly = counts[true].FirstOrDefault(usual);
        string exception = $"; those in {RunCounts.CostlyDimensions} dimensions have {Text.Of(costly)}";
        return $"Each cell has {Readable.Count(usual, "run")}{(costly == usual ? "" : exception)}. "
            + "Run n meets the same landscapes in every cell of a problem, so the chance errors of those cells are not independent.";
    }

    private static IEnumerable<string> OlderRevisions(Experiment experiment) =>
        experiment.Algorithms.Any(one => one.Item.Revision != Catalog.Algorithm(one.Item.Id).Revision)
            ?
            [
                "An earlier Dynopt began this folder, so it keeps the cells and the revisions of that time. The notes below describe the newest revisions.",
            ]
            : [];
}
