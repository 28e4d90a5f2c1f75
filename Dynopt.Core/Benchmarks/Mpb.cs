using Dynopt.Numerics;
using Dynopt.Parameters;

namespace Dynopt.Benchmarks;

/// <summary>The Moving Peaks Benchmark (Branke 1999). Equation numbers are those of Sharifi et al. (2015).</summary>
internal sealed class Mpb
{
    public static readonly Parameter Lambda = Parameter.Number(
        "lambda",
        0,
        0,
        1,
        "Correlation of a peak's move with its previous one (λ)."
    );

    // The middle of Scenario 2's heights, which the warp leaves in place.
    private const double WarpPivot = 50;

    private static readonly Parameter ShapeName = Parameter.Choice(
        "shape",
        "cone",
        ["cone", "function1", "gaussian", "parabola", "root", "terraces", "ripples"],
        "How a peak falls with the distance from its centre."
    );
    private static readonly Parameter ShiftSpread = Parameter.Number(
        "shift_spread",
        0,
        0,
        1,
        "The length of each move is uniform within this fraction of shift."
    );
    private static readonly Parameter WarpPower = Parameter.Number(
        "warp",
        1,
        0.1,
        5,
        "Each value v becomes 50·(v/50)^warp, and keeps its sign."
    );
    private static readonly Parameter StartHeight = Parameter
        .Number("start_height", 50, 0, 1e9, "Height of a new peak.")
        .Or("uniform");
    private static readonly Parameter StartWidth = Parameter
        .Number("start_width", 1, 0, 1e9, "Width of a new peak.")
        .Or("uniform")
        .DefaultingTo("uniform");
    private static readonly Parameter BasisValue = Parameter
        .Number("basis", 0, -1e9, 1e9, "A floor under the landscape.")
        .Or("none")
        .DefaultingTo("none");

    private readonly double _lambda;
    private readonly double _shiftSpread;
    private readonly double _warp;
    private readonly double? _startHeight;
    private readonly double? _startWidth;

    public Mpb(Settings settings)
    {
        Rules = new(settings);
        Shape = Enum.Parse<MpbShape>(settings.Choice(ShapeName), ignoreCase: true);
        (_shiftSpread, _warp) = (settings.Number(ShiftSpread), settings.Number(WarpPower));
        IsPlainCone = Shape == MpbShape.Cone && _warp == 1;
        Basis = settings.NumberOrWord(BasisValue) ?? double.NegativeInfinity;
        _lambda = settings.Number(Lambda);
        _startHeight = Start(settings, StartHeight, Rules.Heights);
        _startWidth = Start(settings, StartWidth, Rules.Widths);
    }

    public static Benchmark Scenario2 { get; } =
        Benchmark.Define(
            "mpb",
            1,
            "Moving Peaks, Scenario 2 as the papers use it",
            [.. PeakRules.Parameters, ShiftSpread, ShapeName, WarpPower, Lambda, StartHeight, StartWidth, BasisValue],
            (settings, draws) => new Mpb(settings).First(draws)
        );

    public static IEnumerable<Benchmark> All =>
        [
            Scenario2,
            Scenario2.Preset(
                "mpb-scenario1",
                "Moving Peaks, Scenario 1",
                ("shape", "function1"),
                ("peaks", "5"),
                ("min_width", "0.0001"),
                ("max_width", "0.2"),
                ("start_width", "0.1"),
                ("width_severity", "0.01")
            ),
            Scenario2.Preset("mpb-scenario2", "Another name for mpb"),
            Scenario2.Preset(
                "mpb-scenario3",
                "Moving Peaks, Scenario 3",
                ("peaks", "50"),
                ("start_height", "uniform"),
                ("height_severity", "1"),
                ("width_severity", "0.5"),
                ("lambda", "0.5"),
                ("change_every", "1000"),
                ("basis", "10")
            ),
            Scenario2.Preset("mpb-deap", "Scenario 2 as DEAP has it", ("lambda", "0.5")),
            Scenario2.Preset(
                "mpb-edolab",
                "Scenario 2 as EDOLAB has it",
                ("lower", "-50"),
                ("upper", "50"),
                ("start_height", "uniform")
            ),
        ];

    public PeakRules Rules { get; }

    public MpbShape Shape { get; }

    public bool IsPlainCone { get; }

    public double Basis { get; }

    /// <summary>Keeps the order of values, and changes their differences.</summary>
    public double Warp(double value) =>
        _warp == 1 ? value : Math.CopySign(WarpPivot * PortableMath.Pow(Math.Abs(value) / WarpPivot, _warp), value);

    public MpbPeak Create(long serial, Draws draws)
    {
        double[] centre = new double[Rules.Box.Dimensions];
        draws.Fill(centre, Rules.Box.Lower, Rules.Box.Upper);
        return new(
            serial,
            centre.Seal(),
            _startHeight ?? Rules.Heights.Draw(draws),
            _startWidth ?? Rules.Widths.Draw(draws),
            RandomShift(draws).Seal()
        );
    }

    public MpbPeak Move(MpbPeak peak, Draws draws)
    {
        double[] shift = RandomShift(draws);
        double[] blend = PeakRules.Blend([.. shift], peak.Shift, _lambda).Draft(); // Eq. 16

        // In one dimension, with λ = ½, the two can cancel; the peak must still move.
        shift = Geometry.Dot(blend, blend) > 0 ? blend : shift;
        Geometry.ScaleTo(shift, Rules.Shift);

        double stretch = _shiftSpread > 0 ? draws.Uniform(1 - _shiftSpread, 1 + _shiftSpread) : 1;
        double[] centre = new double[shift.Length];
        for (int j = 0; j < centre.Length; j++)
        {
            (centre[j], bool reversed) = Rules.Coordinates.Reflect(peak.Centre[j] + stretch * shift[j]); // Eq. 15
            shift[j] = reversed ? -shift[j] : shift[j];
        }

        return new(
            peak.Serial,
            centre.Seal(),
            Rules.Heights.Wander(peak.Height, Rules.HeightSeverity, draws), // Eq. 13
            Rules.Widths.Wander(peak.Width, Rules.WidthSeverity, draws), // Eq. 14
            shift.Seal()
        );
    }

    private static double? Start(Settings settings, Parameter parameter, Interval range) =>
        settings.NumberOrWord(parameter) is double start && (start < range.Lower || start > range.Upper)
            ? throw new DynoptException(
                $"{parameter.Name} ({Text.Of(start)}) must be uniform, or from {Text.Of(range.Lower)} to {Text.Of(range.Upper)}."
            )
            : settings.NumberOrWord(parameter);

    private MpbLandscape First(Draws draws) =>
        new(this, [.. Enumerable.Range(0, Rules.Count).Select(serial => Create(serial, draws))]);

    private double[] RandomShift(Draws draws)
    {
        double[] shift = new double[Rules.Box.Dimensions];
        draws.Fill(shift, -0.5, 0.5);
        Geometry.ScaleTo(shift, Rules.Shift);
        return shift;
    }
}
