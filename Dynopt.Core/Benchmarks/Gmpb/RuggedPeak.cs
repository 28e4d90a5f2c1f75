using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Dynopt.Numerics;
using static Dynopt.Numerics.PortableLanes;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace Dynopt.Benchmarks;

/// <summary>A GMPB peak, h − √(Σ w·T(y)²) with y = R(x − c), packed eight axes to a block.</summary>
internal sealed class RuggedPeak
{
    // Each block is its widths, and then its rows of R column by column.
    private readonly ImmutableArray<Lanes> _blocks;
    private readonly ImmutableArray<double> _centre;
    private readonly (double Above1, double Above2, double Below1, double Below2) _eta;

    public RuggedPeak(GmpbPeak peak)
    {
        (_centre, Height, TwiceTau) = (peak.Centre, peak.Height, 2 * peak.Tau);
        _eta = (peak.Eta[0], peak.Eta[1], peak.Eta[2], peak.Eta[3]);

        int size = _centre.Length;
        Lanes[] blocks = new Lanes[Padded(size) / Count * (size + 1)];
        Span<double> flat = MemoryMarshal.Cast<Lanes, double>(blocks.AsSpan());
        for (int row = 0; row < size; row++)
        {
            int at = row / Count * (size + 1) * Count + row % Count;
            flat[at] = peak.Widths[row];
            for (int column = 0; column < size; column++)
            {
                flat[at + (column + 1) * Count] = peak.Rotation[column * size + row];
            }
        }

        _blocks = blocks.Seal();
    }

    public double Height { get; }

    public double TwiceTau { get; }

    /// <summary>Fills in a block of a point's terms, short of the transcendentals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prepare(int block, ReadOnlySpan<double> point, out Terms terms)
    {
        ReadOnlySpan<double> centre = _centre.AsSpan();
        ReadOnlySpan<Lanes> rows = _blocks.AsSpan().Slice(block * (centre.Length + 1), centre.Length + 1);
        ReadOnlySpan<Lanes> columns = rows.Slice(1, centre.Length);
        point = point[..centre.Length];
        Lanes y = Lanes.Zero;
        for (int j = 0; j < centre.Length; j++)
        {
            y += columns[j] * (point[j] - centre[j]);
        }

        Lanes above = Vector512.GreaterThan(y, Lanes.Zero);
        terms.Smooth = rows[0] * y * y;
        terms.Working = Vector512.MaxNative(Vector512.Abs(y), All(Series.SmallestNormal));
        terms.EtaA = Vector512.ConditionalSelect(above, All(_eta.Above1), All(_eta.Below1));
        terms.EtaB = Vector512.ConditionalSelect(above, All(_eta.Above2), All(_eta.Below2));
    }

    /// <summary>
    /// Eight terms w·T(y)² = w·y² × exp(2τ (sin(η_a L) + sin(η_b L))) in the making, with L = ln |y|.
    /// </summary>
    internal struct Terms
    {
        /// <summary>w·y².</summary>
        public Lanes Smooth;

        /// <summary>|y|, then L, then the sum of the sines.</summary>
        public Lanes Working;
        public Lanes EtaA;
        public Lanes EtaB;
    }
}
