using Dynopt.Numerics;

namespace Dynopt.Shell.Reports;

/// <summary>A sub-population with the colour that it has when awake.</summary>
internal sealed record ColouredSwarm(Subpopulation Swarm, string Colour);

/// <summary>Keeps each sub-population's colour from frame to frame. They have no names, so they are known by their bests.</summary>
internal static class SwarmColours
{
    public const string Exploring = "#ffffff";
    public const string Asleep = "#9a9a9a";

    /// <summary>These stand out from the landscape's blues and greens.</summary>
    public static ImmutableArray<string> Palette { get; } =
    ["#ff3b30", "#ff9f0a", "#ff5cf4", "#5ce1ff", "#a0522d", "#ffc2d1", "#2f6bff", "#b3003c", "#c9a0ff", "#ffe9a8"];

    /// <summary>The nearest pairs of an earlier and a present best share a colour; a newcomer gets the least used.</summary>
    public static ColouredSwarm[] Follow(IEnumerable<ColouredSwarm> before, ImmutableArray<Subpopulation> now)
    {
        ColouredSwarm[] earlier = [.. before.Where(one => !one.Swarm.Explores)];
        string?[] colours = [.. now.Select(swarm => swarm.Explores ? Exploring : null)];
        bool[] handedOn = new bool[earlier.Length];
        IEnumerable<(int Old, int New)> pairs =
            from old in Enumerable.Range(0, earlier.Length)
            from present in Enumerable.Range(0, now.Length)
            orderby Geometry.SquaredDistance(earlier[old].Swarm.Best.Point.AsSpan(), now[present].Best.Point.AsSpan())
            select (old, present);
        foreach ((int old, int present) in pairs)
        {
            if (!handedOn[old] && colours[present] is null)
            {
                (handedOn[old], colours[present]) = (true, earlier[old].Colour);
            }
        }

        ColouredSwarm[] coloured = new ColouredSwarm[now.Length];
        for (int i = 0; i < now.Length; i++)
        {
            coloured[i] = new(now[i], colours[i] ??= Palette.MinBy(colour => colours.Count(used => used == colour))!);
        }

        return coloured;
    }
}
