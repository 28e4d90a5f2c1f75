using System.Diagnostics;
using Dynopt.Shell.Processes;

namespace Dynopt.Shell.Optimize;

/// <summary>The objective ended or hung in place of answering.</summary>
/// <param name="message">What happened.</param>
/// <param name="beforeReading">Whether it had gone after an earlier answer, so that the point is not to blame.</param>
internal sealed class CrashException(string message, bool beforeReading) : Exception(message)
{
    public bool BeforeReading { get; } = beforeReading;
}

/// <summary>The conversation with one copy of the objective. Disposing it leaves no process behind.</summary>
internal sealed class ObjectiveProcess(ImmutableArray<string> command, Protocol protocol, Recorder recorder, Host host)
    : IDisposable
{
    private static readonly TimeSpan FirstGlance = TimeSpan.FromMilliseconds(1);
    private static readonly TimeSpan LongestGlance = TimeSpan.FromMilliseconds(20);
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    private readonly ChildProcess _child = ChildProcess.Start(command);
    private readonly LineAudit _audit = new(recorder);
    private int _questionLength;

    /// <summary>Called when the first answer is long in coming.</summary>
    public Action? OnSlowStart { get; init; }

    private bool HasRead => _child.UnreadInput < _questionLength;

    /// <summary>Asks for one point, and blocks until it is answered.</summary>
    public double Evaluate(Question question, CancellationToken cancellation)
    {
        RefuseLineWithin(TimeSpan.Zero, cancellation);
        cancellation.ThrowIfCancellationRequested();
        Stopwatch clock = Stopwatch.StartNew();
        string line = Ask(question, clock, cancellation);
        double value = protocol.Value(line, question);
        TimeSpan pause = protocol.Numbered ? TimeSpan.Zero : _audit.PauseAfter(clock.Elapsed);
        RefuseLineWithin(pause, cancellation);
        if (pause > TimeSpan.Zero)
        {
            _audit.Paused(pause);
        }

        return value;
    }

    /// <summary>Closes stdin, waits for the end, and checks that it was a clean one.</summary>
    public void Finish(CancellationToken cancellation)
    {
        Stopwatch clock = Stopwatch.StartNew();
        bool told = false;
        bool KeepWaiting()
        {
            cancellation.ThrowIfCancellationRequested();
            if (clock.Elapsed > Patience && !told)
            {
                told = true;
                host.Say("Still waiting for the objective to exit, now that its stdin is closed.");
            }

            return clock.Elapsed > protocol.Timeout
                ? throw new FailureException(protocol.Overdue("did not exit after its stdin was closed."))
                : true;
        }

        if (Drain(KeepWaiting) is { } line)
        {
            throw Stray(line);
        }

        while (!_child.WaitForExit(LongestGlance) && KeepWaiting()) { }

        if (_child.ExitCode is not 0 and int code)
        {
            throw new FailureException($"After its last answer the objective exited with code {Text.Of(code)}.");
        }
    }

    /// <summary>Closes stdin, and gives the objective a moment to end, in which a line too many can show.</summary>
    public void Abandon()
    {
        Stopwatch clock = Stopwatch.StartNew();
        Drain(() => clock.Elapsed < Grace);
    }

    /// <summary>For a process that is replaced: no later line of it can settle a suspicion.</summary>
    public void Forgive() => _audit.Acquit();

    public void Dispose() => _child.Dispose();

    private static FailureException Stray(string line) =>
        new(
            $"The objective printed {Text.Quote(line)} after its answer. It must print one line for each point, and anything "
                + "else to stderr, unless you use --numbered."
        );

    private string Ask(Question question, Stopwatch clock, CancellationToken cancellation)
    {
        string text = protocol.Spell(question);
        try
        {
            _audit.Asked(question.Number);
            _questionLength = text.Length + 1;
            bool delivered = _child.WriteLine(text, protocol.Timeout, cancellation);
            string line = AwaitLine(delivered, clock, cancellation) ?? throw Ended(delivered);
            Count(line, beforeReading: !delivered || !HasRead);
            return _audit.Surplus is null ? line : throw _audit.Surplus;
        }
        catch (TimeoutException)
        {
            throw new CrashException(protocol.Overdue($"gave no answer. {protocol.FlushAdvice}"), beforeReading: false);
        }
    }

    private string? AwaitLine(bool delivered, Stopwatch clock, CancellationToken cancellation)
    {
        for (TimeSpan glance = FirstGlance; ; glance = glance < LongestGlance ? 2 * glance : glance)
        {
            // In this order: all that it printed before reading is then in the pipe.
            bool hasRead = delivered && HasRead;
            if (TryRead(glance, out string? line))
            {
                return line;
            }

            if (!protocol.Numbered)
            {
                _audit.Silent(clock.Elapsed, hasRead);
            }

            cancellation.ThrowIfCancellationRequested();
            if (clock.Elapsed > protocol.Timeout)
            {
                throw new TimeoutException();
            }

            if (_audit.Questions == 1 && clock.Elapsed > Patience)
            {
                OnSlowStart?.Invoke();
            }
        }
    }

    private void RefuseLineWithin(TimeSpan pause, CancellationToken cancellation)
    {
        long since = Stopwatch.GetTimestamp();
        string? line;
        while (!TryRead(pause > TimeSpan.Zero ? LongestGlance : pause, out line))
        {
            if (Stopwatch.GetElapsedTime(since) >= pause)
            {
                return;
            }

            cancellation.ThrowIfCancellationRequested();
        }

        if (line is not null)
        {
            Count(line, beforeReading: false);
            throw _audit.Surplus ?? Stray(line);
        }
    }

    /// <summary>Reads to the end of the output, or until told to stop, and gives the first line.</summary>
    private string? Drain(Func<bool> keepWaiting)
    {
        _child.CloseInput();
        string? first = null;
        bool ended = false;
        while (!ended && _audit.Surplus is null && keepWaiting())
        {
            if (TryRead(LongestGlance, out string? line))
            {
                ended = line is null;
                line ??= Unfinished();
                first ??= line;
                Count(line ?? "", beforeReading: false);
            }
        }

        if (ended)
        {
            _audit.Acquit();
        }

        return _audit.Surplus is null ? first : throw _audit.Surplus;
    }

    private string? Unfinished() =>
        string.IsNullOrWhiteSpace(_child.UnfinishedLine) || protocol.IsLog(_child.UnfinishedLine)
            ? null
            : _child.UnfinishedLine;

    /// <summary>As <see cref="ChildProcess.TryReadLine"/>, but log lines are passed on to stderr.</summary>
    private bool TryRead(TimeSpan wait, out string? line)
    {
        if (!_child.TryReadLine(wait, out line))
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

    private void Count(string line, bool beforeReading)
    {
        if (protocol.IsAnswer(line))
        {
            _audit.Answered(line, beforeReading);
        }
    }

    private CrashException Ended(bool delivered)
    {
        bool hadGone = _audit.Questions > 1 && !(delivered && HasRead);
        _audit.Acquit();
        return new(
            _child.WaitForExit(Grace)
                ? $"The objective exited with code {Text.Of(_child.ExitCode ?? 0)} before it had answered. It must keep reading points until its stdin closes."
                : "The objective closed its stdout before it had answered.",
            hadGone
        );
    }
}
