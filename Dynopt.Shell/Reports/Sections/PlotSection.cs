namespace Dynopt.Shell.Reports;

/// <summary>The plots of an experiment's report.</summary>
internal static class PlotSection
{
    private const int MostProblems = 4;
    private const int MostSweeps = 12;

    public static void Add(Document report, Standings standings)
    {
        Results results = standings.Common;
        Experiment experiment = results.Experiment;
        int[] problems = [.. Enumerable.Range(0, experiment.Problems.Length).Where(p => !standings.On(p).IsEmpty)];
        int[] detailed =
        [
            .. problems.OrderBy(p => experiment.Problems[p].Item.Settings.Changed.Count()).Take(MostProblems).Order(),
        ];

        // The same algorithms in the same order in every plot, so that each keeps its colour.
        int[] algorithms =
        [
            .. (standings.Compared.IsEmpty ? problems : [.. standings.Compared])
                .SelectMany(p => standings.On(p).Select((standing, rank) => (standing.Algorithm, Rank: rank)))
                .GroupBy(place => place.Algorithm, place => place.Rank)
                .OrderBy(ranks => ranks.Average())
                .Take(Chart.MostCurves)
                .Select(ranks => ranks.Key)
                .Order(),
        ];
        RunGroup Group(string name, int a, int p) => new(name, experiment.Problems[p].Item, results.Of(a, p));

        report.Heading("Plots");
        report.Prose(
            "Bands are ± one standard error."
                + (
                    experiment.Cells.Max(cell => cell.Runs) > RunRecord.RunsWithCurves
                        ? $" Curves over time are means of the first {RunRecord.RunsWithCurves} runs."
                        : ""
                )
                + (
                    algorithms.Length < experiment.Algorithms.Length
                        ? $" Only the {Text.Of(algorithms.Length)} best algorithms are drawn."
                        : ""
                )
                + (
                    detailed.Length < problems.Length
                        ? $" Only the {MostProblems} problems nearest to their defaults have plots of their own."
                        : ""
                )
        );

        IEnumerable<(string Title, string Parameter, IEnumerable<(double, RunGroup)> Points)> sweeps =
        [
            .. Sweeps(experiment.Problems)
                .Select(sweep =>
                    (
                        sweep.Title,
                        sweep.Parameter,
                        algorithms.SelectMany(a =>
                            sweep.Points.Select(point =>
                                (point.X, Group(experiment.Algorithms[a].Label, a, point.Place))
                            )
                        )
                    )
                ),
            .. Sweeps(experiment.Algorithms)
                .Select(sweep =>
                    (
                        sweep.Title,
                        sweep.Parameter,
                        problems
                            .Take(Chart.MostCurves)
                            .SelectMany(p =>
                                sweep.Points.Select(point =>
                                    (point.X, Group(experiment.Problems[p].Label, point.Place, p))
                                )
                            )
                    )
                ),
        ];
        foreach (
            (int n, (string title, string parameter, IEnumerable<(double, RunGroup)> points)) in sweeps
                .Take(MostSweeps)
                .Index()
        )
        {
            string caption = $"{standings.Measure.Title} against {parameter}: {title}";
            report.Plot(
                $"sweep-{Text.Of(n + 1)}",
                caption,
                RunPlots.Sweep(caption, parameter, standings.Measure, points)
            );
        }

        foreach (int p in detailed)
        {
            AddProblem(
                report,
                experiment.Problems[p],
                Text.Of(p + 1),
                standings.Measure,
                [
                    .. algorithms
                        .Select(a => Group(experiment.Algorithms[a].Label, a, p))
                        .Where(group => !group.Runs.IsEmpty),
                ]
            );
        }

        AddAnimation(report, standings, problems);
    }

    /// <summary>For each swept number, the sets of variants that differ in it alone.</summary>
    public static IEnumerable<(string Title, string Parameter, (double X, int Place)[] Points)> Sweeps<T>(
        ImmutableArray<Variant<T>> variants
    )
        where T : IConfigurable<T> =>
        variants
            .Index()
            .SelectMany(v =>
                v.Item.Swept.Select(name =>
                    (
                        Title: v.Item.LabelWithout([name]),
                        Name: name,
                        X: Text.ToNumber(v.Item.Item.Settings[name]),
                        v.Index
                    )
                )
            )
            .Where(point => point.X is not null)
            .GroupBy(point => (point.Title, point.Name))
            .Where(sweep => sweep.Count() > 1)
            .OrderByDescending(sweep => sweep.Count())
            .Select(sweep =>
                (
                    sweep.Key.Title,
                    sweep.Key.Name,
                    sweep.Select(point => (point.X.GetValueOrDefault(), point.Index)).ToArray()
                )
            );

    private static void AddProblem(
        Document report,
        Variant<Benchmark> problem,
        string number,
        Measure measure,
        RunGroup[] groups
    )
    {
        if (groups.Length == 0)
        {
            return;
        }

        report.Heading(problem.Label, level: 3);

        // With a change after every evaluation, the mean of the current error is each of the measures.
        Measure running = problem.Item.Schedule.Period == 1 ? measure : Measure.Offline;
        report.Plot(
            $"offline-{number}",
            $"{running.Title} over time",
            RunPlots.ErrorSoFar(problem.Label, running, groups)
        );
        report.Plot($"current-{number}", "Current error over time", RunPlots.CurrentError(problem.Label, groups));
        if (problem.Item.Schedule is { Period: > 1, Environments: > 1, Drift: false })
        {
            report.Plot($"recovery-{number}", "Recovery after a change", RunPlots.Recovery(problem.Label, groups));
        }

        report.Plot(
            $"boxes-{number}",
            $"Box plots of the {measure.Noun}",
            RunPlots.Boxes(problem.Label, measure, groups)
        );
    }

    private static void AddAnimation(Document report, Standings standings, int[] problems)
    {
        Experiment experiment = standings.Results.Experiment;
        foreach (
            int p in problems
                .Where(p =>
                    experiment.Problems[p].Item.Settings is var s && s.Has("dimensions") && s["dimensions"] == "2"
                )
                .Take(1)
        )
        {
            // A report starts no program.
            if (
                standings.On(p).FirstOrDefault(s => !experiment.Algorithms[s.Algorithm].Item.IsExternal())
                is not { Algorithm: int best }
            )
            {
                return;
            }

            RunId id = standings.Results.Of(best, p)[0].Id;
            report.Heading("Animation", level: 3);
            report.Prose(
                Escape.Markdown(
                    $"The start of run {id}, replayed: {experiment.Algorithms[best].Label} on {experiment.Problems[p].Label}. "
                        + "Brighter is better, and each swarm keeps its colour."
                )
            );
            report.Plot(
                "animation",
                "The population on the moving landscape",
                Animation.Draw(experiment.Algorithms[best].Item, experiment.Problems[p].Item, experiment.Seed, id.Run)
            );
        }
    }
}
