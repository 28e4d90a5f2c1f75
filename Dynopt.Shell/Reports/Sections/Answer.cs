namespace Dynopt.Shell.Reports;

/// <summary>The opening of a report: which algorithm is best, where, and how surely.</summary>
internal static class Answer
{
    public static (string Headline, IReadOnlyList<string> Details) Of(Standings standings)
    {
        Experiment experiment = standings.Results.Experiment;
        string measure = standings.Measure.Noun;
        int[] problems = [.. Enumerable.Range(0, experiment.Problems.Length).Where(p => !standings.On(p).IsEmpty)];
        if (problems.Length == 1)
        {
            return OnOneProblem(experiment, measure, problems[0], standings.On(problems[0]));
        }

        if (experiment.Algorithms.Length == 1)
        {
            string At(int p) => $"{Figures.Of(standings.On(p)[0].Summary)} on {experiment.Problems[p].Label}";
            int[] ordered = [.. problems.OrderBy(p => standings.On(p)[0].Summary.Mean)];
            return (
                $"The {measure} of {experiment.Algorithms[0].Label} ranges from {At(ordered[0])} to {At(ordered[^1])}.",
                []
            );
        }

        IGrouping<int, int>[] leaders =
        [
            .. problems.GroupBy(p => standings.On(p)[0].Algorithm).OrderByDescending(led => led.Count()),
        ];
        string all = Figures.Count(problems.Length, "problem");
        string Lead(IGrouping<int, int> led) =>
            $"{experiment.Algorithms[led.Key].Label} has the lowest {measure} on {Text.Of(led.Count())} of {all}";
        string Where(IEnumerable<int> some) => Figures.List(some.Select(p => experiment.Problems[p].Label), 4);
        string Sureness(IGrouping<int, int> led) =>
            led.Count(p => IsClear(standings.On(p))) is > 0 and int clear
                ? $"and is significantly below every other algorithm on {Text.Of(clear)}"
                : "but is nowhere significantly below all the others";
        string LeadAt(IGrouping<int, int> led) => $"{Lead(led)} ({Where(led)})";

        // Where chance decides every lead, counting leads would crown a lucky algorithm.
        if (!problems.Any(p => IsClear(standings.On(p))) && standings.Friedman() is var (ranks, _, _))
        {
            double least = ranks.Min();
            IEnumerable<string> first = experiment.Algorithms.Where((_, a) => ranks[a] == least).Select(a => a.Label);
            return (
                $"No algorithm is significantly below all the others on any of {all}. "
                    + $"The best mean rank goes to {Figures.List(first, 4)}.",
                [.. leaders.Take(Chart.MostCurves).Select(led => $"{LeadAt(led)}.")]
            );
        }

        List<string> details = [];
        int[] unclear = [.. leaders[0].Where(p => !IsClear(standings.On(p)))];
        if (unclear.Length > 0)
        {
            details.Add($"Its lead is not significant on {Where(unclear)}.");
        }

        details.AddRange(leaders.Skip(1).Take(Chart.MostCurves).Select(led => $"{LeadAt(led)}, {Sureness(led)}."));
        return ($"{Lead(leaders[0])}, {Sureness(leaders[0])}.", details);
    }

    private static bool IsClear(ImmutableArray<Standing> ranked) =>
        ranked.Length > 1 && ranked.Skip(1).All(s => s.SignificantlyWorse);

    private static (string, IReadOnlyList<string>) OnOneProblem(
        Experiment experiment,
        string measure,
        int problem,
        ImmutableArray<Standing> ranked
    )
    {
        string Name(Standing standing) => experiment.Algorithms[standing.Algorithm].Label;
        string figure =
            $"on {experiment.Problems[problem].Label}: {Figures.Of(ranked[0].Summary)} over {Figures.Count(ranked[0].Summary.Count, "run")}.";
        if (ranked.Length == 1)
        {
            return ($"The {measure} of {Name(ranked[0])} {figure}", []);
        }

        string Against(Standing other) =>
            $"{Name(other)} ({Figures.Of(other.Summary)}{(other.WelchP is double p ? $", {Figures.Probability(p)}" : "")})";
        return (
            $"{Name(ranked[0])} has the lowest {measure} {figure}",
            [
                .. ranked
                    .Skip(1)
                    .GroupBy(other =>
                        other.WelchP is null ? "There are too few runs to test it against"
                        : other.SignificantlyWorse ? "That is significantly lower than"
                        : "That is not significantly lower than"
                    )
                    .Select(others => $"{others.Key} {Figures.List(others.Select(Against))}."),
            ]
        );
    }
}
