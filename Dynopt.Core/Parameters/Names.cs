using LanguageExt;

namespace Dynopt.Parameters;

/// <summary>Matches the names that users type, and suggests the nearest when none matches.</summary>
internal static class Names
{
    private const int LongestCompared = 64;

    /// <summary>Names match whatever their letter case, and with <c>-</c> for <c>_</c>.</summary>
    public static string Key(string name) => name.Trim().ToLowerInvariant().Replace('-', '_');

    public static bool Same(string a, string b) => Key(a) == Key(b);

    /// <summary>The item with the typed name, or a message that suggests one.</summary>
    public static Either<string, T> Find<T>(ImmutableArray<T> items, Func<T, string> name, string typed, string kind)
        where T : class
    {
        if (items.FirstOrDefault(item => Same(name(item), typed)) is { } found)
        {
            return Either<string, T>.Right(found);
        }

        string choices = $" Choose from: {string.Join(", ", items.Select(name))}.";
        return Either<string, T>.Left($"Unknown {kind} {Text.Quote(typed)}.{Hint(typed, items.Select(name), choices)}");
    }

    /// <summary>A sentence that suggests the nearest known name, or <paramref name="otherwise"/> where none is near.</summary>
    public static string Hint(string typed, IEnumerable<string> known, string otherwise = "") =>
        Nearest(typed, known) is { } nearest ? $" Did you mean '{nearest}'?" : otherwise;

    public static string? Nearest(string typed, IEnumerable<string> known)
    {
        string key = Key(typed);
        if (key.Length is 0 or > LongestCompared)
        {
            return null;
        }

        return known
            .Select(name => (Name: name, Key: Key(name), Distance: EditDistance(key, Key(name))))
            .Where(c =>
                c.Distance <= Math.Max(2, key.Length / 2)
                || key.Length > 2 && c.Key.Contains(key, StringComparison.Ordinal)
            )
            .OrderBy(c => c.Distance)
            .Select(c => c.Name)
            .FirstOrDefault();
    }

    /// <summary>Insertions, deletions, substitutions and swaps of neighbours.</summary>
    private static int EditDistance(string a, string b)
    {
        int[,] cost = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                cost[i, j] =
                    i == 0 || j == 0
                        ? i + j
                        : Math.Min(
                            Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1,
                            cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)
                        );
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
                }
            }
        }

        return cost[a.Length, b.Length];
    }
}
