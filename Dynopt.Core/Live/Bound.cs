using Dynopt.Live;
using Dynopt.Parameters;
using LanguageExt;

namespace Dynopt;

/// <summary>One axis of your objective: its range, and perhaps a name and a limit on a step.</summary>
/// <example>
/// <code>
/// Bound[] axes =
/// [
///     Bound.Linear(600, 900).Named("heat").WithMaxStep(5),
///     Bound.Log(0.1, 10).Named("air"),
///     Bound.Whole(1, 8).Named("fans"),
///     Bound.Linear(0, 360).Named("phase").Wrapping(),
/// ];
/// </code>
/// </example>
public sealed record Bound
{
    private Bound(double lower, double upper, bool logarithmic) =>
        (Lower, Upper, IsLogarithmic) = (lower, upper, logarithmic);

    /// <summary>The lowest value, included.</summary>
    public double Lower { get; }

    /// <summary>The highest value, included.</summary>
    public double Upper { get; }

    /// <summary>Whether equal ratios, not equal differences, get equal attention.</summary>
    public bool IsLogarithmic { get; }

    /// <summary>Whether the axis takes only whole numbers.</summary>
    public bool IsWhole { get; private init; }

    /// <summary>Whether the two limits are one place, as for a phase or a heading.</summary>
    public bool Wraps { get; private init; }

    /// <summary>Whether the limits are equal, so that the axis is not searched.</summary>
    public bool IsFixed => Lower == Upper;

    /// <summary>What messages and reports call the axis, if it has a name.</summary>
    public string? Name { get; private init; }

    /// <summary>The most by which two successive points differ on this axis; infinite where there is no limit.</summary>
    public double MaxStep { get; private init; } = double.PositiveInfinity;

    /// <summary>An axis that is searched evenly. Equal limits fix it.</summary>
    /// <exception cref="DynoptException">The limits are not finite and in order.</exception>
    public static Bound Linear(double lower, double upper) => Checked(new(lower, upper, logarithmic: false));

    /// <summary>A positive axis that is searched evenly in its logarithm.</summary>
    /// <exception cref="DynoptException">The limits are not positive, finite and in order.</exception>
    public static Bound Log(double lower, double upper) => Checked(new(lower, upper, logarithmic: true));

    /// <summary>An axis of whole numbers. For a logarithmic one, see <see cref="InWholeNumbers"/>.</summary>
    /// <exception cref="DynoptException">The limits are not whole and in order.</exception>
    public static Bound Whole(double lower, double upper) => Linear(lower, upper).InWholeNumbers();

    /// <summary>The same axis with only its whole numbers.</summary>
    /// <exception cref="DynoptException">The limits are not whole, or the limit on a step is below 1.</exception>
    public Bound InWholeNumbers() => Checked(this with { IsWhole = true });

    /// <summary>The same axis with its two limits as one place. Steps and parking go the short way round.</summary>
    /// <exception cref="DynoptException">The axis is logarithmic.</exception>
    public Bound Wrapping() => Checked(this with { Wraps = true });

    /// <summary>The same axis with a name.</summary>
    /// <exception cref="DynoptException">The name is blank, or has a control character.</exception>
    public Bound Named(string name) => Checked(this with { Name = name ?? "" });

    /// <summary>The same axis with a limit on a step, in its own units.</summary>
    /// <exception cref="DynoptException">The axis could not move by so little.</exception>
    public Bound WithMaxStep(double step) => Checked(this with { MaxStep = step });

    /// <summary>The same axis with a limit on a step, as a fraction of upper − lower: 0.05 is 5%.</summary>
    /// <exception cref="DynoptException">The fraction is not above 0 and at most 1, or the axis could not move by so little.</exception>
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

    internal static Validation<string, Bound> Create(
        double lower,
        double upper,
        bool logarithmic,
        bool whole,
        bool wraps,
        string? name,
        double maxStep
    ) =>
        Validated(
            new(lower, upper, logarithmic)
            {
                IsWhole = whole,
                Wraps = wraps,
                Name = name,
                MaxStep = maxStep,
            }
        );

    // A fixed axis never moves, so it keeps no limit on a step.
    private static Validation<string, Bound> Validated(Bound bound) =>
        BoundRules
            .MistakesIn(bound)
            .OrMake(() => bound.IsFixed ? bound with { MaxStep = double.PositiveInfinity } : bound);

    private static Bound Checked(Bound bound) => Validated(bound).OrThrow();
}
