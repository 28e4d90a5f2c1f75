using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Dynopt.Numerics;
using static Dynopt.Numerics.RoughLanes;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace Dynopt.Benchmarks;

/// <summary>
/// The coarse upper bound on GMPB's peaks, eight to a block. A rotation keeps lengths and |T(y)| ≥ |y|·exp(−2τ), so a
/// cone covers each peak from above.
/// </summary>
internal sealed class CoveringCones
{
    // Each block is its heights, its least and its typical slopes, and then its centres axis by axis.
    private const int Header = 3;

    private readonly ImmutableArray<Floats> _blocks;

    public CoveringCones(ReadOnlySpan<GmpbPeak> peaks)
    {
        int stride = Header + peaks[0].Centre.Length;
        Floats[] blocks = new Floats[(peaks.Length + Count - 1) / Count * stride];
        blocks[^stride] = All(float.NegativeInfinity);
        for (int i = 0; i < peaks.Length; i++)
        {
            GmpbPeak peak = peaks[i];
            Span<float> lane = MemoryMarshal.Cast<Floats, float>(blocks.AsSpan(i / Count * stride))[(i % Count)..];
            double widthSum = 0;
            for (int j = 0; j < peak.Centre.Length; j++)
            {
                lane[(Header + j) * Count] = (float)peak.Centre[j];
                widthSum += peak.Widths[j];
            }

            lane[0] = RoughPoint.Above(peak.Height);
            lane[Count] = RoughPoint.Margin * (float)LeastSlope(peak);
            lane[2 * Count] = (float)Math.Sqrt(widthSum / peak.Centre.Length);
        }

        _blocks = blocks.Seal();
    }

    /// <summary>The peaks in the order of how far their cones reach, so that those which are hard to rule out share blocks.</summary>
    public static GmpbPeak[] Sorted(ImmutableArray<GmpbPeak> peaks)
    {
        double level = peaks.Average(peak => peak.Height);
        GmpbPeak[] sorted = peaks.Draft();
        Array.Sort(Array.ConvertAll(sorted, peak => (level - peak.Height) / LeastSlope(peak)), sorted);
        return sorted;
    }

    /// <summary>
    /// Fills in every cone's value, and returns the block of the peak that would be highest without ripples and with
    /// equal widths.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public int Fill(RoughPoint point, Span<Floats> bounds)
    {
        ReadOnlySpan<float> x = point.Coordinates;
        ReadOnlySpan<Floats> blocks = _blocks.AsSpan();
        Vector256<int> likeliest = Vector256<int>.Zero;
        Floats highest = All(float.NegativeInfinity);
        for (int block = 0; block < bounds.Length; block++)
        {
            ReadOnlySpan<Floats> rows = blocks.Slice(block * (Header + x.Length), Header + x.Length);
            ReadOnlySpan<Floats> centres = rows.Slice(Header, x.Length);
            Floats squares = Floats.Zero;
            for (int j = 0; j < x.Length; j++)
            {
                Floats difference = All(x[j]) - centres[j];
                squares = MultiplyAdd(difference, difference, squares);
            }

            Floats inward = All(point.Error) - Vector256.Sqrt(squares);
            Floats estimates = MultiplyAdd(rows[2], inward, rows[0]);
            bounds[block] = MultiplyAdd(rows[1], inward, rows[0]);
            likeliest = Vector256.ConditionalSelect(
                Vector256.GreaterThan(estimates, highest).AsInt32(),
                Vector256.Create(block),
                likeliest
            );
            highest = Vector256.MaxNative(highest, estimates);
        }

        return likeliest[ArgMax([highest])];
    }

    private static double LeastSlope(GmpbPeak peak) =>
        PortableMath.Exp(-2 * peak.Tau) * Math.Sqrt(peak.Widths[Geometry.ArgMin(peak.Widths.AsSpan())]);
}
