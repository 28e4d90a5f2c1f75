using System.Runtime.CompilerServices;

namespace Dynopt.Live;

/// <summary>Places and moves on one axis, in the user's units.</summary>
internal static class BoundGeometry
{
    public static bool Contains(this Bound bound, double value) => value >= bound.Lower && value <= bound.Upper;

    public static bool HasRangeOf(this Bound bound, Bound other) =>
        bound.Lower == other.Lower && bound.Upper == other.Upper;

    /// <summary>The value a fraction of the way along, never outside the limits.</summary>
    public static double At(this Bound bound, double fraction) =>
        fraction switch
        {
            <= 0 => bound.Rounded(bound.Lower),
            >= 1 => bound.Rounded(bound.Upper),
            double.NaN => throw new DynoptException("The algorithm asked for a point that is not a number."),
            _ => bound.Rounded(Math.Clamp(bound.Between(fraction), bound.Lower, bound.Upper)),
        };

    /// <summary>The value a fraction of the way along. A fraction beyond 0 to 1 gives one beyond the limits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Between(this Bound bound, double fraction) =>
        bound.IsLogarithmic
            ? PortableMath.Exp(
                PortableMath.Log(bound.Lower) * (1 - fraction) + PortableMath.Log(bound.Upper) * fraction
            )
            : bound.Lower * (1 - fraction) + bound.Upper * fraction;

    /// <summary>How far along a value lies: the inverse of <see cref="Between"/>, but for rounding.</summary>
    public static double FractionOf(this Bound bound, double value)
    {
        double Scaled(double x) => bound.IsLogarithmic ? PortableMath.Log(Math.Max(x, 1e-300)) : x / 2;
        double width = Scaled(bound.Upper) - Scaled(bound.Lower);
        double fraction = width > 0 ? (Scaled(value) - Scaled(bound.Lower)) / width : 0;
        return bound.Contains(value) ? Math.Clamp(fraction, 0, 1) : fraction;
    }

    /// <summary>The nearest value that the axis can take.</summary>
    public static double Nearest(this Bound bound, double value) =>
        bound.Rounded(Math.Clamp(bound.Unwound(value), bound.Lower, bound.Upper));

    /// <summary>On an axis that wraps, the same place inside the limits. On any other, the value itself.</summary>
    public static double Unwound(this Bound bound, double value)
    {
        if (!bound.Wraps || bound.IsFixed || bound.Contains(value))
        {
            return value;
        }

        double turn = bound.Upper - bound.Lower;
        double past = (value - bound.Lower) % turn;
        return Math.Min(bound.Lower + (past < 0 ? past + turn : past), bound.Upper);
    }

    /// <summary>The move from one value to another, the short way round on an axis that wraps.</summary>
    public static double Move(this Bound bound, double from, double to)
    {
        double move = bound.Unwound(to) - bound.Unwound(from);
        double turn = bound.Upper - bound.Lower;
        return bound.Wraps && Math.Abs(move) > turn / 2 ? move - Math.CopySign(turn, move) : move;
    }

    public static bool Reaches(this Bound bound, double from, double to) =>
        Math.Abs(bound.Move(from, to)) <= bound.MaxStep;

    /// <summary>The value nearest to <paramref name="to"/> that one step reaches.</summary>
    public static double Toward(this Bound bound, double from, double to)
    {
        if (bound.Reaches(from, to))
        {
            return to;
        }

        double move = bound.Move(from, to);
        double reached = from + Math.CopySign(bound.MaxStep, move);
        if (bound.IsWhole)
        {
            // Counted from a whole number, the sum is exact. The plant is at another only just after the axis became whole.
            reached = double.IsInteger(from)
                ? from + Math.CopySign(Math.Floor(bound.MaxStep), move)
                : Math.Round(
                    reached,
                    move > 0 ? MidpointRounding.ToNegativeInfinity : MidpointRounding.ToPositiveInfinity
                );
        }

        // The sum may have been rounded outwards. Across the ends of a wrapping axis, that is on the scale of its limits.
        double largest = Math.Max(Math.Abs(bound.Lower), Math.Abs(bound.Upper));
        while (!bound.Reaches(from, reached))
        {
            reached =
                bound.Wraps ? reached - Math.CopySign(2 * (Math.BitIncrement(largest) - largest), move)
                : move > 0 ? Math.BitDecrement(reached)
                : Math.BitIncrement(reached);
        }

        return bound.Unwound(reached);
    }

    // Adding zero turns −0 into 0.
    private static double Rounded(this Bound bound, double value) => bound.IsWhole ? Math.Round(value) + 0.0 : value;
}
