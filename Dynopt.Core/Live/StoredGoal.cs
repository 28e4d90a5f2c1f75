using System.Text.Json.Serialization;

namespace Dynopt.Live;

/// <summary>A <see cref="Goal"/> as files store it. What version 1 lacks is left out where it is not used.</summary>
internal sealed record StoredGoal(
    Direction Direction,
    ImmutableArray<StoredGoal.Axis> Bounds,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] ImmutableArray<double>? Start = null
)
{
    internal sealed record Axis(
        double Lower,
        double Upper,
        bool Logarithmic,
        [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] bool Whole = false,
        [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] string? Name = null,
        [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] double? MaxStep = null
    )
    {
        public static Axis Of(Bound bound) =>
            new(
                bound.Lower,
                bound.Upper,
                bound.IsLogarithmic,
                bound.IsWhole,
                bound.Name,
                double.IsFinite(bound.MaxStep) ? bound.MaxStep : null
            );

        public Bound ToBound()
        {
            Bound bound = Logarithmic ? Bound.Log(Lower, Upper) : Bound.Linear(Lower, Upper);
            bound = Whole ? bound.InWholeNumbers() : bound;
            bound = Name is null ? bound : bound.Named(Name);
            return bound.WithMaxStep(MaxStep ?? double.PositiveInfinity);
        }
    }

    public static StoredGoal Of(Goal goal) =>
        new(goal.Direction, [.. goal.Bounds.Select(Axis.Of)], goal.Start.IsEmpty ? null : goal.Start);

    public Goal ToGoal() => new(Direction, [.. Bounds.Select(axis => axis.ToBound())], Start ?? []);
}
