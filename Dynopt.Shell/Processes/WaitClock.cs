using System.Diagnostics;

namespace Dynopt.Shell.Processes;

/// <summary>
/// How long a polling loop has waited. Time in which Dynopt was suspended, as by Ctrl-Z, does not count: the other
/// program may have answered meanwhile.
/// </summary>
internal sealed class WaitClock
{
    // Every loop polls more often than this, so a longer gap is a suspension.
    private static readonly TimeSpan LongestGap = TimeSpan.FromMilliseconds(200);

    private long _polled = Stopwatch.GetTimestamp();
    private TimeSpan _waited;

    /// <summary>The time waited so far. Call it in every turn of the loop.</summary>
    public TimeSpan Poll()
    {
        long now = Stopwatch.GetTimestamp();
        TimeSpan gap = Stopwatch.GetElapsedTime(_polled, now);
        _polled = now;
        return _waited += gap < LongestGap ? gap : LongestGap;
    }
}
