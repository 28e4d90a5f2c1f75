using System.Runtime.CompilerServices;
using static Dynopt.Numerics.PortableLanes;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace Dynopt.Benchmarks;

/// <summary>
/// Pairs of a point and a GMPB peak that wait to be valued. One pair is a long chain of dependent operations, so the
/// pairs go through each stage together, and the CPU overlaps them.
/// </summary>
internal ref struct PeakQueue(
    GmpbLandscape landscape,
    Span<(int Peak, int Point)> pairs,
    Span<RuggedPeak.Terms> terms,
    ReadOnlySpan<double> points,
    Span<double> values
)
{
    private readonly Span<(int Peak, int Point)> _pairs = pairs;
    private readonly Span<RuggedPeak.Terms> _terms = terms;
    private readonly ReadOnlySpan<double> _points = points;
    private readonly Span<double> _values = values;
    private readonly int _blocks = terms.Length / pairs.Length;
    private readonly int _dimensions = landscape.Box.Dimensions;
    private int _count;

    public readonly ReadOnlySpan<double> Point(int index) => _points.Slice(index * _dimensions, _dimensions);

    /// <summary>The highest value that the point has been given.</summary>
    public readonly double Value(int index) => _values[index];

    /// <summary>Queues a pair. There is room for as many as the span of pairs holds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int peak, int point)
    {
        RuggedPeak rugged = landscape.Exact(peak);
        ReadOnlySpan<double> x = Point(point);
        for (int block = 0; block < _blocks; block++)
        {
            rugged.Prepare(block, x, out _terms[_count * _blocks + block]);
        }

        _pairs[_count++] = (peak, point);
    }

    /// <summary>Raises each point's value to that of its queued peaks.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Flush()
    {
        Span<RuggedPeak.Terms> queued = _terms[..(_count * _blocks)];
        TakeLogarithms(queued);
        SumSines(queued);
        for (int n = 0; n < _count; n++)
        {
            RuggedPeak peak = landscape.Exact(_pairs[n].Peak);
            Lanes sum = Lanes.Zero;
            foreach (ref RuggedPeak.Terms terms in queued.Slice(n * _blocks, _blocks))
            {
                sum += terms.Smooth * Exp(terms.Working * peak.TwiceTau);
            }

            ref double value = ref _values[_pairs[n].Point];
            value = double.MaxNative(value, peak.Height - Math.Sqrt(Sum(sum)));
        }

        _count = 0;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void TakeLogarithms(Span<RuggedPeak.Terms> queued)
    {
        foreach (ref RuggedPeak.Terms terms in queued)
        {
            terms.Working = Log(terms.Working);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void SumSines(Span<RuggedPeak.Terms> queued)
    {
        foreach (ref RuggedPeak.Terms terms in queued)
        {
            terms.Working = Sin(terms.Working * terms.EtaA) + Sin(terms.Working * terms.EtaB);
        }
    }
}
