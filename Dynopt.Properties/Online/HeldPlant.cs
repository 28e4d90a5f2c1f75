using Dynopt.Numerics;

namespace Dynopt.Properties.Online;

/// <summary>A plant in the unit cube that Helm holds through the public calls, with its response and its sensor.</summary>
internal sealed record HeldPlant(Func<double[], int, double> Output, params double[] Start)
{
    public double Noise { get; init; } = 0.01;

    /// <summary>The dead time, the plant's lag and the sensor's, by tick.</summary>
    public Func<int, (int DeadTime, double Lag, double SensorLag)> Lateness { get; init; } = _ => default;

    public double Backlash { get; init; }

    /// <summary>Makes, for each run, what turns the noisy value at a place and tick into the reading.</summary>
    public Func<Draws, Func<double, double[], int, Reading>> Sensor { get; init; } = _ => (value, _, _) => new(value);

    /// <summary>Where an actuator goes when it is sent to a setting.</summary>
    public Func<double, Draws, double> Actuator { get; init; } = (setting, _) => setting;

    public Func<Bound, int, Bound> Axis { get; init; } = (bound, _) => bound;

    public Func<Optimizer, Optimizer> Setup { get; init; } = helm => helm;

    public static Func<double[], int, double> Hill(double a, double b, double width) =>
        (x, _) => PortableMath.Exp(-((x[0] - a) * (x[0] - a) + (x[1] - b) * (x[1] - b)) / (2 * width * width));

    public static Func<double[], int, double> Drifting(double width, double swing = 0.1) =>
        (x, tick) => Hill(0.5 + swing * PortableMath.Sin(tick / 300.0), 0.5, width)(x, tick);

    /// <summary>The mean of a measure over the seeds from 1.</summary>
    public double Mean(int ticks, Func<Tick[], double> measure, int seeds = 3) =>
        Enumerable.Range(1, seeds).Average(seed => measure(Run(ticks, seed)));

    public double Loss(int ticks, int seeds = 3) => Mean(ticks, run => run.Average(tick => 1 - tick.Output), seeds);

    public Tick[] Run(int ticks, int seed = 1)
    {
        Draws draws = new(Rng.For(seed, 1, RngPurpose.Noise));
        var sensor = Sensor(draws);
        var bounds = Start.Select((_, j) => Axis(Bound.Linear(0, 1), j));
        var helm = Setup(Optimizer.Online(Direction.Maximize, bounds, Start, seed: seed));
        var (inputs, driven, place, sensed) = (new List<double[]>(), Start, Start, Output(Start, 0));
        var run = new Tick[ticks];
        for (int t = 0; t < ticks; t++)
        {
            var (deadTime, lag, sensorLag) = Lateness(t);
            double[] setting = helm.Ask();
            inputs.Add([.. setting.Select(x => Actuator(x, draws))]);
            driven = [.. driven.Zip(t < deadTime ? Start : inputs[t - deadTime], (x, input) => Lagged(x, input, lag))];
            place = [.. place.Zip(driven, (x, drive) => Math.Clamp(x, drive - Backlash / 2, drive + Backlash / 2))];
            sensed = Lagged(sensed, Output(place, t), sensorLag);
            Reading reading = sensor(sensed + Noise * draws.Normal(), place, t);
            helm = helm.TellReading(reading);
            run[t] = new(setting, place, Output(place, t), reading.Value, helm);
        }

        return run;
    }

    private static double Lagged(double value, double input, double lag) =>
        lag > 0 ? input + (value - input) * PortableMath.Exp(-1 / lag) : input;

    internal sealed record Tick(double[] Setting, double[] Place, double Output, double Reading, Optimizer Helm)
    {
        public double BestIsFrom(params double[] point) => Geometry.Distance(point, Helm.Best.Point.AsSpan());
    }
}
