using LanguageExt;

namespace Dynopt.Parameters;

/// <summary>
/// What could be made of an input, and the mistakes in the rest. A <c>Validation</c> that has failed has no value left to
/// check further; this has, so a misspelt key does not hide a wrong parameter. Queries (<c>from … select</c>) keep all mistakes.
/// </summary>
internal sealed record Partial<T>(T Value, ImmutableArray<string> Mistakes)
{
    public Partial<TResult> Select<TResult>(Func<T, TResult> map) => new(map(Value), Mistakes);

    public Partial<TResult> SelectMany<TNext, TResult>(Func<T, Partial<TNext>> next, Func<T, TNext, TResult> map)
    {
        Partial<TNext> second = next(Value);
        return new(map(Value, second.Value), Mistakes.AddRange(second.Mistakes));
    }

    /// <summary>Makes a last check of the value, and fails with the mistakes of both.</summary>
    public Validation<string, TResult> Then<TResult>(Func<T, Validation<string, TResult>> check) =>
        (ToValidation(), check(Value)).Apply((_, result) => result);

    public Validation<string, T> ToValidation() =>
        Mistakes.IsEmpty ? Validation<string, T>.Success(Value) : Validation<string, T>.Fail(Mistakes.ToSeq());
}
