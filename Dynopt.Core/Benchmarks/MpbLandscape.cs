namespace Dynopt.Benchmarks;

internal enum MpbShape
{
    Cone,
    Function1,
    Gaussian,
    Parabola,
    Root,
    Terraces,
    Ripples,
}

/// <summary>A peak of MPB, with the move that brought it here.</summary>
internal readonly record struct MpbPeak(
    long Serial,
    ImmutableArray<double> Centre,
    double Height,
    double Width,
    ImmutableArray<double> Shift
) : IPeak<MpbPeak>
{
    public MpbPeak Toward(MpbPeak later, double fraction) =>
        this with
        {
            Centre = PeakRules.Blend(Centre, later.Centre, fraction),
            Height = PeakRules.Blend(Height, later.Height, fraction),
            Width = PeakRules.Blend(Width, later.Width, fraction),
        };
}

/// <summary>One environment of MPB: the highest of its peaks at each point (Sharifi et al. 2015, Eq. 12).</summary>
internal sealed class MpbLandscape(Mpb mpb, ImmutableArray<MpbPeak> peaks) : Landscape
{
    private readonly RadialPeaks _packed = new(peaks.Length, mpb.Rules.Box.Dimensions, i =>
        (peaks[i].Centre, peaks[i].Height, peaks[i].Width)
    );

    public ImmutableArray<MpbPeak> Peaks => peaks;

    public override Box Box => mpb.Rules.Box;

    public override double Optimum { get; } =
        mpb.Warp(peaks.Aggregate(mpb.Basis, (best, peak) => Math.Max(best, peak.Height)));

    public override double Value(ReadOnlySpan<double> point) =>
        mpb.IsPlainCone ? _packed.Highest<Cone>(point, mpb.Basis) : Shaped(point);

    public override Landscape Next(Draws draws) =>
        new MpbLandscape(
            mpb,
            mpb.Rules.Change(peaks, peak => mpb.Move(peak, draws), serial => mpb.Create(serial, draws), draws)
        );

    public override Landscape Toward(Landscape next, double fraction) =>
        new MpbLandscape(mpb, PeakRules.Blend(peaks, ((MpbLandscape)next).Peaks, fraction));

    private double Shaped(ReadOnlySpan<double> point)
    {
        double highest = mpb.Shape switch
        {
            MpbShape.Function1 => _packed.Highest<Bell>(point, mpb.Basis),
            MpbShape.Gaussian => _packed.Highest<GaussianPeak>(point, mpb.Basis),
            MpbShape.Parabola => _packed.Highest<ParabolicPeak>(point, mpb.Basis),
            MpbShape.Root => _packed.Highest<RootPeak>(point, mpb.Basis),
            MpbShape.Terraces => _packed.Highest<TerracedPeak>(point, mpb.Basis),
            MpbShape.Ripples => _packed.Highest<RippledPeak>(point, mpb.Basis),
            _ => _packed.Highest<Cone>(point, mpb.Basis),
        };

        // The warp is monotone only to rounding.
        return Math.Min(mpb.Warp(highest), Optimum);
    }
}
