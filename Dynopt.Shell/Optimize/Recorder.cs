using Dynopt.Shell.Storage;

namespace Dynopt.Shell.Optimize;

/// <summary>Journals each line before it takes effect, and keeps track of doubts. Any thread may call it.</summary>
internal sealed class Recorder(JournalState state, JournalFolder? folder)
{
    private readonly Lock _gate = new();
    private readonly SortedSet<long> _doubts = [];

    public JournalState State => state;

    /// <summary>Whether some answer may belong to another point.</summary>
    public bool HasDoubt
    {
        get
        {
            lock (_gate)
            {
                return _doubts.Count > 0;
            }
        }
    }

    public void Record(JournalLine line)
    {
        if (line is not JournalLine.Answer)
        {
            folder?.RequireVersion2("changes or parking");
        }

        lock (_gate)
        {
            folder?.Append(line);
            state.Take(line);
            while (state.TellNext() is not null) { }
        }
    }

    /// <summary>Replaces one doubt, about the answers from a number on, by another. Null is none.</summary>
    public void ReviseDoubt(long? before, long? now)
    {
        lock (_gate)
        {
            _doubts.RemoveWhere(from => from == before);
            if (now is long from)
            {
                _doubts.Add(from);
            }

            folder?.Doubt(_doubts.Count > 0 ? _doubts.Min : null);
        }
    }
}
