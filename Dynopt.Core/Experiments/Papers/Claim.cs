using Dynopt.Statistics;

namespace Dynopt.Experiments;

/// <summary>A paper's claim that, in each row of some of its tables, one algorithm has the lowest error.</summary>
internal sealed record TableClaim(string Text, string Favourite, FigureFilter Figures);

/// <summary>Whether a claim holds in our runs.</summary>
internal enum ClaimVerdict
{
    Holds,
    HoldsInPart,
    Undecided,
    DoesNotHold,
}

/// <summary>A claim, with its test in each setting that has runs.</summary>
internal sealed record Claim(string Text, ImmutableArray<Contest> Contests)
{
    public const string Rule =
        "A claim names a favourite, and is tested in each of its settings by t-tests at 5% with Holm's correction, paired where "
        + "both sides were run. The favourite is *ahead* where its error is significantly below every other, *beaten* where "
        + "another's is significantly below its own, and otherwise *level*. If it is beaten in more than a fifth of the settings, "
        + "the claim *holds in part* when it is ahead at least as often, and otherwise *does not hold*. If not, the claim *holds* "
        + "when it is ahead in more than half, and is otherwise *undecided*.";

    public int Ahead => Contests.Count(contest => contest.IsAhead);

    public int Beaten => Contests.Count(contest => contest.BeatenBy is not null);

    public int Level => Contests.Length - Ahead - Beaten;

    public ClaimVerdict Verdict
    {
        get
        {
            if (5 * Beaten > Contests.Length)
            {
                return Ahead >= Beaten ? ClaimVerdict.HoldsInPart : ClaimVerdict.DoesNotHold;
            }

            return 2 * Ahead > Contests.Length ? ClaimVerdict.Holds : ClaimVerdict.Undecided;
        }
    }
}

/// <summary>The test of a claim in one setting.</summary>
/// <param name="IsAhead">Whether the favourite's error is significantly below every other.</param>
/// <param name="BeatenBy">The lowest of those that are significantly below the favourite, if any is.</param>
/// <param name="Ratio">The favourite's mean error over the lowest of the others.</param>
internal sealed record Contest(bool IsAhead, string? BeatenBy, double Ratio)
{
    /// <summary>Null unless everyone has a result, since a missing rival would flatter the favourite.</summary>
    public static Contest? Of(Contender? favourite, IEnumerable<Contender?> others)
    {
        Contender[] rivals = [.. others.OfType<Contender>().OrderBy(rival => rival.Summary.Mean)];
        if (favourite is null || rivals.Length == 0 || others.Contains(null))
        {
            return null;
        }

        double?[] adjusted = Significance.Holm([.. rivals.Select(favourite.TestAgainst)]);
        Contender[] different = [.. rivals.Where((_, n) => adjusted[n] < Significance.Level)];
        Contender? winner = different.FirstOrDefault(rival => rival.Summary.Mean < favourite.Summary.Mean);
        return new(
            winner is null && different.Length == rivals.Length,
            winner?.Name,
            favourite.Summary.Mean / rivals[0].Summary.Mean
        );
    }
}

/// <summary>One side of a contest: our runs, by their numbers, or a published figure, which has none.</summary>
internal sealed record Contender(string Name, Summary Summary, ImmutableArray<(int Run, double Error)> Runs)
{
    private static readonly Summary Zero = new(2, 0, 0);

    public static Contender Quoting(PublishedFigure figure) => new($"{figure.Algorithm} (quoted)", figure.Summary, []);

    public static Contender? Of(string name, IEnumerable<RunRecord> records, Measure measure)
    {
        ImmutableArray<(int Run, double Error)> runs = [.. records.Select(run => (run.Id.Run, measure.Of(run)))];
        return runs.IsEmpty ? null : new(name, Summary.Of([.. runs.Select(run => run.Error)]), runs);
    }

    /// <summary>The p-value of a t-test, paired over the runs that met the same landscapes if there are any.</summary>
    public double? TestAgainst(Contender other)
    {
        double[] differences = [.. Runs.Join(other.Runs, a => a.Run, b => b.Run, (a, b) => a.Error - b.Error)];
        return differences.Length > 0
            ? Significance.Welch(Summary.Of(differences), Zero)
            : Significance.Welch(Summary, other.Summary);
    }
}
