using System.Collections.Concurrent;
using System.ComponentModel;
using System.Diagnostics;
using System.Text;

namespace Dynopt.Shell.Optimize;

/// <summary>One copy of the objective, and a thread that talks to it. Disposing it leaves no process behind.</summary>
internal sealed class ObjectiveProcess : IDisposable
{
    private const int LongestLine = 4096;

    private readonly Process _process;
    private readonly BlockingCollection<Action> _tasks = [];
    private string _unread = "";
    private long _askedAt;

    public ObjectiveProcess(ImmutableArray<string> command)
    {
        UTF8Encoding encoding = new(encoderShouldEmitUTF8Identifier: false);
        try
        {
            _process = Process.Start(
                new ProcessStartInfo(command[0], command.Skip(1))
                {
                    RedirectStandardInput = true,
                    RedirectStandardOutput = true,
                    StandardInputEncoding = encoding,
                    StandardOutputEncoding = encoding,
                }
            ) ?? throw new Win32Exception();
        }
        catch (Win32Exception problem)
        {
            throw new DynoptException(
                $"Cannot start {Text.Quote(command[0])}: {new Win32Exception(problem.NativeErrorCode).Message}. "
                    + "No shell is used, so give the program and each argument separately."
            );
        }

        new Thread(Serve) { IsBackground = true }.Start();
    }

    /// <summary>How long the present question has gone unanswered.</summary>
    public TimeSpan Silence =>
        Volatile.Read(ref _askedAt) is not 0 and long since ? Stopwatch.GetElapsedTime(since) : TimeSpan.Zero;

    public int? ExitCode => _process.HasExited ? _process.ExitCode : null;

    /// <summary>Queues work for this worker's thread. It must catch what it throws.</summary>
    public void Post(Action task) => _tasks.Add(task);

    /// <summary>On the worker's thread: asks for one point, and blocks until it is answered.</summary>
    public double Evaluate(double[] point)
    {
        if (!string.IsNullOrWhiteSpace(_unread))
        {
            // Taken for the next answer, it would put every later value at the wrong point.
            throw new FailureException(
                $"The objective printed {Text.Quote(_unread.Trim())} after its answer. It must print one line for each point."
            );
        }

        Volatile.Write(ref _askedAt, Stopwatch.GetTimestamp());
        try
        {
            _process.StandardInput.Write(string.Join(' ', point.Select(Text.Of)) + "\n");
        }
        catch (IOException)
        {
            // It has closed its stdin. What it printed, or how it ended, says more than a broken pipe.
        }

        string line = ReadLine() ?? throw EndedEarly();
        Volatile.Write(ref _askedAt, 0);
        return AnswerText.Parse(line);
    }

    /// <summary>On the worker's thread: closes stdin, waits for the end, and checks that it was a clean one.</summary>
    public void Finish()
    {
        Volatile.Write(ref _askedAt, Stopwatch.GetTimestamp());
        try
        {
            _process.StandardInput.Close();
        }
        catch (IOException)
        {
            // It has already ended.
        }

        // Whatever it prints now is no answer, but a full pipe must not keep it from ending.
        _ = _process.StandardOutput.BaseStream.CopyToAsync(Stream.Null);
        _process.WaitForExit();
        Volatile.Write(ref _askedAt, 0);
        if (_process.ExitCode != 0)
        {
            throw new FailureException(
                $"After its last answer the objective exited with code {Text.Of(_process.ExitCode)}."
            );
        }
    }

    public FailureException EndedEarly() =>
        new(
            _process.WaitForExit(TimeSpan.FromSeconds(1))
                ? $"The objective exited with code {Text.Of(_process.ExitCode)} before it had answered. It must keep reading points until its stdin closes."
                : "The objective closed its stdout before it had answered."
        );

    public void Dispose()
    {
        _tasks.CompleteAdding();
        _process.Kill(entireProcessTree: true);
        _process.WaitForExit();
    }

    private void Serve()
    {
        foreach (Action task in _tasks.GetConsumingEnumerable())
        {
            task();
        }
    }

    /// <summary>The next line, or null at the end. A number without its line end may have been cut short.</summary>
    private string? ReadLine()
    {
        Span<char> chunk = stackalloc char[256];
        int end;
        while ((end = _unread.IndexOf('\n', StringComparison.Ordinal)) < 0)
        {
            if (_unread.Length > LongestLine)
            {
                throw new FailureException(
                    $"The objective printed a line of over {LongestLine} characters: {Text.Quote(_unread)}."
                );
            }

            if (_process.StandardOutput.Read(chunk) is not (> 0 and int count))
            {
                return null;
            }

            _unread += chunk[..count].ToString();
        }

        (string line, _unread) = (_unread[..end], _unread[(end + 1)..]);
        return line;
    }
}
