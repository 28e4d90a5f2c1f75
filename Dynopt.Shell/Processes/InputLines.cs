using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using System.Text;

namespace Dynopt.Shell.Processes;

/// <summary>The lines of our stdin. A thread of its own reads them, since that read cannot be interrupted.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The thread holds the queue until the process ends.")]
internal sealed class InputLines
{
    public static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(50);

    private const int MostWaitingLines = 64;

    private readonly BlockingCollection<string> _lines = new(MostWaitingLines);
    private readonly int _longestLine;

    public InputLines(TextReader input, int longestLine)
    {
        _longestLine = longestLine;
        new Thread(() => Listen(input)) { IsBackground = true }.Start();
    }

    /// <summary>False if nothing came within the wait. The line is null at the end of the input.</summary>
    /// <exception cref="FailureException">The line is too long.</exception>
    public bool TryRead(TimeSpan wait, out string? line) =>
        _lines.TryTake(out line, wait) && line.Length > _longestLine
            ? throw new FailureException($"The caller wrote {LineBuffer.TooLong(line, _longestLine)}")
            : line is not null || _lines.IsCompleted;

    private void Listen(TextReader input)
    {
        StringBuilder line = new();
        try
        {
            for (int last = 0, next; line.Length <= _longestLine && (next = input.Read()) >= 0; last = next)
            {
                if (next is not ('\r' or '\n'))
                {
                    line.Append((char)next);
                }
                else if ((last, next) != ('\r', '\n'))
                {
                    _lines.Add(line.ToString());
                    line.Clear();
                }
            }

            if (line.Length > 0)
            {
                _lines.Add(line.ToString());
            }
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            // A terminal that has hung up ends the input.
        }

        _lines.CompleteAdding();
    }
}
