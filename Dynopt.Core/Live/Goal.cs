using System.Collections.Frozen;
using Dynopt.Live;
using Dynopt.Parameters;
using LanguageExt;

namespace Dynopt;

/// <summary>
/// What the user wants, in the user's units: the direction, axes, start, limits, conditions and prior data. Its
/// <see cref="Mapping"/> turns that into the maximization over [0, 100]^D that the algorithms assume.
/// </summary>
internal sealed class Goal
{
    private FrozenSet<string>? _names;

    private Goal(
        Direction direction,
        ImmutableArray<Bound> bounds,
        ImmutableArray<double> start,
        ImmutableArray<Limit> limits,
        ImmutableArray<string> conditions,
        ImmutableArray<PriorRow> prior,
        Frame frame
    )
    {
        (Direction, Bounds, Start, Limits, Conditions) = (direction, bounds, start, limits, conditions);
        (Prior, Frame) = (prior, frame);
        LimitsSteps = bounds.Any(bound => double.IsFinite(bound.MaxStep));
        Mapping = new(this);
    }

    public Direction Direction { get; }

    public ImmutableArray<Bound> Bounds { get; }

    public ImmutableArray<double> Start { get; }

    public ImmutableArray<Limit> Limits { get; }

    public ImmutableArray<string> Conditions { get; }

    /// <summary>The earlier data that lies inside the bounds, oldest first.</summary>
    public ImmutableArray<PriorRow> Prior { get; }

    public Frame Frame { get; }

    public bool LimitsSteps { get; }

    public BoxMapping Mapping { get; }

    public Box Box => Mapping.Box;

    /// <summary>Whether a value alone is an incomplete reading.</summary>
    public bool NeedsNames => !Limits.IsEmpty || !Conditions.IsEmpty;

    /// <summary>An empty start leaves the first point to the algorithm.</summary>
    public static Validation<string, Goal> Create(
        Direction direction,
        ImmutableArray<Bound> bounds,
        ImmutableArray<double> start,
        ImmutableArray<Limit> limits,
        ImmutableArray<string> conditions
    ) =>
        GoalRules
            .MistakesIn(direction, bounds, start, limits, conditions)
            .OrMake(() => new Goal(direction, bounds, start, limits, conditions, [], new(bounds, start)));

    public Validation<string, Goal> WithLimits(ImmutableArray<Limit> limits) =>
        Create(Direction, Bounds, Start, limits, Conditions).Map(goal => goal.With(Frame, Prior));

    public Validation<string, Goal> WithConditions(ImmutableArray<string> conditions) =>
        Create(Direction, Bounds, Start, Limits, conditions).Map(goal => goal.With(Frame, Prior));

    public Validation<string, Goal> WithPrior(ImmutableArray<PriorRow> rows) =>
        GoalRules.MistakesIn(rows, this).OrMake(() => With(Frame, rows));

    /// <summary>The goal with another frame, and with those of the rows that lie inside its bounds.</summary>
    public Goal With(Frame frame, ImmutableArray<PriorRow> prior) =>
        new(Direction, Bounds, Start, Limits, Conditions, [.. prior.Where(row => Contains(row.Point))], frame);

    public string NameOf(int axis) => Bounds.NameOf(axis);

    /// <summary>Whether the name is that of an axis, a limit or a condition.</summary>
    public bool Uses(string? name) =>
        name is not null && (_names ??= GoalRules.Names(Bounds, Limits, Conditions).ToFrozenSet()).Contains(name);

    public bool Contains(ImmutableArray<double> point) =>
        Bounds.Index().All(axis => axis.Item.Contains(axis.Item.Unwound(point[axis.Index])));

    /// <summary>Turns a value into a score or back. Adding zero makes −0 and 0 one value.</summary>
    public double Orient(double value) => (Direction == Direction.Minimize ? -value : value) + 0.0;

    public double Score(double value) => double.IsFinite(value) ? Orient(value) : double.NegativeInfinity;

    /// <summary>Whether a reading that did not fail has an output beyond its limit.</summary>
    public bool IsBreach(Reading reading) =>
        !Limits.IsEmpty
        && double.IsFinite(reading.Value)
        && Limits.Any(limit => limit.IsBrokenBy(reading.Number(limit.Name)));

    /// <summary>A point from the user, or why the axes cannot take it.</summary>
    public Validation<string, ImmutableArray<double>> Checked(ImmutableArray<double> point, string subject) =>
        GoalRules.MistakesIn(point, Bounds, subject).OrMake(() => point);
}
