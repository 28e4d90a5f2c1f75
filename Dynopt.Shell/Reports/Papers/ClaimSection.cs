using Dynopt.Statistics;

namespace Dynopt.Shell.Reports;

/// <summary>A paper's own claims, and whether each holds.</summary>
internal static class ClaimSection
{
    public static void Add(Document report, Reproduction whole, string? part, Claim[] claims)
    {
        if (claims.Length == 0)
        {
            return;
        }

        IEnumerable<string> tallies = claims
            .CountBy(claim => claim.Verdict)
            .OrderBy(tally => tally.Key)
            .Select(tally => $"{Text.Of(tally.Value)} {Words(tally.Key, several: tally.Value > 1)}");
        int made = whole.Claims.Length + whole.Studies.Count(study => study.Claim is not null);
        string scope = whole.Figures.Any(figure => figure.Table == part) ? $", on Table {part} alone" : "";
        report.Heading("The paper's claims");
        report.Conclude(
            claims.Length == made && part is null
                ? $"Of {Readable.Count(made, "claim")} that the paper makes, {Readable.List(tallies)}."
                : $"The paper makes {Readable.Count(made, "claim")}. This folder tests {Text.Of(claims.Length)}{scope}: {Readable.List(tallies)}."
        );
        Table table = Table.Of(
            ["Claim", "Verdict", "Most often beaten by", "Ahead", "Level", "Beaten", "Ratio"],
            claims,
            claim =>
                [
                    claim.Text,
                    new(Words(claim.Verdict), Bold: true),
                    UsualWinner(claim) ?? Readable.Absent,
                    Text.Of(claim.Ahead),
                    Text.Of(claim.Level),
                    Text.Of(claim.Beaten),
                    Readable.Ratio(Summary.Quantile([.. claim.Contests.Select(contest => contest.Ratio).Order()], 0.5)),
                ],
            labelColumns: 3
        );
        report.Add(table, "claims");
        report.Prose(
            "Each claim says that one algorithm, its favourite, has the lowest error. *Ahead* counts the settings in which the favourite "
                + "is significantly better than all others, *beaten* those in which another is significantly better, and *level* the rest. "
                + "The ratio is the favourite's error divided by the lowest other error, as a median over the settings."
        );
    }

    /// <summary>The verdict as sentences, for the place where its study is shown.</summary>
    public static string Describe(Claim claim)
    {
        string winner = UsualWinner(claim) is { } name ? $", most often by {name}" : "";
        return $"{Escape.Markdown($"The paper's claim: {claim.Text}.")} **It {Words(claim.Verdict, several: false)}.** "
            + Escape.Markdown(
                $"Of {Readable.Count(claim.Contests.Length, "setting")}, the favourite is ahead in {Text.Of(claim.Ahead)}, "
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
