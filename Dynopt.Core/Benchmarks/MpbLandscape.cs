namespace Dynopt.Benchmarks;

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

    public override double Optimum { get; } = peaks.Aggregate(mpb.Basis, (best, peak) => Math.Max(best, peak.Height));

    public override double Value(ReadOnlySpan<double> point) =>
        mpb.IsCone ? _packed.Highest<Cone>(point, mpb.Basis) : _packed.Highest<Bell>(point, mpb.Basis);

    public override Landscape Next(Draws draws) =>
        new MpbLandscape(
            mpb,
            mpb.Rules.Change(peaks, peak => mpb.Move(peak, draws), serial => mpb.Create(serial, draws), draws)
        );

    public override Landscape Toward(Landscape next, double fraction) =>
        new MpbLandscape(mpb, PeakRules.Blend(peaks, ((MpbLandscape)next).Peaks, fraction));
}
