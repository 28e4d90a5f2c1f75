using System.Diagnostics;
using Dynopt.Shell.Processes;
using Dynopt.Shell.Terminal;

namespace Dynopt.Shell.Optimize;

/// <summary>The conversation with one copy of the objective. Disposing it leaves no process behind.</summary>
internal sealed class ObjectiveProcess(ChildProcess child, Protocol protocol, Recorder recorder, Host host)
    : IDisposable
{
    private static readonly TimeSpan FirstGlance = TimeSpan.FromMilliseconds(1);
    private static readonly TimeSpan LongestGlance = TimeSpan.FromMilliseconds(20);
    private static readonly TimeSpan TimeToExit = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan TimeUntilAdvice = TimeSpan.FromSeconds(10);

    private readonly LineAudit _audit = new(recorder);
    private Standing _standing;
    private int _questionLength;
    private TimeSpan _longestWait;

    // Text after an answer. It is thrown at the next turn, so that the answer is kept.
    private FailureException? _stray;

    private enum Standing
    {
        Answered,

        /// <summary>It printed something else in place of its answer, which may yet come.</summary>
        Misspoke,

        /// <summary>Its answer was not waited for any longer.</summary>
        Overdue,
        Crashed,
    }

    /// <summary>Called when the first answer is long in coming.</summary>
    public Action? OnSlowStart { get; init; }

    private bool HasRead => child.UnreadInput < _questionLength;

    /// <summary>Asks for one point, and blocks until it is answered.</summary>
    public Reading Evaluate(Question question, CancellationToken cancellation)
    {
        Listen(TimeSpan.Zero, cancellation);
        if (Interlocked.Exchange(ref _stray, null) is { } stray)
        {
            throw stray;
        }

        cancellation.ThrowIfCancellationRequested();
        long since = Stopwatch.GetTimestamp();
        string line = Ask(question, cancellation);
        TimeSpan waited = Stopwatch.GetElapsedTime(since);
        _longestWait = waited > _longestWait ? waited : _longestWait;
        Reading reading = protocol.Read(line, question);
        TimeSpan pause = protocol.Numbered ? TimeSpan.Zero : _audit.PauseAfter(waited);
        if (Listen(pause, cancellation) && pause > TimeSpan.Zero)
        {
            _audit.Paused(pause);
        }

        return reading;
    }

    /// <summary>After a failure, whether its next line can again be taken for the answer to the next point.</summary>
    public bool Recover()
    {
        if (_standing is Standing.Overdue or Standing.Crashed)
        {
            return false;
        }

        // A line of text often comes before the real answer.
        WaitClock clock = new();
        TimeSpan patience = 2 * _longestWait + TimeToExit;
        while (_standing == Standing.Misspoke && clock.Poll() < patience && !host.Abort.IsCancellationRequested)
        {
            if (TryRead(LongestGlance, out string? line) && (line is null || Count(line, beforeReading: false)))
            {
                _standing = line is null ? Standing.Crashed : Standing.Answered;
            }
        }

        if (_standing == Standing.Misspoke)
        {
            _audit.AnswerIsMissing();
        }

        _stray = null;
        return _standing != Standing.Crashed && _audit.Surplus is null;
    }

    /// <summary>
    /// Closes its input and waits for its end. After the grace period it gets SIGTERM, and after another it is killed.
    /// </summary>
    /// <exception cref="FailureException">It printed a line too many, or its end was not clean.</exception>
    public void End(bool isComplete)
    {
        bool wasInterrupted = host.Interruption.IsCancellationRequested;
        TimeSpan? TimeToEnd() =>
            protocol.TimeToEnd(
                isComplete && wasInterrupted == host.Interruption.IsCancellationRequested,
                _standing == Standing.Overdue
            );

        child.CloseInput();
        bool endedByItself = Drain(TimeToEnd);
        if (!host.Abort.IsCancellationRequested)
        {
            if (!endedByItself)
            {
                ProgressLine.Interject(
                    host,
                    $"The objective did not exit within {Text.Of(TimeToEnd()?.TotalSeconds ?? 0)} s after its stdin was closed, so it gets SIGTERM. --grace gives it longer."
                );
            }

            // After its own end, this is for the processes that it has left behind.
            child.Stop(protocol.GracePeriod, host.Abort);
        }

        int? code = child.ExitCode;
        Dispose();
        if ((_audit.Surplus ?? _stray) is { } failure)
        {
            throw failure;
        }

        if (_standing == Standing.Answered && !host.Abort.IsCancellationRequested && (endedByItself, code) != (true, 0))
        {
            throw new FailureException(
                endedByItself
                    ? $"After its last answer the objective exited with code {Text.Of(code ?? 0)}."
                    : "The objective had to be stopped. It must exit when its stdin closes."
            );
        }
    }

    /// <summary>For a process that is replaced: no later line of it can settle a suspicion.</summary>
    public void Forgive() => _audit.Acquit();

    public void Dispose() => child.Dispose();

    private static FailureException Stray(string line) =>
        new(
            $"The objective printed {Text.Quote(line)} after its answer. It must print one line for each point, and anything "
                + "else to stderr, unless you use --numbered."
        );

    private string Ask(Question question, CancellationToken cancellation)
    {
        string text = protocol.Spell(question);
        _audit.Asked(question.Number);
        (_questionLength, _standing) = (text.Length + 1, Standing.Overdue);
        try
        {
            bool delivered = child.WriteLine(text, protocol.Timeout, cancellation);
            string line = AwaitLine(delivered, cancellation) ?? throw Crash(delivered);
            _standing = Count(line, beforeReading: !delivered || !HasRead) ? Standing.Answered : Standing.Misspoke;
            return _audit.Surplus is null ? line : throw _audit.Surplus;
        }
        catch (FailureException) when (_standing == Standing.Overdue)
        {
            // Its line was too long.
            _standing = Standing.Misspoke;
            throw;
        }
        catch (TimeoutException)
        {
            throw new CrashException(protocol.Overdue($"gave no answer. {protocol.FlushAdvice}"));
        }
    }

    private string? AwaitLine(bool delivered, CancellationToken cancellation)
    {
        WaitClock clock = new();
        for (TimeSpan glance = FirstGlance; ; glance = glance < LongestGlance ? 2 * glance : glance)
        {
            // In this order: all that it printed before reading is then in the pipe.
            bool hasRead = delivered && HasRead;
            if (TryRead(glance, out string? line))
            {
                return line;
            }

            TimeSpan waited = clock.Poll();
            if (!protocol.Numbered)
            {
                _audit.Silent(waited, hasRead);
            }

            cancellation.ThrowIfCancellationRequested();
            if (waited > protocol.Timeout)
            {
                throw new TimeoutException();
            }

            if (_audit.Questions == 1 && waited > TimeUntilAdvice)
            {
                OnSlowStart?.Invoke();
            }
        }
    }

    /// <summary>Looks for a line where none is due. True if the whole pause passed without one.</summary>
    private bool Listen(TimeSpan pause, CancellationToken cancellation)
    {
        long since = Stopwatch.GetTimestamp();
        string? line;
        while (!TryRead(pause > TimeSpan.Zero ? LongestGlance : pause, out line))
        {
            if (Stopwatch.GetElapsedTime(since) >= pause || cancellation.IsCancellationRequested)
            {
                return !cancellation.IsCancellationRequested;
            }
        }

        if (line is not null && !Count(line, beforeReading: false))
        {
            _stray ??= Stray(line);
        }

        return _audit.Surplus is null ? line is null : throw _audit.Surplus;
    }

    /// <summary>Reads what it still prints. True if it ends within the time, which is asked for at every turn.</summary>
    private bool Drain(Func<TimeSpan?> time)
    {
        WaitClock clock = new();
        (bool outputHasEnded, bool hasAdvised) = (false, false);
        while (!(outputHasEnded && child.WaitForExit(LongestGlance)))
        {
            TimeSpan waited = clock.Poll();
            if (waited > time() && child.ExitCode is null || host.Abort.IsCancellationRequested)
            {
                return false;
            }

            if (waited > TimeUntilAdvice && !hasAdvised)
            {
                hasAdvised = true;
                ProgressLine.Interject(host, "Still waiting for the objective to exit, now that its stdin is closed.");
            }

            outputHasEnded = outputHasEnded || !ReadLastWords() || waited > time() + TimeToExit;
        }

        _audit.Acquit();
        return !host.Abort.IsCancellationRequested;
    }

    /// <summary>Reads once, after its input was closed. False at the end of its output.</summary>
    private bool ReadLastWords()
    {
        try
        {
            if (!TryRead(LongestGlance, out string? line))
            {
                return true;
            }

            if (
                (line ?? Unfinished()) is { } text
                && !Count(text, beforeReading: false)
                && _standing == Standing.Answered
            )
            {
                _stray ??= Stray(text);
            }

            return line is not null;
        }
        catch (FailureException tooLong)
        {
            _stray ??= tooLong;
            return true;
        }
    }

    private string? Unfinished() =>
        string.IsNullOrWhiteSpace(child.UnfinishedLine) || protocol.IsLog(child.UnfinishedLine)
            ? null
            : child.UnfinishedLine;

    /// <summary>As <see cref="ChildProcess.TryReadLine"/>, but log lines are passed on to stderr.</summary>
    private bool TryRead(TimeSpan wait, out string? line)
    {
        if (!child.TryReadLine(wait, out line))
        {
            return false;
        }

        if (line is null || !protocol.IsLog(line))
        {
            return true;
        }

        host.Say(line);
        return false;
    }

    /// <summary>Counts a line if it has the form of an answer, and says whether it has.</summary>
    private bool Count(string line, bool beforeReading)
    {
        bool isAnswer = protocol.IsAnswer(line);
        if (isAnswer)
        {
            _audit.Answered(line, beforeReading);
        }

        return isAnswer;
    }

    private CrashException Crash(bool delivered)
    {
        _standing = Standing.Crashed;
        _audit.Acquit();
        bool hasExited = child.WaitForExit(TimeToExit);
        return new(
            hasExited
                ? $"The objective exited with code {Text.Of(child.ExitCode ?? 0)} before it had answered. It must keep reading points until its stdin closes."
                : "The objective closed its stdout before it had answered."
        )
        {
            IsUndelivered = !delivered || hasExited && !HasRead,
            HadAnswered = _audit.Questions > 1,
            WasSignalled = child.ExitCode - 128 is 1 or 2 or Posix.Terminate,
        };
    }
}
