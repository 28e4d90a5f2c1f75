using Dynopt.Shell.Input;

namespace Dynopt.Shell.Reports;

/// <summary>Sets an experiment's offline errors beside the figures published for the same settings.</summary>
internal static class RecordSection
{
    /// <summary>A problem with its published figures, lowest first.</summary>
    private sealed record Contest(int Problem, string Label, PublishedFigure[] Published)
    {
        public PublishedFigure Record => Published[0];
    }

    public static void Add(Document report, Results results)
    {
        Experiment experiment = results.Experiment;
        if (experiment.Compare.IsEmpty)
        {
            return;
        }

        Contest[] contests = Contests(experiment);
        string sources = Escape.Markdown(Figures.List(experiment.Compare));
        report.Heading("Against published results");
        if (contests.Length == 0)
        {
            report.Prose($"No offline error in {sources} was measured on the settings of these problems.");
            return;
        }

        if (Verdicts(results, contests) is [string first, .. var others])
        {
            report.Conclude(first, others);
        }

        report.Prose(
            $"The figures are from {sources}: the same settings, but other random landscapes. "
                + "In brackets is the ratio to the best of them; bold is lower."
        );
        report.Add(Ours(results, contests), "against-published");
        report.Prose("All the published figures for these problems:");
        report.Add(Theirs(contests), "published");
    }

    private static Contest[] Contests(Experiment experiment)
    {
        // Two problems are the same when their parameters and values are, whatever presets they came from.
        static string Signature(Benchmark problem) => string.Join(' ', problem.Settings.All);
        ILookup<string, PublishedFigure> published = PublishedData
            .All.Where(figure => figure.Measure == Measure.Offline && experiment.Compare.Any(figure.IsIn))
            .OrderBy(figure => figure.Mean)
            .ToLookup(figure => Signature(figure.Problem));
        return
        [
            .. experiment
                .Problems.Select((problem, p) => new Contest(p, problem.Label, [.. published[Signature(problem.Item)]]))
                .Where(contest => contest.Published.Length > 0),
        ];
    }

    private static string[] Verdicts(Results results, Contest[] contests)
    {
        List<(double Mean, string Text)> verdicts = [];
        foreach ((int a, Variant<Algorithm> algorithm) in results.Experiment.Algorithms.Index())
        {
            double[] ratios =
            [
                .. contests
                    .Select(c => results.Summarize(a, c.Problem, Measure.Offline)?.Mean / c.Record.Mean)
                    .OfType<double>(),
            ];
            if (ratios.Length > 0)
            {
                double mean = Math.Exp(ratios.Average(Math.Log));
                string won =
                    $"{Text.Of(ratios.Count(ratio => ratio < 1))} of {Figures.Count(ratios.Length, "problem")}";
                verdicts.Add(
                    (
                        mean,
                        $"{algorithm.Label} is below the best published offline error on {won}; "
                            + $"the geometric mean of the ratios is {Figures.Ratio(mean)}."
                    )
                );
            }
        }

        return [.. verdicts.OrderBy(verdict => verdict.Mean).Take(Chart.MostCurves).Select(verdict => verdict.Text)];
    }

    private static Table Ours(Results results, Contest[] contests)
    {
        ImmutableArray<Variant<Algorithm>> algorithms = results.Experiment.Algorithms;
        TableCell Cell(Contest contest, int algorithm) =>
            results.Summarize(algorithm, contest.Problem, Measure.Offline) is { } ours
                ? new TableCell(
                    $"{Figures.Of(ours)} ({Figures.Ratio(ours.Mean / contest.Record.Mean)})",
                    ours.Mean < contest.Record.Mean
                )
                : Figures.Absent;
        return Table.Of(
            ["Problem", "Best published", "Its error", .. algorithms.Select(a => a.Label)],
            contests,
            c => [c.Label, c.Record.Algorithm, Show(c.Record), .. algorithms.Select((_, a) => Cell(c, a))],
            labelColumns: 2
        );
    }

    private static Table Theirs(Contest[] contests)
    {
        string[] names = [.. contests.SelectMany(c => c.Published.Select(figure => figure.Algorithm)).Distinct()];
        return Table.Of(["Problem", .. names], contests, c =>
            [c.Label, .. names.Select(name => Show(c.Published.FirstOrDefault(figure => figure.Algorithm == name)))]
        );
    }

    private static string Show(PublishedFigure? figure) =>
        figure is null ? Figures.Absent : Figures.WithError(figure.Mean, figure.PlusMinus);
}
