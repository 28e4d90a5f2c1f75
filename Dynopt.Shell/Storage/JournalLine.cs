using System.Globalization;
using System.Text.Json;
using Dynopt.Live;
using Dynopt.Storage;

namespace Dynopt.Shell.Storage;

/// <summary>One line of a journal.</summary>
internal abstract record JournalLine
{
    /// <summary>The first format version that has such a line.</summary>
    public virtual int Version => 3;

    /// <summary>The line with this text, or null where it is none.</summary>
    public static JournalLine? Parse(string text)
    {
        try
        {
            return text.Split(' ') switch
            {
                ["changed"] => new Change(),
                ["visit", .. var point] => new Visit(Numbers(point)),
                ["sent", .. var point] => new Sent(Numbers(point)),
                ["at", .. var point] => new At(Numbers(point)),
                ["amend", .. var json] => Amendment.Read(string.Join(' ', json)),
                ["prior", string rows] => new Prior(int.Parse(rows, CultureInfo.InvariantCulture)),
                ["status", .. var words] => new Status(string.Join(' ', words)),
                [string number, string value, .. var rest] => Answer.Read(number, value, rest),
                _ => null,
            };
        }
        catch (Exception problem) when (problem is OverflowException || Json.IsMalformed(problem))
        {
            return null;
        }
    }

    public static string Spell(IEnumerable<double> point) => string.Join(' ', point.Select(Text.Of));

    private static double ReadNumber(string field) => double.Parse(field, CultureInfo.InvariantCulture);

    private static double[] Numbers(IEnumerable<string> fields) => [.. fields.Select(ReadNumber)];

    /// <summary>An evaluation's number (from 1), its value as read, and its point.</summary>
    internal sealed record Answer(long Number, double Value, double[] Point) : JournalLine
    {
        private const string UnansweredWord = "unanswered";

        /// <summary>The numbers that came with the value, in the order printed.</summary>
        public ImmutableArray<(string Name, double Value)> Named { get; init; } = [];

        /// <summary>Whether it failed by a crash or a timeout, so that the plant may not have moved.</summary>
        public bool IsUnanswered { get; init; }

        public override int Version => Named.IsEmpty && !IsUnanswered ? 1 : 3;

        public Reading Reading => new(Value, Named.Select(named => KeyValuePair.Create(named.Name, named.Value)));

        public static Answer Of(long number, Reading reading, double[] point) =>
            new(number, reading.Value, point) { Named = [.. reading.Numbers.Select(pair => (pair.Key, pair.Value))] };

        public static Answer Read(string number, string value, string[] rest) =>
            new(
                long.Parse(number, CultureInfo.InvariantCulture),
                ReadNumber(value),
                Numbers(rest.Where(field => !field.Contains('=') && field != UnansweredWord))
            )
            {
                Named =
                [
                    .. rest.Where(field => field.Contains('='))
                        .Select(field => field.Split('=', 2))
                        .Select(parts => (parts[0], ReadNumber(parts[1]))),
                ],
                IsUnanswered = rest is [.., UnansweredWord],
            };

        public override string ToString() =>
            $"{Text.Of(Number)} {Text.Of(Value)} {Spell(Point)}"
            + string.Concat(Named.Select(named => $" {named.Name}={Text.Of(named.Value)}"))
            + (IsUnanswered ? $" {UnansweredWord}" : "");
    }

    /// <summary>The caller announced a change.</summary>
    internal sealed record Change : JournalLine
    {
        public override int Version => 2;

        public override string ToString() => "changed";
    }

    /// <summary>
    /// The next evaluation is at this point, and is not the algorithm's. Parking writes it before the plant moves, so
    /// that a resumed run knows where the plant may be.
    /// </summary>
    internal sealed record Visit(double[] Point) : JournalLine
    {
        public override int Version => 2;

        public override string ToString() => $"visit {Spell(Point)}";
    }

    /// <summary>The plant may have gone to this point, for which no answer came.</summary>
    internal sealed record Sent(double[] Point) : JournalLine
    {
        public override string ToString() => $"sent {Spell(Point)}";
    }

    /// <summary>The plant stands at this point, whatever the lines before it say.</summary>
    internal sealed record At(double[] Point) : JournalLine
    {
        public override string ToString() => $"at {Spell(Point)}";
    }

    /// <summary>The axes and limits from here on, and where the plant stands if the operator said so.</summary>
    internal sealed record Amendment(
        ImmutableArray<StoredGoal.Axis> Bounds,
        ImmutableArray<StoredGoal.Range> Limits,
        double[]? Position
    ) : JournalLine
    {
        private sealed record Content(
            ImmutableArray<StoredGoal.Axis> Bounds,
            ImmutableArray<StoredGoal.Range> Limits,
            double[]? At
        );

        public static Amendment? Read(string json) =>
            JsonSerializer.Deserialize<Content>(json, Json.Options) is { } content
                ? new(content.Bounds, content.Limits, content.At)
                : null;

        public Optimizer ApplyTo(Optimizer optimizer) =>
            optimizer
                .WithBounds(Bounds.Select(axis => axis.ToBound()), Position)
                .WithLimits(new StoredGoal(Direction.Maximize, Bounds, null, Limits).ToGoal().Limits);

        public override string ToString() =>
            $"amend {JsonSerializer.Serialize(new Content(Bounds, Limits, Position), Json.Options)}";
    }

    /// <summary>The run starts from this many rows of earlier data, which have a file of their own.</summary>
    internal sealed record Prior(int Count) : JournalLine
    {
        public ImmutableArray<PriorRow> Rows { get; init; } = [];

        public override string ToString() => $"prior {Text.Of(Count)}";
    }

    /// <summary>What the controller does from here on. It is for people: a replay works the status out again.</summary>
    internal sealed record Status(string Words) : JournalLine
    {
        public override string ToString() => $"status {Words}";
    }
}
