namespace Dynopt.Shell.Reports;

/// <summary>One study in a paper's report: the verdict on its claim, and a plot or a table for each of its panels.</summary>
internal static class StudySection
{
    /// <summary>Draws the study from the paper's runs, which are keyed by <see cref="Experiment.Key"/>.</summary>
    public static void Add(
        Document report,
        Study study,
        Claim? claim,
        Registry registry,
        ILookup<string, RunRecord> runs
    )
    {
        Results[] panels =
        [
            .. study.Panels(registry).Select(panel => Gather(panel, runs)).Where(panel => panel.Records.Any()),
        ];
        if (panels.Length == 0)
        {
            return;
        }

        report.Heading(study.Title);
        if (claim is not null)
        {
            report.Prose(ClaimSection.Describe(claim));
        }

        foreach ((int n, Results panel) in panels.Index())
        {
            AddPanel(report, study, n == 0 ? study.Id : $"{study.Id}-{Text.Of(n + 1)}", panel);
        }
    }

    private static Results Gather(Experiment panel, ILookup<string, RunRecord> runs) =>
        new(
            panel with
            {
                Cells = [.. panel.Cells.Select(cell => cell with { Runs = Experiment.MostRuns })],
            },
            panel.Cells.SelectMany(
                (_, c) => runs[panel.KeyOf(c)].Select(run => run with { Id = run.Id with { Cell = c } })
            )
        );

    private static void AddPanel(Document report, Study study, string file, Results panel)
    {
        Experiment experiment = panel.Experiment;
        switch (study.Kind)
        {
            case StudyKind.Sweep:
                report.Plot(file, study.Title, Sweep(study.Measure, panel));
                break;
            case StudyKind.Time:
                string where = experiment.Problems[0].Item.Key();
                RunGroup[] groups = [.. experiment.Algorithms.Select((one, a) => Group(panel, one.Label, a, 0))];
                report.Plot($"{file}-offline", study.Title, RunPlots.OfflineError(where, groups));
                report.Plot($"{file}-current", study.Title, RunPlots.CurrentError(where, groups));
                break;
            case StudyKind.Relative:
                IEnumerable<RunGroup> problems = experiment.Problems.Select((one, p) => Group(panel, one.Label, 0, p));
                report.Plot(file, study.Title, RunPlots.Relative(study.Title, problems));
                break;
            default:
                report.Prose(ComparisonTables.BoldRule);
                report.Add(ComparisonTables.Means(new(panel, study.Measure)), file);
                break;
        }
    }

    private static string Sweep(Measure measure, Results panel)
    {
        ImmutableArray<Variant<Benchmark>> problems = panel.Experiment.Problems;
        (string name, string parameter, (double X, int Place)[] points) = PlotSection
            .Sweeps(panel.Experiment.Algorithms)
            .First();
        IEnumerable<string> shared = problems[0]
            .Item.Settings.Changed.Where(setting => !problems[0].Swept.Contains(setting.Name))
            .Select(setting => $", {setting.Name}={setting.Value}");
        return RunPlots.Sweep(
            $"{measure.Title} of {name}{string.Concat(shared)}",
            parameter,
            measure,
            problems.SelectMany(
                (problem, p) => points.Select(point => (point.X, Group(panel, problem.Label, point.Place, p)))
            )
        );
    }

    private static RunGroup Group(Results panel, string name, int algorithm, int problem) =>
        new(name, panel.Experiment.Problems[problem].Item, panel.Of(algorithm, problem));
}
