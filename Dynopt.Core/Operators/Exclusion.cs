using Dynopt.Numerics;

namespace Dynopt.Operators;

/// <summary>A swarm or an agent that holds a place in the landscape.</summary>
internal interface IResident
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
    public static void MarkLosers<T>(ReadOnlySpan<T> residents, double radius, Span<bool> lost)
        where T : IResident
    {
        lost.Clear();
        for (int i = 1; i < residents.Length; i++)
        {
            ReadOnlySpan<double> place = residents[i].Place;
            for (int other = 0; other < i; other++)
            {
                if (Geometry.Within(place, residents[other].Place, radius) && !lost[other] && !lost[i])
                {
                    lost[residents[i].Fitness > residents[other].Fitness ? other : i] = true;
                }
            }
        }
    }

    /// <summary>Those that remain. The array is handed over.</summary>
    public static ImmutableArray<T> Survivors<T>(T[] residents, double radius)
        where T : IResident
    {
        Span<bool> lost = stackalloc bool[residents.Length];
        MarkLosers<T>(residents, radius, lost);
        return Without(residents, lost).Seal();
    }

    public static T[] Without<T>(T[] residents, ReadOnlySpan<bool> lost)
    {
        if (!lost.Contains(true))
        {
            return residents;
        }

        T[] kept = new T[lost.Count(false)];
        for (int i = 0, n = 0; i < residents.Length; i++)
        {
            if (!lost[i])
            {
                kept[n++] = residents[i];
            }
        }

        return kept;
    }

    /// <summary>The index of the fittest, or −1 where there is none.</summary>
    public static int Fittest<T>(ReadOnlySpan<T> residents)
        where T : IResident
    {
        int best = residents.IsEmpty ? -1 : 0;
        for (int i = 1; i < residents.Length; i++)
        {
            best = residents[i].Fitness > residents[best].Fitness ? i : best;
        }

        return best;
    }
}
