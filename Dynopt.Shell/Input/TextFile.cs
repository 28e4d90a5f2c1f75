using System.Text;
using Dynopt.Shell.Storage;

namespace Dynopt.Shell.Input;

/// <summary>Reads the files that users type, however their editor saved them.</summary>
internal static class TextFile
{
    public const int MostBytes = 1 << 20;

    /// <summary>
    /// Stands for bytes that are not UTF-8, which only a comment may hold. The TOML parser refuses U+FFFD even there.
    /// </summary>
    public const char Undecodable = '\uE0FD';

    public static string Read(string path, int mostBytes = MostBytes)
    {
        byte[] bytes = new byte[mostBytes + 1];
        int length;
        try
        {
            using FileStream file = Files.OpenShared(path);
            length = file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            throw new DynoptException(
                Path.Exists(path) ? $"Cannot read {path}: {problem.Message}" : $"{path} does not exist."
            );
        }

        if (length > mostBytes)
        {
            throw new DynoptException($"{path} is larger than the limit of {mostBytes >> 20} MiB.");
        }

        using StreamReader reader = Decode(new MemoryStream(bytes, 0, length));
        return reader
            .ReadToEnd()
            .Trim('\uFEFF', '\u001A')
            .Replace("\r\n", "\n", StringComparison.Ordinal)
            .Replace('\r', '\n')
            .Replace('\uFFFD', Undecodable);
    }

    /// <summary>For a file of any length.</summary>
    public static StreamReader Open(string path) => Decode(Files.OpenShared(path));

    public static string ReadEmbedded(string name)
    {
        using StreamReader reader = new(
            typeof(TextFile).Assembly.GetManifestResourceStream(name) ?? throw new FileNotFoundException(name)
        );
        return reader.ReadToEnd();
    }

    private static StreamReader Decode(Stream bytes)
    {
        // UTF-16 without a byte-order mark shows in the zero half of its first, ASCII, character.
        Encoding unmarked = (bytes.ReadByte(), bytes.ReadByte()) switch
        {
            (0, > 0) => Encoding.BigEndianUnicode,
            (not 0, 0) => Encoding.Unicode,
            _ => Encoding.UTF8,
        };
        bytes.Position = 0;
        return new(bytes, unmarked, detectEncodingFromByteOrderMarks: true);
    }
}
