namespace Dynopt.Benchmarks;

/// <summary>
/// A peak of GMPB. The rotations (R, and R0 from its first environment) are stored column after column.
/// </summary>
internal sealed record GmpbPeak(
    long Serial,
    ImmutableArray<double> Centre,
    double Height,
    ImmutableArray<double> Widths,
    double Tau,
    ImmutableArray<double> Eta,
    double Angle,
    ImmutableArray<double> Rotation,
    ImmutableArray<double> FirstRotation
) : IPeak<GmpbPeak>
{
    public GmpbPeak Toward(GmpbPeak later, double fraction) =>
        this with
        {
            Centre = PeakRules.Blend(Centre, later.Centre, fraction),
            Height = PeakRules.Blend(Height, later.Height, fraction),
            Widths = PeakRules.Blend(Widths, later.Widths, fraction),
            Tau = PeakRules.Blend(Tau, later.Tau, fraction),
            Eta = PeakRules.Blend(Eta, later.Eta, fraction),
        };
}
