using System.Globalization;
using Dynopt.Statistics;

namespace Dynopt.Shell.Reports;

/// <summary>Numbers as readers see them.</summary>
internal static class Readable
{
    public const string Absent = "–";

    private const int ErrorDigits = 2;
    private const int UsualDigits = 3;
    private const int MostDigits = 7;
    private const int UsualPublishedDecimals = 2;

    /// <summary>Mean ± standard error.</summary>
    public static string Of(Summary summary) => WithError(summary.Mean, summary.StandardError);

    /// <summary>The error with two significant digits, and the mean down to the same decimal place.</summary>
    public static string WithError(double mean, double? error) => WithError(mean, error, int.MaxValue);

    /// <summary>The same for a published figure, which gets no more decimals than it was printed with.</summary>
    public static string AsPublished(double mean, double? error) =>
        WithError(mean, error, Math.Max(UsualPublishedDecimals, Math.Max(DecimalsOf(mean), DecimalsOf(error ?? 0))));

    /// <summary>A number with so many significant digits, or with all of its whole part.</summary>
    public static string Digits(double value, int digits = UsualDigits) =>
        ToPlace(value, NeedsExponent(value) ? PlaceOf(value, digits) : Math.Max(0, PlaceOf(value, digits)));

    /// <summary>A number down to the decimal place of the last of so many digits of a scale, such as its axis's range.</summary>
    public static string OnScale(double value, double scale, int digits)
    {
        int place = PlaceOf(scale, digits);
        double shown = Math.Abs(value) < 0.5 * Math.Pow(10, -place) ? 0 : value;
        return ToPlace(shown, place, exponent: shown != 0 && (place > 12 || place < -6));
    }

    public static string Fixed(double value, int decimals = 2) =>
        value.ToString($"F{decimals}", CultureInfo.InvariantCulture);

    public static string Ratio(double ratio) => ratio is >= 0.01 and < 1000 ? Fixed(ratio) : Digits(ratio, 2);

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

    private static string WithError(double mean, double? error, int mostDecimals)
    {
        if (error is not (> 0 and double spread))
        {
            int usual = Math.Min(mostDecimals, PlaceOf(mean, UsualDigits));
            string alone = ToPlace(mean, NeedsExponent(mean) ? usual : Math.Max(0, usual));
            return error is null ? alone : $"{alone} ± 0";
        }

        int place = Math.Min(mostDecimals, PlaceOf(spread, ErrorDigits));
        int meanPlace = mean == 0 ? place : Math.Min(place, PlaceOf(mean, MostDigits));
        bool exponent = NeedsExponent(mean) || meanPlace < place;
        return $"{ToPlace(mean, meanPlace)} ± {ToPlace(spread, place, exponent && NeedsExponent(spread))}";
    }

    private static bool NeedsExponent(double value) => Math.Abs(value) is > 0 and < 0.001 or >= 1e6;

    /// <summary>The decimal place of the last of so many significant digits, after rounding. Tens are −1.</summary>
    private static int PlaceOf(double value, int digits) =>
        double.IsFinite(value)
            ? digits
                - 1
                - int.Parse(
                    value.ToString($"E{digits - 1}", CultureInfo.InvariantCulture).Split('E')[1],
                    CultureInfo.InvariantCulture
                )
            : 0;

    /// <summary>The decimals of the shortest text that reads back as the number.</summary>
    private static int DecimalsOf(double value) =>
        PlaceOf(
            value,
            Enumerable
                .Range(1, 17)
                .First(digits => Text.ToNumber(value.ToString($"E{digits - 1}", CultureInfo.InvariantCulture)) == value)
        );

    private static string ToPlace(double value, int place) => ToPlace(value, place, NeedsExponent(value));

    private static string ToPlace(double value, int place, bool exponent)
    {
        if (exponent)
        {
            int decimals = Math.Max(0, place - PlaceOf(value, MostDigits) + MostDigits - 1);
            return value.ToString($"0.{new string('0', decimals)}e+0", CultureInfo.InvariantCulture);
        }

        double unit = Math.Pow(10, Math.Max(0, -place));
        return Fixed(place < 0 ? Math.Round(value / unit) * unit : value, Math.Max(0, place));
    }
}
