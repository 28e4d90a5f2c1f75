using System.Globalization;
using Dynopt.Statistics;

namespace Dynopt.Shell.Reports;

/// <summary>Numbers as readers see them.</summary>
internal static class Figures
{
    public const string Absent = "–";

    /// <summary>Mean ± standard error, with enough decimals to show the error.</summary>
    public static string Of(Summary summary) => WithError(summary.Mean, summary.StandardError);

    public static string WithError(double mean, double? error)
    {
        double size = Math.Abs(mean);
        if (size is > 0 and < 0.001 or >= 1e5)
        {
            return Scientific(mean) + (error is double spread ? $" ± {Scientific(spread)}" : "");
        }

        int decimals = size switch
        {
            > 0 and < 0.01 => 4,
            > 0 and < 0.1 => 3,
            < 100 => 2,
            _ => 1,
        };
        if (error is not double e)
        {
            return Fixed(mean, decimals);
        }

        // An error that is not zero never shows as zero: it gets one more decimal, or else an exponent.
        bool Vanishes(int places) => e > 0 && Text.ToNumber(Fixed(e, places)) == 0;
        decimals += Vanishes(decimals) ? 1 : 0;
        return $"{Fixed(mean, decimals)} ± {(Vanishes(decimals) ? Scientific(e) : Fixed(e, decimals))}";
    }

    public static string Fixed(double value, int decimals = 2) =>
        value.ToString($"F{decimals}", CultureInfo.InvariantCulture);

    public static string Ratio(double ratio) => ratio is >= 0.01 and < 1000 ? Fixed(ratio) : Scientific(ratio);

    public static string P(double? p) =>
        p is not double value ? Absent
        : value < 0.001 ? "< 0.001"
        : Fixed(value, 3);

    /// <summary>"p = 0.012" or "p &lt; 0.001".</summary>
    public static string Probability(double p) => p < 0.001 ? "p < 0.001" : $"p = {P(p)}";

    public static string Count(long count, string noun) =>
        $"{count.ToString("N0", CultureInfo.InvariantCulture)} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>"a, b and c", cut short when long.</summary>
    public static string List(IEnumerable<string> items, int most = 6)
    {
        string[] all = [.. items];
        string[] shown = all.Length > most ? [.. all[..most], $"{Text.Of(all.Length - most)} more"] : all;
        return shown.Length <= 1 ? string.Concat(shown) : $"{string.Join(", ", shown[..^1])} and {shown[^1]}";
    }

    private static string Scientific(double value) => value.ToString("0.0e+0", CultureInfo.InvariantCulture);
}
