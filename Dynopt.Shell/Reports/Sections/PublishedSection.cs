using Dynopt.Shell.Input;
using Dynopt.Statistics;

namespace Dynopt.Shell.Reports;

/// <summary>Sets an experiment's offline errors beside the figures published for the same settings.</summary>
internal static class PublishedSection
{
    /// <summary>A problem with its published figures, lowest first.</summary>
    private sealed record Figures(int Problem, string Label, PublishedFigure[] Published)
    {
        public PublishedFigure Best => Published[0];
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

        Figures[] literature = Literature(experiment);
        string sources = Escape.Markdown(Readable.List(experiment.Compare));
        report.Heading("Against published results");
        if (literature.Length == 0)
        {
            report.Prose($"No offline error in {sources} was measured on the settings of these problems.");
            return;
        }

        if (Verdicts(results, literature) is [string first, .. var others])
        {
            report.Conclude(first, others);
        }

        report.Prose(
            $"The published figures are from {sources}. They have the same settings as our runs, but other random landscapes. "
                + "In brackets is our result divided by the best figure. Bold marks a result below that figure."
        );
        report.Add(Ours(results, literature), "against-published");
        AddNamesakes(report, results, literature);
        report.Prose("All the published figures for these problems:");
        report.Add(Theirs(literature), "published");
    }

    private static Figures[] Literature(Experiment experiment)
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
                .Problems.Select((problem, p) => new Figures(p, problem.Label, [.. published[Signature(problem.Item)]]))
                .Where(figures => figures.Published.Length > 0),
        ];
    }

    private static string[] Verdicts(Results results, Figures[] literature)
    {
        List<(double Mean, string Text)> verdicts = [];
        foreach ((int a, Variant<Algorithm> algorithm) in results.Experiment.Algorithms.Index())
        {
            double[] ratios =
            [
                .. literature
                    .Select(c => results.Summarize(a, c.Problem, Measure.Offline)?.Mean / c.Best.Mean)
                    .OfType<double>(),
            ];
            if (ratios.Length > 0)
            {
                double mean = GeometricMean(ratios);
                string won =
                    $"{Text.Of(ratios.Count(ratio => ratio < 1))} of {Readable.Count(ratios.Length, "problem")}";
                verdicts.Add(
                    (
                        mean,
                        $"{algorithm.Label} is below the best published offline error on {won}; "
                            + $"the geometric mean of the ratios is {Readable.Ratio(mean)}."
                    )
                );
            }
        }

        return [.. verdicts.OrderBy(verdict => verdict.Mean).Take(Chart.MostCurves).Select(verdict => verdict.Text)];
    }

    private static Table Ours(Results results, Figures[] literature)
    {
        ImmutableArray<Variant<Algorithm>> algorithms = results.Experiment.Algorithms;
        TableCell Cell(Figures figures, int algorithm) =>
            results.Summarize(algorithm, figures.Problem, Measure.Offline) is { } ours
                ? new TableCell(
                    $"{Readable.Of(ours)} ({Readable.Ratio(ours.Mean / figures.Best.Mean)})",
                    ours.Mean < figures.Best.Mean
                )
                : Readable.Absent;
        return Table.Of(
            ["Problem", "Best published", "Its error", .. algorithms.Select(a => a.Label)],
            literature,
            c => [c.Label, c.Best.Algorithm, Show(c.Best), .. algorithms.Select((_, a) => Cell(c, a))],
            labelColumns: 2
        );
    }

    /// <summary>Each algorithm at its defaults beside the figures that were published for that very algorithm.</summary>
    private static void AddNamesakes(Document report, Results results, Figures[] literature)
    {
        const double tolerance = 0.2;
        Namesake[] pairs = [.. Namesakes(results, literature)];
        if (pairs.Length == 0)
        {
            return;
        }

        report.Prose("Dynopt's versions of the published algorithms, beside those algorithms' own figures:");
        report.Bullets(
            pairs
                .GroupBy(pair => pair.Algorithm, pair => pair.Ratio)
                .Select(ratios =>
                    $"{ratios.Key} is within {Readable.Fixed(100 * tolerance, 0)}% on {Text.Of(ratios.Count(ratio => Math.Abs(ratio - 1) <= tolerance))} "
                    + $"of {Readable.Count(ratios.Count(), "problem")}; the geometric mean of the ratios is {Readable.Ratio(GeometricMean(ratios))}."
                )
        );
        report.Add(
            Table.Of(
                ["Algorithm", "Problem", "Here", "Published", "Ratio"],
                pairs,
                pair =>
                    [
                        pair.Algorithm,
                        pair.Problem,
                        Readable.Of(pair.Ours),
                        Show(pair.Theirs),
                        Readable.Ratio(pair.Ratio),
                    ],
                labelColumns: 2
            ),
            "own-published"
        );
    }

    private static IEnumerable<Namesake> Namesakes(Results results, Figures[] literature)
    {
        foreach ((int a, Variant<Algorithm> algorithm) in results.Experiment.Algorithms.Index())
        {
            foreach (Figures figures in algorithm.Item.Settings.Changed.Any() ? [] : literature)
            {
                PublishedFigure? theirs = figures.Published.FirstOrDefault(figure =>
                    Names.Same(figure.Algorithm, algorithm.Item.Id) && figure.AlgorithmSettings.IsEmpty
                );
                if (theirs is not null && results.Summarize(a, figures.Problem, Measure.Offline) is { } ours)
                {
                    yield return new(algorithm.Label, figures.Label, ours, theirs);
                }
            }
        }
    }

    private static double GeometricMean(IEnumerable<double> ratios) => Math.Exp(ratios.Average(Math.Log));

    private static Table Theirs(Figures[] literature)
    {
        string[] names = [.. literature.SelectMany(c => c.Published.Select(figure => figure.Algorithm)).Distinct()];
        return Table.Of(["Problem", .. names], literature, c =>
            [c.Label, .. names.Select(name => Show(c.Published.FirstOrDefault(figure => figure.Algorithm == name)))]
        );
    }

    private static string Show(PublishedFigure? figure) =>
        figure is null ? Readable.Absent : Readable.AsPublished(figure.Mean, figure.PlusMinus);
}
