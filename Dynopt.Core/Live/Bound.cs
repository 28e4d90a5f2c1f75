using Dynopt.Parameters;

namespace Dynopt;

/// <summary>One axis of your objective: its range, and perhaps a name and a limit on a step.</summary>
public sealed record Bound
{
    // Beyond this, doubles soon skip whole numbers.
    private const double LargestWhole = 1e15;

    private Bound(double lower, double upper, bool logarithmic)
    {
        if (!double.IsFinite(lower) || !double.IsFinite(upper) || lower > upper)
        {
            throw new DynoptException(
                $"A bound needs two finite limits with the lower first, not {Text.Of(lower)} and {Text.Of(upper)}."
            );
        }

        if (logarithmic && lower < 1e-300 || logarithmic && upper > 1e300)
        {
            throw new DynoptException(
                $"A logarithmic bound must be positive (within 1e-300 to 1e300), not {Text.Of(lower)} to {Text.Of(upper)}."
            );
        }

        (Lower, Upper, IsLogarithmic) = (lower, upper, logarithmic);
    }

    /// <summary>The lowest value, included.</summary>
    public double Lower { get; }

    /// <summary>The highest value, included.</summary>
    public double Upper { get; }

    /// <summary>Whether equal ratios, not equal differences, get equal attention.</summary>
    public bool IsLogarithmic { get; }

    /// <summary>Whether the axis takes only whole numbers.</summary>
    public bool IsWhole { get; private init; }

    /// <summary>Whether the limits are equal, so that the axis is not searched.</summary>
    public bool IsFixed => Lower == Upper;

    /// <summary>What messages and reports call the axis, if it has a name.</summary>
    public string? Name { get; private init; }

    /// <summary>The most by which two successive points differ on this axis; infinite where there is no limit.</summary>
    public double MaxStep { get; private init; } = double.PositiveInfinity;

    /// <summary>An axis that is searched evenly. Equal limits fix it.</summary>
    /// <exception cref="DynoptException">The limits are not finite and in order.</exception>
    public static Bound Linear(double lower, double upper) => new(lower, upper, logarithmic: false);

    /// <summary>A positive axis that is searched evenly in its logarithm.</summary>
    /// <exception cref="DynoptException">The limits are not positive, finite and in order.</exception>
    public static Bound Log(double lower, double upper) => new(lower, upper, logarithmic: true);

    /// <summary>An axis of whole numbers. For a logarithmic one, see <see cref="InWholeNumbers"/>.</summary>
    /// <exception cref="DynoptException">The limits are not whole and in order.</exception>
    public static Bound Whole(double lower, double upper) => Linear(lower, upper).InWholeNumbers();

    /// <summary>The same axis with only its whole numbers.</summary>
    /// <exception cref="DynoptException">The limits are not whole, or the limit on a step is below 1.</exception>
    public Bound InWholeNumbers()
    {
        if (!double.IsInteger(Lower) || !double.IsInteger(Upper) || Lower < -LargestWhole || Upper > LargestWhole)
        {
            throw new DynoptException(
                $"A whole-number axis needs whole limits within ±1e15, not {Text.Of(Lower)} and {Text.Of(Upper)}."
            );
        }

        return (this with { IsWhole = true }).WithMaxStep(MaxStep);
    }

    /// <summary>The same axis with a name.</summary>
    /// <exception cref="DynoptException">The name is blank, or has a control character.</exception>
    public Bound Named(string name) =>
        string.IsNullOrWhiteSpace(name) || name.Any(char.IsControl)
            ? throw new DynoptException($"{Text.Quote(name ?? "")} cannot be the name of an axis.")
            : this with
            {
                Name = name,
            };

    /// <summary>The same axis with a limit on a step, in its own units.</summary>
    /// <exception cref="DynoptException">The axis could not move by so little.</exception>
    public Bound WithMaxStep(double step)
    {
        if (IsFixed && step >= 0)
        {
            return this;
        }

        string subject = $"A step{(Name is null ? "" : $" of {Text.Quote(Name)}")}";
        if (!(step > 0))
        {
            throw new DynoptException(
                $"{subject} must be above zero, not {Text.Of(step)}. To hold an axis still, give it equal limits."
            );
        }

        double largest = Math.Max(Math.Abs(Lower), Math.Abs(Upper));
        double least = IsWhole ? 1 : 4 * (largest - Math.BitDecrement(largest));
        return step >= least
            ? this with
            {
                MaxStep = step,
            }
            : throw new DynoptException(
                $"{subject} must be at least {Text.Of(least)}, not {Text.Of(step)}: "
                    + $"{(IsWhole ? "a whole-number axis" : "an axis of this size")} cannot move by less."
            );
    }

    /// <summary>The same axis with a limit on a step, as a share of upper − lower: 0.05 is 5%.</summary>
    /// <exception cref="DynoptException">The share is not above 0 and at most 1, or the axis could not move by so little.</exception>
    public Bound WithMaxStepShare(double share)
    {
        if (share is not (> 0 and <= 1))
        {
            throw new DynoptException(
                $"A step must be above zero and at most 100% of the range, not {Text.Of(100 * share)}%."
            );
        }

        // Halving keeps the widest range finite.
        return WithMaxStep(2 * (share * (Upper / 2 - Lower / 2)));
    }

    /// <summary>The value a fraction of the way along, never outside the limits.</summary>
    internal double At(double fraction)
    {
        double value = fraction switch
        {
            <= 0 => Lower,
            >= 1 => Upper,
            double.NaN => throw new DynoptException("The algorithm asked for a point that is not a number."),
            _ => Math.Clamp(Between(fraction), Lower, Upper),
        };

        // Adding zero turns −0 into 0.
        return IsWhole ? Math.Round(value) + 0.0 : value;
    }

    /// <summary>How far along a value lies: the inverse of <see cref="At"/>, but for rounding.</summary>
    internal double FractionOf(double value)
    {
        double Scaled(double x) => IsLogarithmic ? PortableMath.Log(x) : x / 2;
        double width = Scaled(Upper) - Scaled(Lower);
        return width > 0 ? Math.Clamp((Scaled(value) - Scaled(Lower)) / width, 0, 1) : 0;
    }

    /// <summary>The value nearest to <paramref name="to"/> that one step reaches.</summary>
    internal double Toward(double from, double to)
    {
        if (Math.Abs(to - from) <= MaxStep)
        {
            return to;
        }

        double reached = from + Math.CopySign(IsWhole ? Math.Floor(MaxStep) : MaxStep, to - from);
        while (Math.Abs(reached - from) > MaxStep)
        {
            // The sum was rounded outwards.
            reached = to > from ? Math.BitDecrement(reached) : Math.BitIncrement(reached);
        }

        return reached;
    }

    private double Between(double fraction) =>
        IsLogarithmic
            ? PortableMath.Exp(PortableMath.Log(Lower) * (1 - fraction) + PortableMath.Log(Upper) * fraction)
            : Lower * (1 - fraction) + Upper * fraction;
}
