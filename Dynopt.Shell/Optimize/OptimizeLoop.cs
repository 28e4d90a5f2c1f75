using Dynopt.Shell.Storage;
using Dynopt.Shell.Terminal;

namespace Dynopt.Shell.Optimize;

/// <summary>Runs an optimizer against an objective until the budget or an interruption, and prints the best point.</summary>
internal sealed class OptimizeLoop(IObjective objective, Recorder recorder, Parking parking, long? budget, Host host)
{
    /// <summary>Whether an interruption first takes the plant to the best point.</summary>
    public bool ParksWhenInterrupted { get; init; }

    private JournalState State => recorder.State;

    private Optimizer Optimizer => State.Optimizer;

    private long Left => (budget ?? long.MaxValue) - Optimizer.Evaluations;

    public void Run()
    {
        bool complete = false;
        try
        {
            EvaluateAll();
            complete = true;
            objective.Finish(host.Interruption);
            host.Interruption.ThrowIfCancellationRequested();
        }
        catch (Exception problem) when (problem is OperationCanceledException or FailureException)
        {
            Abandon(problem);
            if ((complete || problem is OperationCanceledException) && !recorder.HasDoubt)
            {
                PrintResult();
            }

            throw;
        }

        PrintResult();
        if (Optimizer.Failures > 0 && Optimizer.Failures == Optimizer.Evaluations)
        {
            throw new FailureException("Every evaluation failed: the objective gave no finite value.");
        }
    }

    private void EvaluateAll()
    {
        using ProgressLine progress = new(host);
        using CancellationTokenRegistration onInterruption = ParksWhenInterrupted
            ? host.Interruption.Register(Park)
            : default;
        CancellationToken cancellation = ParksWhenInterrupted ? CancellationToken.None : host.Interruption;
        long first = Optimizer.Evaluations;
        try
        {
            while (NextQuestions() is [_, ..] questions && objective.Evaluate(questions, Record, cancellation))
            {
                // After a hang-up the terminal cannot be written to, and that must not end the parking.
                if (progress.IsDue && !host.Interruption.IsCancellationRequested)
                {
                    progress.Show(Readout.Status(State), (double)(Optimizer.Evaluations - first) / (budget - first));
                }
            }
        }
        catch (OperationCanceledException)
        {
            progress.Finish(Readout.Status(State));
            throw;
        }

        progress.Finish(Readout.Status(State));
    }

    private void Park()
    {
        parking.Request();
        ProgressLine.Interject(host, "Going to the best point. Interrupt again to stop at once.");
    }

    private Question[] NextQuestions()
    {
        // A visit would take a number that an early answer of a resumed batch has.
        if (Left > 0 && State.Visit is null && State.Early.Count == 0)
        {
            if (parking.NextVisit(Optimizer) is { } visit)
            {
                recorder.Record(new JournalLine.Visit(visit));
            }
            else if (parking.IsRequested && parking.NextVisit(Optimizer) is null)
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

    private void Record(Question question, double value)
    {
        if (parking.IsWanted && State.Visit is null && State.Early.Count == 0 && !parking.Allows(Optimizer, value))
        {
            recorder.Record(new JournalLine.Visit(question.Point));
        }

        recorder.Record(new JournalLine.Answer(question.Number, value, question.Point));
    }

    /// <summary>A surplus that shows only now outweighs an interruption, and adds to another failure.</summary>
    private void Abandon(Exception cause)
    {
        try
        {
            objective.Abandon();
        }
        catch (FailureException surplus) when (cause is FailureException)
        {
            if (!cause.Message.StartsWith(surplus.Message, StringComparison.Ordinal))
            {
                host.Say(surplus.Message);
            }
        }
    }

    private void PrintResult() => host.Out.WriteLine(Readout.Result(Optimizer, parking.IsWanted));
}
