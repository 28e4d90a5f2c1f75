using System.Text.RegularExpressions;
using Dynopt.Shell.Input;
using Dynopt.Shell.Reports;
using Dynopt.Shell.Storage;

namespace Dynopt.Properties.Support;

/// <summary>The table in reports/README.md that gathers the claims from the papers' committed reports.</summary>
internal static partial class ClaimsTable
{
    private static readonly string[] Columns = ["Claim", "Verdict", "Ahead", "Level", "Beaten"];

    public static string Readme => Path.Combine(Repository.Root, "reports", "README.md");

    /// <summary>The page with a current table after its marker.</summary>
    public static string Current()
    {
        Table table = Table.Of(
            ["Paper", .. Columns],
            PaperFile.Ids.SelectMany(ClaimsOf, (paper, claim) => (paper, claim)),
            row =>
                [row.paper, .. Columns.Select(column => new TableCell(row.claim[column], Bold: column == "Verdict"))],
            labelColumns: 3
        );
        return Marker().Replace(File.ReadAllText(Readme), _ => $"<!-- claims -->\n{table.ToMarkdown()}\n");
    }

    public static void Write() => File.WriteAllText(Readme, Current());

    private static IEnumerable<IReadOnlyDictionary<string, string>> ClaimsOf(string paper) =>
        Csv.Read(File.ReadAllText(Path.Combine(Repository.Root, "reports", paper, "tables", "claims.csv")));

    [GeneratedRegex(@"<!-- claims -->\n(?:\|.*\n)*")]
    private static partial Regex Marker();
}
