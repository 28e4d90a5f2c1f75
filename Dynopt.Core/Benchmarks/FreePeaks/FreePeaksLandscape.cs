using Dynopt.Numerics;

namespace Dynopt.Benchmarks;

/// <summary>One environment of Free Peaks: in each cell, its own peak, scaled to be zero at the farthest corner.</summary>
internal sealed class FreePeaksLandscape(FreePeaks rules, CellPartition cells, ImmutableArray<FreePeak> peaks)
    : Landscape
{
    private readonly ImmutableArray<(double Radius, double Farthest, double Lowest)> _scales =
    [
        .. peaks.Select(peak => (peak.Radius, peak.ToFarthestCorner, peak.Raw(peak.ToFarthestCorner, peak.Radius))),
    ];

    public CellPartition Cells => cells;

    public ImmutableArray<FreePeak> Peaks => peaks;

    public override Box Box => rules.Box;

    public override double Optimum { get; } = peaks.Max(peak => peak.Height);

    public override double Value(ReadOnlySpan<double> point)
    {
        int cell = cells.CellOf(point);
        (FreePeak peak, ImmutableArray<Interval> sides) = (peaks[cell], cells[cell]);
        double squares = 0;
        for (int j = 0; j < sides.Length; j++)
        {
            double offset = (2 * (point[j] - sides[j].Lower) / sides[j].Length - 1) * FreePeaks.Edge - peak.Position[j];
            squares += offset * offset;
        }

        // Only a point outside the box can be beyond the farthest corner, where shape 6 would soon overflow.
        (double radius, double farthest, double lowest) = _scales[cell];
        double raw = peak.Raw(Math.Min(Math.Sqrt(squares), farthest), radius);
        return peak.Height > 0 ? peak.Height * Math.Min(1, (raw - lowest) / (peak.Height - lowest)) : 0;
    }

    public override Landscape Next(Draws draws) =>
        new FreePeaksLandscape(rules, cells, [.. peaks.Select(peak => rules.Change(peak, draws))]);

    public override Landscape Toward(Landscape next, double fraction) =>
        new FreePeaksLandscape(
            rules,
            cells,
            [
                .. peaks.Zip(((FreePeaksLandscape)next).Peaks, (peak, later) =>
                    peak with
                    {
                        Position = PeakRules.Blend(peak.Position, later.Position, fraction),
                        Height = PeakRules.Blend(peak.Height, later.Height, fraction),
                    }
                ),
            ]
        );
}
