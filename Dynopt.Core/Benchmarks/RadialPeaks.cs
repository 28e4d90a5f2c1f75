using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Dynopt.Numerics;
using Quad = System.Runtime.Intrinsics.Vector256<double>;

namespace Dynopt.Benchmarks;

/// <summary>
/// Centres, heights and widths packed twelve peaks to a block, so that a block is valued at once. That holds the usual ten
/// with little waste, and keeps three sums in flight.
/// </summary>
internal readonly struct RadialPeaks
{
    private const int Count = 12;

    // Each block is its heights, its widths, and then its centres axis by axis.
    private const int Header = 2;

    private readonly ImmutableArray<Row> _rows;
    private readonly int _dimensions;

    public RadialPeaks(
        int count,
        int dimensions,
        Func<int, (ImmutableArray<double> Centre, double Height, double Width)> peak
    )
    {
        int blocks = (count + Count - 1) / Count;
        Row[] rows = new Row[blocks * (Header + dimensions)];
        for (int i = 0; i < blocks * Count; i++)
        {
            Span<double> lane = MemoryMarshal.Cast<Row, double>(rows.AsSpan(i / Count * (Header + dimensions)))[
                (i % Count)..
            ];
            (ImmutableArray<double> centre, lane[0], lane[Count]) =
                i < count ? peak(i) : ([], double.NegativeInfinity, 0);
            for (int j = 0; j < centre.Length; j++)
            {
                lane[(Header + j) * Count] = centre[j];
            }
        }

        (_rows, _dimensions) = (rows.Seal(), dimensions);
    }

    /// <summary>The highest of the floor and all peaks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Highest<TShape>(ReadOnlySpan<double> point, double floor)
        where TShape : struct, IPeakShape
    {
        point = point[.._dimensions];
        Quad best = Vector256.Create(floor);
        for (ReadOnlySpan<Row> rest = _rows.AsSpan(); rest.Length > Header; rest = rest[(Header + point.Length)..])
        {
            ReadOnlySpan<Row> centres = rest.Slice(Header, point.Length);
            (Quad a, Quad b, Quad c) = (Quad.Zero, Quad.Zero, Quad.Zero);
            for (int j = 0; j < point.Length; j++)
            {
                Quad x = Vector256.Create(point[j]);
                ref readonly Row centre = ref centres[j];
                (Quad da, Quad db, Quad dc) = (x - centre.A, x - centre.B, x - centre.C);
                (a, b, c) = (a + da * da, b + db * db, c + dc * dc);
            }

            ref readonly Row heights = ref rest[0];
            ref readonly Row widths = ref rest[1];
            best = Vector256.MaxNative(
                Vector256.MaxNative(best, TShape.At(heights.A, widths.A, a)),
                Vector256.MaxNative(TShape.At(heights.B, widths.B, b), TShape.At(heights.C, widths.C, c))
            );
        }

        return PortableLanes.Max(best);
    }

    private readonly record struct Row(Quad A, Quad B, Quad C);
}
