using LanguageExt;

namespace Dynopt.Shell.Input;

/// <summary>What the checks of a command line need beside <see cref="Mistakes"/>.</summary>
internal static class FlagChecks
{
    public static Validation<string, T> Valid<T>(T value) => Validation<string, T>.Success(value);

    public static Validation<string, T> Invalid<T>(params IEnumerable<string> mistakes) =>
        Validation<string, T>.Fail(mistakes.ToSeq().Strict());

    /// <summary>The outcome of a check that throws its mistakes, one a line.</summary>
    public static Validation<string, T> Try<T>(Func<T> check)
        where T : notnull =>
        Mistakes.Catch(check).Match(Valid, found => Invalid<T>(Enumerable.SelectMany(found, text => text.Split('\n'))));

    /// <summary>Makes every edit that is not refused. The result is valid if none was.</summary>
    public static Validation<string, T> Edit<T>(T value, params IEnumerable<Func<T, T>> edits)
        where T : notnull => edits.Select(edit => Try(() => value = edit(value))).All().Map(_ => value);

    /// <summary>Puts the flag in front of each mistake that does not start with it.</summary>
    public static Validation<string, T> Under<T>(this Validation<string, T> check, string flag) =>
        check.MapFail(mistake => mistake.StartsWith(flag, StringComparison.Ordinal) ? mistake : $"{flag}: {mistake}");
}
