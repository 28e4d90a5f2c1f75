using FsCheck;

namespace Dynopt.Properties.Support;

/// <summary>
/// Gives any generator a shrinker. The whole numbers that it chose are recorded, and it is run again with one of them
/// smaller. So a shrunk case is always one that the generator could have made, whatever its constraints.
/// </summary>
internal static class Choices
{
    /// <summary>The choices of the case that this thread is generating.</summary>
    [ThreadStatic]
    private static Recording _current;

    /// <summary>A recorded choice from 0 to the most.</summary>
    public static Gen<int> UpTo(int most) =>
        Gen.Choose(0, most).Select(drawn => _current?.Choose(drawn, most) ?? drawn);

    public static Arbitrary<Case<T>> Shrinking<T>(Gen<T> values) =>
        Arb.From(
            Gen.Sized(size => Gen.Choose(0, int.MaxValue - 1).Select(seed => Generate(values, seed, size, []))),
            failed =>
                from place in Enumerable.Range(0, failed.Made.Length)
                from smaller in Below(failed.Made[place])
                select Generate(values, failed.Seed, failed.Size, failed.Made.SetItem(place, smaller))
        );

    /// <summary>0, a half, three quarters and so on. A large number is not worth shrinking by less than a sixteenth.</summary>
    private static IEnumerable<int> Below(int choice)
    {
        for (int cut = choice; cut > choice / 32; cut /= 2)
        {
            yield return choice - cut;
        }
    }

    private static Case<T> Generate<T>(Gen<T> values, int seed, int size, ImmutableArray<int> given)
    {
        Recording recording = _current = new(given);
        try
        {
            T value = values.Sample(1, new Rnd((ulong)seed), size)[0];
            return new(value, seed, size, [.. recording.Made]);
        }
        finally
        {
            _current = null;
        }
    }

    /// <summary>A generated value, with all that is needed to generate it again.</summary>
    internal sealed record Case<T>(T Value, int Seed, int Size, ImmutableArray<int> Made)
    {
        public override string ToString() => Seeded.Show(Value);
    }

    private sealed class Recording(ImmutableArray<int> given)
    {
        public List<int> Made { get; } = [];

        public int Choose(int drawn, int most)
        {
            Made.Add(Made.Count < given.Length ? Math.Min(given[Made.Count], most) : drawn);
            return Made[^1];
        }
    }
}
