using Dynopt.Numerics;
using Dynopt.Parameters;

namespace Dynopt.Benchmarks;

/// <summary>The Generalized Moving Peaks Benchmark (Yazdani et al. 2020), in the form used at CEC 2025.</summary>
internal sealed class Gmpb
{
    private const long MostRotationEntries = 20_000_000;

    private static readonly Parameter MinAngle = Parameter.Number("min_angle", -Math.PI, -100, 100, "Lowest angle θ.");
    private static readonly Parameter MaxAngle = Parameter.Number("max_angle", Math.PI, -100, 100, "Greatest angle θ.");
    private static readonly Parameter AngleStep = Parameter.Number(
        "angle_severity",
        Math.PI / 9,
        0,
        100,
        "Deviation of a change in θ."
    );
    private static readonly Parameter MinTau = Parameter.Number(
        "min_tau",
        0.1,
        0,
        10,
        "Lowest depth of the ripples (τ)."
    );
    private static readonly Parameter MaxTau = Parameter.Number("max_tau", 1, 0, 10, "Greatest τ.");
    private static readonly Parameter TauStep = Parameter.Number(
        "tau_severity",
        0.2,
        0,
        10,
        "Deviation of a change in τ."
    );
    private static readonly Parameter MinEta = Parameter.Number(
        "min_eta",
        0,
        0,
        1000,
        "Lowest frequency of the ripples (η)."
    );
    private static readonly Parameter MaxEta = Parameter.Number("max_eta", 50, 0, 1000, "Greatest η.");
    private static readonly Parameter EtaStep = Parameter.Number(
        "eta_severity",
        10,
        0,
        1000,
        "Deviation of a change in η."
    );

    private readonly (Interval Range, double Severity) _angle;
    private readonly (Interval Range, double Severity) _tau;
    private readonly (Interval Range, double Severity) _eta;
    private readonly bool _turns;

    public Gmpb(Settings settings)
    {
        Rules = new(settings);
        _angle = (PeakRules.Between(settings, MinAngle, MaxAngle), settings.Number(AngleStep));
        _tau = (PeakRules.Between(settings, MinTau, MaxTau), settings.Number(TauStep));
        _eta = (PeakRules.Between(settings, MinEta, MaxEta), settings.Number(EtaStep));

        // Successive rotations are unrelated, so there is no small step from one to the next.
        _turns = !Schedule.From(settings).Drift;
        if ((long)Rules.Count * Rules.Box.Dimensions * Rules.Box.Dimensions > MostRotationEntries)
        {
            throw new DynoptException($"On GMPB, peaks × dimensions² must not exceed {Text.Of(MostRotationEntries)}.");
        }
    }

    public static Benchmark Default { get; } =
        Benchmark
            .Define(
                "gmpb",
                1,
                "",
                [
                    .. PeakRules.Parameters,
                    MinAngle,
                    MaxAngle,
                    AngleStep,
                    MinTau,
                    MaxTau,
                    TauStep,
                    MinEta,
                    MaxEta,
                    EtaStep,
                ],
                (settings, draws) => new Gmpb(settings).First(draws)
            )
            .CheckedBy(settings => _ = new Gmpb(settings))
            .Preset(
                "gmpb",
                "Generalized Moving Peaks: rotated, ill-conditioned and rugged",
                ("lower", "-50"),
                ("upper", "50"),
                ("changes", "informed")
            );

    public static IEnumerable<Benchmark> All =>
        [
            Default,
            Instance(1, "peaks", "5"),
            Instance(2, "peaks", "10"),
            Instance(3, "peaks", "25"),
            Instance(4, "peaks", "50"),
            Instance(5, "peaks", "100"),
            Instance(6, "change_every", "2500"),
            Instance(7, "change_every", "1000"),
            Instance(8, "change_every", "500"),
            Instance(9, "dimensions", "10"),
            Instance(10, "dimensions", "20"),
            Instance(11, "shift", "2"),
            Instance(12, "shift", "5"),
        ];

    public PeakRules Rules { get; }

    public GmpbPeak Create(long serial, Draws draws)
    {
        ImmutableArray<double> Uniform(int count, Interval range) =>
            [.. Enumerable.Range(0, count).Select(_ => range.Draw(draws))];

        int dimensions = Rules.Box.Dimensions;
        ImmutableArray<double> rotation = Rotations.Random(dimensions, draws);
        return new(
            serial,
            Uniform(dimensions, Rules.Coordinates),
            Rules.Heights.Draw(draws),
            Uniform(dimensions, Rules.Widths),
            _tau.Range.Draw(draws),
            Uniform(4, _eta.Range),
            _angle.Range.Draw(draws),
            rotation,
            rotation
        );
    }

    public GmpbPeak Move(GmpbPeak peak, Draws draws)
    {
        Span<double> shift = stackalloc double[Rules.Box.Dimensions];
        draws.Direction(shift, Rules.Shift);
        double angle = _angle.Range.Wander(peak.Angle, _angle.Severity, draws);
        double[] centre = peak.Centre.Draft();
        for (int j = 0; j < centre.Length; j++)
        {
            centre[j] = Rules.Coordinates.Reflect(centre[j] + shift[j]).Value;
        }

        return peak with
        {
            Centre = centre.Seal(),
            Height = Rules.Heights.Wander(peak.Height, Rules.HeightSeverity, draws),
            Widths = Rules.Widths.Wander(peak.Widths, Rules.WidthSeverity, draws),
            Tau = _tau.Range.Wander(peak.Tau, _tau.Severity, draws),
            Eta = _eta.Range.Wander(peak.Eta, _eta.Severity, draws),
            Angle = angle,
            Rotation = _turns ? Rotations.Turn(peak.FirstRotation, shift.Length, angle, draws) : peak.Rotation,
        };
    }

    private static Benchmark Instance(int number, string name, string value) =>
        Default.Preset(
            $"cec2025-f{Text.Of(number)}",
            $"CEC 2025 instance F{Text.Of(number)}: gmpb with {name}={value}",
            (name, value)
        );

    private GmpbLandscape First(Draws draws) =>
        new(this, [.. Enumerable.Range(0, Rules.Count).Select(serial => Create(serial, draws))]);
}
