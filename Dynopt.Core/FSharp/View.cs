namespace Dynopt.FSharp;

/// <summary>Makes the view of an F# state.</summary>
public static class View
{
    /// <summary>A <see cref="Subpopulation"/> from copies of arrays.</summary>
    /// <param name="members">Where its members are.</param>
    /// <param name="best">The best point that it remembers.</param>
    /// <param name="value">The value that it holds for that point.</param>
    /// <param name="asleep">See <see cref="Subpopulation.Asleep"/>.</param>
    /// <param name="explores">See <see cref="Subpopulation.Explores"/>.</param>
    public static Subpopulation subpopulation(
        IEnumerable<double[]> members,
        double[] best,
        double value,
        bool asleep = false,
        bool explores = false
    ) => new([.. members.Select(member => member.ToImmutableArray())], new([.. best], value), asleep, explores);
}
