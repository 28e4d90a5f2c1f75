using Dynopt.Live;
using Dynopt.Parameters;
using LanguageExt;

namespace Dynopt;

/// <summary>The range in which a measured output must stay. Every <see cref="Reading"/> gives that output by name.</summary>
/// <example>
/// <code>
/// optimizer = optimizer.WithLimits(Limit.AtMost("heat", 100), Limit.Between("pressure", 2, 5));
/// </code>
/// </example>
public sealed record Limit
{
    private Limit(string name, double lower, double upper) => (Name, Lower, Upper) = (name, lower, upper);

    /// <summary>The output's name.</summary>
    public string Name { get; }

    /// <summary>The lowest value allowed, or negative infinity.</summary>
    public double Lower { get; }

    /// <summary>The highest value allowed, or infinity.</summary>
    public double Upper { get; }

    /// <summary>An output that must not rise above a value.</summary>
    /// <exception cref="DynoptException">The value is not finite, or the name is not one word.</exception>
    public static Limit AtMost(string name, double upper) => Between(name, double.NegativeInfinity, upper);

    /// <summary>An output that must not fall below a value.</summary>
    /// <exception cref="DynoptException">The value is not finite, or the name is not one word.</exception>
    public static Limit AtLeast(string name, double lower) => Between(name, lower, double.PositiveInfinity);

    /// <summary>An output that must stay between two values.</summary>
    /// <exception cref="DynoptException">The values are not in order, or the name is not one word.</exception>
    public static Limit Between(string name, double lower, double upper) => Create(name, lower, upper).OrThrow();

    internal static Validation<string, Limit> Create(string name, double lower, double upper)
    {
        IEnumerable<string> RangeMistakes()
        {
            string subject = $"The limit on {Text.Quote(name ?? "")}";
            if (!(lower < upper))
            {
                yield return $"{subject} needs its lower end below its upper, not {Text.Of(lower)} and {Text.Of(upper)}.";
            }
            else if (!double.IsFinite(lower) && !double.IsFinite(upper))
            {
                yield return $"{subject} needs at least one finite end.";
            }
        }

        return ReadingNames
            .MistakesIn(name, "an output")
            .Concat(RangeMistakes())
            .OrMake(() => new Limit(name, lower, upper));
    }

    /// <summary>False for NaN, which is an output that was not told.</summary>
    internal bool IsBrokenBy(double output) => output < Lower || output > Upper;

    /// <summary>Whether every output that keeps this limit keeps the other too.</summary>
    internal bool Implies(Limit other) => Name == other.Name && Lower >= other.Lower && Upper <= other.Upper;
}
