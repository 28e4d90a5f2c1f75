using Dynopt.Numerics;

namespace Dynopt.Operators;

/// <summary>A swarm or an agent that holds a place in the landscape.</summary>
internal interface ISearcher
{
    ReadOnlySpan<double> Place { get; }

    double Fitness { get; }
}

/// <summary>Keeps two searchers from working on one peak.</summary>
internal static class Exclusion
{
    public static readonly Parameter Radius = Parameter.Number(
        "exclusion_radius",
        30,
        0,
        1e9,
        "Of two that come this near, the worse is removed (r_excl)."
    );

    /// <summary>
    /// Marks the worse of each pair within the radius. No two of the rest are that near, and the best is among them.
    /// </summary>
    public static void MarkLosers<T>(ReadOnlySpan<T> searchers, double radius, Span<bool> lost)
        where T : ISearcher
    {
        lost.Clear();
        for (int i = 1; i < searchers.Length; i++)
        {
            ReadOnlySpan<double> place = searchers[i].Place;
            for (int other = 0; other < i; other++)
            {
                if (Geometry.Within(place, searchers[other].Place, radius) && !lost[other] && !lost[i])
                {
                    lost[searchers[i].Fitness > searchers[other].Fitness ? other : i] = true;
                }
            }
        }
    }

    /// <summary>Those that remain. The array is handed over.</summary>
    public static ImmutableArray<T> Survivors<T>(T[] searchers, double radius)
        where T : ISearcher
    {
        Span<bool> lost = stackalloc bool[searchers.Length];
        MarkLosers<T>(searchers, radius, lost);
        return Without(searchers, lost).Seal();
    }

    public static T[] Without<T>(T[] searchers, ReadOnlySpan<bool> lost)
    {
        if (!lost.Contains(true))
        {
            return searchers;
        }

        T[] kept = new T[lost.Count(false)];
        for (int i = 0, n = 0; i < searchers.Length; i++)
        {
            if (!lost[i])
            {
                kept[n++] = searchers[i];
            }
        }

        return kept;
    }

    /// <summary>The index of the fittest, or −1 where there is none.</summary>
    public static int Fittest<T>(ReadOnlySpan<T> searchers)
        where T : ISearcher
    {
        int best = searchers.IsEmpty ? -1 : 0;
        for (int i = 1; i < searchers.Length; i++)
        {
            best = searchers[i].Fitness > searchers[best].Fitness ? i : best;
        }

        return best;
    }
}
