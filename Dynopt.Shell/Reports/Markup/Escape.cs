using System.Text;

namespace Dynopt.Shell.Reports;

/// <summary>Keeps users' text as text in each kind of output.</summary>
internal static class Escape
{
    private const int LongestFileName = 40;

    public static string Markdown(string text)
    {
        StringBuilder escaped = new();
        for (int i = 0; i < text.Length; i++)
        {
            // An underscore inside a word means nothing, and names such as change_every read better bare.
            bool inWord =
                i > 0 && i < text.Length - 1 && char.IsLetterOrDigit(text[i - 1]) && char.IsLetterOrDigit(text[i + 1]);
            bool opensList =
                i == 0 && text[i] is '-' or '+'
                || text[i] is '.' or ')' && i > 0 && text[..i].All(char.IsAsciiDigit) && !inWord;
            bool special =
                "\\`*[]<>|&~$#!".Contains(text[i], StringComparison.Ordinal) || text[i] == '_' && !inWord || opensList;
            escaped.Append(special ? "\\" : "").Append(char.IsControl(text[i]) ? ' ' : text[i]);
        }

        return escaped.ToString();
    }

    /// <summary>Whether Windows keeps the name for a device, so that no file or folder can have it.</summary>
    public static bool IsDeviceName(string name) =>
        name
            is "con"
                or "prn"
                or "aux"
                or "nul"
                or ['c', 'o', 'm', >= '0' and <= '9']
                or ['l', 'p', 't', >= '0' and <= '9'];

    public static string FileName(string text) =>
        string.Join(
            '-',
            string.Concat(
                    text.Take(LongestFileName)
                        .Select(c => char.IsAsciiLetterOrDigit(c) ? char.ToLowerInvariant(c) : ' ')
                )
                .Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .DefaultIfEmpty("unnamed")
        );
}
