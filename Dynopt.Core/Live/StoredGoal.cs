using System.Text.Json.Serialization;
using Dynopt.Parameters;
using LanguageExt;

namespace Dynopt.Live;

/// <summary>A <see cref="Goal"/> as files store it. What version 1 lacks is left out where it is not used.</summary>
internal sealed record StoredGoal(
    Direction Direction,
    ImmutableArray<StoredGoal.Axis> Bounds,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] ImmutableArray<double>? Start = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
        ImmutableArray<StoredGoal.Range>? Limits = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] ImmutableArray<string>? Conditions = null
)
{
    internal sealed record Axis(
        double Lower,
        double Upper,
        bool Logarithmic,
        [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] bool Whole = false,
        [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] string? Name = null,
        [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] double? MaxStep = null,
        [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] bool Wraps = false
    )
    {
        public static Axis Of(Bound bound) =>
            new(
                bound.Lower,
                bound.Upper,
                bound.IsLogarithmic,
                bound.IsWhole,
                bound.Name,
                Finite(bound.MaxStep),
                bound.Wraps
            );

        public Validation<string, Bound> Validated() =>
            Bound.Create(Lower, Upper, Logarithmic, Whole, Wraps, Name, MaxStep ?? double.PositiveInfinity);

        public Bound ToBound() => Validated().OrThrow();
    }

    /// <summary>A <see cref="Limit"/>, whose open end is null.</summary>
    internal sealed record Range(string Name, double? Lower, double? Upper)
    {
        public static Range Of(Limit limit) => new(limit.Name, Finite(limit.Lower), Finite(limit.Upper));

        public Validation<string, Limit> Validated() =>
            Limit.Create(Name, Lower ?? double.NegativeInfinity, Upper ?? double.PositiveInfinity);
    }

    public static StoredGoal Of(Goal goal) =>
        new(
            goal.Direction,
            [.. goal.Bounds.Select(Axis.Of)],
            goal.Start.IsEmpty ? null : goal.Start,
            goal.Limits.IsEmpty ? null : [.. goal.Limits.Select(Range.Of)],
            goal.Conditions.IsEmpty ? null : goal.Conditions
        );

    public Validation<string, Goal> Validated() =>
        (Bounds.Select(axis => axis.Validated()).All(), (Limits ?? []).Select(range => range.Validated()).All())
            .Apply((bounds, limits) => Goal.Create(Direction, bounds, Start ?? [], limits, Conditions ?? []))
            .Bind(goal => goal);

    public Goal ToGoal() => Validated().OrThrow();

    private static double? Finite(double number) => double.IsFinite(number) ? number : null;
}
