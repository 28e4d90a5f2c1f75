using Dynopt.Shell.Storage;

namespace Dynopt.Shell.Optimize;

/// <summary>
/// Journals each line before it takes effect, and keeps track of doubts. Any thread may call it. When the journal
/// fails, that is thrown once, and lines go on taking effect so that the plant can still be parked.
/// </summary>
internal sealed class Recorder(JournalState state, JournalFolder? folder)
{
    private readonly Lock _gate = new();
    private readonly SortedSet<long> _doubts = [];
    private PlantStatus? _status = state.Optimizer.Status;
    private JournalLine.Sent? _sent;
    private Exception? _failure;
    private bool _hasThrown;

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

    public void Record(params ReadOnlySpan<JournalLine> lines)
    {
        lock (_gate)
        {
            foreach (JournalLine line in lines)
            {
                SettleSent(line);
                Store(open => open.Append(line));
                state.Take(line);
                while (state.TellNext() is not null) { }
            }

            RecordStatus();
            ThrowFailureOnce();
        }
    }

    /// <summary>Waits until the journal is on the disk.</summary>
    public void Flush()
    {
        lock (_gate)
        {
            Store(open => open.Flush());
            ThrowFailureOnce();
        }
    }

    /// <summary>Says that the next point may have reached the plant, although no answer came.</summary>
    public void MaybeSent()
    {
        lock (_gate)
        {
            _sent = new(state.NextPoint);
            state.Take(_sent);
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

            Store(open => open.Doubt(_doubts.Count > 0 ? _doubts.Min : null));
        }
    }

    /// <summary>Ends the journal, and leaves with it what a resume needs to know of the plant's position.</summary>
    public void Close()
    {
        Store(open => open.Close(pointWasSent: _sent is not null));
        if (_failure is not null && state.Optimizer.Position is { IsCertain: true } position)
        {
            try
            {
                folder?.CloseUnrecorded([.. position.Last]);
            }
            catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
            {
                // The resume then says that the position is not known.
            }
        }

        ThrowFailureOnce();
    }

    // An answer to a point that was sent shows where the plant is, so the journal needs the line only before any other.
    private void SettleSent(JournalLine next)
    {
        if (_sent is { } sent && next is not JournalLine.Change)
        {
            _sent = null;
            if (next is not JournalLine.Answer { IsUnanswered: false })
            {
                Store(open => open.Append(sent));
            }
        }
    }

    private void RecordStatus()
    {
        if (state.Optimizer.Status is { } status && Readout.IsNews(_status, status))
        {
            _status = status;
            Store(open => open.Append(new JournalLine.Status(Readout.Controller(status))));
        }
    }

    private void Store(Action<JournalFolder> write)
    {
        try
        {
            if (folder is not null && _failure is null)
            {
                write(folder);
            }
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            _failure = problem;
        }
    }

    private void ThrowFailureOnce()
    {
        if (_failure is not null && !_hasThrown)
        {
            _hasThrown = true;
            throw new FailureException($"The journal in {folder?.Path} cannot be written: {_failure.Message}");
        }
    }
}
