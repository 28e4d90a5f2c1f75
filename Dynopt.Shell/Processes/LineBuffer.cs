using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;
using System.Text;

namespace Dynopt.Shell.Processes;

/// <summary>Cuts a program's output into lines. A number without its line end may have been cut short, so it is not one.</summary>
internal sealed class LineBuffer
{
    private const int LongestLine = 1 << 26;

    private readonly Queue<string> _lines = [];
    private readonly List<byte> _rest = [];

    /// <summary>What came after the last line end.</summary>
    public string Rest => Encoding.UTF8.GetString(CollectionsMarshal.AsSpan(_rest));

    public void Add(ReadOnlySpan<byte> bytes)
    {
        while (bytes.IndexOf((byte)'\n') is >= 0 and int end)
        {
            _rest.AddRange(bytes[..end]);
            _lines.Enqueue(Rest.TrimEnd('\r'));
            _rest.Clear();
            bytes = bytes[(end + 1)..];
        }

        _rest.AddRange(bytes);
        if (_rest.Count > LongestLine)
        {
            string start = Text.Quote(Rest);
            _rest.Clear();
            throw new FailureException($"The program printed a line of over {LongestLine >> 20} MB: {start}.");
        }
    }

    public bool TryTake([NotNullWhen(true)] out string? line) => _lines.TryDequeue(out line);
}
