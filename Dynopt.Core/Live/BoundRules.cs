using Dynopt.Parameters;

namespace Dynopt.Live;

/// <summary>The mistakes that one axis can have, as sentences for the user.</summary>
internal static class BoundRules
{
    // Beyond this, doubles soon skip whole numbers.
    private const double LargestWhole = 1e15;

    public static IEnumerable<string> MistakesIn(Bound bound)
    {
        (double lower, double upper) = (bound.Lower, bound.Upper);
        if (bound.Name is { } name && (string.IsNullOrWhiteSpace(name) || name.Any(char.IsControl)))
        {
            yield return $"{Text.Quote(name)} cannot be the name of an axis.";
        }

        if (!double.IsFinite(lower) || !double.IsFinite(upper) || lower > upper)
        {
            yield return $"A bound needs two finite limits with the lower first, not {Text.Of(lower)} and {Text.Of(upper)}.";
            yield break;
        }

        if (bound.IsLogarithmic && (lower < 1e-300 || upper > 1e300))
        {
            yield return $"A logarithmic bound must be positive (within 1e-300 to 1e300), not {Text.Of(lower)} to {Text.Of(upper)}.";
        }

        if (bound.IsWhole && !(IsWhole(lower) && IsWhole(upper)))
        {
            yield return $"A whole-number axis needs whole limits within ±1e15, not {Text.Of(lower)} and {Text.Of(upper)}.";
        }

        if (bound.Wraps && (bound.IsLogarithmic || !double.IsFinite(2 * lower) || !double.IsFinite(2 * upper)))
        {
            yield return "An axis that wraps must be linear, with limits within ±8e307.";
        }

        if (StepMistake(bound) is { } mistake)
        {
            yield return $"A step{(bound.Name is null ? "" : $" of {Text.Quote(bound.Name)}")} {mistake}";
        }
    }

    private static bool IsWhole(double limit) => double.IsInteger(limit) && Math.Abs(limit) <= LargestWhole;

    private static string? StepMistake(Bound bound)
    {
        double step = bound.MaxStep;
        double largest = Math.Max(Math.Abs(bound.Lower), Math.Abs(bound.Upper));

        // A move across the ends of a wrapping axis is rounded more often than a plain one.
        double least = bound.IsWhole ? 1 : (bound.Wraps ? 32 : 4) * (largest - Math.BitDecrement(largest));
        return bound.IsFixed && step >= 0 ? null
            : !(step > 0) ? $"must be above zero, not {Text.Of(step)}. To hold an axis still, give it equal limits."
            : step >= least ? null
            : $"must be at least {Text.Of(least)}, not {Text.Of(step)}: "
                + $"{(bound.IsWhole ? "a whole-number axis" : "an axis of this size")} cannot move by less.";
    }
}
