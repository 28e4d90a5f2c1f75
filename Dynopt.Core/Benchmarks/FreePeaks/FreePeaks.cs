using Dynopt.Numerics;

namespace Dynopt.Benchmarks;

/// <summary>Free Peaks (Li, Nguyen, Zeng, Yang and Wu), in its plain dynamic form: each peak has a cell of the box to itself.</summary>
internal sealed class FreePeaks(Settings settings)
{
    /// <summary>The box, and each cell once it is mapped, runs from −Edge to Edge on every axis.</summary>
    public const double Edge = 100;

    private const double MaxHeight = 100;

    private static readonly Parameter Shift = Parameter.Number(
        "shift",
        1,
        0,
        100,
        "Distance that each peak moves at a change, as a percentage of its cell's diagonal."
    );
    private static readonly Parameter HeightStep = Parameter.Number(
        "height_severity",
        7,
        0,
        MaxHeight,
        "Each peak's height changes with a deviation of its own, uniform from 0 to this."
    );
    private static readonly Parameter Shape = Parameter
        .Whole("shape", 1, 1, FreePeak.Shapes, "The shape of every peak, or a new random one for each at each change.")
        .Or("random")
        .DefaultingTo("random");
    private static readonly Parameter VolumeSpread = Parameter.Number(
        "volume_spread",
        0,
        0,
        0.99,
        "The cells' volumes follow weights that are uniform within this fraction of 1."
    );

    private readonly double _shift = settings.Number(Shift) / 100;
    private readonly double _lambda = settings.Number(Mpb.Lambda);
    private readonly double? _shape = settings.NumberOrWord(Shape);

    public static Benchmark Definition { get; } =
        Benchmark.Define(
            "free-peaks",
            1,
            "Free Peaks: peaks of eight shapes, each in a cell of its own",
            [PeakRules.Peaks, PeakRules.Dimensions, Shift, Mpb.Lambda, HeightStep, Shape, VolumeSpread],
            (settings, draws) => new FreePeaks(settings).First(draws)
        );

    public Box Box { get; } = new(settings.Whole(PeakRules.Dimensions), -Edge, Edge);

    /// <summary>The authors' way back into the cell: the further a coordinate overshoots, the further inside it lands.</summary>
    public static double Inside(double x) =>
        x switch
        {
            < -Edge => -Edge + 2 * Edge * (-Edge - x) / (Edge - x),
            > Edge => -Edge + 4 * Edge * Edge / (x + Edge),
            _ => x,
        };

    public FreePeak Change(FreePeak peak, Draws draws)
    {
        int shape = DrawShape(draws);
        ImmutableArray<double> random = DrawHeading(draws);
        double[] blend = PeakRules.Blend(random, peak.Heading, _lambda).Draft();
        Geometry.ScaleTo(blend, 1);

        // In one dimension, with λ = ½, the two can cancel; the peak must still move.
        ImmutableArray<double> heading = Geometry.Dot(blend, blend) > 0 ? blend.Seal() : random;
        double length = _shift * Box.Width * Math.Sqrt(Box.Dimensions);
        double step = peak.Severity * draws.Normal();
        double[] heights = [peak.Height + step, peak.Height - step];
        return new(
            [.. peak.Position.Zip(heading, (x, along) => Inside(x + length * along))],
            heights.FirstOrDefault(height => height is >= 0 and < MaxHeight, peak.Height),
            shape,
            peak.Severity,
            heading
        );
    }

    private FreePeaksLandscape First(Draws draws)
    {
        double[] weights = new double[settings.Whole(PeakRules.Peaks)];
        draws.Fill(weights, 1 - settings.Number(VolumeSpread), 1 + settings.Number(VolumeSpread));
        return new(this, new(Box, weights), [.. weights.Select(_ => Create(draws))]);
    }

    private FreePeak Create(Draws draws)
    {
        // The authors start a peak at the centre of its cell, which would favour any search that starts from centres.
        double[] position = new double[Box.Dimensions];
        draws.Fill(position, -Edge / 2, Edge / 2);
        return new(
            position.Seal(),
            draws.Uniform(0, MaxHeight),
            DrawShape(draws),
            draws.Uniform(0, settings.Number(HeightStep)),
            DrawHeading(draws)
        );
    }

    private int DrawShape(Draws draws) => (int?)_shape ?? 1 + draws.Index(FreePeak.Shapes);

    private ImmutableArray<double> DrawHeading(Draws draws)
    {
        double[] heading = new double[Box.Dimensions];
        draws.Direction(heading, 1);
        return heading.Seal();
    }
}
