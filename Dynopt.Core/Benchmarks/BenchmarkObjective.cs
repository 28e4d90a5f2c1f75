using Dynopt.Benchmarks;
using Dynopt.Objectives;

namespace Dynopt;

/// <summary>
/// A benchmark at one moment of a run: its landscape, its own random streams, and the measures so far.
/// </summary>
/// <example>
/// <code>
/// BenchmarkObjective end = Run.Execute(Catalog.Algorithm("hmso"), Catalog.Benchmark("mpb"), seed: 0, run: 1);
/// Console.WriteLine($"{end.OfflineError} after {end.Evaluations} evaluations");
/// </code>
/// </example>
public sealed class BenchmarkObjective : Objective
{
    internal BenchmarkObjective(Schedule schedule, Epoch epoch, Timing timing, Rng noise, Tally tally) =>
        (Schedule, Epoch, Timing, Noise, Tally) = (schedule, epoch, timing, noise, tally);

    /// <summary>The evaluations made.</summary>
    public long Evaluations => Tally.Evaluations;

    /// <summary>Whether the budget is spent.</summary>
    public bool IsFinished => Evaluations == Schedule.Budget;

    /// <summary>
    /// The landscape that the next evaluation meets; after the last one, that of the last environment.
    /// </summary>
    public Landscape Landscape => Epoch.At((double)((Evaluations - Timing.Start) % Timing.Length) / Timing.Length);

    /// <summary>The optimum minus the best value since the last change, as of the last evaluation.</summary>
    public double CurrentError => Tally.CurrentError;

    /// <summary>E_O: the mean of the current error over all evaluations. Zero before the first.</summary>
    public double OfflineError => Tally.ErrorSum / Math.Max(Evaluations, 1);

    /// <summary>The mean over all evaluations of the optimum minus the true value at the point evaluated or, on a plant that answers late, where it really is.</summary>
    public double OnlineError => Tally.OnlineErrorSum / Math.Max(Evaluations, 1);

    /// <summary>E_B: the mean of the current error at the end of each finished environment.</summary>
    public double BestErrorBeforeChange => Tally.FinalErrorSum / Math.Max(Tally.FinishedEnvironments, 1);

    /// <summary>
    /// The mean of best value over optimum at the end of each finished environment (Li and Yang 2008, Eq. 6), or of
    /// the inverse where the benchmark is a function to minimize.
    /// </summary>
    public double RelativePerformance => Tally.RelativeSum / Math.Max(Tally.FinishedEnvironments, 1);

    /// <summary>A hash of every point and value so far, in order.</summary>
    public string Digest => Tally.Digest.ToString();

    /// <summary>CEC 2009's score, from 0 to 1, as a mean over the finished environments. Only GDBG has one.</summary>
    internal double? Score =>
        Epoch.Landscape.IsScored ? Tally.ScoreSum / Math.Max(Tally.FinishedEnvironments, 1) : null;

    /// <summary>The environment in which the last evaluation fell, counted from 0.</summary>
    internal int LastEnvironment => Evaluations == Timing.Start ? Timing.Index - 1 : Timing.Index;

    internal Schedule Schedule { get; }

    internal Epoch Epoch { get; }

    internal Timing Timing { get; }

    internal Rng Noise { get; }

    internal Tally Tally { get; }

    /// <summary>The landscape at the start of this environment and of each later one.</summary>
    internal IEnumerable<Landscape> Landscapes()
    {
        Epoch epoch = Epoch;
        for (int environment = Tally.FinishedEnvironments; environment < Schedule.Environments; environment++)
        {
            yield return epoch.Landscape;
            epoch = epoch.Next();
        }
    }

    /// <summary>The environment of each evaluation still to be made, counted from 0.</summary>
    internal IEnumerable<int> EnvironmentIndices() =>
        Timing
            .Onward(Schedule)
            .SelectMany(timing =>
                Enumerable.Repeat(timing.Index, (int)Math.Min(timing.Length, timing.End - Evaluations))
            );

    /// <summary>The numbers of the evaluations after which the landscape changes, or the run ends.</summary>
    internal IEnumerable<long> EnvironmentEnds() => Timing.Onward(Schedule).Select(timing => timing.End);

    /// <summary>The same objective with the box enforced, as it is on a user's.</summary>
    internal BenchmarkObjective Confined() => new(Schedule with { Confined = true }, Epoch, Timing, Noise, Tally);

    internal override Evaluator Open() => new BenchmarkEvaluator(this, curves: null);
}
