using Dynopt.Shell.Reports;

namespace Dynopt.Shell.Storage;

/// <summary>The events of a journal in words, for messages and reports alike.</summary>
internal static class Sentences
{
    public static string Word(PlantActivity activity) => activity.ToString().ToLowerInvariant();

    public static string Activity(PlantStatus status) =>
        Word(status.Activity) + (status.Reason == "" ? "" : $" ({status.Reason})");

    public static string Position(Goal goal, IEnumerable<double> point) =>
        $"The plant stands at {Readable.List(point.Select((x, j) => $"{goal.NameOf(j)} = {Text.Of(x)}"))}.";

    public static string Prior(int rows, int kept) =>
        $"The run starts from {Readable.Count(kept, "row")} of earlier data."
        + (kept < rows ? $" It leaves out {Text.Of(rows - kept)} more, which do not fit the bounds." : "");

    public static string Amendment(Goal before, Goal after, double[]? position)
    {
        IEnumerable<string> limited = before.Limits.Concat(after.Limits).Select(limit => limit.Name).Distinct();
        (string What, string Before, string After)[] settings =
        [
            .. before.Bounds.SelectMany<Bound, (string, string, string)>(
                (bound, j) =>
                    [
                        ($"The range of {before.NameOf(j)}", Range(bound), Range(after.Bounds[j])),
                        ($"The step limit of {before.NameOf(j)}", Step(bound), Step(after.Bounds[j])),
                    ]
            ),
            .. limited.Select(name => ($"The limit on {name}", LimitOn(before, name), LimitOn(after, name))),
        ];
        return string.Join(
            ' ',
            settings
                .Where(setting => setting.Before != setting.After)
                .Select(setting => $"{setting.What} is now {setting.After}; it was {setting.Before}.")
                .Concat(position is null ? [] : [Position(after, position)])
        );
    }

    private static string Range(Bound bound) => $"{Text.Of(bound.Lower)} to {Text.Of(bound.Upper)}";

    private static string Step(Bound bound) => double.IsFinite(bound.MaxStep) ? Text.Of(bound.MaxStep) : "off";

    public static string LimitOn(Goal goal, string name) =>
        goal.Limits.FirstOrDefault(limit => limit.Name == name) switch
        {
            null => "off",
            { Lower: double.NegativeInfinity } limit => $"at most {Text.Of(limit.Upper)}",
            { Upper: double.PositiveInfinity } limit => $"at least {Text.Of(limit.Lower)}",
            var limit => $"{Text.Of(limit.Lower)} to {Text.Of(limit.Upper)}",
        };
}
