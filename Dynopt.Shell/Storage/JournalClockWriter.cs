namespace Dynopt.Shell.Storage;

/// <summary>Writes a <see cref="JournalClock"/>. Nothing depends on the times, so a failure to write them ends no run.</summary>
internal sealed class JournalClockWriter(string folder) : IDisposable
{
    private CheckedLog? _log;
    private long _second;
    private long _latest;

    public void Answered(long number)
    {
        DateTimeOffset now = DateTimeOffset.UtcNow;
        if (number > _latest && now.ToUnixTimeSeconds() != _second)
        {
            _second = now.ToUnixTimeSeconds();
            Try(() => (_log ??= Open()).Append(JournalClock.Line(number, now.ToLocalTime())));
        }

        // The answers of a batch come in any order.
        _latest = Math.Max(_latest, number);
    }

    public void Dispose() => Try(() => _log?.Dispose());

    private static void Try(Action write)
    {
        try
        {
            write();
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            // What is wrong with the disk shows in the journal too.
        }
    }

    private CheckedLog Open()
    {
        CheckedLog.Mend(JournalClock.PathIn(folder));
        return new(JournalClock.PathIn(folder));
    }
}
