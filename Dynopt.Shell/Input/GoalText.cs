using Dynopt.Live;
using Dynopt.Shell.Optimize;
using LanguageExt;
using static Dynopt.Shell.Input.FlagChecks;

namespace Dynopt.Shell.Input;

/// <summary>The flags that describe an objective or a plant, as typed. Null is a flag that was not given.</summary>
internal sealed record GoalText
{
    public bool Maximize { get; init; }

    public bool Minimize { get; init; }

    public string? Bounds { get; init; }

    public string? Dimensions { get; init; }

    public string? Start { get; init; }

    public string? MaxStep { get; init; }

    public string? Limits { get; init; }

    public string? Context { get; init; }

    public string? At { get; init; }

    /// <summary>Each check depends on as little as it can, so that one mistake hides no other.</summary>
    public Validation<string, Resumption> Read(bool isResumed, Func<Goal, ImmutableArray<PriorRow>> readPrior)
    {
        Validation<string, ImmutableArray<Bound>> ranges = Ranges();
        var stepped = Then(ranges, AxesText.Steps(MaxStep), AxesText.WithSteps);

        // A resume's start lies in the past, and need not fit today's bounds.
        var start = Then(ranges, AxesText.Point("--start", Start), (axes, point) =>
            Check(axes, start: isResumed ? [] : point).Under("--start").Map(_ => point)
        );
        var limits = Then(ranges, AxesText.Limits(Limits), (axes, all) =>
            Check(axes, limits: all).Under("--limits").Map(_ => all)
        );
        var named = Then(ranges, AxesText.Conditions(Context), (axes, names) =>
            limits.Bind(all => Check(axes, limits: all, conditions: names).Under("--context"))
        );
        var at = Then(ranges, AxesText.Point("--at", At), (axes, point) => Position(axes, point, isResumed));
        var prior = named.Bind(goal => Try(() => readPrior(goal)).Under("--prior"));
        return (DirectionOf(), stepped, start, limits, named, at, prior).Apply(
            (direction, axes, first, _, goal, position, rows) =>
                new Resumption(
                    StoredGoal.Of(goal) with
                    {
                        Direction = direction,
                        Bounds = [.. axes.Select(StoredGoal.Axis.Of)],
                        Start = first.IsEmpty ? null : first,
                    },
                    position.IsEmpty ? null : [.. position],
                    rows
                )
        );
    }

    private static Validation<string, TResult> Then<T, TResult>(
        Validation<string, ImmutableArray<Bound>> ranges,
        Validation<string, T> typed,
        Func<ImmutableArray<Bound>, T, Validation<string, TResult>> check
    ) => (ranges, typed).Apply(check).Bind(result => result);

    private static Validation<string, Goal> Check(
        ImmutableArray<Bound> axes,
        ImmutableArray<double>? start = null,
        ImmutableArray<Limit>? limits = null,
        ImmutableArray<string>? conditions = null
    ) => Goal.Create(Direction.Maximize, axes, start ?? [], limits ?? [], conditions ?? []);

    private static Validation<string, ImmutableArray<double>> Position(
        ImmutableArray<Bound> axes,
        ImmutableArray<double> point,
        bool isResumed
    ) =>
        point.IsEmpty ? Valid(point)
        : isResumed ? Check(axes).Bind(goal => goal.Checked(point, "--at"))
        : "--at is for resuming, and there is no journal in --out. A new run takes the position as --start.";

    private Validation<string, Direction> DirectionOf() =>
        Maximize == Minimize ? "Give exactly one of --maximize and --minimize."
        : Maximize ? Valid(Direction.Maximize)
        : Valid(Direction.Minimize);

    private Validation<string, ImmutableArray<Bound>> Ranges()
    {
        Validation<string, ImmutableArray<Bound>> typed = Bounds is null
            ? "--bounds is required, such as --bounds 0:1,-5:5."
            : AxesText.Bounds(Bounds);
        Validation<string, ImmutableArray<Bound>> repeated = Dimensions is null
            ? typed
            : Then(
                typed,
                Try(() => (int)Numbers.Whole("--dimensions", Dimensions, 1, Box.MostDimensions)),
                AxesText.Repeated
            );
        return repeated.Bind(axes => Check(axes).Under("--bounds").Map(_ => axes));
    }
}
