using System.Diagnostics;
using Dynopt.Shell.Storage;

namespace Dynopt.Shell.Optimize;

/// <summary>Asks an objective for the optimizer's points, and for those on the way to the best one.</summary>
internal sealed class OptimizeLoop(IObjective objective, Recorder recorder, ParkingRequest parking, long? budget)
{
    // Beside an evaluation this long, waiting for the disk costs little.
    private static readonly TimeSpan Slow = TimeSpan.FromMilliseconds(50);

    private readonly long _first = recorder.State.Optimizer.Evaluations;
    private bool _isSlow = true;

    /// <summary>The fraction of this run's evaluations that is done, if it has a budget.</summary>
    public double? Done => (double)(Optimizer.Evaluations - _first) / (budget - _first);

    public long Left => (budget ?? long.MaxValue) - Optimizer.Evaluations;

    private JournalState State => recorder.State;

    private Optimizer Optimizer => State.Optimizer;

    // A visit would take a number that an early answer of a resumed batch has.
    private bool CanVisit => State.Visit is null && State.Early.Count == 0;

    /// <summary>Makes the next evaluation, or batch of them. False at the budget, once parked, or when answers end.</summary>
    public bool Step()
    {
        if (NextQuestions() is not [_, ..] questions)
        {
            return false;
        }

        // The step limit holds across a power cut only if the journal has reached the disk before the plant moves.
        if (_isSlow && Optimizer.Goal.LimitsSteps)
        {
            recorder.Flush();
        }

        long since = Stopwatch.GetTimestamp();
        bool answered = false;
        try
        {
            return answered = objective.Evaluate(questions, Record);
        }
        finally
        {
            _isSlow = Stopwatch.GetElapsedTime(since) >= Slow;
            if (!answered && !questions.All(question => State.HasAnswer(question.Number)))
            {
                recorder.MaybeSent();
            }
        }
    }

    private Question[] NextQuestions()
    {
        if (Left > 0 && CanVisit)
        {
            // Read first, since a signal can set it at any time.
            bool isDue = parking.IsDue;
            if (parking.NextVisit(Optimizer, Left) is { } visit)
            {
                recorder.Record(new JournalLine.Visit(visit));
            }
            else if (isDue)
            {
                return [];
            }
        }

        double[][] points = State.Visit is not null || parking.IsWanted ? [State.NextPoint] : Optimizer.AskBatch();
        return
        [
            .. points
                .Take((int)Math.Clamp(Left, 0, points.Length))
                .Select((point, i) => new Question(Optimizer.Evaluations + i + 1, point))
                .Where(question => !State.HasAnswer(question.Number)),
        ];
    }

    private void Record(Question question, Reading? answer)
    {
        Reading reading = answer is null ? new(double.NaN) : AnswerText.Checked(answer, Optimizer, question.Number);
        JournalLine.Answer line = JournalLine.Answer.Of(question.Number, reading, question.Point) with
        {
            // Only a limit on the step depends on whether the plant moved.
            IsUnanswered = answer is null && Optimizer.Goal.LimitsSteps,
        };
        bool isVisit = parking.IsWanted && CanVisit && !parking.Allows(Optimizer, reading, Left);
        recorder.Record(isVisit ? [new JournalLine.Visit(question.Point), line] : [line]);
    }
}
