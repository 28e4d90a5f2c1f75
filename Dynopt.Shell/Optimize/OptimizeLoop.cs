using System.Runtime.ExceptionServices;
using Dynopt.Shell.Terminal;

namespace Dynopt.Shell.Optimize;

/// <summary>Runs an optimizer against copies of an outside program.</summary>
internal sealed class OptimizeLoop(
    ImmutableArray<string> command,
    int copies,
    TimeSpan? timeout,
    long? budget,
    Host host
)
{
    private const string FlushAdvice =
        "If it has printed its answer, it must end the line and flush stdout (in Python: print(value, flush=True)).";

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    private readonly List<ObjectiveProcess> _workers = [];
    private bool _adviceIsSpent;

    /// <summary>
    /// Goes on to the budget or an interruption, and then hands the last optimizer to <paramref name="conclude"/>.
    /// </summary>
    public void Drive(Optimizer optimizer, JournalFolder? journal, Action<Optimizer> conclude)
    {
        using ProgressLine progress = new(host);
        try
        {
            for (long first = optimizer.Evaluations; optimizer.Evaluations < (budget ?? long.MaxValue); )
            {
                optimizer = optimizer.TellBatch(EvaluateBatch(optimizer, journal));
                if (progress.IsDue)
                {
                    progress.Show(Status(optimizer), (double)(optimizer.Evaluations - first) / (budget - first));
                }
            }

            progress.Finish(Status(optimizer));
            conclude(optimizer);
            OnEveryWorker((worker, _) => worker.Finish(), "did not exit after its stdin was closed.");
        }
        catch (OperationCanceledException) when (optimizer.Evaluations < (budget ?? long.MaxValue))
        {
            progress.Finish(Status(optimizer));
            conclude(optimizer);
            throw;
        }
        finally
        {
            _workers.ForEach(worker => worker.Dispose());
        }

        if (optimizer.Failures == optimizer.Evaluations)
        {
            throw new FailureException("Every evaluation failed: the objective printed only NaN or infinity.");
        }
    }

    private static string Status(Optimizer optimizer) =>
        $"{Text.Of(optimizer.Evaluations)} evaluations{(optimizer.Failures > 0 ? $" ({Text.Of(optimizer.Failures)} failed)" : "")}"
        + (optimizer.HasBest ? $", best {optimizer.Best.Value:G6}" : "");

    private double[] EvaluateBatch(Optimizer optimizer, JournalFolder? journal)
    {
        while (_workers.Count < copies)
        {
            _workers.Add(new(command));
        }

        double[][] points = optimizer.AskBatch();
        double[] values = new double[Math.Min(points.Length, (budget ?? long.MaxValue) - optimizer.Evaluations)];
        OnEveryWorker(
            (worker, place) =>
            {
                // Each evaluation has its worker by number, so even an objective with a memory answers the same every
                // time.
                for (int i = 0; i < values.Length && !host.Interruption.IsCancellationRequested; i++)
                {
                    long number = optimizer.Evaluations + i + 1;
                    if ((number - 1) % copies == place)
                    {
                        double? known = journal?.Recall(number);
                        values[i] = known ?? worker.Evaluate(points[i]);
                        if (known is null)
                        {
                            journal?.Append(new(number, values[i], points[i]));
                        }
                    }
                }
            },
            $"gave no answer. {FlushAdvice}"
        );
        _adviceIsSpent = true;
        return values;
    }

    /// <summary>Runs a task on each worker's thread, and watches over them until all are done or one fails.</summary>
    private void OnEveryWorker(Action<ObjectiveProcess, int> task, string onSilence)
    {
        SemaphoreSlim ended = new(0);
        Exception? failure = null;
        foreach ((int place, ObjectiveProcess worker) in _workers.Index())
        {
            worker.Post(() =>
            {
                try
                {
                    task(worker, place);
                }
                catch (Exception problem)
                {
                    Interlocked.CompareExchange(ref failure, problem, null);
                }

                ended.Release();
            });
        }

        for (int left = _workers.Count; left > 0 && failure is null; )
        {
            left -= ended.Wait(ProgressLine.Tick, host.Interruption) ? 1 : 0;
            failure ??= Overdue(onSilence);
        }

        // Ctrl-C reaches the objective too, which may die of it a moment before our own signal arrives.
        if (failure is not null && !host.Interruption.WaitHandle.WaitOne(ProgressLine.Tick))
        {
            ExceptionDispatchInfo.Throw(failure);
        }

        host.Interruption.ThrowIfCancellationRequested();
    }

    private FailureException? Overdue(string onSilence)
    {
        foreach (ObjectiveProcess worker in _workers)
        {
            TimeSpan silence = worker.Silence;
            if (silence > timeout)
            {
                return new($"Timeout: within {Text.Of(timeout.Value.TotalSeconds)} s the objective {onSilence}");
            }

            // A child of the objective can hold its stdout open after it has gone, so that the read never ends.
            if (
                silence > 20 * ProgressLine.Tick
                && worker.ExitCode is not null
                && !host.Interruption.WaitHandle.WaitOne(ProgressLine.Tick)
                && worker.Silence > silence
            )
            {
                return worker.EndedEarly();
            }

            if (silence > Patience && !_adviceIsSpent)
            {
                _adviceIsSpent = true;
                host.Say($"Still waiting for the objective's first answers. {FlushAdvice}");
            }
        }

        return null;
    }
}
