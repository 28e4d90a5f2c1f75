using System.Diagnostics;
using System.Globalization;
using System.IO.Hashing;
using System.Text;

namespace Dynopt.Shell.Storage;

/// <summary>An append-only file in which each line starts with the CRC-32 of the rest, so that damage shows.</summary>
internal sealed class CheckedLog(string path) : IDisposable
{
    private const int ChecksumLength = 8;

    private readonly FileStream _file = new(
        path,
        FileMode.Append,
        FileAccess.Write,
        FileShare.ReadWrite,
        bufferSize: 0
    );
    private readonly Lock _gate = new();
    private readonly Stopwatch _sinceSync = Stopwatch.StartNew();

    /// <summary>The text of each line, or null where it is damaged or cut short.</summary>
    public static IEnumerable<string?> Read(string path)
    {
        using StreamReader reader = new(Files.OpenShared(path));
        while (reader.ReadLine() is { } line)
        {
            yield return line.Length > ChecksumLength && line[(ChecksumLength + 1)..] is var text && Seal(text) == line
                ? text
                : null;
        }
    }

    /// <summary>
    /// Drops the damaged lines, and ends the last one, so that appending can go on. The caller holds the lock.
    /// </summary>
    public static void Mend(string path)
    {
        if (File.Exists(path) && (!EndsWithLineFeed(path) || Read(path).Contains(null)))
        {
            Files.Replace(path, writer =>
            {
                foreach (string text in Read(path).OfType<string>())
                {
                    writer.WriteLine(Seal(text));
                }
            });
        }
    }

    /// <summary>
    /// Once this returns the line survives the process; a power cut can cost about a second of lines.
    /// </summary>
    public void Append(string text)
    {
        byte[] line = Encoding.UTF8.GetBytes(Seal(text) + "\n");
        lock (_gate)
        {
            _file.Write(line);
            if (_sinceSync.Elapsed.TotalSeconds >= 1)
            {
                _file.Flush(flushToDisk: true);
                _sinceSync.Restart();
            }
        }
    }

    public void Dispose()
    {
        using (_file)
        {
            if (_file.CanWrite)
            {
                _file.Flush(flushToDisk: true);
            }
        }
    }

    private static string Seal(string text) =>
        $"{Crc32.HashToUInt32(Encoding.UTF8.GetBytes(text)).ToString("x8", CultureInfo.InvariantCulture)} {text}";

    private static bool EndsWithLineFeed(string path)
    {
        using FileStream file = Files.OpenShared(path);
        file.Position = Math.Max(0, file.Length - 1);
        return file.ReadByte() is '\n' or -1;
    }
}
