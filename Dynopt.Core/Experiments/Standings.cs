using Dynopt.Statistics;

namespace Dynopt.Experiments;

/// <summary>How an algorithm, named by its place in the experiment, did on one problem.</summary>
internal sealed record Standing(int Algorithm, Summary Summary);

/// <summary>
/// The comparison of an experiment's algorithms under one measure. On each problem it uses the runs that all of them
/// have, since other runs met other landscapes. <see cref="Beats"/> is its only verdict on two algorithms.
/// </summary>
internal sealed class Standings
{
    private readonly ImmutableArray<ImmutableArray<Standing>> _problems;
    private readonly Dictionary<(int Algorithm, int Problem), Paired[]> _tests = [];

    public Standings(Results results, Measure measure)
    {
        (Results, Measure, Common) = (results, measure, results.Common());
        _problems = [.. results.Experiment.Problems.Select((_, problem) => Rank(problem))];
        Compared = [.. Enumerable.Range(0, _problems.Length).Where(problem => results.CommonRuns(problem) > 0)];
    }

    public Results Results { get; }

    /// <inheritdoc cref="Results.Common"/>
    public Results Common { get; }

    public Measure Measure { get; }

    /// <summary>The problems on which all algorithms have a run in common. Nothing is concluded from the others.</summary>
    public ImmutableArray<int> Compared { get; }

    /// <summary>With fewer common runs than this, no algorithm can beat another.</summary>
    public int RunsNeeded => Significance.PairsNeeded(comparisons: Algorithms.Count() - 1);

    private IEnumerable<int> Algorithms => Enumerable.Range(0, Results.Experiment.Algorithms.Length);

    /// <summary>The algorithms that have runs on the problem, lowest mean first.</summary>
    public ImmutableArray<Standing> On(int problem) => _problems[problem];

    /// <summary>The algorithm whose mean is below all others on a compared problem, unless several tie.</summary>
    public int? Leader(int problem) =>
        On(problem) is [var first, var second, ..] && first.Summary.Mean == second.Summary.Mean
            ? null
            : On(problem)[0].Algorithm;

    /// <summary>Wilcoxon's test on a compared problem, with Holm's correction over all comparisons of the first there.</summary>
    public Paired Test(int first, int second, int problem)
    {
        if (!_tests.TryGetValue((first, problem), out Paired[]? family))
        {
            Paired[] raw = [.. Algorithms.Select(other => Uncorrected(first, other, problem))];
            double?[] corrected = Significance.Holm([
                .. raw.Select((test, other) => other == first ? null : (double?)test.P),
            ]);
            _tests[(first, problem)] = family = [.. raw.Zip(corrected, (test, p) => test with { P = p ?? 1 })];
        }

        return family[second];
    }

    /// <summary>Whether the first has significantly lower errors on a compared problem.</summary>
    public bool Beats(int first, int second, int problem) =>
        // The correction only raises p, so most pairs are settled without testing the whole family.
        Uncorrected(first, second, problem).FirstWins && Test(first, second, problem).FirstWins;

    public bool LeaderBeatsAll(int problem) =>
        Leader(problem) is int leader && Algorithms.All(other => other == leader || Beats(leader, other, problem));

    /// <summary>Whether all algorithms can be compared on the problem, and the lowest mean does not beat this one.</summary>
    public bool IsAmongBest(int algorithm, int problem) =>
        Compared.BinarySearch(problem) >= 0 && !Beats(On(problem)[0].Algorithm, algorithm, problem);

    /// <summary>The verdicts against each other algorithm on each compared problem.</summary>
    public (int Wins, int Ties, int Losses) Score(int algorithm)
    {
        (int Other, int Problem)[] matches =
        [
            .. Algorithms.Where(other => other != algorithm).SelectMany(_ => Compared, (other, p) => (other, p)),
        ];
        int wins = matches.Count(match => Beats(algorithm, match.Other, match.Problem));
        int losses = matches.Count(match => Beats(match.Other, algorithm, match.Problem));
        return (wins, matches.Length - wins - losses, losses);
    }

    public double Dominance(int first, int second, int problem) =>
        Significance.Dominance([.. Errors(first, problem)], [.. Errors(second, problem)]);

    /// <summary>Friedman's ranks over the compared problems or, where there is only one, over its runs.</summary>
    public (double[] MeanRanks, double? P, int Blocks)? Friedman()
    {
        IEnumerable<IEnumerable<double>> blocks = Compared is [int only]
            ? Common.Of(0, only).Select((_, n) => Algorithms.Select(a => Measure.Of(Common.Of(a, only)[n])))
            : Compared.Select(p => On(p).OrderBy(s => s.Algorithm).Select(s => s.Summary.Mean));
        double[][] all = [.. blocks.Select(block => block.ToArray())];
        return all.Length > 0 && Significance.Friedman(all) is var (ranks, p) ? (ranks, p, all.Length) : null;
    }

    private IEnumerable<double> Errors(int algorithm, int problem) => Common.Of(algorithm, problem).Select(Measure.Of);

    private Paired Uncorrected(int first, int second, int problem) =>
        Significance.Wilcoxon([.. Errors(first, problem).Zip(Errors(second, problem), (a, b) => a - b)]);

    private ImmutableArray<Standing> Rank(int problem) =>
        [
            .. Algorithms
                .Select(a => Common.Summarize(a, problem, Measure) is { } summary ? new Standing(a, summary) : null)
                .OfType<Standing>()
                .OrderBy(standing => standing.Summary.Mean),
        ];
}
