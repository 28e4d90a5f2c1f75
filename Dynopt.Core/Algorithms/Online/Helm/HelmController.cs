using Dynopt.Algorithms.Online.Helm.Revision1;
using Dynopt.Numerics;
using Dynopt.Objectives;
using Dynopt.Parameters;

namespace Dynopt.Algorithms.Online.Helm;

/// <summary>
/// Helm holds a running plant near its optimum, where every evaluation is paid. A step is one tick: it reads the plant,
/// works out where the plant was for that reading, and lets its mode say where to go next. docs/helm.md has the method.
/// </summary>
internal sealed class HelmController(Settings settings) : IMethod<HelmState>
{
    /// <summary>The filter's memory and its time a tick grow with the square of this.</summary>
    public const int MostAxes = 200;

    private const string Learned = "learn";

    // A model is out of scale when its level or noise is this many times the usual readings. That takes a sort to check.
    private const double OutOfScale = 1000;
    private const int ScaleInterval = 32;

    private static readonly Parameter Explore = Parameter.Number(
        "explore",
        0,
        0,
        0.9,
        "Fraction of the ticks that is spent looking for a better peak."
    );
    private static readonly Parameter Search = Parameter.Number(
        "search",
        1,
        0,
        1,
        "How far it may look for a lost signal, as a fraction of each range; 0 forbids it."
    );
    private static readonly Parameter DeadTime = Parameter
        .Whole("dead_time", 0, 0, 100, "Ticks before a new setting begins to act.")
        .Or(Learned)
        .DefaultingTo(Learned);
    private static readonly Parameter Lag = Parameter
        .Number("lag", 0, 0, 100, "Time constant with which the plant follows a setting, in ticks.")
        .Or(Learned)
        .DefaultingTo(Learned);
    private static readonly Parameter SensorLag = Parameter
        .Number("sensor_lag", 0, 0, 100, "Time constant with which the reading follows the plant, in ticks.")
        .Or(Learned)
        .DefaultingTo(Learned);

    private readonly double _explore = settings.Number(Explore);
    private readonly double _search = settings.Number(Search);
    private readonly ImmutableArray<Response> _candidates = ResponseEstimate.Candidates(
        (int?)settings.NumberOrWord(DeadTime),
        settings.NumberOrWord(Lag),
        settings.NumberOrWord(SensorLag)
    );

    public static Algorithm Definition { get; } =
        Algorithm
            .Define(
                "helm",
                2,
                "Dynopt's own controller for a running plant, where every evaluation is paid",
                [Explore, Search, DeadTime, Lag, SensorLag],
                settings => new HelmController(settings)
            )
            .KeepingRevision(1, settings => new FirstHelm(settings.Number(Explore)));

    public HelmState Start(StepContext step)
    {
        if (step.Box.Dimensions > MostAxes)
        {
            throw new DynoptException(
                $"helm takes up to {MostAxes} axes, not {Text.Of(step.Box.Dimensions)}. For more, use spsa or vigil."
            );
        }

        Axes axes = new(step);
        ImmutableArray<double> point = [.. step.StartPoint()];
        ImmutableArray<double> start = axes.FromBox(point, []);
        ImmutableArray<Observation> prior = step.Actuators.Prior;
        History history = prior.Aggregate(new History { Setting = start }, (known, row) =>
            known.WithUnitFor(row.Value)
        );
        PlantReading[] rows = [.. prior.Select(row => history.ReadingOf(row, axes.FromBox(row.Setting, start), axes))];
        HelmState state = new()
        {
            Point = point,
            Best = new(point, double.NegativeInfinity),
            Mode = CheckingPrior.Of(rows, start, step.Actuators.Limits) ?? (Mode)new Starting(0),
            Centre = start,
            Target = start,
            History = history,
            Response = ResponseEstimate.Initial(_candidates),
            Position = Position.At(start),
        };
        return Step(state, step);
    }

    public HelmState Step(HelmState state, StepContext step)
    {
        Observation observation = step.Observe(state.Point);
        bool announced = step.TakeAnnouncement();
        if (step.Interrupted)
        {
            return state;
        }

        Axes axes = new(step);
        bool isVisit = !Geometry.Within(observation.Setting.AsSpan(), state.Point.AsSpan(), 1e-9 * step.Box.Width);
        (state, AllowedRegion region) = Guarded(
            Heard(state, observation, step.Actuators.Limits, axes),
            step.Actuators.Limits,
            axes
        );
        Tick tick = new(
            state.History.Readings[^1],
            axes,
            region,
            step.Actuators.Limits,
            _candidates,
            _search,
            step.Random
        );
        state = Sound(isVisit ? AfterVisit(state, tick) : AfterOwnPoint(state, tick), tick);

        if (state.Level is double level && !tick.Reading.Failed())
        {
            double value = announced ? observation.Value : level * state.History.Unit;
            state = state with { Best = new(axes.ToBox(state.Centre), value) };
            step.Recommend(state.Best.Point.AsSpan(), value);
        }

        // A measurement must see the plant as it is.
        ImmutableArray<double> setting =
            state.Mode is Measuring
                ? state.Target
                : state.Response.Best.SettingFor(state.Target, state.Position.Coming);
        return state with { Point = axes.Step(observation.Setting, state.History.Setting, setting) };
    }

    private static HelmState Heard(
        HelmState state,
        Observation observation,
        ImmutableArray<OutputRange> limits,
        Axes axes
    )
    {
        History history = state.History.With(observation, state.Centre, limits, axes);
        return state with
        {
            History = history,
            Position = state.Response.Best.Next(state.Position, history.Readings, history.Readings.Length - 1),
            Calm = state.Calm + 1,
        };
    }

    /// <summary>Helm learns from a point of the caller's choice, and then has to get back to its own.</summary>
    private static HelmState AfterVisit(HelmState state, Tick tick)
    {
        state = tick.Reading.Failed() ? state : state.Mode.Visited(state, tick);
        return state with { Wait = Math.Max(state.Wait, state.Going(state.Mode, state.Target, 1, tick).Wait) };
    }

    private HelmState AfterOwnPoint(HelmState state, Tick tick)
    {
        bool isAway = state.Mode is Exploring exploring && (!exploring.IsReturning || state.Wait > 1);
        state = state with
        {
            Wait = Math.Max(0, state.Wait - 1),
            Credit = Math.Min(state.Credit + _explore - (isAway ? 1 : 0), Exploring.MostCredit),
        };
        if (tick.Reading.Failed())
        {
            return state.Mode.Failed(state, tick);
        }

        HelmState next = state.Mode.Next(state, tick);
        bool isOrdinary = next.Mode is Starting or Measuring or Climbing or Tracking;
        return isOrdinary ? next with { Hazards = next.Hazards.GoodAt(state.Position.Plant) } : next;
    }

    /// <summary>
    /// Enormous readings, such as a sensor's error code, can overflow a model or leave it far out of scale with the plant.
    /// Then Helm starts anew where it is.
    /// </summary>
    private static HelmState Sound(HelmState state, Tick tick) =>
        double.IsFinite(state.Target.Inner(state.Centre) + state.Level.GetValueOrDefault()) && !IsOutOfScale(state)
            ? state
            : Starting.Begin(
                state with
                {
                    History = state.History.WithoutGlitches(),
                    Level = null,
                    Model = null,
                    Home = null,
                    Hazards = new(),
                    OtherPeaks = OtherPeaks.None,
                },
                state.History.Setting,
                tick
            );

    private static bool IsOutOfScale(HelmState state)
    {
        if (state is not { Mode: Tracking, Model: { } model } || state.History.Ticks % ScaleInterval != 0)
        {
            return false;
        }

        double range = state.History.Range(0);
        double size = range + state.History.Values(0).Select(Math.Abs).DefaultIfEmpty().Min();
        return range > 0 && model.Variances.Scatter() + Math.Abs(model.Level()) > OutOfScale * size;
    }

    private static (HelmState, AllowedRegion) Guarded(HelmState state, ImmutableArray<OutputRange> limits, Axes axes)
    {
        ImmutableArray<Constraint> boundaries = state.Hazards.Constraints();
        if (limits.IsEmpty)
        {
            return (state, new(axes, boundaries, []));
        }

        Window window = new(state.History, state.Response.Best, 0, state.Mode.EarlierData());
        (ImmutableArray<Constraint> outputs, ImmutableArray<Kernel> kernels) = OutputLimits.Fit(
            limits,
            state.OutputKernels,
            window,
            state.History.Ticks
        );
        return (state with { OutputKernels = kernels }, new(axes, boundaries, outputs));
    }
}
