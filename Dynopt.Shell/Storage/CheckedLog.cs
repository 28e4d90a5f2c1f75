using System.Globalization;
using System.IO.Hashing;
using System.Text;

namespace Dynopt.Shell.Storage;

/// <summary>An append-only file in which each line starts with the CRC-32 of the rest, so that damage shows.</summary>
internal sealed class CheckedLog : IDisposable
{
    private const int ChecksumLength = 8;

    private static readonly TimeSpan SyncInterval = TimeSpan.FromSeconds(1);

    private readonly FileStream _file;
    private readonly Timer _timer;
    private readonly Lock _gate = new();
    private bool _isUnsynced;
    private IOException? _failure;

    public CheckedLog(string path)
    {
        _file = new(path, FileMode.Append, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        Files.SyncName(path);
        _timer = new(_ => Sync(), null, SyncInterval, SyncInterval);
    }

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
            Replace(path, Read(path).OfType<string>());
        }
    }

    /// <summary>Writes a whole log, or nothing.</summary>
    public static void Replace(string path, IEnumerable<string> lines) => Files.Replace(path, writer =>
        {
            foreach (string text in lines)
            {
                writer.WriteLine(Seal(text));
            }
        });

    /// <summary>
    /// Once this returns the line survives the process; a power cut can cost about a second of lines.
    /// </summary>
    public void Append(string text)
    {
        byte[] line = Encoding.UTF8.GetBytes(Seal(text) + "\n");
        lock (_gate)
        {
            ThrowIfSyncFailed();
            _file.Write(line);
            _isUnsynced = true;
        }
    }

    /// <summary>Once this returns, the lines so far survive a power cut.</summary>
    public void Flush()
    {
        lock (_gate)
        {
            Sync();
            ThrowIfSyncFailed();
        }
    }

    public void Dispose()
    {
        _timer.Dispose();
        lock (_gate)
        {
            using (_file)
            {
                Flush();
            }
        }
    }

    private void Sync()
    {
        lock (_gate)
        {
            try
            {
                if (_isUnsynced)
                {
                    _isUnsynced = false;
                    Files.Sync(_file);
                }
            }
            catch (IOException problem)
            {
                // The timer's thread has nobody to tell.
                _failure = problem;
            }
        }
    }

    private void ThrowIfSyncFailed()
    {
        if (_failure is not null)
        {
            throw new IOException(_failure.Message, _failure);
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
