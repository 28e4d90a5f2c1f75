namespace Dynopt.Shell.Storage;

/// <summary>An optimization after some lines of its journal. A live run and a replay both get there by this one way.</summary>
internal sealed class JournalState(Optimizer start)
{
    public const int MostRecent = 20;

    // Answers that came while an earlier one of their batch was still awaited.
    private readonly Dictionary<long, JournalLine.Answer> _early = [];
    private readonly Queue<double> _recent = [];

    public event Action<JournalNote>? Noted;

    public Optimizer Optimizer { get; private set; } = start;

    /// <summary>The point that is to be evaluated next in place of the algorithm's, if there is one.</summary>
    public double[]? Visit { get; private set; }

    public double[] NextPoint => Visit ?? Optimizer.Ask();

    public long Changes { get; private set; }

    public IReadOnlyCollection<JournalLine.Answer> Early => _early.Values;

    /// <summary>The mean of those of the last values that are not failures.</summary>
    public double? RecentValue => _recent.Where(double.IsFinite).Average(value => (double?)value);

    public bool HasAnswer(long number) => number <= Optimizer.Evaluations || _early.ContainsKey(number);

    /// <summary>Takes a line. An answer then waits for <see cref="TellNext"/>.</summary>
    public void Take(JournalLine line)
    {
        switch (line)
        {
            case JournalLine.Change:
                (Optimizer, Changes) = (Optimizer.Changed(), Changes + 1);
                Noted?.Invoke(new(Optimizer.Evaluations, NoteKind.Change, "The caller announced a change."));
                break;
            case JournalLine.Visit visit:
                Visit = visit.Point;
                break;
            case JournalLine.Answer answer:
                _early.Add(answer.Number, answer);
                break;
        }
    }

    /// <summary>Tells the optimizer its next answer and gives that, or null while it is missing.</summary>
    public JournalLine.Answer? TellNext()
    {
        if (!_early.Remove(Optimizer.Evaluations + 1, out JournalLine.Answer? answer))
        {
            return null;
        }

        if (!answer.Point.SequenceEqual(NextPoint))
        {
            throw new FailureException(
                $"Evaluation {Text.Of(answer.Number)} DIFFERS: the journal holds another point than the algorithm asks for."
            );
        }

        Optimizer = Visit is null ? Optimizer.Tell(answer.Value) : Optimizer.Visited(Visit, answer.Value);
        Visit = null;
        _recent.Enqueue(answer.Value);
        if (_recent.Count > MostRecent)
        {
            _recent.Dequeue();
        }

        return answer;
    }
}
