namespace Dynopt.Shell.Optimize;

/// <summary>Who answers, how, and for how long.</summary>
internal sealed record ObjectiveSettings(Protocol Protocol, bool Parks)
{
    /// <summary>Empty under <c>--stdio</c>.</summary>
    public ImmutableArray<string> Command { get; init; } = [];

    public int Workers { get; init; } = 1;

    public bool SurvivesCrashes { get; init; }

    /// <summary>The number of evaluations in all, resumed ones included.</summary>
    public long? Budget { get; init; }
}
