using Dynopt.Algorithms;
using Dynopt.Objectives;

namespace Dynopt.Properties.Live;

/// <summary>The smallest controller: it tries a neighbour of its best point, and shows tests what it was last given.</summary>
internal sealed class Climber(int deadTime) : IMethod<Climber.State>
{
    private static readonly Parameter DeadTime = Parameter.Whole("dead_time", 0, 0, 9, "What its status says.");

    internal sealed record State(Observation Best, Observation Last, int Ticks, int DeadTime) : IController
    {
        public ImmutableArray<Observation> Prior { get; init; } = [];

        public PlantStatus Status() => new(PlantActivity.Tracking, "", DeadTime, 0, 0);
    }

    public static Algorithm Definition { get; } =
        Algorithm.Define("climber", 1, "", [DeadTime], settings => new Climber(settings.Whole(DeadTime)));

    public static State StateOf(Optimizer optimizer) => (State)optimizer.Session.State;

    public State Start(StepContext step)
    {
        Observation first = step.Observe([.. step.StartPoint()]);
        step.Recommend(first.Setting.AsSpan(), first.Value);
        return new(first, first, 1, deadTime) { Prior = step.Actuators.Prior };
    }

    public State Step(State state, StepContext step)
    {
        double Trial(double best, int axis) =>
            step.Actuators.Reach(axis, state.Last.Setting[axis], Inside(best + 8 * step.Random.Normal(), axis, step));

        Observation seen = step.Observe([.. state.Best.Setting.Select(Trial)]);
        step.TakeAnnouncement();
        bool keepsLimits = !step.Actuators.Limits.Zip(seen.Outputs, (l, y) => y < l.Lower || y > l.Upper).Any(b => b);
        bool isLost = state.Best.Setting.Where((x, axis) => Inside(x, axis, step) != x).Any();
        Observation best = keepsLimits && (seen.Value > state.Best.Value || isLost) ? seen : state.Best;
        step.Recommend(best.Setting.AsSpan(), best.Value);
        return state with { Best = best, Last = seen, Ticks = state.Ticks + 1 };
    }

    private static double Inside(double x, int axis, StepContext step)
    {
        var (lower, upper) = step.Actuators.Range(axis, step.Box);
        return step.Actuators.Wraps(axis) && (x < lower || x > upper)
            ? (x + upper) % upper
            : Math.Clamp(x, lower, upper);
    }
}
