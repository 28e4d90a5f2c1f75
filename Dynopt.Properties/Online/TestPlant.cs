using Dynopt.Objectives;

namespace Dynopt.Properties.Online;

/// <summary>A Gaussian hill of height 1 in the unit cube, behind a sensor.</summary>
internal sealed record TestPlant
{
    public double[] Start { get; init; } = [0.45, 0.55, 0.5];

    /// <summary>The top's coordinate, by axis and tick.</summary>
    public Func<int, int, double> Top { get; init; } = (_, _) => 0.5;

    public double Width { get; init; } = 0.15;

    public double Noise { get; init; } = 0.01;

    /// <summary>Turns the noisy height at a point and tick into the reading. NaN is a failure.</summary>
    public Func<double, double[], int, Draws, double> Sensor { get; init; } = (height, _, _, _) => height;

    public double MaxStep { get; init; } = 1;

    /// <summary>The steps of the first axis, where it is whole.</summary>
    public int WholeSteps { get; init; }

    public static double Swinging(int axis, int tick) => 0.5 + 0.1 * PortableMath.Sin(tick / 250.0 + 2 * axis);

    public double Height(double[] point, int tick) =>
        PortableMath.Exp(-point.Select((x, j) => Math.Pow((x - Top(j, tick)) / Width, 2)).Sum() / 2);

    public Tick[] Run(Algorithm algorithm, int ticks, int seed = 1)
    {
        Rig rig = new(this, ticks, new(Rng.For(seed, 1, RngPurpose.Noise)));
        StepContext step = new(Rng.For(seed, 1, RngPurpose.Algorithm), rig);
        object state = null;
        while (!rig.Halted)
        {
            state = algorithm.Stepper.Step(state, step);
        }

        return [.. rig.Ticks];
    }

    internal sealed record Tick(double[] Point, double Reading, double Loss, Sample? Recommended);

    private sealed class Knobs(TestPlant plant) : Actuators
    {
        public override ImmutableArray<double> Start => [.. plant.Start];

        public override double Grain(int axis, double at) =>
            axis == 0 && plant.WholeSteps > 0 ? 1.0 / plant.WholeSteps : 0;

        public override double Reach(int axis, double from, double to) =>
            Grain(axis, to) > 0
                ? Math.Round(to * plant.WholeSteps) / plant.WholeSteps
                : Math.Clamp(to, from - plant.MaxStep, from + plant.MaxStep);
    }

    private sealed class Rig : Evaluator
    {
        private readonly TestPlant _plant;
        private readonly int _ticks;
        private readonly Draws _draws;
        private Sample? _recommended;

        public Rig(TestPlant plant, int ticks, Draws draws)
            : base(new(plant.Start.Length, 0, 1), Changes.Detected, confined: true) =>
            (_plant, _ticks, _draws, Actuators) = (plant, ticks, draws, new Knobs(plant));

        public List<Tick> Ticks { get; } = [];

        public override void Evaluate(ReadOnlySpan<double> points, Span<double> values)
        {
            double height = _plant.Height([.. points], Ticks.Count);
            double reading = _plant.Sensor(height + _plant.Noise * _draws.Normal(), [.. points], Ticks.Count, _draws);
            values[0] = double.IsNaN(reading) ? double.NegativeInfinity : reading;
            Ticks.Add(new([.. points], reading, 1 - height, _recommended));
            Halted = Ticks.Count >= _ticks;
        }

        public override void Recommend(ReadOnlySpan<double> point, double value) =>
            _recommended = new([.. point], value);

        public override Objective Close() => throw new NotSupportedException();
    }
}
