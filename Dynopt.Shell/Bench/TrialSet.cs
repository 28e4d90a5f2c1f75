using System.Diagnostics;
using Dynopt.Benchmarks;
using Dynopt.Shell.Terminal;

namespace Dynopt.Shell.Bench;

/// <summary>A piece of work to time, and the least that it has cost per evaluation.</summary>
/// <param name="work">Does the work, and returns the number of evaluations in it.</param>
internal sealed class Trial(Func<long> work)
{
    public double Nanoseconds { get; private set; } = double.PositiveInfinity;

    public double Bytes { get; private set; }

    public void Repeat()
    {
        long allocated = GC.GetAllocatedBytesForCurrentThread();
        long start = Stopwatch.GetTimestamp();
        long evaluations = work();
        Nanoseconds = Math.Min(Nanoseconds, Stopwatch.GetElapsedTime(start).TotalNanoseconds / evaluations);
        Bytes = (double)(GC.GetAllocatedBytesForCurrentThread() - allocated) / evaluations;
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
            void One() => Run.Execute(algorithm, benchmark, 0, 1, new CurveRecorder(benchmark.Schedule), _ => true);
            Thread[] others = [.. Enumerable.Range(1, threads - 1).Select(_ => new Thread(One))];
            Array.ForEach(others, thread => thread.Start());
            One();
            Array.ForEach(others, thread => thread.Join());
            return threads * benchmark.Schedule.Budget;
        });

    /// <summary>Ask and tell, one point at a time, on a benchmark that costs next to nothing.</summary>
    public Trial AskTell(Algorithm algorithm, Benchmark benchmark)
    {
        Landscape[] landscapes =
        [
            .. benchmark.Start(0, 1).Landscapes().Take(AskTellEvaluations / benchmark.Schedule.Period),
        ];
        Box box = landscapes[0].Box;
        return Add(() =>
            landscapes
                .Aggregate(
                    Optimizer.Create(
                        Direction.Maximize,
                        Enumerable.Repeat(Bound.Linear(box.Lower, box.Upper), box.Dimensions),
                        algorithm,
                        Changes.Detected,
                        0
                    ),
                    (optimizer, landscape) => optimizer.Run(point => landscape.Value(point), benchmark.Schedule.Period)
                )
                .Evaluations
        );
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

    private Trial Add(Func<long> work)
    {
        _trials.Add(new(work));
        return _trials[^1];
    }
}
