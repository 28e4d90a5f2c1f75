using Dynopt.Shell.Storage;

namespace Dynopt.Shell.Reports;

/// <summary>The opening of an operator's report: the gain over the start, the worst reading and the failures.</summary>
internal sealed class JournalSummary(JournalHistory history, JournalText text, bool holdsPlant)
{
    private readonly ValueHistory _values = history.Values;
    private readonly Optimizer _last = history.State.Optimizer;

    public void Add(Document report)
    {
        (string headline, string? basis) = Gain();
        string?[] details =
        [
            Worst(),
            Failures(),
            .. history.Named.Values.Where(output => output.WasLimited).Select(Breaches),
            Best(),
            _last.Status is { } status ? StatusSection.Now(status) : null,
            basis,
            text.Span(_values.Count),
            history.State.Changes > 0
                ? $"The caller announced {Readable.Count(history.State.Changes, "change")}."
                : null,
            _last.Counters.Visits > 0
                ? $"Parking, and other points that the algorithm did not choose, took {Readable.Count(_last.Counters.Visits, "evaluation")}."
                : null,
        ];
        report.Conclude(headline, [.. details.OfType<string>()]);
    }

    private string Value(double value) => JournalText.Value(_values.Readings, value);

    /// <summary>A plant is paid for every reading, so its latest ones count. A search is judged by its best point.</summary>
    private (string Headline, string? Basis) Gain()
    {
        double[] latest = _values.Latest;
        if (holdsPlant && latest.Length == 0 && _values.Count > 0)
        {
            return ("The latest evaluations all failed, so there is no value to compare with the start.", null);
        }

        if (_values.First is not { } first || !(holdsPlant || _last.HasBest))
        {
            return ($"There is no best point after {Readable.Count(_values.Count, "evaluation")}.", null);
        }

        (double start, double now) = (_values.StartMean, holdsPlant ? latest.Average() : _last.Best.Value);
        double gain = _last.Goal.Orient(now - start);

        // A percentage of a start near zero, or across zero, says nothing.
        string percent = now / start is > 0 and < 100 ? $" ({Readable.Digits(100 * Math.Abs(gain / start), 2)}%)" : "";
        string change =
            gain == 0 ? "no gain" : $"a {(gain > 0 ? "gain" : "loss")} of {Readable.Digits(Math.Abs(gain))}{percent}";
        string subject =
            holdsPlant ? "value"
            : _values.BestIsReading ? "best value"
            : "estimated best value";
        string ofStart =
            _values.StartCount > 1 ? $"the mean of {Readable.Count(_values.StartCount, "reading")}" : "one reading";
        string ofNow =
            latest.Length > 1
                ? $"the mean of the last {Text.Of(latest.Length)} good readings"
                : "the last good reading";
        return (
            $"The {subject} went from {Value(start)} at the start to {Value(now)}: {change}.",
            $"The start is {ofStart}, from {text.When(first.Number)}{(holdsPlant ? $", and it is compared with {ofNow}" : "")}. "
                + "Any drift of the objective itself is part of the difference."
        );
    }

    private string? Worst() =>
        _values.Worst is { } worst
            ? $"The worst reading was {Value(worst.Value)}, at {text.When(worst.Number)}, with {text.Point(worst.Point)}."
            : null;

    private string Failures()
    {
        string all = Readable.Count(_values.Count, "evaluation");
        string streak = _values.LongestFailure > 1 ? $", up to {Text.Of(_values.LongestFailure)} in a row" : "";
        return _values.LastFailure is JournalLine.Answer last
            ? $"Of {all}, {Text.Of(_values.Failures)} failed{streak}. The last failure was {text.When(last.Number)}, with {text.Point(last.Point)}."
            : $"Of {all}, none failed.";
    }

    private string Breaches(NamedHistory output) =>
        output.WorstBreach is var (number, value, limit)
            ? $"{output.Name} was beyond its limit in {Text.Of(output.Breaches)} of {Readable.Count(output.Readings.Count, "reading")}. "
                + $"The worst was {JournalText.Value(output.Readings, value)} against a limit of {Text.Of(limit)}, at {text.When(number)}."
            : $"{output.Name} stayed within its limit.";

    private string? Best() =>
        _last.HasBest && _last.Best is var (point, value, age)
            ? $"The best point now is {text.Point(point)}. "
                + (
                    _values.BestIsReading
                        ? $"Its value, {Value(value)}, was measured at {text.When(_values.Count - age)}."
                        : $"Its value, {Value(value)}, is the algorithm's estimate."
                )
            : null;
}
