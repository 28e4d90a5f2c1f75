using Dynopt.Parameters;
using LanguageExt;

namespace Dynopt;

/// <summary>
/// The one declaration of a setting of an algorithm or a benchmark. Validation, <c>dynopt list</c>, <c>--set</c>,
/// experiment files and the manual all read it.
/// </summary>
/// <example>
/// <code>
/// Parameter size = Parameter.Whole("size", 10, 1, 1000, "Particles in the swarm.");
/// Console.WriteLine(size.Range); // a whole number from 1 to 1000
/// </code>
/// </example>
public sealed record Parameter
{
    private const double Guard = 1e9;

    private Parameter(string name, string fallback, string description) =>
        (Name, Default, Description) = (name, fallback, description);

    /// <summary>The name that users type, in snake case.</summary>
    public string Name { get; }

    /// <summary>The default value, as users would type it.</summary>
    public string Default { get; internal init; }

    /// <summary>What it means.</summary>
    public string Description { get; }

    /// <summary>The values that it takes, in words. A limit of a billion only guards against overflow, and is left out.</summary>
    public string Range => Describe(hidesGuards: true);

    internal (double Lower, double Upper)? Limits { get; private init; }

    internal bool IsWhole { get; private init; }

    internal ImmutableArray<string> Words { get; private init; } = [];

    /// <summary>Declares a number within limits.</summary>
    public static Parameter Number(string name, double fallback, double lower, double upper, string description) =>
        new(name, Text.Of(fallback), description) { Limits = (lower, upper) };

    /// <summary>Declares a whole number within limits.</summary>
    public static Parameter Whole(string name, int fallback, int lower, int upper, string description) =>
        Number(name, fallback, lower, upper, description) with
        {
            IsWhole = true,
        };

    /// <summary>Declares a choice among lower-case words.</summary>
    public static Parameter Choice(string name, string fallback, IEnumerable<string> words, string description) =>
        new(name, fallback, description) { Words = [.. words] };

    /// <summary>Declares a switch.</summary>
    public static Parameter Flag(string name, bool fallback, string description) =>
        Choice(name, fallback ? "true" : "false", ["true", "false"], description);

    /// <summary>A number that may also be a word, such as <c>none</c>.</summary>
    internal Parameter Or(string word) => this with { Words = [word] };

    internal Parameter DefaultingTo(string value) => this with { Default = Parse(value).OrThrow() };

    internal Parameter DefaultingTo(double value) => DefaultingTo(Text.Of(value));

    /// <summary>The one spelling of a typed value (5e3 becomes 5000), or why it is refused.</summary>
    internal Either<string, string> Parse(string typed)
    {
        string word = typed.Trim().ToLowerInvariant();
        if (Words.Contains(word))
        {
            return Either<string, string>.Right(word);
        }

        if (
            Limits is var (lower, upper)
            && Text.ToNumber(word) is double number
            && number >= lower
            && number <= upper
            && (!IsWhole || double.IsInteger(number))
        )
        {
            return Either<string, string>.Right(Text.Of(number + 0.0));
        }

        string range = Describe(hidesGuards: Math.Abs(Text.ToNumber(word) ?? 0) is not > Guard);
        return Either<string, string>.Left(
            $"{Name} must be {range}, not {Text.Quote(typed)}.{Names.Hint(word, Words)}"
        );
    }

    private string Describe(bool hidesGuards)
    {
        string number = IsWhole ? "a whole number" : "a number";
        ImmutableArray<string> numbers = Limits switch
        {
            null => [],
            ( <= -Guard, >= Guard) when hidesGuards => [number],
            (double lower, >= Guard) when hidesGuards => [$"{number} of at least {Text.Of(lower)}"],
            ( <= -Guard, double upper) when hidesGuards => [$"{number} of at most {Text.Of(upper)}"],
            (double lower, double upper) => [$"{number} from {Text.Of(lower)} to {Text.Of(upper)}"],
        };
        return string.Join(" or ", numbers.AddRange(Words));
    }
}
