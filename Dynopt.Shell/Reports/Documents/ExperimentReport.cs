namespace Dynopt.Shell.Reports;

/// <summary>
/// The report of <c>dynopt run</c>. It depends on the results alone, so the same results give the same bytes.
/// </summary>
internal static class ExperimentReport
{
    public static Document Build(Results results)
    {
        Document report = new(results.Experiment.Title);
        Standings standings = new(results, results.Experiment.Measure);
        Headline headline = Headline.Of(standings);
        report.Conclude(headline.Sentence, headline.Details);
        report.AlsoPrint(ComparisonTables.Overview(standings));
        report.Attach("tables/summary.csv", ComparisonTables.Exact(standings).ToCsv());
        PublishedSection.Add(report, results);
        GdbgSection.Add(report, results);

        foreach (Measure measure in results.Experiment.DistinctMeasures)
        {
            bool leads = measure == standings.Measure;
            report.Heading(measure.Title);
            report.Prose(leads ? $"{measure.Definition} {ComparisonTables.BoldRule}" : measure.Definition);
            report.Add(ComparisonTables.Means(leads ? standings : new(results, measure)), measure.Key);
            if (leads && standings.Common.Records.Count() < results.Records.Count())
            {
                report.Prose(
                    "That table uses the common runs. These are the means of all runs, with their number in brackets:"
                );
                report.Add(ComparisonTables.MeansOfAllRuns(results, measure), "all-runs");
            }
        }

        TestSection.Add(report, standings);
        PlotSection.Add(report, standings);
        CompetitionFiles.Attach(report, results);
        AddSettings(report, results.Experiment);
        AddReplay(report, results);
        return report;
    }

    public static void AddReplay(Document report, Results results, int level = 2)
    {
        report.Heading("Replay", level);
        report.Prose($"Made by Dynopt {Product.Version} with seed {Text.Of(results.Experiment.Seed)}. In this folder:");
        report.Prose(
            $"""
            ```sh
            dynopt run .       # make any runs that the folder lacks
            dynopt replay .    # make every run again, and compare it bit for bit
            dynopt replay . --run {results.Records.First().Id} --trace trace.csv
            ```
            """
        );
        if (results.Experiment.External is { } name)
        {
            report.Prose(
                Escape.Markdown(
                    $"{name} is a program, which the folder does not hold. For its runs, add: {ExternalAlgorithm.Usage(name)}"
                )
            );
        }
    }

    private static void AddSettings(Document report, Experiment experiment)
    {
        report.Heading("Settings");
        report.Prose(Escape.Markdown(RunCounts(experiment)));
        report.Add(
            new Table(
                ["Name", "Id", "Revision", "Parameters"],
                [.. Settings(experiment.Algorithms), .. Settings(experiment.Problems)],
                LabelColumns: 4
            )
        );
    }

    private static string RunCounts(Experiment experiment)
    {
        IGrouping<int, string>[] counts =
        [
            .. experiment.Cells.GroupBy(cell => cell.Runs, cell => experiment.Algorithms[cell.Algorithm].Label),
        ];
        return counts.Length == 1
            ? $"{Readable.Count(counts[0].Key, "run")} of each cell."
            : string.Join(
                "; ",
                counts.Select(same => $"{Readable.Count(same.Key, "run")} of {Readable.List(same.Distinct())}")
            ) + ".";
    }

    private static IEnumerable<ImmutableArray<TableCell>> Settings<T>(ImmutableArray<Variant<T>> variants)
        where T : IConfigurable<T> =>
        variants
            .GroupBy(variant => (variant.Name, variant.Item.Id))
            .Select(named =>
            {
                T first = named.First().Item;
                IEnumerable<string> parameters = first.Settings.Parameters.Select(parameter =>
                    $"{parameter.Name}={string.Join('/', named.Select(variant => variant.Item.Settings[parameter.Name]).Distinct())}"
                );
                return (ImmutableArray<TableCell>)
                    [
                        named.Key.Name,
                        first.Id,
                        first is Algorithm algorithm && algorithm.IsExternal() ? "external" : Text.Of(first.Revision),
                        string.Join(", ", parameters),
                    ];
            });
}
