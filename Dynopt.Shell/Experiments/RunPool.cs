using System.Diagnostics;
using System.Runtime.ExceptionServices;
using Dynopt.Shell.Terminal;

namespace Dynopt.Shell.Experiments;

/// <summary>Makes runs on several threads, and shows how far they are.</summary>
internal static class RunPool
{
    /// <summary>After an interruption. One step in a thousand dimensions can take half a minute, and is left behind.</summary>
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(0.5);

    /// <summary>
    /// Hands each run to <paramref name="finished"/> as it ends, on its own thread. The first error stops all.
    /// </summary>
    public static void Run(
        Experiment experiment,
        IReadOnlyList<RunId> runs,
        int jobs,
        Action<RunRecord> finished,
        Host host,
        ExternalProgram? program = null
    )
    {
        // Never disposed, since a thread that was left behind may still use it.
        CancellationTokenSource stop = CancellationTokenSource.CreateLinkedTokenSource(host.Interruption);
        long[] budgets = [.. experiment.Problems.Select(problem => problem.Item.Schedule.Budget)];
        double total = Enumerable.Sum(runs, id => (double)budgets[experiment.Cells[id.Cell].Problem]);
        long evaluations = 0;
        int taken = -1;
        int done = 0;
        Exception? failure = null;

        bool Proceed(long made)
        {
            Interlocked.Add(ref evaluations, made);
            return !stop.IsCancellationRequested;
        }

        void Work()
        {
            try
            {
                while (Proceed(0) && Interlocked.Increment(ref taken) is int n && n < runs.Count)
                {
                    RunRecord? record =
                        program is not null && experiment.IsExternal(runs[n])
                            ? program.Make(experiment, runs[n], Proceed, stop.Token)
                            : RunRecord.Make(experiment, runs[n], Proceed);
                    if (record is not null)
                    {
                        finished(record);
                        Interlocked.Increment(ref done);
                    }
                }
            }
            catch (Exception problem)
            {
                Interlocked.CompareExchange(ref failure, problem, null);
                stop.Cancel();
            }
        }

        Stopwatch sinceInterruption = new();
        using CancellationTokenRegistration clock = host.Interruption.Register(sinceInterruption.Start);
        Thread[] threads =
        [
            .. Enumerable.Range(0, Math.Min(jobs, runs.Count)).Select(_ => new Thread(Work) { IsBackground = true }),
        ];
        Array.ForEach(threads, thread => thread.Start());
        using (ProgressLine progress = new(host))
        {
            foreach (Thread thread in threads)
            {
                do
                {
                    progress.Show(
                        $"{Text.Of(Volatile.Read(ref done))}/{Text.Of(runs.Count)} runs",
                        Interlocked.Read(ref evaluations) / total
                    );
                } while (!thread.Join(ProgressLine.Tick) && sinceInterruption.Elapsed < LongestWait);
            }

            progress.Finish($"{Text.Of(done)}/{Text.Of(runs.Count)} runs");
        }

        if (failure is not null)
        {
            ExceptionDispatchInfo.Throw(failure);
        }

        host.Interruption.ThrowIfCancellationRequested();
    }
}
