using System.Text;

namespace Dynopt.Shell.Storage;

/// <summary>
/// How the last run on a journal ended, which says whether the journal shows where the plant is. It is kept in
/// <c>journal.end</c>, so that stopping and resuming leaves no trace in the journal itself.
/// </summary>
internal abstract record RunEnd
{
    /// <summary>Reads it, before anything is done to the journal.</summary>
    public static RunEnd Read(string folder, Journal journal)
    {
        if (!File.Exists(PathIn(folder)))
        {
            // A new journal, or one of an earlier release, in which only parking shows an orderly end.
            return
                journal.Lines.TakeLast(2).Select(text => JournalLine.Parse(text ?? "")).ToArray()
                    is []
                        or [JournalLine.Visit, JournalLine.Answer]
                ? new Orderly(PointWasSent: false)
                : new Unknown();
        }

        // A journal of another length has lost its tail.
        return File.ReadAllText(PathIn(folder)).Trim().Split(' ', 2) switch
        {
            ["answered", string length] when length == LengthOf(journal) => new Orderly(PointWasSent: false),
            ["sent", string length] when length == LengthOf(journal) => new Orderly(PointWasSent: true),
            ["at", string point] when JournalLine.Parse($"at {point}") is JournalLine.At at => new Unrecorded(at.Point),
            _ => new Unknown(),
        };
    }

    public void Write(string folder, Journal journal)
    {
        string text = this switch
        {
            Orderly end => $"{(end.PointWasSent ? "sent" : "answered")} {LengthOf(journal)}",
            Unrecorded end => $"at {JournalLine.Spell(end.Position)}",
            _ => "unknown",
        };

        // In place, since that needs no new space on a disk that has filled.
        using FileStream file = new(PathIn(folder), FileMode.OpenOrCreate, FileAccess.Write);
        file.Write(Encoding.UTF8.GetBytes(text + "\n"));
        file.SetLength(file.Position);
        Files.Sync(file);
    }

    private static string PathIn(string folder) => Path.Combine(folder, "journal.end");

    private static string LengthOf(Journal journal) =>
        Text.Of(File.Exists(journal.Path) ? new FileInfo(journal.Path).Length : 0);

    /// <summary>The journal is whole. The plant may have gone on to its next point, if that was sent.</summary>
    internal sealed record Orderly(bool PointWasSent) : RunEnd;

    /// <summary>The journal could not be written, and the plant went on to this position.</summary>
    internal sealed record Unrecorded(double[] Position) : RunEnd;

    /// <summary>The run was killed, or the power failed. It is also what a run says while it goes on.</summary>
    internal sealed record Unknown : RunEnd;
}
