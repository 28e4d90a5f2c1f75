using Dynopt.Numerics;

namespace Dynopt.Algorithms.Online;

/// <summary>Extremum seeking: a sine of its own frequency on each axis, and a washout filter on the reading.</summary>
internal sealed class ExtremumSeeking(Settings settings) : IMethod<ExtremumSeeking.State>
{
    internal sealed record State(
        ImmutableArray<double> Centre,
        ImmutableArray<double> Last,
        ImmutableArray<double> Phases,
        double Average
    ) : IPopulation
    {
        public IEnumerable<Subpopulation> Subpopulations() => [Dithering.View(Centre, Last, Average)];
    }

    private const double SlowestRadians = 1.1;
    private const double FastestRadians = 2.9;
    private const double AverageRate = 0.3;

    private static readonly Parameter Slowdown = Parameter.Number(
        "slowdown",
        1,
        1,
        1e9,
        "Multiplies the period of every sine, and the memory of the average."
    );
    private static readonly Parameter DeadTime = Parameter.Whole(
        "dead_time",
        0,
        0,
        1000,
        "The plant's dead time in ticks, for which the demodulator allows."
    );
    private static readonly Parameter Lag = Parameter.Number(
        "lag",
        0,
        0,
        1e9,
        "The plant's time constant in ticks, for which it allows too."
    );
    private static readonly Parameter SensorLag = Parameter.Number(
        "sensor_lag",
        0,
        0,
        1e9,
        "The sensor's time constant in ticks, for which it allows too."
    );

    private readonly Dithering _dithering = new(settings);
    private readonly double _slowdown = settings.Number(Slowdown);
    private readonly int _deadTime = settings.Whole(DeadTime);

    // For each lag, the fraction of a gap that is left after one tick.
    private readonly ImmutableArray<double> _memories =
    [
        .. new[] { Lag, SensorLag }
            .Select(settings.Number)
            .Where(lag => lag > 0)
            .Select(lag => PortableMath.Exp(-1 / lag)),
    ];

    public static Algorithm Definition { get; } =
        Algorithm.Define(
            "extremum-seeking",
            1,
            "Sinusoidal extremum seeking, with a dither and a gain to tune",
            [.. Dithering.Parameters, Slowdown, DeadTime, Lag, SensorLag],
            settings => new ExtremumSeeking(settings)
        );

    public State Start(StepContext step)
    {
        ImmutableArray<double> start = step.StartPoint().Seal();
        return new(start, start, new double[start.Length].Seal(), step.Evaluate(start.AsSpan()));
    }

    public State Step(State state, StepContext step)
    {
        double[] phases = state.Phases.Draft();
        double[] direction = new double[phases.Length];
        double[] echo = new double[phases.Length];
        for (int j = 0; j < phases.Length; j++)
        {
            double radians = SlowestRadians + (FastestRadians - SlowestRadians) * j / Math.Max(1, phases.Length - 1);
            phases[j] = (phases[j] + radians / _slowdown) % Math.Tau;
            direction[j] = PortableMath.Sin(phases[j]);
            echo[j] = Echo(phases[j], radians / _slowdown);
        }

        double[] trial = _dithering.Trial(state.Centre, direction, state.Last.AsSpan(), step);
        double reading = step.Evaluate(trial);
        bool changed = step.TakeAnnouncement();

        double rise = reading - state.Average;
        ImmutableArray<double> centre = _dithering.Climb(state.Centre, echo, rise, step.Box);
        double average = double.IsFinite(rise)
            ? state.Average + AverageRate / _slowdown * rise
            : Math.Max(state.Average, reading);
        if (double.IsFinite(reading))
        {
            step.Recommend(step.Settable(centre.AsSpan()), changed ? reading : average);
        }

        return new(centre, trial.Seal(), phases.Seal(), average);
    }

    /// <summary>A sine as it shows in the reading, scaled back to an amplitude of 1. A lag m divides it by 1 − m·e^(−iω).</summary>
    private double Echo(double phase, double radians)
    {
        double delayed = phase - _deadTime * radians;
        double sine = PortableMath.Sin(delayed);
        double cosine = PortableMath.Cos(delayed);
        foreach (double memory in _memories)
        {
            (double real, double imaginary) = (
                1 - memory * PortableMath.Cos(radians),
                memory * PortableMath.Sin(radians)
            );
            double size = Math.Sqrt(real * real + imaginary * imaginary);
            (sine, cosine) = ((sine * real - cosine * imaginary) / size, (cosine * real + sine * imaginary) / size);
        }

        return sine;
    }
}
