namespace Dynopt.Benchmarks;

internal enum HillShape
{
    Round,
    Ridge,
    Kink,
}

/// <summary>A plant without physics: one hill of a chosen shape in any number of axes, whose top swings to and fro.</summary>
/// <param name="Shape">Round, a narrow curved ridge, or creased along every axis.</param>
/// <param name="Width">As a fraction of each range.</param>
/// <param name="Swing">How far the top moves to either side.</param>
/// <param name="Middle">The point about which it swings.</param>
/// <param name="Phases">Of each axis's swing.</param>
internal sealed record Hill(
    HillShape Shape,
    double Width,
    double Swing,
    ImmutableArray<double> Middle,
    ImmutableArray<double> Phases
) : IPlant
{
    private const double TicksPerRadian = 300;

    // How many times narrower the ridge is across than along.
    private const double RidgeSteepness = 3;

    private static readonly Parameter Dimensions = PeakRules.Dimensions.DefaultingTo(4);
    private static readonly Parameter ShapeName = Parameter.Choice(
        "shape",
        "round",
        ["round", "ridge", "kink"],
        "A Gaussian, a narrow curved ridge, or a peak with a crease along every axis."
    );
    private static readonly Parameter HillWidth = Parameter.Number(
        "width",
        0.15,
        0.001,
        10,
        "Width of the hill, as a fraction of each range."
    );
    private static readonly Parameter SwingSize = Parameter.Number(
        "swing",
        0.1,
        0,
        0.4,
        "How far the top moves to either side, as a fraction of each range."
    );

    public static Benchmark Definition { get; } =
        Plant.Define(
            "hill",
            "One moving hill of a chosen shape, in any number of axes",
            First,
            noise: 0.01,
            parameters: [Dimensions, ShapeName, HillWidth, SwingSize]
        );

    public double Output(ReadOnlySpan<double> settings)
    {
        double[] top = Peak();
        (double exponent, double previous) = (0, 0);
        for (int j = 0; j < top.Length; j++)
        {
            double z = (settings[j] - top[j]) / Width;
            double across = Shape == HillShape.Ridge && j % 2 == 1 ? RidgeSteepness * (z - previous * previous / 2) : z;
            exponent += Shape == HillShape.Kink ? Math.Abs(z) : across * across / 2;
            previous = z;
        }

        return PortableMath.Exp(-exponent);
    }

    public double[] Peak() => [.. Middle.Zip(Phases, (middle, phase) => middle + Swing * PortableMath.Sin(phase))];

    public IPlant Next(Draws draws) =>
        this with
        {
            Phases = [.. Phases.Select(phase => (phase + 1 / TicksPerRadian) % Math.Tau)],
        };

    private static Hill First(Settings settings, Draws draws)
    {
        IEnumerable<int> axes = Enumerable.Range(0, settings.Whole(Dimensions));
        return new(
            Enum.Parse<HillShape>(settings.Choice(ShapeName), ignoreCase: true),
            settings.Number(HillWidth),
            settings.Number(SwingSize),
            [.. axes.Select(_ => draws.Uniform(0.4, 0.6))],
            [.. axes.Select(_ => draws.Uniform(0, Math.Tau))]
        );
    }
}
