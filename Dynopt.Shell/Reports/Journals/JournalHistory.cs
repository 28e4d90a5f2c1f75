using Dynopt.Shell.Storage;
using Dynopt.Statistics;

namespace Dynopt.Shell.Reports;

/// <summary>All that a report needs of a journal's replay, in memory that does not grow with the journal.</summary>
internal sealed class JournalHistory
{
    public const int MostEvents = 100;

    private const int MostAxes = 12;
    private const int MostUndeclaredNames = 100;

    private readonly OrderedDictionary<string, NamedHistory> _named = [];
    private readonly Queue<JournalNote> _notes = [];

    public JournalHistory(JournalState state)
    {
        State = state;
        Axes =
        [
            .. state
                .Optimizer.Bounds.Index()
                .OrderBy(axis => axis.Item.IsFixed)
                .Take(MostAxes)
                .Select(axis => (axis.Index, new ThinnedSeries(), new ThinnedSeries())),
        ];
        state.Noted += Note;
    }

    public JournalState State { get; }

    public ValueHistory Values { get; } = new();

    public StatusHistory Status { get; } = new();

    public ImmutableArray<(int Index, ThinnedSeries Setting, ThinnedSeries Best)> Axes { get; }

    public IReadOnlyDictionary<string, NamedHistory> Named => _named;

    /// <summary>The latest of the operator's changes, after the prior if there is one.</summary>
    public IEnumerable<JournalNote> Notes => _notes;

    /// <summary>Takes an answer just after <see cref="State"/> has.</summary>
    public void Add(JournalLine.Answer answer)
    {
        Optimizer optimizer = State.Optimizer;
        Best? best = optimizer.HasBest ? optimizer.Best : null;
        Values.Add(answer, optimizer.Goal, best, State.RecentValue);
        foreach ((int j, ThinnedSeries setting, ThinnedSeries ofBest) in Axes)
        {
            setting.Add(answer.Number, answer.Point[j]);
            ofBest.Add(answer.Number, best?.Point[j]);
        }

        foreach ((string name, double value) in answer.Named.DistinctBy(named => named.Name))
        {
            if (!_named.ContainsKey(name) && (_named.Count < MostUndeclaredNames || optimizer.Goal.Uses(name)))
            {
                _named.Add(name, new(name));
            }

            Named
                .GetValueOrDefault(name)
                ?.Add(answer.Number, value, optimizer.Limits.FirstOrDefault(limit => limit.Name == name));
        }

        if (optimizer.Status is { } status)
        {
            Status.Add(answer.Number, status);
        }
    }

    private void Note(JournalNote note)
    {
        if (note.Kind is NoteKind.Operator or NoteKind.Prior)
        {
            _notes.Enqueue(note);
        }

        if (_notes.Count > MostEvents)
        {
            _notes.Dequeue();
        }
    }
}
