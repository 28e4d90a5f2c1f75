using System.ComponentModel;
using System.Diagnostics;
using System.Text;

namespace Dynopt.Shell.Processes;

/// <summary>
/// An outside program that is spoken to in lines, by one thread at a time. Its stderr is ours. Ctrl-C does not reach
/// it, and disposing it ends it and all that it started.
/// </summary>
internal abstract class ChildProcess : IDisposable
{
    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan LongestTimer = TimeSpan.FromDays(49);

    // A process that it started can hold its stdout open, so the end of that may never come.
    private static readonly TimeSpan LongestAfterExit = TimeSpan.FromSeconds(1);
    private static readonly HashSet<ChildProcess> Running = [];

    private readonly byte[] _chunk = new byte[1 << 14];
    private readonly LineBuffer _lines = new();
    private Stopwatch? _sinceExit;

    /// <summary>Null while it runs. Death by a signal is 128 plus its number, as in a shell.</summary>
    public abstract int? ExitCode { get; }

    /// <summary>The bytes written to it that it has not read; zero where the system does not tell.</summary>
    public virtual int UnreadInput => 0;

    /// <summary>What it has printed since its last line end.</summary>
    public string UnfinishedLine => _lines.Rest;

    protected abstract Stream Input { get; }

    /// <exception cref="DynoptException">There is no such program, or the system cannot run it.</exception>
    public static ChildProcess Start(ImmutableArray<string> command)
    {
        string file = CommandPath.Resolve(command[0]);
        try
        {
            lock (Running)
            {
                ChildProcess child = OperatingSystem.IsWindows()
                    ? new WindowsChild(file, command)
                    : new PosixChild(file, command);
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

    /// <summary>
    /// False if it has closed its stdin. A write that blocks past the timeout or the cancellation kills it.
    /// </summary>
    public bool WriteLine(string line, TimeSpan? timeout, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        using CancellationTokenSource limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        using CancellationTokenRegistration unblocking = limit.Token.Register(Kill);
        limit.CancelAfter(timeout < LongestTimer ? timeout.Value : Timeout.InfiniteTimeSpan);
        try
        {
            Input.Write(Encoding.UTF8.GetBytes(line + "\n"));
            Input.Flush();
            return true;
        }
        catch (IOException)
        {
            cancellation.ThrowIfCancellationRequested();
            return limit.IsCancellationRequested ? throw new TimeoutException() : false;
        }
    }

    /// <summary>The next whole line without its LF or CRLF, or null at the end of its output.</summary>
    /// <exception cref="TimeoutException">None came in time.</exception>
    public string? ReadLine(TimeSpan? timeout, CancellationToken cancellation)
    {
        long since = Stopwatch.GetTimestamp();
        string? line;
        while (!TryReadLine(Glance, out line))
        {
            cancellation.ThrowIfCancellationRequested();
            if (Stopwatch.GetElapsedTime(since) > timeout)
            {
                throw new TimeoutException();
            }
        }

        return line;
    }

    /// <summary>As <see cref="ReadLine"/>, but false if no whole line is there after one read of at most this wait.</summary>
    public bool TryReadLine(TimeSpan wait, out string? line)
    {
        if (_lines.TryTake(out line))
        {
            return true;
        }

        if (Read(_chunk, wait) is int count)
        {
            _lines.Add(_chunk.AsSpan(0, count));
            return count == 0 || _lines.TryTake(out line);
        }

        _sinceExit ??= ExitCode is null ? null : Stopwatch.StartNew();
        return _sinceExit?.Elapsed > LongestAfterExit;
    }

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

    protected abstract void Kill();

    protected abstract void Release();
}
