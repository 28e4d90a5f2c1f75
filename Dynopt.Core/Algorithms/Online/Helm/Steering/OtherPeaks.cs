using Dynopt.Numerics;

namespace Dynopt.Algorithms.Online.Helm;

/// <summary>The peak in use: its top, the reading there and its noise, and its curvature in a unit of the readings.</summary>
internal readonly record struct HeldPeak(
    ImmutableArray<double> Centre,
    double Level,
    double Noise,
    double Unit,
    ImmutableArray<double> Curvature
);

/// <summary>A place to look, with what was last read there.</summary>
/// <param name="Point">Where it is.</param>
/// <param name="Value">The reading.</param>
/// <param name="Stride">How far from it a trial goes.</param>
/// <param name="Seen">The number of the last trial there.</param>
internal sealed record Lead(ImmutableArray<double> Point, double Value, double Stride, long Seen);

/// <summary>
/// Looks for a better peak. The box is divided into cells, and a few leads are climbed as by a (1+1) evolution strategy.
/// Each trial goes where the last reading plus an allowance for its age is highest. So a place gets trials in inverse
/// proportion to what they lose there, and a peak is watched most closely when it is about to overtake.
/// </summary>
internal sealed record OtherPeaks
{
    private const int MostLeads = 4;
    private const int CellCount = 12;

    // After so many trials elsewhere, a place may have become the best.
    private const double TrialsToDoubt = 90;

    // A lead that still takes long strides may have far to climb.
    private const double StrideHope = 1.5;
    private const double FirstStride = 0.05;
    private const double LeastStride = 0.01;
    private const double LeadFading = 0.3;
    private const double SamePeak = 0.05;

    // A lead must stand this far above where the flank of the peak in use would be, or it is that flank.
    private const double LeastProminence = 0.3;
    private const double FlankSteepness = 0.7;

    public static OtherPeaks None { get; } = new();

    /// <summary>Each holds the points nearer to it than to the others, roughly.</summary>
    public ImmutableArray<Lead> Cells { get; init; } = [];

    /// <summary>The points that stand highest above the flanks of the peak in use.</summary>
    public ImmutableArray<Lead> Leads { get; init; } = [];

    /// <summary>Whose trial is under way, counting cells and then leads; −1 for nobody's.</summary>
    public int Visiting { get; init; } = -1;

    public long Trials { get; init; }

    /// <summary>Whether two points are taken to be on the same peak.</summary>
    public static bool AreNear(ImmutableArray<double> a, ImmutableArray<double> b) =>
        Geometry.Within(a.AsSpan(), b.AsSpan(), SamePeak * Math.Sqrt(a.Length));

    public (OtherPeaks Peaks, double[] Trial) Choose(HeldPeak peak, Draws draws)
    {
        int dimensions = peak.Centre.Length;
        OtherPeaks next = this with { Trials = Trials + 1, Cells = Cells.IsEmpty ? Divide(dimensions, draws) : Cells };
        double height = next.Height(peak);
        Lead[] places = [.. next.Cells, .. Leads];
        int chosen = Geometry.ArgMax([
            .. places.Select(place =>
                place.Value + height * (StrideHope * place.Stride + (Trials - place.Seen) / TrialsToDoubt)
            ),
        ]);
        double[] trial = new double[dimensions];
        if (chosen < next.Cells.Length)
        {
            trial = Enumerable
                .Range(0, next.Cells.Length)
                .Select(_ => Anywhere(dimensions, draws))
                .MinBy(point => Geometry.SquaredDistance(point, places[chosen].Point.AsSpan()))!;
        }
        else
        {
            draws.Direction(trial, places[chosen].Stride * Math.Sqrt(dimensions) * draws.Uniform(0.5, 1.5));
            Geometry.AddScaled(trial, 1, places[chosen].Point.AsSpan());
        }

        return (next with { Visiting = chosen }, trial);
    }

    public OtherPeaks Read(ImmutableArray<double> point, double value, HeldPeak peak)
    {
        if (Visiting < 0)
        {
            return this;
        }

        if (Visiting < Cells.Length)
        {
            OtherPeaks seen = this with
            {
                Cells = Cells.SetItem(Visiting, Cells[Visiting] with { Value = value, Seen = Trials }),
            };
            return seen.With(new(point, value, FirstStride, Trials), peak);
        }

        // A lead's value fades with each miss, since the plant has changed and the value may have been luck.
        Lead lead = Leads[Visiting - Cells.Length];
        Lead climbed =
            value > lead.Value
                ? new(point, value, Math.Min(lead.Stride * 1.5, 0.15), Trials)
                : new(
                    lead.Point,
                    lead.Value + LeadFading * (value - lead.Value),
                    Math.Max(lead.Stride * 0.8, LeastStride),
                    Trials
                );
        return (this with { Leads = Leads.Remove(lead) }).With(climbed, peak);
    }

    /// <summary>A trial that failed counts as the lowest reading.</summary>
    public OtherPeaks Failed(ImmutableArray<double> point, HeldPeak peak) =>
        Visiting < 0 ? this : Read(point, peak.Level - Height(peak), peak);

    /// <summary>Remembers the peak that Helm is leaving.</summary>
    public OtherPeaks Leaving(HeldPeak peak) =>
        this with
        {
            Leads = Cells.IsEmpty
                ? Leads
                : [new(peak.Centre, peak.Level, LeastStride, Trials), .. Leads.Take(MostLeads)],
            Visiting = -1,
        };

    public static double[] Anywhere(int dimensions, Draws draws)
    {
        double[] point = new double[dimensions];
        draws.Fill(point, 0, 1);
        return point;
    }

    /// <summary>A Latin hypercube. A cell that has not been seen goes first.</summary>
    private static ImmutableArray<Lead> Divide(int dimensions, Draws draws)
    {
        double[][] axes =
        [
            .. Enumerable
                .Range(0, dimensions)
                .Select(_ => Enumerable.Range(0, CellCount).Select(n => (n + 0.5) / CellCount).ToArray()),
        ];
        Array.ForEach(axes, axis => draws.Shuffle(axis.AsSpan()));
        return
        [
            .. Enumerable
                .Range(0, CellCount)
                .Select(n => new Lead([.. axes.Select(axis => axis[n])], double.PositiveInfinity, 0, 0)),
        ];
    }

    /// <summary>How far the peak in use stands above the low cells. An outlier may have made the very lowest.</summary>
    private double Height(HeldPeak peak) =>
        Math.Max(peak.Level - Cells.Select(cell => cell.Value).Order().ElementAt(1), peak.Noise);

    /// <summary>Keeps the best leads, one to a peak, and none on the peak in use.</summary>
    private OtherPeaks With(Lead lead, HeldPeak peak)
    {
        double height = Height(peak);
        double floor = peak.Level - height;
        double Prominence(Lead known)
        {
            double[] offset = known.Point.Draft();
            Geometry.AddScaled(offset, -1, peak.Centre.AsSpan());
            return known.Value
                - floor
                - height
                    * PortableMath.Exp(
                        -FlankSteepness * peak.Unit * (SquareMatrix.Form(peak.Curvature.AsSpan(), offset) / 2) / height
                    );
        }

        List<Lead> kept = [];
        foreach (
            Lead next in Leads
                .Add(lead)
                .Where(known => !AreNear(known.Point, peak.Centre))
                .OrderByDescending(Prominence)
        )
        {
            bool stands = Prominence(next) > Math.Max(3 * peak.Noise, LeastProminence * (next.Value - floor));
            if (kept.Count < MostLeads && stands && !kept.Exists(known => AreNear(known.Point, next.Point)))
            {
                kept.Add(next);
            }
        }

        return this with
        {
            Leads = [.. kept],
            Visiting = -1,
        };
    }
}
