using System.Diagnostics;
using Dynopt.Benchmarks;
using Dynopt.Shell.Terminal;

namespace Dynopt.Shell.Bench;

/// <summary>A piece of work to time, and the least that it has cost per evaluation.</summary>
/// <param name="work">Does the work, and returns the number of evaluations in it.</param>
internal sealed class Trial(Func<long> work)
{
    private static readonly TimeSpan ShortestTurn = TimeSpan.FromMilliseconds(30);

    public double Nanoseconds { get; private set; } = double.PositiveInfinity;

    public double Bytes { get; private set; }

    /// <summary>The fraction of its best time for which garbage collections stopped all threads.</summary>
    public double PausedFraction { get; private set; }

    /// <summary>Short work is done several times, since its first go mostly fills the caches.</summary>
    public void Repeat()
    {
        Stopwatch clock = Stopwatch.StartNew();
        do
        {
            Time();
        } while (clock.Elapsed < ShortestTurn);
    }

    private void Time()
    {
        TimeSpan paused = GC.GetTotalPauseDuration();
        long allocated = GC.GetAllocatedBytesForCurrentThread();
        long start = Stopwatch.GetTimestamp();
        long evaluations = work();
        TimeSpan elapsed = Stopwatch.GetElapsedTime(start);
        if (elapsed.TotalNanoseconds / evaluations < Nanoseconds)
        {
            Nanoseconds = elapsed.TotalNanoseconds / evaluations;
            Bytes = (double)(GC.GetAllocatedBytesForCurrentThread() - allocated) / evaluations;
            PausedFraction = (GC.GetTotalPauseDuration() - paused) / elapsed;
        }
    }
}

/// <summary>
/// The trials of one benchmark session. They take turns, and each keeps its best time, so that neither the warming of
/// the compiler nor a busy moment of the machine favours one over another.
/// </summary>
internal sealed class TrialSet
{
    private const int AskTellEvaluations = 20_000;
    private const int PlainEvaluations = 20_000;

    private static readonly TimeSpan Turn = TimeSpan.FromMilliseconds(100);

    private readonly List<Trial> _trials = [];

    /// <summary>The bytes that are still in use when a run has only its last step to go.</summary>
    public static long LiveBytes(Algorithm algorithm, Benchmark benchmark)
    {
        long before = GC.GetTotalMemory(forceFullCollection: true);
        long made = 0;
        long live = 0;
        Run.Execute(algorithm, benchmark, 0, 1, new CurveRecorder(benchmark.Schedule), evaluations =>
        {
            live =
                (made += evaluations) == benchmark.Schedule.Budget
                    ? GC.GetTotalMemory(forceFullCollection: true) - before
                    : live;
            return true;
        });
        return live;
    }

    /// <summary>Whole runs as <c>dynopt run</c> makes them: the same one on each thread.</summary>
    public Trial Runs(Algorithm algorithm, Benchmark benchmark, int threads = 1) =>
        Add(() =>
        {
            void One() => Execute(algorithm, benchmark, _ => true);
            Thread[] others = [.. Enumerable.Range(1, threads - 1).Select(_ => new Thread(One))];
            Array.ForEach(others, thread => thread.Start());
            One();
            Array.ForEach(others, thread => thread.Join());
            return threads * benchmark.Schedule.Budget;
        });

    /// <summary>A run, cut short when its turn is over, so that no algorithm can make the session long.</summary>
    public Trial BriefRun(Algorithm algorithm, Benchmark benchmark) =>
        Add(() =>
        {
            Stopwatch clock = Stopwatch.StartNew();
            return Execute(algorithm, benchmark, _ => clock.Elapsed < Turn);
        });

    /// <summary>Ask and tell, one point at a time, on a benchmark that costs next to nothing.</summary>
    public Trial AskTell(Algorithm algorithm, Benchmark benchmark)
    {
        const int pointsBetweenLooks = 100;
        int period = benchmark.Schedule.Period;
        Landscape[] landscapes = [.. benchmark.Start(0, 1).Landscapes().Take(AskTellEvaluations / period)];
        Box box = landscapes[0].Box;
        Bound[] bounds = [.. Enumerable.Repeat(Bound.Linear(box.Lower, box.Upper), box.Dimensions)];
        return Add(() =>
        {
            Stopwatch clock = Stopwatch.StartNew();
            Optimizer optimizer = Optimizer.Create(Direction.Maximize, bounds, algorithm, Changes.Detected, 0);
            do
            {
                Landscape landscape = landscapes[optimizer.Evaluations / period];
                optimizer = optimizer.Run(point => landscape.Value(point), pointsBetweenLooks);
            } while (optimizer.Evaluations < AskTellEvaluations && clock.Elapsed < Turn);
            return optimizer.Evaluations;
        });
    }

    /// <summary>The plain formula alone, at the points that the algorithm visits first.</summary>
    public Trial Plain(Algorithm algorithm, Benchmark benchmark)
    {
        Sample[] samples =
        [
            .. Run.Steps(algorithm, benchmark, 0, 1).SelectMany(step => step.Evaluations).Take(PlainEvaluations),
        ];
        int period = benchmark.Schedule.Period;
        Landscape[] landscapes = [.. benchmark.Start(0, 1).Landscapes().Take(samples.Length / period + 1)];
        return Add(() =>
        {
            long finite = 0;
            for (int n = 0; n < samples.Length; n++)
            {
                finite += double.IsFinite(PlainFormulas.Value(landscapes[n / period], samples[n].Point.AsSpan()))
                    ? 1
                    : 0;
            }

            return finite;
        });
    }

    public void Measure(int rounds, Host host)
    {
        using ProgressLine progress = new(host);
        for (int n = 0; n < rounds * _trials.Count; n++)
        {
            host.Interruption.ThrowIfCancellationRequested();
            progress.Show(
                $"round {Text.Of(n / _trials.Count + 1)} of {Text.Of(rounds)}",
                (double)n / (rounds * _trials.Count)
            );
            _trials[n % _trials.Count].Repeat();
        }
    }

    /// <summary>Adds any work that returns the number of evaluations in it.</summary>
    public Trial Add(Func<long> work)
    {
        _trials.Add(new(work));
        return _trials[^1];
    }

    private static long Execute(Algorithm algorithm, Benchmark benchmark, Func<long, bool> proceed) =>
        Run.Execute(algorithm, benchmark, 0, 1, new CurveRecorder(benchmark.Schedule), proceed).Evaluations;
}
