using System.ComponentModel;
using System.Diagnostics;
using System.Text;

namespace Dynopt.Shell.Processes;

/// <summary>
/// An outside program that is spoken to in lines, by one thread at a time. Ctrl-C does not reach it, and disposing it
/// kills it and all that it started.
/// </summary>
internal abstract class ChildProcess(int longestLine) : IDisposable
{
    public const int LongestLine = 64 << 20;

    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(50);

    // A process that it started can hold its stdout open, so the end of that may never come.
    private static readonly TimeSpan LongestAfterExit = TimeSpan.FromSeconds(1);
    private static readonly HashSet<ChildProcess> Running = [];

    private readonly byte[] _chunk = new byte[1 << 14];
    private readonly LineBuffer _lines = new(longestLine);
    private Stopwatch? _sinceExit;

    /// <summary>Null while it runs. Death by a signal is 128 plus its number, as in a shell.</summary>
    public abstract int? ExitCode { get; }

    /// <summary>The bytes written to it that it has not read; zero where the system does not tell.</summary>
    public virtual int UnreadInput => 0;

    /// <summary>What it has printed since its last line end.</summary>
    public string UnfinishedLine => _lines.Rest;

    /// <summary>Whether it, and all that it started, have closed its stdout.</summary>
    public bool OutputHasEnded { get; private set; }

    /// <summary>Whether any of the processes that <see cref="Terminate"/> reaches is left.</summary>
    protected virtual bool HasSurvivors => false;

    protected abstract Stream Input { get; }

    /// <summary>Starts a program. Without a relay, its stderr is ours.</summary>
    /// <exception cref="DynoptException">There is no such program, or the system cannot run it.</exception>
    public static ChildProcess Start(
        ImmutableArray<string> command,
        int longestLine = LongestLine,
        StderrRelay? relay = null
    )
    {
        string file = CommandPath.Resolve(command[0]);
        try
        {
            lock (Running)
            {
                ChildProcess child = OperatingSystem.IsWindows()
                    ? new WindowsChild(file, command, longestLine)
                    : new PosixChild(file, command, longestLine, relay);
                Running.Add(child);
                return child;
            }
        }
        catch (Win32Exception problem)
        {
            throw CommandPath.CannotStart(
                command[0],
                $"{new Win32Exception(problem.NativeErrorCode).Message.TrimEnd('.')}. "
                    + "If it is a script, name its interpreter first, or check its #! line and its line ends."
            );
        }
    }

    /// <summary>For a process that is about to end without disposing anything.</summary>
    public static void KillAll()
    {
        lock (Running)
        {
            foreach (ChildProcess child in Running)
            {
                child.Kill();
            }
        }
    }

    /// <summary>False if it has closed its stdin.</summary>
    /// <exception cref="TimeoutException">It did not take the line in time.</exception>
    public bool WriteLine(string line, TimeSpan? timeout, CancellationToken cancellation)
    {
        ReadOnlyMemory<byte> rest = Encoding.UTF8.GetBytes(line + "\n");
        WaitClock clock = new();
        try
        {
            while (!(rest = rest[Write(rest, Glance)..]).IsEmpty)
            {
                KeepWaiting(clock, timeout, cancellation);
            }

            return true;
        }
        catch (IOException)
        {
            return false;
        }
    }

    /// <summary>The next whole line without its LF or CRLF, or null at the end of its output.</summary>
    /// <exception cref="TimeoutException">None came in time.</exception>
    public string? ReadLine(TimeSpan? timeout, CancellationToken cancellation)
    {
        WaitClock clock = new();
        string? line;
        while (!TryReadLine(Glance, out line))
        {
            KeepWaiting(clock, timeout, cancellation);
        }

        return line;
    }

    /// <summary>As <see cref="ReadLine"/>, but false if no whole line is there after one read of at most this wait.</summary>
    public bool TryReadLine(TimeSpan wait, out string? line)
    {
        bool hasEnded = !_lines.HasLine && !Fill(wait);
        return _lines.TryTake(out line) || hasEnded;
    }

    /// <summary>Whether it has printed a whole line that has not been read.</summary>
    public bool HasLine() => _lines.HasLine || Fill(TimeSpan.Zero) && _lines.HasLine;

    public void CloseInput()
    {
        try
        {
            Input.Dispose();
        }
        catch (IOException)
        {
            // It has already ended.
        }
    }

    /// <summary>Sends SIGTERM to it and all that it started, and waits up to the grace period for their end.</summary>
    public void Stop(TimeSpan grace, CancellationToken cancellation)
    {
        Terminate();

        // What a wrapper script has started may clean up after the script has gone. It holds the stdout until then.
        WaitClock clock = new();
        while (
            HasSurvivors
            && !(OutputHasEnded && WaitForExit(Glance))
            && clock.Poll() < grace
            && !cancellation.IsCancellationRequested
        )
        {
            OutputHasEnded |= Read(_chunk, Glance) == 0;
        }
    }

    public abstract bool WaitForExit(TimeSpan wait);

    public void Dispose()
    {
        lock (Running)
        {
            if (!Running.Remove(this))
            {
                return;
            }

            Kill();
        }

        WaitForExit(LongestAfterExit);
        CloseInput();
        Release();
    }

    /// <summary>Ends a process and its descendants, as far as they are still there and ours to end.</summary>
    protected static void KillTree(Func<Process> find)
    {
        try
        {
            find().Kill(entireProcessTree: true);
        }
        catch (Exception problem)
            when (problem is ArgumentException or InvalidOperationException or Win32Exception or AggregateException)
        {
            // It has ended by itself, or runs as another user.
        }
    }

    /// <summary>The number of bytes read, zero at the end, or null if none came within the wait.</summary>
    protected abstract int? Read(byte[] buffer, TimeSpan wait);

    /// <summary>The number of bytes that it took within the wait. The next call must offer the rest.</summary>
    protected abstract int Write(ReadOnlyMemory<byte> bytes, TimeSpan wait);

    /// <summary>Windows has no SIGTERM.</summary>
    protected virtual void Terminate() { }

    protected abstract void Kill();

    protected abstract void Release();

    private static void KeepWaiting(WaitClock clock, TimeSpan? timeout, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        if (clock.Poll() > timeout)
        {
            throw new TimeoutException();
        }
    }

    /// <summary>Reads once. False where no more output is to be expected.</summary>
    private bool Fill(TimeSpan wait)
    {
        if (Read(_chunk, wait) is int count)
        {
            _lines.Add(_chunk.AsSpan(0, count));
            OutputHasEnded = count == 0;
            return !OutputHasEnded;
        }

        _sinceExit ??= ExitCode is null ? null : Stopwatch.StartNew();
        return !(_sinceExit?.Elapsed > LongestAfterExit);
    }
}
