using System.Collections;
using System.Globalization;
using System.Runtime.CompilerServices;
using FsCheck;
using Xunit.Sdk;

namespace Dynopt.Properties.Support;

/// <summary>
/// Checks properties with FsCheck, on the same cases every time. DYNOPT_TEST_SEED chooses other cases, and
/// DYNOPT_TEST_CASES multiplies their number. A failing case is shrunk, as far as it was built from the generators here.
/// </summary>
internal static class Seeded
{
    /// <summary>Seeds of runs. They do not shrink, since no seed is simpler than another.</summary>
    public static Gen<int> Seeds => Gen.Choose(0, 1_000_000);

    public static void ForAll<T>(Gen<T> values, Action<T> property, int times = 100) =>
        ForAll(values, property, times, Environment.GetEnvironmentVariable);

    /// <summary>The same, with the environment's variables given by a function.</summary>
    public static void ForAll<T>(Gen<T> values, Action<T> property, int times, Func<string, string> variable)
    {
        int seed = Setting("DYNOPT_TEST_SEED", variable, least: 0, fallback: 2010);
        int factor = Setting("DYNOPT_TEST_CASES", variable, least: 1, fallback: 1);
        var config = Config.QuickThrowOnFailure.WithReplay((ulong)seed, 2015).WithMaxTest(checked(times * factor));
        try
        {
            Prop.ForAll(Choices.Shrinking(values), one => property(one.Value)).Check(config.WithQuietOnSuccess(true));
        }
        catch (Exception failure)
        {
            throw new XunitException(
                $"Repeat this with DYNOPT_TEST_SEED={seed} DYNOPT_TEST_CASES={factor}\n{failure.Message}"
            );
        }
    }

    /// <summary>A whole number from the first to the last. It shrinks toward the first.</summary>
    public static Gen<int> Whole(int first, int last) => Choices.UpTo(checked(last - first)).Select(n => first + n);

    /// <summary>It shrinks toward the lower end.</summary>
    public static Gen<double> Between(double lower, double upper) =>
        from high in Whole(0, 1 << 26)
        from low in Whole(0, 1 << 26)
        select Math.Min(upper, lower + (upper - lower) * (high + low / (double)(1 << 26)) / (1 << 26));

    // These three make the same number of choices whatever comes out, so shrinking one leaves the later ones in place.

    /// <summary>One of the values. It shrinks toward the first.</summary>
    public static Gen<T> Elements<T>(params T[] values) => Whole(0, values.Length - 1).Select(n => values[n]);

    /// <summary>A value from one of the generators. It shrinks toward the first.</summary>
    public static Gen<T> OneOf<T>(params Gen<T>[] generators) =>
        from chosen in Whole(0, generators.Length - 1)
        from values in Gen.CollectToArray(generators)
        select values[chosen];

    /// <summary>From the fewest to the most items. Both their number and the items shrink.</summary>
    public static Gen<T[]> Many<T>(Gen<T> item, int fewest, int most) =>
        from count in Whole(fewest, most)
        from items in item.ArrayOf(most)
        select items[..count];

    /// <summary>A case as text, with the contents of its tuples and collections.</summary>
    public static string Show(object value) =>
        value switch
        {
            string text => $"\"{text}\"",
            ITuple tuple => $"({string.Join(", ", Enumerable.Range(0, tuple.Length).Select(n => Show(tuple[n])))})",
            IEnumerable items => $"[{string.Join(", ", items.Cast<object>().Select(Show))}]",
            Algorithm algorithm => Parameters.Configurable.Key(algorithm),
            Benchmark benchmark => Parameters.Configurable.Key(benchmark),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture),
        };

    private static int Setting(string name, Func<string, string> variable, int least, int fallback) =>
        variable(name) is not { Length: > 0 } text ? fallback
        : int.TryParse(text, CultureInfo.InvariantCulture, out int number) && number >= least ? number
        : throw new XunitException($"{name} must be a whole number of at least {least}, not '{text}'.");
}
