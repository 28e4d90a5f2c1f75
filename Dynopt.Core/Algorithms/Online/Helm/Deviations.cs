namespace Dynopt.Algorithms.Online.Helm;

/// <summary>The two sizes, in deviations of the noise, by which all of Helm's rules judge a difference.</summary>
internal static class Deviations
{
    /// <summary>More than noise is likely to give.</summary>
    public const double Clear = 3;

    /// <summary>More than noise gives in a whole run: a glitch, or a change of the plant.</summary>
    public const double Wild = 7;
}
