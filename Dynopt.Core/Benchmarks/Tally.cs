using Dynopt.Numerics;

namespace Dynopt.Benchmarks;

/// <summary>
/// The sums behind the measures. An objective holds a copy that is never written; an evaluator works on its own.
/// </summary>
internal struct Tally
{
    public long Evaluations;
    public int FinishedEnvironments;

    /// <summary>The best true value since the last change.</summary>
    public double Best;

    /// <summary>Under drift, the best point so far. It is valued afresh at every evaluation.</summary>
    public ImmutableArray<double> Incumbent;

    /// <summary>On a plant that answers late, where it is and what its sensor shows.</summary>
    public PlantResponse? Response;

    public double CurrentError;
    public double ErrorSum;
    public double OnlineErrorSum;
    public double FinalErrorSum;
    public double RelativeSum;

    /// <summary>On a scored benchmark, Σ (1 − r) over this environment's samples of the relative performance r.</summary>
    public double ShortfallSum;

    public double ScoreSum;
    public Digest Digest;
    public bool Announced;

    public static Tally Empty => new() { Best = double.NegativeInfinity, Incumbent = [] };
}
