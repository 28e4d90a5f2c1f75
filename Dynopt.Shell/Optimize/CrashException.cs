namespace Dynopt.Shell.Optimize;

/// <summary>The objective ended or hung in place of answering.</summary>
internal sealed class CrashException(string message) : Exception(message)
{
    /// <summary>Whether it had gone before it read the point, so that the plant has not moved.</summary>
    public bool IsUndelivered { get; init; }

    /// <summary>Whether it had answered an earlier point.</summary>
    public bool HadAnswered { get; init; }

    /// <summary>Whether it died of SIGHUP, SIGINT or SIGTERM.</summary>
    public bool WasSignalled { get; init; }
}
