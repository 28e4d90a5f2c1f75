using System.Runtime.ExceptionServices;
using Dynopt.Shell.Terminal;

namespace Dynopt.Shell.Experiments;

/// <summary>Makes runs on several threads, and shows how far they are.</summary>
internal static class RunPool
{
    /// <summary>
    /// Hands each run to <paramref name="finished"/> as it ends, on its own thread. The first error stops all.
    /// </summary>
    public static void Run(
        Experiment experiment,
        IReadOnlyList<RunId> runs,
        int jobs,
        Action<RunRecord> finished,
        Host host
    )
    {
        long[] budgets = [.. experiment.Problems.Select(problem => problem.Item.Schedule.Budget)];
        double total = Enumerable.Sum(runs, id => (double)budgets[experiment.Cells[id.Cell].Problem]);
        long evaluations = 0;
        int taken = -1;
        int done = 0;
        Exception? failure = null;

        bool Proceed(long made)
        {
            Interlocked.Add(ref evaluations, made);
            return !host.Interruption.IsCancellationRequested && Volatile.Read(ref failure) is null;
        }

        void Work()
        {
            try
            {
                while (Proceed(0) && Interlocked.Increment(ref taken) is int n && n < runs.Count)
                {
                    if (RunRecord.Make(experiment, runs[n], Proceed) is { } record)
                    {
                        finished(record);
                        Interlocked.Increment(ref done);
                    }
                }
            }
            catch (Exception problem)
            {
                Interlocked.CompareExchange(ref failure, problem, null);
            }
        }

        Thread[] threads = [.. Enumerable.Range(0, Math.Min(jobs, runs.Count)).Select(_ => new Thread(Work))];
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
                } while (!thread.Join(ProgressLine.Tick));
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
