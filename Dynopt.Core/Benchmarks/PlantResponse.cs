using Dynopt.Numerics;
using Dynopt.Objectives;

namespace Dynopt.Benchmarks;

/// <summary>
/// How a plant follows its settings, and where it is now. A setting passes through the dead time, the lag and the
/// backlash, in that order; the output then passes through the sensor's lag.
/// </summary>
internal sealed record PlantResponse
{
    private static readonly Parameter DeadTime = Parameter.Whole(
        "dead_time",
        0,
        0,
        1000,
        "Ticks before a setting begins to act."
    );
    private static readonly Parameter Lag = Parameter.Number(
        "lag",
        0,
        0,
        1e9,
        "Time constant, in ticks, with which the plant follows its settings."
    );
    private static readonly Parameter SensorLag = Parameter.Number(
        "sensor_lag",
        0,
        0,
        1e9,
        "Time constant, in ticks, with which the sensor follows the output."
    );
    private static readonly Parameter Backlash = Parameter.Number(
        "backlash",
        0,
        0,
        1,
        "Travel that a continuous axis loses when it reverses, as a fraction of its range."
    );

    private readonly Box _box;
    private readonly double _plantMemory;
    private readonly double _sensorMemory;

    // On each axis, how far the drive can move to either side of the plant without moving it.
    private readonly ImmutableArray<double> _play;

    private PlantResponse(Settings settings, Box box, Actuators actuators)
    {
        (_box, _plantMemory, _sensorMemory) = (box, Memory(settings.Number(Lag)), Memory(settings.Number(SensorLag)));
        Drive = Position = actuators.Start;
        Pending = [.. Enumerable.Repeat(Position, settings.Whole(DeadTime))];
        double play = settings.Number(Backlash) * box.Width / 2;
        _play = [.. Position.Select((x, axis) => actuators.Grain(axis, x) > 0 ? 0 : play)];
    }

    public static ImmutableArray<Parameter> Parameters { get; } = [DeadTime, Lag, SensorLag, Backlash];

    /// <summary>Where the plant really is.</summary>
    public ImmutableArray<double> Position { get; private init; }

    /// <summary>What the sensor shows, before its noise. It is null until the first tick.</summary>
    public double? Sensed { get; private init; }

    /// <summary>The settings that have yet to act, the oldest first.</summary>
    private ImmutableArray<ImmutableArray<double>> Pending { get; init; }

    /// <summary>Where the plant would be without backlash.</summary>
    private ImmutableArray<double> Drive { get; init; }

    /// <summary>A plant that rests at its start point; or null where it follows its settings at once and exactly.</summary>
    public static PlantResponse? AtRest(Settings settings, Box box, Actuators actuators) =>
        Parameters.Any(parameter => settings.Number(parameter) > 0) ? new(settings, box, actuators) : null;

    /// <summary>The plant one tick later, in which it was given this setting.</summary>
    public PlantResponse Follow(ReadOnlySpan<double> setting)
    {
        double[] clamped = [.. setting];
        _box.Clamp(clamped);
        ImmutableArray<ImmutableArray<double>> pending = Pending.Add(clamped.Seal());
        ImmutableArray<double> drive = PeakRules.Blend(pending[0], Drive, _plantMemory);
        return this with
        {
            Pending = pending.RemoveAt(0),
            Drive = drive,
            Position = [.. Position.Select((x, j) => Math.Clamp(x, drive[j] - _play[j], drive[j] + _play[j]))],
        };
    }

    public PlantResponse Sense(double output) =>
        this with
        {
            Sensed = PeakRules.Blend(output, Sensed ?? output, _sensorMemory),
        };

    /// <summary>The fraction of a gap that is left after one tick.</summary>
    private static double Memory(double timeConstant) => timeConstant > 0 ? PortableMath.Exp(-1 / timeConstant) : 0;
}
