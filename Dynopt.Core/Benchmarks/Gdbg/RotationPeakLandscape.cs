namespace Dynopt.Benchmarks;

/// <summary>GDBG's F1: the highest of h / (1 + w·√(|x − o|² / D)) over its peaks.</summary>
internal sealed class RotationPeakLandscape : GdbgLandscape
{
    private readonly RadialPeaks _packed;

    public RotationPeakLandscape(GdbgEnvironment environment)
        : base(environment)
    {
        double root = Math.Sqrt(Box.Dimensions);
        _packed = new(Components.Length, Box.Dimensions, i =>
            (Components[i].Centre, Components[i].Height, Components[i].Width / root)
        );
        Optimum = Components.Max(peak => peak.Height);
    }

    public override double Optimum { get; }

    public override double Value(ReadOnlySpan<double> point) => _packed.Highest<Cusp>(point, 0);

    protected override GdbgLandscape In(GdbgEnvironment other) => new RotationPeakLandscape(other);
}
