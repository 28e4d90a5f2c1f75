using System.Diagnostics;

namespace Dynopt.Shell.Optimize;

/// <summary>
/// Checks that one process's answers belong to the points that it was last sent. After one stray number, every answer
/// belongs to the point before. Two things show that: a line is left over at the end, and the process answers without
/// being seen to work on the latest point. When it has not been seen so, a pause gives the extra line time to appear.
/// </summary>
internal sealed class LineAudit(Recorder recorder)
{
    private const double MostPausedFraction = 0.02;

    private static readonly TimeSpan Lag = TimeSpan.FromMilliseconds(20);

    private readonly Stopwatch _sincePause = Stopwatch.StartNew();
    private TimeSpan _betweenPauses;
    private long _first;
    private long? _sinceText;
    private long _previous;
    private long _latest;
    private long _answers;
    private bool _seenAtWork;
    private long? _doubtedFrom;

    public long Questions { get; private set; }

    /// <summary>The failure that there is once more answers have come than questions were read.</summary>
    public FailureException? Surplus { get; private set; }

    // The first answer's delay is the program's start, and says nothing.
    private bool PauseIsDue => Questions > 1 && !_seenAtWork && _sincePause.Elapsed >= _betweenPauses;

    public void Asked(long number)
    {
        _first = Questions++ == 0 ? number : _first;
        (_previous, _latest, _seenAtWork) = (_latest, number, false);
    }

    /// <summary>Text stood in place of the latest answer. If that answer comes late, it shifts only the later ones.</summary>
    public void AnswerIsMissing() => _sinceText = _latest;

    /// <summary>The process has printed nothing for this long since it was asked.</summary>
    public void Silent(TimeSpan waited, bool hasRead)
    {
        if (hasRead)
        {
            _seenAtWork = true;
            Acquit();
        }
        else if (waited > Lag && PauseIsDue)
        {
            Doubt(_previous);
        }
    }

    /// <summary>Counts a line that looks like an answer.</summary>
    public void Answered(string line, bool beforeReading)
    {
        if (++_answers > Questions || beforeReading)
        {
            // The stray line can be any since the process began.
            Doubt(_answers > Questions ? _first : _sinceText ?? _first);
            Surplus ??= new(
                $"The objective printed {Text.Quote(line)} {(beforeReading ? "before it had read the point" : "after its answer")}. "
                    + "With a line too many, none of its values can be tied to a point. It must print one line for each point, "
                    + "and anything else to stderr, unless you use --numbered."
            );
        }
    }

    /// <summary>How long to wait for a further line after an answer that took this long; usually not at all.</summary>
    public TimeSpan PauseAfter(TimeSpan waited) => PauseIsDue ? 2 * waited + Lag : TimeSpan.Zero;

    /// <summary>No line came in the pause, so the next one can be put off.</summary>
    public void Paused(TimeSpan pause)
    {
        _betweenPauses = TimeSpan.FromSeconds(
            Math.Min((4 * _betweenPauses + pause).TotalSeconds, pause.TotalSeconds / MostPausedFraction)
        );
        _sincePause.Restart();
        Acquit();
    }

    /// <summary>Lifts a suspicion. A surplus is a fact, and stays.</summary>
    public void Acquit()
    {
        if (Surplus is null)
        {
            Doubt(null);
        }
    }

    private void Doubt(long? from)
    {
        if (from != _doubtedFrom)
        {
            recorder.ReviseDoubt(_doubtedFrom, from);
            _doubtedFrom = from;
        }
    }
}
