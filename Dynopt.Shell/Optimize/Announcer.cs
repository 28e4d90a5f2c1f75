using System.Diagnostics;
using Dynopt.Shell.Storage;
using Dynopt.Shell.Terminal;

namespace Dynopt.Shell.Optimize;

/// <summary>Tells the operator of a journal's events as they happen.</summary>
internal sealed class Announcer(Host host)
{
    // A controller can go back and forth every few ticks, as when it explores. The journal has every turn.
    private static readonly TimeSpan BetweenRepeats = TimeSpan.FromMinutes(1);

    private readonly Dictionary<string, long> _saidAt = [];

    public void Announce(JournalNote note)
    {
        if (note.Kind is NoteKind.Operator or NoteKind.Prior)
        {
            host.Say(note.Text);
        }
        else if (note.Kind == NoteKind.Status && !IsRepeat(note.Text))
        {
            _saidAt[note.Text] = Stopwatch.GetTimestamp();
            ProgressLine.Interject(host, $"After evaluation {Text.Of(note.After)}: {note.Text}");
        }
    }

    private bool IsRepeat(string text) =>
        _saidAt.TryGetValue(text, out long then) && Stopwatch.GetElapsedTime(then) < BetweenRepeats;
}
