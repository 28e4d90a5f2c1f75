using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using Dynopt.Shell.Processes;

namespace Dynopt.Shell.Optimize;

/// <summary>Copies of an outside program, which share each batch. The first works on the caller's thread.</summary>
internal sealed class WorkerPool : IObjective
{
    private readonly Worker[] _workers;
    private readonly BlockingCollection<Action>[] _tasks;
    private readonly StderrRelay? _relay = StderrRelay.Start();
    private readonly TimeSpan _grace;
    private readonly CancellationTokenRegistration _onSignal;

    // Cancelled when the answers that are under way are no longer waited for.
    private readonly CancellationTokenSource _givingUp;
    private volatile bool _isStopping;
    private int _advised;

    public WorkerPool(ObjectiveSettings settings, Recorder recorder, Host host)
    {
        Protocol protocol = settings.Protocol;
        void Advise()
        {
            if (Interlocked.Exchange(ref _advised, 1) == 0)
            {
                host.Say($"Still waiting for the objective's first answers. {protocol.FlushAdvice}");
            }
        }

        ObjectiveProcess Start() =>
            new(ChildProcess.Start(settings.Command, protocol.LongestLine, _relay), protocol, recorder, host)
            {
                OnSlowStart = Advise,
            };
        _workers = [.. Enumerable.Range(0, settings.Workers).Select(_ => new Worker(Start, settings, host))];
        _tasks = [.. _workers.Skip(1).Select(_ => StartThread())];
        _grace = protocol.GracePeriod;
        _givingUp = CancellationTokenSource.CreateLinkedTokenSource(host.Abort);

        // Parking needs the answer, however long it takes.
        _onSignal = settings.Parks ? default : host.Interruption.Register(Stop);
    }

    public bool OutlivesSignals => true;

    public bool Evaluate(IReadOnlyList<Question> questions, Action<Question, Reading?> answered)
    {
        OnEveryWorker(place =>
        {
            _workers[place].Start();

            // Each evaluation has its worker by number, so even an objective with a memory answers the same every time.
            foreach (Question question in questions.Where(q => (q.Number - 1) % _workers.Length == place))
            {
                if (!_isStopping)
                {
                    answered(question, _workers[place].Evaluate(question, _givingUp.Token));
                }
            }
        });
        return true;
    }

    public bool Recover() => _workers is [Worker only] && (only.Process?.Recover() ?? true);

    public void End(bool isComplete)
    {
        using (_relay)
        {
            OnEveryWorker(place => _workers[place].Process?.End(isComplete));
        }
    }

    public void Dispose()
    {
        _onSignal.Dispose();
        Array.ForEach(_tasks, tasks => tasks.CompleteAdding());
        Array.ForEach(_workers, worker => worker.Dispose());
        _relay?.Dispose();
        _givingUp.Dispose();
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

    /// <summary>Sends no more points, and gives the answers that are under way the grace period.</summary>
    private void Stop()
    {
        if (!_isStopping)
        {
            _isStopping = true;
            _givingUp.CancelAfter(_grace);
        }
    }

    /// <summary>Runs a task for each worker at once. The first to fail stops the others, and is thrown once they have.</summary>
    private void OnEveryWorker(Action<int> task)
    {
        CountdownEvent running = new(_workers.Length);
        Exception? failure = null;
        void Run(int place)
        {
            try
            {
                task(place);
            }
            catch (Exception problem)
            {
                Interlocked.CompareExchange(ref failure, problem, null);
                if (_workers.Length > 1)
                {
                    Stop();
                }
            }

            running.Signal();
        }

        foreach ((int index, BlockingCollection<Action> tasks) in _tasks.Index())
        {
            tasks.Add(() => Run(index + 1));
        }

        Run(0);
        running.Wait();
        if (failure is not null)
        {
            ExceptionDispatchInfo.Throw(failure);
        }
    }
}
