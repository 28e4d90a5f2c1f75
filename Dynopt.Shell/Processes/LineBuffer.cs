using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;
using System.Text;

namespace Dynopt.Shell.Processes;

/// <summary>Cuts a program's output into lines. A number without its line end may have been cut short, so it is not one.</summary>
/// <param name="longestLine">In bytes: a whole number of MiB.</param>
internal sealed class LineBuffer(int longestLine)
{
    // More than a message quotes.
    private const int QuotedBytes = 1024;

    private readonly Queue<(string Text, bool TooLong)> _lines = [];
    private readonly List<byte> _rest = [];
    private bool _isSkipping;

    /// <summary>What came after the last line end.</summary>
    public string Rest => Encoding.UTF8.GetString(CollectionsMarshal.AsSpan(_rest));

    public bool HasLine => _lines.Count > 0;

    public static string TooLong(string start, int limit) =>
        $"a line beyond the limit of {limit >> 20} MiB, which starts with {Text.Quote(start)}.";

    public void Add(ReadOnlySpan<byte> bytes)
    {
        while (bytes.IndexOf((byte)'\n') is >= 0 and int end)
        {
            Extend(bytes[..end]);
            if (!_isSkipping)
            {
                _lines.Enqueue((Rest.TrimEnd('\r'), false));
            }

            _rest.Clear();
            _isSkipping = false;
            bytes = bytes[(end + 1)..];
        }

        Extend(bytes);
    }

    /// <exception cref="FailureException">The next line is too long. The rest of it is skipped.</exception>
    public bool TryTake([NotNullWhen(true)] out string? line)
    {
        bool found = _lines.TryDequeue(out (string Text, bool TooLong) next);
        line = next.TooLong
            ? throw new FailureException($"The program printed {TooLong(next.Text, longestLine)}")
            : next.Text;
        return found;
    }

    private void Extend(ReadOnlySpan<byte> bytes)
    {
        _rest.AddRange(_isSkipping ? [] : bytes);
        if (_rest.Count > longestLine)
        {
            CollectionsMarshal.SetCount(_rest, QuotedBytes);
            _lines.Enqueue((Rest, true));
            _rest.Clear();
            _isSkipping = true;
        }
    }
}
