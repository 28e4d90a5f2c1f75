using System.Globalization;

namespace Dynopt.Shell.Input;

internal static class Numbers
{
    /// <summary>
    /// A whole number, also when written as 5e3 or 5000.0. Decimal arithmetic keeps all 64 bits of a seed.
    /// </summary>
    public static long Whole(string name, string typed, long lower, long upper) =>
        decimal.TryParse(typed, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number)
        && decimal.IsInteger(number)
        && number >= lower
        && number <= upper
            ? (long)number
            : throw new DynoptException(
                $"{name} must be a whole number from {Text.Of(lower)} to {Text.Of(upper)}, not {Text.Quote(typed)}."
            );

    /// <summary>A time that may be zero.</summary>
    public static TimeSpan Wait(string name, string typed) =>
        Text.ToNumber(typed) is >= 0 and <= 1e6 and double seconds
            ? TimeSpan.FromSeconds(seconds)
            : throw new DynoptException($"{name} must be a number of seconds from 0 to 1e6, not {Text.Quote(typed)}.");

    public static TimeSpan Seconds(string name, string typed) =>
        Text.ToNumber(typed) is > 0 and <= 1e7 and double seconds
            ? TimeSpan.FromSeconds(seconds)
            : throw new DynoptException(
                $"{name} must be a positive number of seconds up to 1e7, not {Text.Quote(typed)}."
            );
}
