using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Dynopt.Numerics;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace Dynopt.Benchmarks;

/// <summary>Centres, heights and widths packed eight peaks to a block, so that a block is valued at once.</summary>
internal readonly struct RadialPeaks
{
    // Each block is its heights, its widths, and then its centres axis by axis.
    private readonly ImmutableArray<Lanes> _blocks;
    private readonly int _stride;

    public RadialPeaks(
        int count,
        int dimensions,
        Func<int, (ImmutableArray<double> Centre, double Height, double Width)> peak
    )
    {
        _stride = dimensions + 2;
        Blocks = PortableLanes.Padded(count) / PortableLanes.Count;
        Lanes[] blocks = new Lanes[Blocks * _stride];
        Span<double> flat = MemoryMarshal.Cast<Lanes, double>(blocks.AsSpan());
        for (int i = 0; i < Blocks * PortableLanes.Count; i++)
        {
            int at = i / PortableLanes.Count * _stride * PortableLanes.Count + i % PortableLanes.Count;
            (ImmutableArray<double> centre, flat[at], flat[at + PortableLanes.Count]) =
                i < count ? peak(i) : ([], double.NegativeInfinity, 0);
            for (int j = 0; j < centre.Length; j++)
            {
                flat[at + (j + 2) * PortableLanes.Count] = centre[j];
            }
        }

        _blocks = blocks.Seal();
    }

    public int Blocks { get; }

    /// <summary>h − w × distance for each peak of a block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes Cones(int block, ReadOnlySpan<double> point)
    {
        ReadOnlySpan<Lanes> rows = _blocks.AsSpan().Slice(block * _stride, _stride);
        return rows[0] - rows[1] * Vector512.Sqrt(SquaredDistances(rows[2..], point));
    }

    /// <summary>The highest of the floor and all peaks, as cones or as h / (1 + w × distance²).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Highest(ReadOnlySpan<double> point, bool cones, double floor)
    {
        Lanes best = Vector512.Create(floor);
        for (ReadOnlySpan<Lanes> rest = _blocks.AsSpan(); rest.Length > 2; rest = rest[_stride..])
        {
            Lanes squares = SquaredDistances(rest[2.._stride], point);
            best = Vector512.MaxNative(
                best,
                cones ? rest[0] - rest[1] * Vector512.Sqrt(squares) : rest[0] / (Lanes.One + rest[1] * squares)
            );
        }

        return PortableLanes.Max(best);
    }

    /// <summary>The highest of all peaks, as h / (1 + w × distance).</summary>
    public double HighestCusp(ReadOnlySpan<double> point)
    {
        Lanes best = Lanes.Zero;
        for (ReadOnlySpan<Lanes> rest = _blocks.AsSpan(); rest.Length > 2; rest = rest[_stride..])
        {
            Lanes distances = Vector512.Sqrt(SquaredDistances(rest[2.._stride], point));
            best = Vector512.MaxNative(best, rest[0] / (Lanes.One + rest[1] * distances));
        }

        return PortableLanes.Max(best);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes SquaredDistances(ReadOnlySpan<Lanes> centres, ReadOnlySpan<double> point)
    {
        point = point[..centres.Length];
        Lanes sum = Lanes.Zero;
        for (int j = 0; j < centres.Length; j++)
        {
            Lanes difference = Vector512.Create(point[j]) - centres[j];
            sum += difference * difference;
        }

        return sum;
    }
}
