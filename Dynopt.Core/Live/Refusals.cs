using LanguageExt;

namespace Dynopt.Live;

internal static class Refusals
{
    /// <summary>The mistakes, or where there are none, the value that is then safe to make.</summary>
    public static Validation<string, T> OrMake<T>(this IEnumerable<string> mistakes, Func<T> make) =>
        mistakes.ToArray() is [_, ..] found
            ? Validation<string, T>.Fail(Prelude.toSeq(found))
            : Validation<string, T>.Success(make());
}
