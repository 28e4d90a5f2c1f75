using System.Xml.Linq;
using Dynopt.Statistics;

namespace Dynopt.Shell.Reports;

/// <summary>
/// A critical-difference diagram. Each algorithm has a row of its own, so that dozens of them stay legible, and the
/// bars that join those not told apart stand upright beside the names.
/// </summary>
internal static class RankDiagram
{
    public const int MostRows = 60;

    private const int Width = 860;
    private const int Top = 92;
    private const int RowHeight = 22;
    private const int BarSpacing = 8;
    private const string Blue = "#0072B2";
    private const string Orange = "#D55E00";
    private const string Grey = "#E5E5E5";

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    /// <summary>Draws the best of the algorithms, which come sorted by rank.</summary>
    public static string Draw(string title, IReadOnlyList<(string Name, double Rank)> all, double criticalDifference)
    {
        (string Name, double Rank)[] rows =
        [
            .. all.Take(MostRows).Select(row => (Chart.Shortened(row.Name), row.Rank)),
        ];
        (int First, int Last)[] groups = [.. Nemenyi.Groups([.. rows.Select(row => row.Rank)], criticalDifference)];
        int[] lanes = Lanes(groups);
        TextRuler ruler = new();
        double names = 16 + Math.Min(rows.Max(row => ruler.MeasureText(row.Name, "", 13, 0).Width), Width / 2.0);
        double left = names + 30 + BarSpacing * lanes.DefaultIfEmpty().Max();
        int height = Top + RowHeight * rows.Length + 8;
        double X(double rank) => left + (Width - 60 - left) * (rank - 1) / (all.Count - 1);
        double Y(double row) => Top + RowHeight * (row + 0.5);

        List<XElement> parts =
        [
            Element("rect", ("width", Width), ("height", height), ("fill", "white")),
            Label(Width / 2.0, 24, "middle", title, ("font-size", 15), ("font-weight", "bold")),
            Line(X(1), 58, X(Math.Min(1 + criticalDifference, all.Count)), 58, Orange, 3),
            Label(X(1), 50, "start", $"Critical difference: {Readable.Fixed(criticalDifference)}"),
        ];
        for (int rank = 1; rank <= all.Count; rank += (all.Count + 14) / 15)
        {
            parts.AddRange(
                Line(X(rank), Top - 4, X(rank), height - 8, Grey, 1),
                Label(X(rank), Top - 10, "middle", Text.Of(rank))
            );
        }

        foreach ((int n, (string name, double rank)) in rows.Index())
        {
            parts.AddRange(
                Label(names, Y(n) + 4, "end", name),
                Line(X(1), Y(n), X(rank), Y(n), "#BFE0F5", 2),
                Element("circle", ("cx", X(rank)), ("cy", Y(n)), ("r", 4), ("fill", Blue)),
                Label(X(rank) + 9, Y(n) + 4, "start", Readable.Fixed(rank))
            );
        }

        foreach (((int first, int last), int lane) in groups.Zip(lanes))
        {
            double x = names + 12 + BarSpacing * lane;
            parts.Add(Line(x, Y(first - 0.3), x, Y(last + 0.3), Orange, 4));
        }

        XElement svg = Element(
            "svg",
            ("viewBox", $"0 0 {Text.Of(Width)} {Text.Of(height)}"),
            ("width", Width),
            ("height", height),
            ("font-family", "Arial, Helvetica, sans-serif"),
            ("font-size", 13)
        );
        svg.Add(parts);
        return svg.ToString().ReplaceLineEndings("\n") + "\n";
    }

    /// <summary>For each group, the first column in which it overlaps no earlier one.</summary>
    private static int[] Lanes((int First, int Last)[] groups)
    {
        int[] lanes = new int[groups.Length];
        for (int n = 0; n < groups.Length; n++)
        {
            IEnumerable<int> taken = lanes.Take(n).Where((_, earlier) => groups[earlier].Last >= groups[n].First);
            lanes[n] = Enumerable.Range(0, n + 1).Except(taken).First();
        }

        return lanes;
    }

    private static XElement Line(double x1, double y1, double x2, double y2, string colour, int width) =>
        Element("line", ("x1", x1), ("y1", y1), ("x2", x2), ("y2", y2), ("stroke", colour), ("stroke-width", width));

    private static XElement Label(double x, double y, string anchor, string text, params (string, object)[] style)
    {
        XElement label = Element("text", [("x", x), ("y", y), ("text-anchor", anchor), .. style]);
        label.Add(text);
        return label;
    }

    private static XElement Element(string name, params (string Name, object Value)[] attributes) =>
        new(
            Svg + name,
            attributes.Select(a => new XAttribute(a.Name, a.Value is double number ? Math.Round(number, 1) : a.Value))
        );
}
