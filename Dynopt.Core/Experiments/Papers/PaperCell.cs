using Dynopt.Statistics;

namespace Dynopt.Experiments;

/// <summary>What Dynopt has of a published figure's algorithm.</summary>
internal enum Provenance
{
    /// <summary>It follows a full description.</summary>
    Described,

    /// <summary>It follows a second-hand description, so a miss says little about the paper.</summary>
    SecondHand,

    /// <summary>It lacks the algorithm.</summary>
    Quoted,
}

/// <summary>A published figure, and what was measured for it.</summary>
/// <param name="Figure">The figure.</param>
/// <param name="Provenance">What Dynopt has of its algorithm.</param>
/// <param name="Runs">The runs under the figure's own measure, if any have finished.</param>
internal sealed record PaperCell(PublishedFigure Figure, Provenance Provenance, Contender? Runs)
{
    /// <summary>The earlier figure that this one prints again, if it does.</summary>
    public PublishedFigure? Repeats { get; init; }

    /// <summary>Turns the published ± into a standard error.</summary>
    public double ErrorScale { get; init; } = 1;

    /// <summary>Why it misses, where it does and the reason is known.</summary>
    public Explanation? Explanation { get; init; }

    public Summary? Measured => Runs?.Summary;

    public Verdict? Outcome =>
        Measured is { } measured ? (Figure with { PlusMinus = Figure.PlusMinus * ErrorScale }).Judge(measured) : null;

    public bool Reproduced => Outcome is Verdict.Agrees or Verdict.Close;

    /// <summary>Whether it reproduces with the ± taken for a standard error, whatever that seems to be.</summary>
    public bool ReproducedAsPrinted => (this with { ErrorScale = 1 }).Reproduced;

    public bool Missed => Outcome is Verdict.Lower or Verdict.Higher;

    /// <summary>Whether it belongs in the paper's count.</summary>
    public bool Counts => Runs is not null && Repeats is null && Provenance == Provenance.Described;

    public double Ratio => Measured.GetValueOrDefault().Mean / Figure.Mean;

    public string Setting => string.Join(", ", Figure.AlgorithmSettings.Select(s => $"{s.Name}={s.Value}"));
}

/// <summary>Why a figure misses.</summary>
internal abstract record Explanation
{
    /// <summary>Our mean reproduces what is published elsewhere for the same cell.</summary>
    internal sealed record Disagreement(PublishedFigure Other) : Explanation;

    /// <summary>With the cause's change the figure reproduces or, if only in part, at least half of the gap goes.</summary>
    internal sealed record ShownCause(Cause Cause, bool InPart) : Explanation;
}
