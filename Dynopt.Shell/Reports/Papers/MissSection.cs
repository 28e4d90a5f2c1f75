using static Dynopt.Shell.Reports.PaperOverview;

namespace Dynopt.Shell.Reports;

/// <summary>A paper's misses by their reasons, with what each experiment showed, and those that have none.</summary>
internal sealed class MissSection(Reproduction paper, Findings findings)
{
    public const string Rule =
        "To test a suspected cause of misses, the cells are run again with one thing changed. The cause *explains* a miss if the "
        + "figure then reproduces. It explains the miss *in part* if our result changes significantly and closes at least half of "
        + "the gap, measured as a ratio (from 4 times the figure to 2 times, say). This shows a way to get the figure; it does not "
        + "prove that the authors did the same. Each miss is counted under the first reason that explains it.";

    private const string Disagreement = "P";
    private const string Unexplained = "";

    private readonly PaperCell[] _misses = [.. findings.Cells.Where(cell => cell.Counts && cell.Missed)];

    /// <summary>The letter that a miss has in the tables. It is in lower case where the cause explains only a part.</summary>
    public string MarkOf(PaperCell miss) =>
        miss.Explanation switch
        {
            Explanation.Disagreement => Disagreement,
            Explanation.ShownCause shown => shown.InPart ? Letter(shown.Cause).ToLowerInvariant() : Letter(shown.Cause),
            _ => Unexplained,
        };

    public void Add(Document report)
    {
        if (_misses.Length == 0)
        {
            return;
        }

        report.Heading("Why figures miss");
        report.Conclude(
            $"Misses: {Text.Of(_misses.Length)}. Explained: {Count(_misses, IsExplained)}; "
                + $"in part: {Count(_misses, miss => miss.Explanation is Explanation.ShownCause { InPart: true })}; "
                + $"unexplained: {Count(_misses, miss => miss.Explanation is null)}."
        );
        report.Prose(
            "A miss is a figure that differs significantly from our result, and by more than 15%. "
                + "In the tables it has the letter of its reason, in lower case if the reason explains only part of the gap."
        );
        (string Mark, string Title)[] reasons =
        [
            (Disagreement, "Another published figure for the same cell reproduces"),
            .. paper.Causes.Select(cause => (Letter(cause), cause.Title)),
            (Unexplained, "Unexplained"),
        ];
        report.Add(Table.Of(["Letter", "Reason", "In full", "In part"], reasons, Row, labelColumns: 2), "misses");
        AddDisagreements(report);
        foreach (Cause cause in paper.Causes)
        {
            AddCause(report, cause);
        }

        AddUnexplained(report);
    }

    private static bool IsExplained(PaperCell miss) =>
        miss.Explanation is Explanation.Disagreement or Explanation.ShownCause { InPart: false };

    private static string Where(IEnumerable<PaperCell> cells)
    {
        string Values(Func<PaperCell, string> aspect) =>
            string.Join(", ", cells.Select(aspect).Where(value => value != "").Distinct().OrderBy(Text.ToNumber));
        Settings usual = Catalog.Benchmark(cells.First().Figure.Problem.Id).Settings;
        IEnumerable<string> departures = PaperTables
            .ProblemColumns.Select(name => (Name: name, Values: Values(cell => cell.Figure.Problem.Settings[name])))
            .Where(column => column.Name == "peaks" || column.Values != usual[column.Name])
            .Select(column => $"{column.Name}={column.Values}");
        return string.Join("; ", departures.Prepend(Values(cell => cell.Setting)).Where(part => part != ""));
    }

    private string Letter(Cause cause) => $"{(char)('A' + paper.Causes.IndexOf(cause))}";

    private ImmutableArray<TableCell> Row((string Mark, string Title) reason)
    {
        PaperCell[] own =
        [
            .. _misses.Where(miss => MarkOf(miss).Equals(reason.Mark, StringComparison.OrdinalIgnoreCase)),
        ];
        return
        [
            reason.Mark,
            reason.Title,
            Count(own, miss => MarkOf(miss) == reason.Mark),
            Count(own, miss => MarkOf(miss) != reason.Mark),
        ];
    }

    private void AddDisagreements(Document report)
    {
        string[] groups =
        [
            .. _misses
                .Where(miss => miss.Explanation is Explanation.Disagreement)
                .CountBy(miss => (miss.Figure.Algorithm, (miss.Explanation as Explanation.Disagreement)?.Other.Source))
                .Select(group =>
                    $"{Text.Of(group.Value)} of {group.Key.Algorithm} in "
                    + (group.Key.Source == paper.Id ? "another table of this paper" : group.Key.Source)
                ),
        ];
        if (groups.Length > 0)
        {
            report.Heading($"{Disagreement}. The published figures disagree", level: 3);
            report.Prose(
                Escape.Markdown(
                    "For these misses another table gives a different figure for the same algorithm and settings, and we reproduce that one: "
                        + $"{Readable.List(groups, int.MaxValue)}."
                )
            );
        }
    }

    private void AddCause(Document report, Cause cause)
    {
        PaperCell[] before = [.. findings.Cells.Where(cell => cell.Counts && findings.Under(cause, cell) is not null)];
        if (before.Length == 0)
        {
            return;
        }

        PaperCell[] after = [.. before.Select(cell => findings.Under(cause, cell)).OfType<PaperCell>()];
        int spoiled = before.Where((cell, n) => cell.Reproduced && after[n].Missed).Count();
        report.Heading($"{Letter(cause)}. {cause.Title}", level: 3);
        report.Prose(Escape.Markdown(cause.Reason));
        report.Prose(
            $"The test runs {Readable.Count(before.Length, "cell")} again. The figures that reproduce go from "
                + $"{Count(before, cell => cell.Reproduced)} to {Count(after, cell => cell.Reproduced)}, "
                + $"the misses from {Count(before, cell => cell.Missed)} to {Count(after, cell => cell.Missed)}, "
                + $"and the median ratio from {Ratio(before, 0.5)} to {Ratio(after, 0.5)}."
                + (spoiled > 0 ? $" Of the misses after the change, {Text.Of(spoiled)} reproduced before it." : "")
                + (
                    findings.TenableCauses.Contains(cause)
                        ? ""
                        : " **Fewer figures reproduce with the change than without it, so it does not count as an explanation.**"
                )
        );
    }

    private void AddUnexplained(Document report)
    {
        PaperCell[] rest = [.. _misses.Where(miss => miss.Explanation is null)];
        if (rest.Length == 0)
        {
            return;
        }

        report.Heading("Unexplained", level: 3);
        Table table = Table.Of(
            ["Algorithm", "Ours is", "Tables", "Among the settings", "Misses", "Least ratio", "Greatest ratio"],
            rest.GroupBy(miss => (miss.Figure.Algorithm, Verdict: PaperTables.VerdictOf(miss))),
            group =>
                [
                    group.Key.Algorithm,
                    group.Key.Verdict,
                    string.Join(", ", group.Select(miss => miss.Figure.Table).Distinct()),
                    Where(group),
                    Text.Of(group.Count()),
                    Ratio(group, 0),
                    Ratio(group, 1),
                ],
            labelColumns: 4
        );
        report.Add(table, "unexplained");
    }
}
