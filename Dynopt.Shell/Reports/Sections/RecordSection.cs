using Dynopt.Shell.Input;
using Dynopt.Statistics;

namespace Dynopt.Shell.Reports;

/// <summary>Sets an experiment's offline errors beside the figures published for the same settings.</summary>
internal static class RecordSection
{
    /// <summary>A problem with its published figures, lowest first.</summary>
    private sealed record Contest(int Problem, string Label, PublishedFigure[] Published)
    {
        public PublishedFigure Record => Published[0];
    }

    private sealed record Namesake(string Algorithm, string Problem, Summary Ours, PublishedFigure Theirs)
    {
        public double Ratio => Ours.Mean / Theirs.Mean;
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
        AddNamesakes(report, results, contests);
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
                double mean = GeometricMean(ratios);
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

    /// <summary>Each algorithm at its defaults beside the figures that were published for that very algorithm.</summary>
    private static void AddNamesakes(Document report, Results results, Contest[] contests)
    {
        const double tolerance = 0.2;
        Namesake[] pairs = [.. Namesakes(results, contests)];
        if (pairs.Length == 0)
        {
            return;
        }

        report.Prose("Dynopt's versions of the published algorithms, beside those algorithms' own figures:");
        report.Bullets(
            pairs
                .GroupBy(pair => pair.Algorithm, pair => pair.Ratio)
                .Select(ratios =>
                    $"{ratios.Key} is within {Figures.Fixed(100 * tolerance, 0)}% on {Text.Of(ratios.Count(ratio => Math.Abs(ratio - 1) <= tolerance))} "
                    + $"of {Figures.Count(ratios.Count(), "problem")}; the geometric mean of the ratios is {Figures.Ratio(GeometricMean(ratios))}."
                )
        );
        report.Add(
            Table.Of(
                ["Algorithm", "Problem", "Here", "Published", "Ratio"],
                pairs,
                pair =>
                    [pair.Algorithm, pair.Problem, Figures.Of(pair.Ours), Show(pair.Theirs), Figures.Ratio(pair.Ratio)],
                labelColumns: 2
            ),
            "own-published"
        );
    }

    private static IEnumerable<Namesake> Namesakes(Results results, Contest[] contests)
    {
        foreach ((int a, Variant<Algorithm> algorithm) in results.Experiment.Algorithms.Index())
        {
            foreach (Contest contest in algorithm.Item.Settings.Changed.Any() ? [] : contests)
            {
                PublishedFigure? theirs = contest.Published.FirstOrDefault(figure =>
                    Names.Same(figure.Algorithm, algorithm.Item.Id) && figure.AlgorithmSettings.IsEmpty
                );
                if (theirs is not null && results.Summarize(a, contest.Problem, Measure.Offline) is { } ours)
                {
                    yield return new(algorithm.Label, contest.Label, ours, theirs);
                }
            }
        }
    }

    private static double GeometricMean(IEnumerable<double> ratios) => Math.Exp(ratios.Average(Math.Log));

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
