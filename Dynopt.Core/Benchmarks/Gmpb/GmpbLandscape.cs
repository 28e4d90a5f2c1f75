using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Dynopt.Numerics;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace Dynopt.Benchmarks;

/// <summary>
/// One environment of GMPB. The peak that is likeliest to be highest is valued first. Another is valued only if both its
/// <see cref="CoveringCones">cone</see> and its <see cref="RoughPeaks">rough value</see> beat that, which is rare.
/// </summary>
internal sealed class GmpbLandscape : Landscape
{
    private const int MostTogether = 16;
    private const int ScratchBlocks = 256;
    private const int BlocksInAMask = 64;

    // So few blocks have nothing to gain from cones.
    private const int FewBlocks = 2;

    private readonly Gmpb _gmpb;
    private readonly ImmutableArray<GmpbPeak> _sorted;

    private readonly CoveringCones? _cones;

    // Packed on first use, since many are never needed. A race only makes an equal value twice.
    private readonly RoughPeaks?[] _rough;
    private readonly RuggedPeak?[] _exact;

    public GmpbLandscape(Gmpb gmpb, ImmutableArray<GmpbPeak> peaks)
    {
        (_gmpb, Peaks) = (gmpb, peaks);
        _rough = new RoughPeaks?[(peaks.Length + RoughLanes.Count - 1) / RoughLanes.Count];
        _exact = new RuggedPeak?[peaks.Length];
        _sorted = _rough.Length <= FewBlocks ? peaks : CoveringCones.Sorted(peaks).Seal();
        _cones = _rough.Length <= FewBlocks ? null : new(_sorted.AsSpan());
        Optimum = peaks.Aggregate(double.NegativeInfinity, (best, peak) => Math.Max(best, peak.Height));
    }

    public ImmutableArray<GmpbPeak> Peaks { get; }

    public override Box Box => _gmpb.Rules.Box;

    public override double Optimum { get; }

    public override double Value(ReadOnlySpan<double> point)
    {
        double value = 0;
        TryValueTogether(point, new Span<double>(ref value));
        return value;
    }

    public override Landscape Next(Draws draws) =>
        new GmpbLandscape(
            _gmpb,
            _gmpb.Rules.Change(Peaks, peak => _gmpb.Move(peak, draws), serial => _gmpb.Create(serial, draws), draws)
        );

    public override Landscape Toward(Landscape next, double fraction) =>
        new GmpbLandscape(_gmpb, PeakRules.Blend(Peaks, ((GmpbLandscape)next).Peaks, fraction));

    /// <summary>The peak at a place in the blocks, as the exact formula reads it.</summary>
    public RuggedPeak Exact(int place) => _exact[place] ??= new(_sorted[place]);

    internal override bool TryValueTogether(ReadOnlySpan<double> points, Span<double> values)
    {
        (int dimensions, int blocks) = (Box.Dimensions, _rough.Length);
        int axisBlocks = PortableLanes.Padded(dimensions) / PortableLanes.Count;
        int together = Math.Clamp(
            ScratchBlocks / Math.Max(blocks, 8 * axisBlocks),
            1,
            Math.Min(values.Length, MostTogether)
        );
        Span<Floats> bounds = stackalloc Floats[together * blocks];
        Span<float> rounded = stackalloc float[dimensions];
        Span<int> guesses = stackalloc int[together];
        values.Fill(double.NegativeInfinity);
        PeakQueue queue = new(
            this,
            stackalloc (int, int)[together],
            stackalloc RuggedPeak.Terms[together * axisBlocks],
            points,
            values
        );
        for (int first = 0; first < values.Length; first += together)
        {
            int count = Math.Min(together, values.Length - first);
            for (int n = 0; n < count; n++)
            {
                guesses[n] = Guess(
                    points.Slice((first + n) * dimensions, dimensions),
                    bounds.Slice(n * blocks, blocks),
                    rounded
                );
            }

            for (int n = 0; n < count; n++)
            {
                queue.Add(guesses[n], first + n);
                Strike(bounds[(n * blocks)..], guesses[n]);
            }

            queue.Flush();
            for (int n = 0; n < count; n++)
            {
                ValueRivals(ref queue, first + n, bounds.Slice(n * blocks, blocks), rounded);
            }
        }

        return true;
    }

    /// <summary>Marks a peak as valued.</summary>
    private static void Strike(Span<Floats> bounds, int place) =>
        MemoryMarshal.Cast<Floats, float>(bounds)[place] = float.NegativeInfinity;

    /// <summary>A bit for each block that has a bound above the floor.</summary>
    private static ulong Above(ReadOnlySpan<Floats> bounds, Floats floor)
    {
        ulong open = 0;
        for (int n = 0; n < bounds.Length; n++)
        {
            open |= (Vector256.GreaterThanAny(bounds[n], floor) ? 1UL : 0UL) << n;
        }

        return open;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private RoughPeaks Rough(int block) => _rough[block] ??= Pack(block);

    private RoughPeaks Pack(int block) =>
        new(_sorted.AsSpan()[(block * RoughLanes.Count)..Math.Min((block + 1) * RoughLanes.Count, _sorted.Length)]);

    /// <summary>Fills in a bound for every peak, and returns the place of the one that is likeliest to be highest.</summary>
    private int Guess(ReadOnlySpan<double> x, Span<Floats> bounds, Span<float> rounded)
    {
        if (_sorted.Length == 1)
        {
            bounds[0] = RoughLanes.All(float.NegativeInfinity);
            return 0;
        }

        RoughPoint point = RoughPoint.Of(x, Box, rounded);
        (int first, int count) = _cones is null ? (0, bounds.Length) : (_cones.Fill(point, bounds), 1);
        for (int block = first; block < first + count; block++)
        {
            bounds[block] = Rough(block).Bounds(point);
        }

        return first * RoughLanes.Count + RoughLanes.ArgMax(bounds.Slice(first, count));
    }

    /// <summary>Raises a point's value to that of each peak that is not ruled out.</summary>
    private void ValueRivals(ref PeakQueue queue, int index, scoped Span<Floats> bounds, scoped Span<float> rounded)
    {
        scoped RoughPoint point = _cones is null ? default : RoughPoint.Of(queue.Point(index), Box, rounded);
        Floats floor = RoughLanes.All((float)queue.Value(index));
        for (int first = 0; first < bounds.Length; first += BlocksInAMask)
        {
            ulong open = Above(bounds[first..Math.Min(first + BlocksInAMask, bounds.Length)], floor);
            open = _cones is null ? open : Tighten(first, open, point, floor, bounds);
            for (ulong rest = open; rest != 0; rest &= rest - 1)
            {
                int block = first + BitOperations.TrailingZeroCount(rest);
                while (Vector256.GreaterThanAny(bounds[block], floor))
                {
                    int place = block * RoughLanes.Count + RoughLanes.ArgMax(bounds.Slice(block, 1));
                    queue.Add(place, index);
                    queue.Flush();
                    Strike(bounds, place);
                    floor = RoughLanes.All((float)queue.Value(index));
                }
            }
        }
    }

    /// <summary>
    /// Lowers the cones' bounds in the open blocks towards the rough values, and gives the blocks that stay open. It takes
    /// one axis of all of them at a time, which the CPU can overlap.
    /// </summary>
    private ulong Tighten(int first, ulong open, RoughPoint point, Floats floor, Span<Floats> bounds)
    {
        Span<Floats> sums = stackalloc Floats[BlocksInAMask];
        for (int axis = 0; axis < point.Coordinates.Length; axis++)
        {
            for (ulong rest = open; rest != 0; rest &= rest - 1)
            {
                int n = BitOperations.TrailingZeroCount(rest);
                sums[n] = (axis == 0 ? Floats.Zero : sums[n]) + Rough(first + n).LeastTerms(axis, point);
            }

            for (ulong rest = open; rest != 0; rest &= rest - 1)
            {
                int n = BitOperations.TrailingZeroCount(rest);
                bounds[first + n] = Vector256.MinNative(bounds[first + n], Rough(first + n).Below(sums[n]));
                open ^= (Vector256.GreaterThanAny(bounds[first + n], floor) ? 0UL : 1UL) << n;
            }
        }

        return open;
    }
}
