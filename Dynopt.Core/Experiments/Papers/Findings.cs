using Dynopt.Parameters;
using Dynopt.Statistics;

namespace Dynopt.Experiments;

/// <summary>What the runs say of a paper: each figure's verdict, the reason for each miss, and whether its claims hold.</summary>
internal sealed class Findings
{
    private readonly Reproduction _paper;
    private readonly ILookup<string, RunRecord> _runs;
    private readonly ILookup<string, PublishedFigure> _byCell;

    /// <param name="paper">The paper, or the part of it that was run.</param>
    /// <param name="literature">The figures of all papers, in the order of publication.</param>
    /// <param name="runs">The runs, by <see cref="Setup.Key"/>.</param>
    public Findings(Reproduction paper, IEnumerable<PublishedFigure> literature, ILookup<string, RunRecord> runs)
    {
        (_paper, _runs) = (paper, runs);
        HashSet<string> algorithms = [.. paper.Figures.Select(figure => figure.Algorithm)];
        _byCell = literature.Where(figure => algorithms.Contains(figure.Algorithm)).ToLookup(CellOf);
        PaperCell[] measured = [.. paper.Figures.Select(Measure)];
        TenableCauses = [.. paper.Causes.Where(cause => Enumerable.Sum(measured, cell => Gain(cause, cell)) >= 0)];
        Cells = [.. measured.Select(cell => cell with { Explanation = Explain(cell) })];
    }

    /// <summary>The causes whose change loses no more figures than it gains. Any other only moves the misses about.</summary>
    public ImmutableArray<Cause> TenableCauses { get; }

    public ImmutableArray<PaperCell> Cells { get; }

    /// <summary>The claims of which at least one setting has all its runs.</summary>
    public IEnumerable<Claim> Claims =>
        _paper.Claims.Select(ClaimOf).Concat(_paper.Studies.Select(ClaimOf)).OfType<Claim>();

    public Claim? ClaimOf(Study study)
    {
        if (study.Claim is null)
        {
            return null;
        }

        ImmutableArray<Variant<Algorithm>> all = study.Algorithms(_paper.Registry);
        Variant<Algorithm> favourite = all.First(one =>
            study.Kind != StudyKind.Sweep || !one.Item.Settings.Changed.Any()
        );
        Contender? On(Benchmark problem, Variant<Algorithm> algorithm) =>
            RunsOf(algorithm.Label, new(algorithm.Item, problem), study.Measure);
        return Tested(
            study.Claim,
            study
                .Problems(_paper.Registry)
                .Select(problem =>
                    Contest.Of(
                        On(problem, favourite),
                        [.. all.Where(other => other.Label != favourite.Label).Select(other => On(problem, other))]
                    )
                )
        );
    }

    /// <summary>The cell as measured with the cause's change, or null where that was not run.</summary>
    public PaperCell? Under(Cause cause, PaperCell cell) =>
        cause.Figures.Covers(cell.Figure)
        && _paper.SetupOf(cell.Figure) is { } setup
        && RunsOf(cell.Figure.Algorithm, cause.Apply(setup), cell.Figure.Measure) is { } runs
            ? cell with
            {
                Runs = runs,
                Explanation = null,
            }
            : null;

    private static Claim? Tested(string text, IEnumerable<Contest?> contests) =>
        contests.OfType<Contest>().ToImmutableArray() is { IsEmpty: false } held ? new(text, held) : null;

    // A second-hand rival may be weaker than the original, so a claim meets its published figure.
    private static Contender? ContenderOf(PaperCell cell) =>
        cell.Provenance == Provenance.Described ? cell.Runs : Contender.Quoting(cell.Figure);

    // The gap is measured in ratios: a ratio of 4 is halved at 2. To pass over the published figure closes it too.
    private static bool HalvesTheGap(PaperCell before, PaperCell after) =>
        before is { Runs: { } usual }
        && after.Runs?.TestAgainst(usual) < Significance.Level
        && (before.Ratio > 1 ? after.Ratio <= Math.Sqrt(before.Ratio) : after.Ratio >= Math.Sqrt(before.Ratio));

    private string CellOf(PublishedFigure figure) =>
        $"{_paper.SetupOf(figure)?.Key ?? $"{figure.Algorithm} on {figure.Problem.Key()}"} {figure.Measure.Key}";

    private Contender? RunsOf(string name, Setup setup, Measure measure) =>
        Contender.Of(name, _runs[setup.Key], measure);

    private PaperCell Measure(PublishedFigure figure)
    {
        if (_paper.SetupOf(figure) is not { } setup)
        {
            return new(figure, Provenance.Quoted, null);
        }

        Provenance provenance = _paper.SecondHand.Contains(figure.Algorithm)
            ? Provenance.SecondHand
            : Provenance.Described;
        return new(figure, provenance, RunsOf(figure.Algorithm, setup, figure.Measure))
        {
            // Of the paper's own tables, only those that are in this report can stand for the figure.
            Repeats = _byCell[CellOf(figure)]
                .TakeWhile(earlier => !ReferenceEquals(earlier, figure))
                .Where(earlier => earlier.Source != _paper.Id || _paper.Parts.Contains(earlier.Table))
                .FirstOrDefault(figure.IsCopyOf),
            ErrorScale = _paper.Doubtful?.Algorithm == figure.Algorithm ? 1 / Math.Sqrt(_paper.Doubtful.Runs) : 1,
        };
    }

    private int Gain(Cause cause, PaperCell cell) =>
        cell.Counts && Under(cause, cell) is { } changed ? changed.Reproduced.CompareTo(cell.Reproduced) : 0;

    private Explanation? Explain(PaperCell cell)
    {
        if (!cell.Missed)
        {
            return null;
        }

        PublishedFigure? other = _byCell[CellOf(cell.Figure)]
            .FirstOrDefault(other => !other.HasMeanOf(cell.Figure) && (cell with { Figure = other }).Reproduced);
        return other is not null
            ? new Explanation.Disagreement(other)
            : TenableCauses.Select(cause => Show(cause, cell)).OfType<Explanation.ShownCause>().MinBy(c => c.InPart);
    }

    private Explanation.ShownCause? Show(Cause cause, PaperCell miss) =>
        Under(cause, miss) switch
        {
            { Reproduced: true } => new(cause, InPart: false),
            { } changed when HalvesTheGap(miss, changed) => new(cause, InPart: true),
            _ => null,
        };

    private Claim? ClaimOf(TableClaim claim) =>
        Tested(
            claim.Text,
            Cells
                .Where(cell => claim.Figures.Covers(cell.Figure))
                .GroupBy(cell => (cell.Figure.Problem.Key(), cell.Figure.Measure.Key))
                .Select(row =>
                    row.DistinctBy(cell => cell.Figure.Algorithm)
                        .ToLookup(cell => cell.Figure.Algorithm == claim.Favourite, ContenderOf)
                )
                .Select(sides => Contest.Of(sides[true].FirstOrDefault(), sides[false]))
        );
}
