using Dynopt.Statistics;

namespace Dynopt.Shell.Reports;

/// <summary>The opening of a paper's report: its own claims, and whether each holds.</summary>
internal static class ClaimSection
{
    public static void Add(Document report, Claim[] claims)
    {
        if (claims.Length == 0)
        {
            return;
        }

        IEnumerable<string> tallies = claims
            .CountBy(claim => claim.Verdict)
            .OrderBy(tally => tally.Key)
            .Select(tally => $"{Text.Of(tally.Value)} {Words(tally.Key, several: tally.Value > 1)}");
        report.Conclude($"Of {Figures.Count(claims.Length, "claim")} that the paper makes, {Figures.List(tallies)}.");
        Table table = Table.Of(
            ["Claim", "Verdict", "Most often beaten by", "Ahead", "Level", "Beaten", "Ratio"],
            claims,
            claim =>
                [
                    claim.Text,
                    new(Words(claim.Verdict), Bold: true),
                    UsualWinner(claim) ?? Figures.Absent,
                    Text.Of(claim.Ahead),
                    Text.Of(claim.Level),
                    Text.Of(claim.Beaten),
                    Figures.Ratio(Summary.Quantile([.. claim.Contests.Select(contest => contest.Ratio).Order()], 0.5)),
                ],
            labelColumns: 3
        );
        report.Add(table, "claims");
        report.Prose(
            "The counts are of the settings in which the claim's favourite is significantly ahead of all others, significantly "
                + "beaten by one, or neither. The ratio is its error over the lowest of the others, at the median setting."
        );
    }

    /// <summary>The verdict as sentences, for the place where its study is shown.</summary>
    public static string Describe(Claim claim)
    {
        string winner = UsualWinner(claim) is { } name ? $", most often by {name}" : "";
        return $"{Escape.Markdown($"The paper's claim: {claim.Text}.")} **It {Words(claim.Verdict, several: false)}.** "
            + Escape.Markdown(
                $"Of {Figures.Count(claim.Contests.Length, "setting")}, the favourite is ahead in {Text.Of(claim.Ahead)}, "
                    + $"level in {Text.Of(claim.Level)} and beaten in {Text.Of(claim.Beaten)}{winner}."
            );
    }

    private static string? UsualWinner(Claim claim) =>
        claim
            .Contests.Select(contest => contest.BeatenBy)
            .OfType<string>()
            .GroupBy(name => name)
            .MaxBy(wins => wins.Count())
            ?.Key;

    private static string Words(ClaimVerdict verdict) =>
        verdict == ClaimVerdict.Undecided ? "undecided" : Words(verdict, several: false);

    private static string Words(ClaimVerdict verdict, bool several) =>
        verdict switch
        {
            ClaimVerdict.Holds => several ? "hold" : "holds",
            ClaimVerdict.HoldsInPart => several ? "hold in part" : "holds in part",
            ClaimVerdict.Undecided => several ? "are undecided" : "is undecided",
            _ => several ? "do not hold" : "does not hold",
        };
}
