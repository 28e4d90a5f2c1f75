using Dynopt.Numerics;
using Dynopt.Objectives;
using Dynopt.Parameters;

namespace Dynopt.Benchmarks;

/// <summary>The physics of a plant at one tick. Settings are fractions of each range, and outputs are near 1 at best.</summary>
internal interface IPlant
{
    /// <summary>The steps of the first axis, where it takes whole numbers; else zero.</summary>
    int WholeSteps => 0;

    /// <summary>What the sensor adds at this tick, beyond its noise.</summary>
    double Outlier => 0;

    double Output(ReadOnlySpan<double> settings);

    /// <summary>The settings with the highest output.</summary>
    double[] Peak();

    IPlant Next(Draws draws);
}

/// <summary>A running plant as a benchmark: it changes at every tick, and has a start point.</summary>
internal sealed class Plant : Landscape
{
    private const double Width = 100;

    // The start point is found by walking from the optimum, in this many steps to a range.
    private const int StartSteps = 1000;

    private static readonly Parameter StartLoss = Parameter.Number(
        "start_loss",
        0.1,
        0,
        1,
        "Fraction of the best output that is lost at the start point, which lies in a random direction from the optimum."
    );

    private static readonly Parameter StartDistance = Parameter
        .Number(
            "start_distance",
            0,
            0,
            1,
            "In place of start_loss: how far the start point is from the optimum, as a fraction of a range. The walls cut it short."
        )
        .Or("none")
        .DefaultingTo("none");

    private readonly IPlant _physics;

    private Plant(IPlant physics, Actuators actuators, PlantResponse? response)
    {
        double[] peak = physics.Peak();
        (_physics, Actuators, Box, Optimum) = (physics, actuators, new(peak.Length, 0, Width), physics.Output(peak));
        Response = response;
    }

    /// <summary>The plants that have physics.</summary>
    public static ImmutableArray<Benchmark> All { get; } =
    [
        Define(
            "fibre",
            "Two mirrors that couple a laser beam into a fibre, on creeping mounts",
            (_, draws) => FibreCoupling.First(draws),
            noise: 0.01
        ),
        Define(
            "beamline",
            "Twelve magnets that steer a beam through apertures, as their fields drift",
            (_, draws) => BeamLine.First(draws),
            noise: 0.01
        ),
        Define(
            "wind-farm",
            "Yaw of a row of four wind turbines in a veering wind",
            (_, draws) => WindFarm.First(draws),
            noise: 0.005,
            startLoss: 0.03
        ),
        Define(
            "solar",
            "Current of a solar string under moving shade, with several peaks",
            (_, draws) => SolarString.First(draws),
            noise: 0.002,
            ticks: SolarString.Ticks
        ),
        Define(
            "service",
            "Threads, batch size and cache of a service, with load changes and outliers",
            (_, draws) => Service.First(draws),
            noise: 0.02
        ),
    ];

    public override Box Box { get; }

    public override double Optimum { get; }

    internal override Actuators Actuators { get; }

    internal override PlantResponse? Response { get; }

    internal override double Outlier => _physics.Outlier;

    /// <summary>The highest point of a function that has one peak in the interval, by golden section.</summary>
    public static double Maximum(Func<double, double> function, double lower, double upper)
    {
        const double ratio = 0.6180339887498949;
        (double left, double right) = (upper - ratio * (upper - lower), lower + ratio * (upper - lower));
        (double atLeft, double atRight) = (function(left), function(right));
        for (int n = 0; n < 36; n++)
        {
            if (atLeft < atRight)
            {
                (lower, left, atLeft) = (left, right, atRight);
                right = lower + ratio * (upper - lower);
                atRight = function(right);
            }
            else
            {
                (upper, right, atRight) = (right, left, atLeft);
                left = upper - ratio * (upper - lower);
                atLeft = function(left);
            }
        }

        return atLeft < atRight ? right : left;
    }

    /// <summary>One tick of an Ornstein–Uhlenbeck process about zero, with this deviation and memory in ticks.</summary>
    public static double Wander(double value, double deviation, double memory, Draws draws) =>
        value * (1 - 1 / memory) + deviation * Math.Sqrt(2 / memory) * draws.Normal();

    public override double Value(ReadOnlySpan<double> point)
    {
        Span<double> settings = stackalloc double[point.Length];
        for (int j = 0; j < point.Length; j++)
        {
            settings[j] = Box.Clamp(point[j]) / Width;
        }

        // A peak that is searched for is exact only to rounding.
        return Math.Min(_physics.Output(settings), Optimum);
    }

    public override Landscape Next(Draws draws) => new Plant(_physics.Next(draws), Actuators, Response);

    public static Benchmark Define(
        string id,
        string summary,
        Func<Settings, Draws, IPlant> first,
        double noise,
        double startLoss = 0.1,
        int ticks = 3000,
        Parameter[]? parameters = null
    ) =>
        Benchmark
            .Define(
                id,
                1,
                summary,
                [.. parameters ?? [], StartLoss.DefaultingTo(startLoss), StartDistance, .. PlantResponse.Parameters],
                (settings, draws) => Begin(first(settings, draws), settings, draws)
            )
            .Preset(id, summary, ("change_every", "1"), ("environments", Text.Of(ticks)), ("noise", Text.Of(noise)));

    private static Plant Begin(IPlant physics, Settings settings, Draws draws)
    {
        if (Schedule.From(settings).Drift)
        {
            throw new DynoptException("A plant drifts by itself, so drift must be false.");
        }

        double[] peak = physics.Peak();
        double[] direction = new double[peak.Length];
        draws.Direction(direction, 1.0 / StartSteps);
        double[] start = [.. peak];
        double lowest = (1 - settings.Number(StartLoss)) * physics.Output(peak);
        double? distance = settings.NumberOrWord(StartDistance);
        for (
            int n = 0;
            n < Math.Round(StartSteps * (distance ?? 1)) && (distance is not null || physics.Output(start) > lowest);
            n++
        )
        {
            Geometry.AddScaled(start, 1, direction);
            new Box(peak.Length, 0, 1).Clamp(start);
        }

        Knobs knobs = new([.. start.Select(fraction => fraction * Width)], physics.WholeSteps);
        return new(physics, knobs, PlantResponse.AtRest(settings, new(peak.Length, 0, Width), knobs));
    }

    private sealed class Knobs(ImmutableArray<double> start, int wholeSteps) : Actuators
    {
        public override ImmutableArray<double> Start => start.SetItem(0, Reach(0, start[0], start[0]));

        public override double Grain(int axis, double at) => axis == 0 && wholeSteps > 0 ? Width / wholeSteps : 0;

        public override double Reach(int axis, double from, double to) =>
            Grain(axis, to) > 0 ? Math.Round(to / Width * wholeSteps) / wholeSteps * Width : to;
    }
}
