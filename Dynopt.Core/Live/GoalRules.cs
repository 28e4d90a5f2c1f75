using Dynopt.Parameters;

namespace Dynopt.Live;

/// <summary>The mistakes that a goal can have. Each function gives all that it finds, as sentences for the user.</summary>
internal static class GoalRules
{
    // A file that is wrong is usually wrong in the same way on every row.
    private const int MostMistakesInRows = 10;

    public static string NameOf(this ImmutableArray<Bound> bounds, int axis) =>
        bounds[axis].Name ?? $"x{Text.Of(axis + 1)}";

    public static IEnumerable<string> Names(
        ImmutableArray<Bound> bounds,
        ImmutableArray<Limit> limits,
        ImmutableArray<string> conditions
    ) => [.. bounds.Select((_, j) => bounds.NameOf(j)), .. limits.Select(limit => limit.Name), .. conditions];

    public static IEnumerable<string> MistakesIn(
        Direction direction,
        ImmutableArray<Bound> bounds,
        ImmutableArray<double> start,
        ImmutableArray<Limit> limits,
        ImmutableArray<string> conditions
    )
    {
        string[] counts =
        [
            .. Count(bounds.Length, 1, Box.MostDimensions, "bounds"),
            .. Count(limits.Length, 0, Capacity.Limits, "limits"),
            .. Count(conditions.Length, 0, Capacity.Conditions, "conditions"),
        ];
        return counts.Length > 0
            ? counts
            :
            [
                .. When(!Enum.IsDefined(direction), "The direction must be Maximize or Minimize."),
                .. When(bounds.All(b => b.IsFixed), "Every axis has equal limits, so there is nothing to search."),
                .. conditions.SelectMany(name => ReadingNames.MistakesIn(name, "a condition")),
                .. Doubled(bounds, limits, conditions),
                .. start.IsEmpty ? [] : MistakesIn(start, bounds, "The start"),
            ];
    }

    public static IEnumerable<string> MistakesIn(
        ImmutableArray<double> point,
        ImmutableArray<Bound> bounds,
        string subject
    )
    {
        IEnumerable<string> OnAxis(Bound bound, int j)
        {
            string? fault =
                !bound.Contains(point[j]) ? $"outside its bounds {Text.Of(bound.Lower)} to {Text.Of(bound.Upper)}"
                : bound.IsWhole && !double.IsInteger(point[j]) ? "not a whole number"
                : null;
            return fault is null ? [] : [$"{subject} has {bounds.NameOf(j)} = {Text.Of(point[j])}, which is {fault}."];
        }

        return point.Length == bounds.Length ? bounds.SelectMany(OnAxis) : [WrongLength(point, bounds, subject)];
    }

    public static IEnumerable<string> MistakesIn(ImmutableArray<PriorRow> rows, Goal goal)
    {
        IEnumerable<string> InRow(PriorRow row, int index)
        {
            string subject = $"Row {Text.Of(index + 1)} of the prior data";
            return row.Point.Length == goal.Bounds.Length
                ? ReadingNames.MistakesIn(row.Reading, goal, subject, complete: false)
                : [WrongLength(row.Point, goal.Bounds, subject)];
        }

        return rows.Length > Capacity.PriorRows
            ? [$"The prior data has more than {Capacity.PriorRows} rows. Give the latest ones."]
            : rows.SelectMany(InRow).Take(MostMistakesInRows);
    }

    private static string WrongLength(ImmutableArray<double> point, ImmutableArray<Bound> bounds, string subject) =>
        $"{subject} needs one number for each axis: {Text.Of(bounds.Length)}, not {Text.Of(point.Length)}.";

    private static IEnumerable<string> Doubled(
        ImmutableArray<Bound> bounds,
        ImmutableArray<Limit> limits,
        ImmutableArray<string> conditions
    ) =>
        Names(bounds, limits, conditions)
            .Index()
            .GroupBy(name => name.Item, name => name.Index)
            .Where(places => places.Count() > 1)
            .Select(places =>
                places.Max() < bounds.Length
                    ? $"Two axes are named {Text.Quote(places.Key)}."
                    : $"The name {Text.Quote(places.Key ?? "")} is used twice. Each axis, limit and condition needs its own."
            );

    private static IEnumerable<string> Count(int count, int least, int most, string what) =>
        When(count < least || count > most, $"There must be from {least} to {most} {what}, not {Text.Of(count)}.");

    private static IEnumerable<string> When(bool wrong, string mistake) => wrong ? [mistake] : [];
}
