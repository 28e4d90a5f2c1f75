namespace Dynopt.Shell.Reports;

/// <summary>The opening of an experiment's report: which algorithm is best, where, and how surely.</summary>
internal sealed record Headline(string Sentence, ImmutableArray<string> Details)
{
    public static Headline Of(Standings standings)
    {
        Headline found = standings.Compared switch
        {
            [] => new("The algorithms have no run in common yet, so they cannot be compared.", []),
            [int problem] => OnOneProblem(standings, problem),
            _ when standings.Results.Experiment.Algorithms.Length == 1 => OfOneAlgorithm(standings),
            _ => OnSeveralProblems(standings),
        };
        return found with { Details = [.. found.Details, .. Caveats(standings)] };
    }

    private static IEnumerable<string> Caveats(Standings standings)
    {
        (Results results, ImmutableArray<int> compared) = (standings.Results, standings.Compared);
        if (compared.IsEmpty || results.Experiment.Algorithms.Length == 1)
        {
            yield break;
        }

        if (compared.Count(p => results.CommonRuns(p) < standings.RunsNeeded) is > 0 and int few)
        {
            string where = few < compared.Length ? $" on {Readable.Count(few, "problem")}" : "";
            yield return $"There are too few runs for the paired test to find any difference significant{where}. "
                + $"It needs at least {Text.Of(standings.RunsNeeded)} of each algorithm.";
        }

        if (standings.Common.Records.Count() < results.Records.Count())
        {
            yield return "The algorithms have unequal runs. Every comparison uses only the runs that all of them have.";
        }

        if (Enumerable.Range(0, results.Experiment.Problems.Length).Except(compared).ToArray() is [_, ..] open)
        {
            yield return $"Not compared, since the algorithms have no run in common there yet: {Where(standings, open)}.";
        }
    }

    private static Headline OfOneAlgorithm(Standings standings)
    {
        string At(int p) => $"{Readable.Of(standings.On(p)[0].Summary)} on {Where(standings, [p])}";
        int[] ordered = [.. standings.Compared.OrderBy(p => standings.On(p)[0].Summary.Mean)];
        return new(
            $"The {standings.Measure.Noun} of {Name(standings, 0)} ranges from {At(ordered[0])} to {At(ordered[^1])}.",
            []
        );
    }

    private static Headline OnOneProblem(Standings standings, int problem)
    {
        ImmutableArray<Standing> ranked = standings.On(problem);
        (int leader, Statistics.Summary lowest) = ranked[0];
        string result =
            $"on {Where(standings, [problem])}: {Readable.Of(lowest)} over {Readable.Count(lowest.Count, "run")}.";
        if (ranked.Length == 1)
        {
            return new($"The {standings.Measure.Noun} of {Name(standings, leader)} {result}", []);
        }

        Standing[] tied = [.. ranked.TakeWhile(standing => standing.Summary.Mean == lowest.Mean)];
        string leaders = Readable.List(tied.Select(standing => Name(standings, standing.Algorithm)), 4);
        string sentence =
            $"{leaders} {(tied.Length > 1 ? "tie for" : "has")} the lowest {standings.Measure.Noun} {result}";
        if (lowest.Count < standings.RunsNeeded)
        {
            return new(sentence, []);
        }

        string Verdict(Standing other) =>
            standings.Beats(leader, other.Algorithm, problem)
                ? "By Wilcoxon's paired test, that is significantly lower than"
            : standings.Beats(other.Algorithm, leader, problem)
                ? "In spite of a higher mean, Wilcoxon's paired test significantly favours"
            : "By Wilcoxon's paired test, that is not significantly lower than";
        string Against(Standing other)
        {
            (int first, int second) = standings.Beats(other.Algorithm, leader, problem)
                ? (other.Algorithm, leader)
                : (leader, other.Algorithm);
            string p = Readable.Probability(standings.Test(first, second, problem).P);
            return $"{Name(standings, other.Algorithm)} ({Readable.Of(other.Summary)}, {p})";
        }

        return new(
            sentence,
            [
                .. ranked
                    .Skip(tied.Length)
                    .GroupBy(Verdict)
                    .Select(same => $"{same.Key} {Readable.List(same.Select(Against))}."),
            ]
        );
    }

    private static Headline OnSeveralProblems(Standings standings)
    {
        ILookup<int?, int> led = standings.Compared.ToLookup(standings.Leader);
        (string Name, int[] Problems, int Clear)[] leaders =
        [
            .. led.Where(group => group.Key is not null)
                .Select(group =>
                    (
                        Name: Name(standings, group.Key.GetValueOrDefault()),
                        Problems: group.ToArray(),
                        Clear: group.Count(standings.LeaderBeatsAll)
                    )
                )
                .OrderByDescending(leader => (leader.Problems.Length, leader.Clear))
                .Take(Chart.MostCurves),
        ];
        string all = Readable.Count(standings.Compared.Length, "problem");
        string Lead(int n) =>
            $"{leaders[n].Name} has the lowest {standings.Measure.Noun} on {Text.Of(leaders[n].Problems.Length)} of {all}";
        string LeadAt(int n) => $"{Lead(n)} ({Where(standings, leaders[n].Problems)})";
        string Sureness(int n) =>
            leaders[n].Clear > 0
                ? $"and by Wilcoxon's paired test is significantly below every other algorithm on {Text.Of(leaders[n].Clear)}"
                : "but is nowhere significantly below all the others";
        string[] ties = led.Contains(null)
            ? [$"Several algorithms tie for the lowest {standings.Measure.Noun} on {Where(standings, led[null])}."]
            : [];

        // Where chance may decide every lead, a count of leads would favour a lucky algorithm.
        if (!standings.Compared.Any(standings.LeaderBeatsAll) && standings.Friedman() is var (ranks, _, _))
        {
            double least = ranks.Min();
            IEnumerable<string> first = Enumerable
                .Range(0, ranks.Length)
                .Where(a => ranks[a] == least)
                .Select(a => Name(standings, a));
            return new(
                $"No algorithm is significantly below all the others on any of {all}. "
                    + $"The best mean rank goes to {Readable.List(first, 4)}.",
                [.. leaders.Select((_, n) => $"{LeadAt(n)}."), .. ties]
            );
        }

        int[] unclear = [.. leaders[0].Problems.Where(p => !standings.LeaderBeatsAll(p))];
        return new(
            $"{Lead(0)}, {Sureness(0)}.",
            [
                .. unclear.Length > 0 ? [$"Its lead is not significant on {Where(standings, unclear)}."] : (string[])[],
                .. leaders.Select((_, n) => $"{LeadAt(n)}, {Sureness(n)}.").Skip(1),
                .. ties,
            ]
        );
    }

    private static string Name(Standings standings, int algorithm) =>
        standings.Results.Experiment.Algorithms[algorithm].Label;

    private static string Where(Standings standings, IEnumerable<int> problems) =>
        Readable.List(problems.Select(p => standings.Results.Experiment.Problems[p].Label), 4);
}
