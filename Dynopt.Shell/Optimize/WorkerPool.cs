using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace Dynopt.Shell.Optimize;

/// <summary>Copies of an outside program, which share each batch. The first works on the caller's thread.</summary>
internal sealed class WorkerPool : IObjective
{
    private readonly Worker[] _workers;
    private readonly BlockingCollection<Action>[] _tasks;
    private int _advised;

    public WorkerPool(
        ImmutableArray<string> command,
        int copies,
        bool survivesCrashes,
        Protocol protocol,
        Recorder recorder,
        Host host
    )
    {
        void Advise()
        {
            if (Interlocked.Exchange(ref _advised, 1) == 0)
            {
                host.Say($"Still waiting for the objective's first answers. {protocol.FlushAdvice}");
            }
        }

        ObjectiveProcess Start() => new(command, protocol, recorder, host) { OnSlowStart = Advise };
        _workers = [.. Enumerable.Range(0, copies).Select(_ => new Worker(Start, survivesCrashes, host))];
        _tasks = [.. _workers.Skip(1).Select(_ => StartThread())];
    }

    public bool Evaluate(
        IReadOnlyList<Question> questions,
        Action<Question, double> answered,
        CancellationToken cancellation
    )
    {
        OnEveryWorker(
            (place, stop) =>
            {
                _workers[place].Start();

                // Each evaluation has its worker by number, so even an objective with a memory answers the same every time.
                foreach (Question question in questions.Where(q => (q.Number - 1) % _workers.Length == place))
                {
                    answered(question, _workers[place].Evaluate(question, stop));
                }
            },
            cancellation
        );
        return true;
    }

    public void Finish(CancellationToken cancellation) =>
        OnEveryWorker((place, stop) => _workers[place].Process?.Finish(stop), cancellation);

    public void Abandon() => OnEveryWorker((place, _) => _workers[place].Process?.Abandon(), CancellationToken.None);

    public void Dispose()
    {
        Array.ForEach(_tasks, tasks => tasks.CompleteAdding());
        Array.ForEach(_workers, worker => worker.Dispose());
    }

    private static BlockingCollection<Action> StartThread()
    {
        BlockingCollection<Action> tasks = [];
        void Serve()
        {
            foreach (Action task in tasks.GetConsumingEnumerable())
            {
                task();
            }
        }

        new Thread(Serve) { IsBackground = true }.Start();
        return tasks;
    }

    /// <summary>Runs a task for each worker at once. The first to fail stops the others, and is thrown once they have.</summary>
    private void OnEveryWorker(Action<int, CancellationToken> task, CancellationToken cancellation)
    {
        using CancellationTokenSource stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        CountdownEvent running = new(_workers.Length);
        Exception? failure = null;
        void Run(int place)
        {
            try
            {
                task(place, stop.Token);
            }
            catch (Exception problem)
            {
                Interlocked.CompareExchange(ref failure, problem, null);
                stop.Cancel();
            }

            running.Signal();
        }

        foreach ((int index, BlockingCollection<Action> tasks) in _tasks.Index())
        {
            tasks.Add(() => Run(index + 1), CancellationToken.None);
        }

        Run(0);
        running.Wait(CancellationToken.None);
        if (failure is not null)
        {
            ExceptionDispatchInfo.Throw(failure);
        }
    }
}
