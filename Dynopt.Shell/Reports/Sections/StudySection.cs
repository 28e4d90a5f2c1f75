namespace Dynopt.Shell.Reports;

/// <summary>One study in a paper's report.</summary>
internal static class StudySection
{
    /// <summary>Draws the study from the paper's runs, which are keyed by <see cref="Experiment.Key"/>.</summary>
    public static void Add(Document report, Study study, ILookup<string, RunRecord> runs)
    {
        Experiment experiment = (study.Grid with { Runs = 1 }).Expand(Registry.BuiltIn);
        experiment = experiment with
        {
            Cells = [.. experiment.Cells.Select(cell => cell with { Runs = Experiment.MostRuns })],
        };
        Results results = new(
            experiment,
            experiment.Cells.SelectMany(
                (_, c) => runs[experiment.KeyOf(c)].Select(run => run with { Id = run.Id with { Cell = c } })
            )
        );
        if (!results.Records.Any())
        {
            return;
        }

        RunGroup Group(string name, int a, int p) => new(name, experiment.Problems[p].Item, results.Of(a, p));
        report.Heading(study.Title);
        switch (study.Kind)
        {
            case StudyKind.Sweep:
                (string name, string parameter, (double X, int Place)[] points) = PlotSection
                    .Sweeps(experiment.Algorithms)
                    .First();
                report.Plot(
                    study.Id,
                    study.Title,
                    RunPlots.Sweep(
                        $"{study.Measure.Title} of {name}",
                        parameter,
                        study.Measure,
                        experiment.Problems.SelectMany(
                            (problem, p) => points.Select(point => (point.X, Group(problem.Label, point.Place, p)))
                        )
                    )
                );
                break;
            case StudyKind.Time:
                RunGroup[] groups = [.. experiment.Algorithms.Select((algorithm, a) => Group(algorithm.Label, a, 0))];
                report.Plot(
                    $"{study.Id}-offline",
                    study.Title,
                    RunPlots.OfflineError(experiment.Problems[0].Item.Key(), groups)
                );
                report.Plot(
                    $"{study.Id}-current",
                    study.Title,
                    RunPlots.CurrentError(experiment.Problems[0].Item.Key(), groups)
                );
                break;
            case StudyKind.Relative:
                report.Plot(
                    study.Id,
                    study.Title,
                    RunPlots.Relative(
                        study.Title,
                        experiment.Problems.Select((problem, p) => Group(problem.Label, 0, p))
                    )
                );
                break;
            default:
                Standings standings = new(results, study.Measure);
                IEnumerable<string> leaders = experiment
                    .Problems.SelectMany((_, p) => standings.On(p).Take(1))
                    .CountBy(best => best.Algorithm)
                    .OrderByDescending(led => led.Value)
                    .Select(led => $"{experiment.Algorithms[led.Key].Label} on {Text.Of(led.Value)}");
                report.Prose(
                    Escape.Markdown(
                        $"Lowest of the {Figures.Count(experiment.Problems.Length, "problem")}: {Figures.List(leaders)}. "
                    ) + ComparisonTables.BoldRule
                );
                report.Add(ComparisonTables.Means(standings), study.Id);
                break;
        }
    }
}
