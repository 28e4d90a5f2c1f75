using Dynopt.Numerics;

namespace Dynopt.Algorithms;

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

    private readonly Dithering _dithering = new(settings);

    public static Algorithm Definition { get; } =
        Algorithm.Define(
            "extremum-seeking",
            1,
            "Sinusoidal extremum seeking, with a dither and a gain to tune",
            Dithering.Parameters,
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
        for (int j = 0; j < phases.Length; j++)
        {
            double radians = SlowestRadians + (FastestRadians - SlowestRadians) * j / Math.Max(1, phases.Length - 1);
            phases[j] = (phases[j] + radians) % Math.Tau;
            direction[j] = PortableMath.Sin(phases[j]);
        }

        double[] trial = _dithering.Trial(state.Centre, direction, state.Last.AsSpan(), step);
        double reading = step.Evaluate(trial);
        bool changed = step.TakeAnnouncement();

        double rise = reading - state.Average;
        ImmutableArray<double> centre = _dithering.Climb(state.Centre, direction, rise, step.Box);
        double average = double.IsFinite(rise) ? state.Average + AverageRate * rise : Math.Max(state.Average, reading);
        if (double.IsFinite(reading))
        {
            step.Recommend(step.Settable(centre.AsSpan()), changed ? reading : average);
        }

        return new(centre, trial.Seal(), phases.Seal(), average);
    }
}
