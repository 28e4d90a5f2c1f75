using Dynopt.Parameters;
using Dynopt.Statistics;

namespace Dynopt.Experiments;

/// <summary>How a measured mean stands to a published one.</summary>
internal enum Verdict
{
    Agrees,
    Close,
    Undecided,
    Lower,
    Higher,
}

/// <summary>One figure from a table of a paper or a competition.</summary>
internal sealed record PublishedFigure(
    string Source,
    string Table,
    string Algorithm,
    ImmutableArray<(string Name, string Value)> AlgorithmSettings,
    Benchmark Problem,
    Measure Measure,
    double Mean,
    double? PlusMinus
)
{
    public const string Rule =
        "A figure *agrees* when our mean is within twice its published standard error, and is *close* when our mean is within "
        + "15% of it. Those two count as reproduced. Our own standard error plays no part in them, so having few runs cannot "
        + "excuse a gap. Beyond that, the figure is *undecided* unless Welch's test on both errors finds the gap at 5%. If it "
        + "does, our error is *lower* or *higher*, and the figure is a miss.";

    private const double CloseFraction = 0.15;

    // The papers have 50 to 500 runs. So many that the exact number hardly matters to a t-test.
    private const int AssumedRuns = 100;

    public string Reference => $"{Source}/{Table}";

    /// <summary>The figure as a sample. Without a ±, it is taken as exact.</summary>
    public Summary Summary => new(AssumedRuns, Mean, (PlusMinus * PlusMinus ?? 0) * AssumedRuns);

    /// <summary>Whether a reference such as <c>sharifi2015</c> or <c>sharifi2015/7</c> covers it.</summary>
    public bool IsIn(string reference) => Names.Same(reference, Source) || Names.Same(reference, Reference);

    public Verdict Judge(Summary measured)
    {
        double gap = Math.Abs(measured.Mean - Mean);
        if (gap <= 2 * PlusMinus)
        {
            return Verdict.Agrees;
        }

        if (gap <= CloseFraction * Mean)
        {
            return Verdict.Close;
        }

        Verdict miss = measured.Mean < Mean ? Verdict.Lower : Verdict.Higher;
        return Significance.Welch(measured, Summary) < Significance.Level ? miss : Verdict.Undecided;
    }

    /// <summary>Whether the two means are the same, but perhaps for rounding to two decimals or more.</summary>
    public bool HasMeanOf(PublishedFigure other) => RoundsTo(Mean, other.Mean) || RoundsTo(other.Mean, Mean);

    /// <summary>Whether it has the other's mean and, if both give one, its ±. One paper cuts the ± off after a decimal.</summary>
    public bool IsCopyOf(PublishedFigure other) =>
        HasMeanOf(other)
        && (
            PlusMinus is not double own
            || other.PlusMinus is not double theirs
            || own == theirs
            || Math.Floor(10 * own) / 10 == theirs
        );

    private static bool RoundsTo(double fine, double coarse) =>
        fine == coarse || Enumerable.Range(2, 6).Any(decimals => Math.Round(fine, decimals) == coarse);
}
