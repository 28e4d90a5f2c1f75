using LanguageExt;

namespace Dynopt.Parameters;

/// <summary>Gathers all that is wrong with a user's input, so that one message can name it all.</summary>
internal static class Mistakes
{
    private const int MostShown = 20;

    /// <summary>Checking stops here, since a generated file can hold millions.</summary>
    private const int MostSought = 200;

    /// <summary>Opens the refusal with its place: a file and line, or a flag.</summary>
    public static Validation<string, T> At<T>(this Either<string, T> result, string origin) =>
        result.MapLeft(message => $"{origin}: {message}").ToValidation();

    /// <summary>The outcome of a check that refuses by throwing, as the public methods do.</summary>
    public static Validation<string, T> Catch<T>(Func<T> check)
        where T : notnull => Catch<T?>(check, default).ToValidation().Map(value => value!);

    /// <summary>The same, going on with a stand-in after a refusal. Unlike a <c>Validation</c>, this may hold null.</summary>
    public static Partial<T> Catch<T>(Func<T> check, T standIn)
    {
        try
        {
            return new(check(), []);
        }
        catch (DynoptException refusal)
        {
            return new(standIn, [refusal.Message]);
        }
    }

    /// <summary>All the values, or all the mistakes.</summary>
    public static Validation<string, ImmutableArray<T>> All<T>(this IEnumerable<Validation<string, T>> checks) =>
        checks.Valid().ToValidation();

    /// <summary>The values that are valid, with the mistakes of the others.</summary>
    public static Partial<ImmutableArray<T>> Valid<T>(this IEnumerable<Validation<string, T>> checks)
    {
        (List<T> values, List<string> mistakes) = ([], []);
        foreach (Validation<string, T> check in checks.TakeWhile(_ => mistakes.Count < MostSought))
        {
            _ = check.Match(values.Add, found => mistakes.AddRange((IEnumerable<string>)found));
        }

        return new([.. values], [.. mistakes]);
    }

    /// <summary>Goes on with a stand-in for a value that is wrong, and remembers the mistake.</summary>
    public static Partial<T> OrElse<T>(this Validation<string, T> check, T standIn) =>
        new(check.IsSuccess ? (T)check : standIn, [.. check.FailAsEnumerable()]);

    public static T OrThrow<T>(this Validation<string, T> check) =>
        check.IsSuccess ? (T)check : throw new DynoptException(Describe(check.FailAsEnumerable()));

    /// <summary>One mistake as it is; several as a list, with those of a file in the order of their lines.</summary>
    public static string Describe(IEnumerable<string> mistakes)
    {
        string[] distinct = [.. mistakes.Distinct().OrderBy(LineOf)];
        string opening =
            distinct.Length > MostShown
                ? $"Many mistakes. The first {MostShown} are:"
                : $"{Text.Of(distinct.Length)} mistakes:";
        return distinct is [string only] ? only : string.Join("\n  ", distinct.Take(MostShown).Prepend(opening));
    }

    private static double LineOf(string mistake) =>
        mistake.Split(": ")[0].Split(':') is [_, .., string line] ? Text.ToNumber(line) ?? 0 : 0;
}
