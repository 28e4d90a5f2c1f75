using System.Globalization;

namespace Dynopt.Shell.Storage;

/// <summary>One line of a journal. Version 1 has only answers.</summary>
internal abstract record JournalLine
{
    private const string ChangeWord = "changed";
    private const string VisitWord = "visit";

    /// <summary>The line with this text, or null where it is none.</summary>
    public static JournalLine? Parse(string text)
    {
        static double[] Numbers(string[] fields) =>
            Array.ConvertAll(fields, field => double.Parse(field, CultureInfo.InvariantCulture));
        try
        {
            return text.Split(' ') switch
            {
                [ChangeWord] => new Change(),
                [VisitWord, .. var point] => new Visit(Numbers(point)),
                [string number, .. var rest] when Numbers(rest) is [double value, .. var point] => new Answer(
                    long.Parse(number, CultureInfo.InvariantCulture),
                    value,
                    point
                ),
                _ => null,
            };
        }
        catch (Exception problem) when (problem is FormatException or OverflowException)
        {
            return null;
        }
    }

    public static string Spell(IEnumerable<double> point) => string.Join(' ', point.Select(Text.Of));

    /// <summary>An evaluation's number (from 1), its value as read, and its point.</summary>
    internal sealed record Answer(long Number, double Value, double[] Point) : JournalLine
    {
        /// <summary>The numbers that came with the value, in the order printed.</summary>
        public ImmutableArray<(string Name, double Value)> Named { get; init; } = [];

        public override string ToString() => $"{Text.Of(Number)} {Text.Of(Value)} {Spell(Point)}";
    }

    /// <summary>The caller announced a change.</summary>
    internal sealed record Change : JournalLine
    {
        public override string ToString() => ChangeWord;
    }

    /// <summary>
    /// The next evaluation is at this point, and is not the algorithm's. It is written before the plant moves, so that
    /// a resumed run knows where the plant may be.
    /// </summary>
    internal sealed record Visit(double[] Point) : JournalLine
    {
        public override string ToString() => $"{VisitWord} {Spell(Point)}";
    }
}
