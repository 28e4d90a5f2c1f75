using MathNet.Numerics;

namespace Dynopt.Statistics;

/// <summary>A paired comparison: how often the first was lower, equal and higher, and the two-sided p-value.</summary>
internal readonly record struct Paired(int Wins, int Ties, int Losses, bool FirstIsLower, double P)
{
    public bool FirstWins => FirstIsLower && P < Significance.Level;
}

/// <summary>The tests that the reports use. All are two-sided.</summary>
internal static class Significance
{
    public const double Level = 0.05;

    private const int MostExactPairs = 50;

    /// <summary>Welch's t-test. It needs two values on each side.</summary>
    public static double? Welch(Summary a, Summary b)
    {
        if (a.Variance / a.Count is not double ofA || b.Variance / b.Count is not double ofB)
        {
            return null;
        }

        double both = ofA + ofB;
        if (both == 0)
        {
            return a.Mean == b.Mean ? 1 : 0;
        }

        double freedom = 1 / (ofA / both * (ofA / both) / (a.Count - 1) + ofB / both * (ofB / both) / (b.Count - 1));
        double tSquared = (a.Mean - b.Mean) * (a.Mean - b.Mean) / both;
        return SpecialFunctions.BetaRegularized(freedom / 2, 0.5, freedom / (freedom + tSquared));
    }

    /// <summary>Holm's step-down adjustment of a family of p-values. Tests that could not be made stay so.</summary>
    public static double?[] Holm(IReadOnlyList<double?> family)
    {
        int[] order = [.. Enumerable.Range(0, family.Count).Where(i => family[i] is not null).OrderBy(i => family[i])];
        double?[] adjusted = new double?[family.Count];
        double floor = 0;
        for (int n = 0; n < order.Length; n++)
        {
            adjusted[order[n]] = floor = Math.Min(
                1,
                Math.Max(floor, (order.Length - n) * family[order[n]].GetValueOrDefault())
            );
        }

        return adjusted;
    }

    /// <summary>
    /// Wilcoxon's signed-rank test on differences, of which zeros are dropped. It is exact for up to 50 others, tied or
    /// not, and beyond that the normal approximation with the correction for ties.
    /// </summary>
    public static Paired Wilcoxon(IReadOnlyList<double> differences)
    {
        double[] kept = [.. differences.Where(difference => difference != 0)];
        Ranks ranks = Ranks.From([.. kept.Select(Math.Abs)]);
        double n = kept.Length;
        double total = n * (n + 1) / 2;
        double above = Enumerable.Sum(ranks.Of.Where((_, i) => kept[i] > 0));
        double smaller = Math.Min(above, total - above);
        double p =
            n <= MostExactPairs
                ? 2 * FractionOfSumsUpTo(smaller, ranks.Of)
                : SpecialFunctions.Erfc(
                    (total / 2 - smaller) / Math.Sqrt(total * (2 * n + 1) / 6 - ranks.TieTerm / 24)
                );
        int wins = kept.Count(difference => difference < 0);
        return new(wins, differences.Count - kept.Length, kept.Length - wins, above < total / 2, Math.Min(1, p));
    }

    /// <summary>The fewest pairs with which Wilcoxon's test can be significant after Holm's correction.</summary>
    public static int PairsNeeded(int comparisons) =>
        Enumerable.Range(1, MostExactPairs).First(pairs => 2.0 * comparisons / (1L << pairs) < Level);

    /// <summary>
    /// The mean rank of each treatment over the blocks, and the p-value of Friedman's test with ties.
    /// </summary>
    public static (double[] MeanRanks, double? P) Friedman(IReadOnlyList<IReadOnlyList<double>> blocks)
    {
        Ranks[] ranks = [.. blocks.Select(Ranks.From)];
        double n = blocks.Count;
        double k = blocks[0].Count;
        double[] means =
        [
            .. Enumerable.Range(0, blocks[0].Count).Select(i => Enumerable.Sum(ranks, block => block.Of[i]) / n),
        ];
        if (n < 2 || k < 2)
        {
            return (means, null);
        }

        double untied = 1 - Enumerable.Sum(ranks, block => block.TieTerm) / (n * k * (k * k - 1));
        double spread =
            12 * n / (k * (k + 1)) * Enumerable.Sum(means, mean => (mean - (k + 1) / 2) * (mean - (k + 1) / 2));
        return (
            means,
            untied > 0 && spread > 0 ? SpecialFunctions.GammaUpperRegularized((k - 1) / 2, spread / untied / 2) : 1
        );
    }

    /// <summary>
    /// Vargha and Delaney's effect size A: the chance that a value of a is below one of b, with ties as half.
    /// </summary>
    public static double Dominance(IReadOnlyList<double> a, IReadOnlyList<double> b)
    {
        double rankSum = Enumerable.Sum(Ranks.From([.. b, .. a]).Of.Take(b.Count));
        return (rankSum - b.Count * (b.Count + 1.0) / 2) / ((double)a.Count * b.Count);
    }

    /// <summary>The fraction of the subsets of the ranks whose sum is at most the limit.</summary>
    private static double FractionOfSumsUpTo(double limit, ImmutableArray<double> ranks)
    {
        // Counted in halves, since tied values share a mean rank.
        double[] ways = new double[(int)(2 * limit) + 1];
        ways[0] = 1;
        foreach (int halves in ranks.Select(rank => (int)(2 * rank)))
        {
            for (int sum = ways.Length - 1; sum >= halves; sum--)
            {
                ways[sum] += ways[sum - halves];
            }
        }

        return Enumerable.Sum(ways) / (1L << ranks.Length);
    }
}
