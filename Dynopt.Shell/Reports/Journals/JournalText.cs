using System.Globalization;
using Dynopt.Shell.Storage;
using Dynopt.Statistics;

namespace Dynopt.Shell.Reports;

/// <summary>A journal's times, settings and values as an operator reads them.</summary>
internal sealed class JournalText(Goal goal, JournalClock clock)
{
    private const int SettingDigits = 5;
    private const int ValueDigits = 4;

    /// <summary>To a ten-thousandth of the axis's range or, on a logarithmic axis, of the setting.</summary>
    public static string Setting(Bound bound, double x) =>
        bound.IsWhole || bound.IsFixed ? Text.Of(x)
        : bound.IsLogarithmic ? Readable.Digits(x, SettingDigits)
        : Readable.OnScale(x, bound.Upper - bound.Lower, SettingDigits);

    /// <summary>A number of a series, with more digits than usual where the whole series differs only in late ones.</summary>
    public static string Value(ThinnedSeries series, double value)
    {
        double[] all = [.. series.Points.Select(point => point.Y).DefaultIfEmpty()];
        double spread = all.Max() - all.Min();
        return spread > 0 && spread < Math.Abs(value) / 10
            ? Readable.OnScale(value, spread, ValueDigits - 1)
            : Readable.Digits(value, ValueDigits);
    }

    public string Point(IEnumerable<double> point) =>
        Readable.List(point.Select((x, j) => $"{goal.NameOf(j)} = {Setting(goal.Bounds[j], x)}"));

    public string? Time(long number) =>
        clock.TimeOf(number)?.ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture);

    public string When(long number) => $"evaluation {Text.Of(number)}{(Time(number) is { } time ? $" ({time})" : "")}";

    /// <summary>When the first and the last of so many evaluations were answered, if that is known.</summary>
    public string? Span(long evaluations) =>
        (clock.TimeOf(1), clock.TimeOf(evaluations)) switch
        {
            (_, null) => null,
            (null, { } last) => $"The last answer came at {Time(evaluations)} (UTC{last:zzz}).",
            (_, { } last) => $"The answers came from {Time(1)} to {Time(evaluations)} (UTC{last:zzz}).",
        };

    /// <summary>For an axis of a plot, which has room for the date only in place of the seconds.</summary>
    public string? Tick(long number, long evaluations) =>
        clock
            .TimeOf(number)
            ?.ToString(
                clock.TimeOf(evaluations) - clock.TimeOf(1) < TimeSpan.FromDays(1) ? "HH:mm:ss" : "MMM d HH:mm",
                CultureInfo.InvariantCulture
            );
}
