namespace Dynopt.Shell.Storage;

/// <summary>An optimization after some lines of its journal. A live run and a replay both get there by this one way.</summary>
internal sealed class JournalState(Optimizer start)
{
    public const int MostRecent = 20;

    // Answers that came while an earlier one of their batch was still awaited.
    private readonly Dictionary<long, JournalLine.Answer> _early = [];
    private readonly Queue<double> _recent = [];
    private (PlantActivity, string) _activity = (PlantActivity.Approaching, "");

    public event Action<JournalNote>? Noted;

    public Optimizer Optimizer { get; private set; } = start;

    /// <summary>The point that is to be evaluated next in place of the algorithm's, if there is one.</summary>
    public double[]? Visit { get; private set; }

    public double[] NextPoint => Visit ?? Optimizer.Ask();

    /// <summary>How many lines it has taken.</summary>
    public long Lines { get; private set; }

    public long Changes { get; private set; }

    public bool HasPrior { get; private set; }

    public IReadOnlyCollection<JournalLine.Answer> Early => _early.Values;

    /// <summary>The mean of those of the last values that are not failures.</summary>
    public double? RecentValue => _recent.Where(double.IsFinite).Average(value => (double?)value);

    public bool HasAnswer(long number) => number <= Optimizer.Evaluations || _early.ContainsKey(number);

    /// <summary>Takes a line. An answer then waits for <see cref="TellNext"/>.</summary>
    public void Take(JournalLine line)
    {
        Lines++;
        switch (line)
        {
            case JournalLine.Answer answer:
                _early.Add(answer.Number, answer);
                break;
            case JournalLine.Visit visit:
                Visit = visit.Point;
                break;
            case JournalLine.Sent sent:
                Optimizer = Optimizer.Sent(sent.Point);
                break;
            case JournalLine.Change:
                (Optimizer, Changes) = (Optimizer.Changed(), Changes + 1);
                Note(NoteKind.Change, "The caller announced a change.");
                break;
            case JournalLine.At at:
                (Optimizer, Visit) = (Optimizer.StandsAt(at.Point), null);
                Note(NoteKind.Operator, Sentences.Position(Optimizer.Goal, at.Point));
                break;
            case JournalLine.Amendment amendment:
                Goal before = Optimizer.Goal;
                (Optimizer, Visit) = (amendment.ApplyTo(Optimizer), null);

                // They are for points of the old bounds, which are no longer asked for.
                _early.Clear();
                Note(NoteKind.Operator, Sentences.Amendment(before, Optimizer.Goal, amendment.Position));
                break;
            case JournalLine.Prior prior:
                (Optimizer, HasPrior) = (Optimizer.WithPrior(prior.Rows), true);
                Note(NoteKind.Prior, Sentences.Prior(prior.Count, Optimizer.Goal.Prior.Length));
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

        Optimizer = (Visit, answer.IsUnanswered) switch
        {
            (null, false) => Optimizer.TellReading(answer.Reading),
            (null, true) => Optimizer.TellUnanswered(),
            (_, false) => Optimizer.VisitedReading(Visit, answer.Reading),
            (_, true) => Optimizer.VisitedUnanswered(Visit),
        };
        Visit = null;
        if (Optimizer.Status is { } status && (status.Activity, status.Reason) != _activity)
        {
            _activity = (status.Activity, status.Reason);
            Note(NoteKind.Status, $"Helm is {Sentences.Activity(status)}.");
        }

        _recent.Enqueue(answer.Value);
        if (_recent.Count > MostRecent)
        {
            _recent.Dequeue();
        }

        return answer;
    }

    private void Note(NoteKind kind, string text) => Noted?.Invoke(new(Optimizer.Evaluations, kind, text));
}
