using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Dynopt.Numerics;
using static Dynopt.Numerics.RoughLanes;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace Dynopt.Benchmarks;

/// <summary>
/// The fine upper bound on a block of up to eight GMPB peaks: the formula in <see cref="RoughLanes"/>, with every error
/// taken in the peak's favour. It is typically within 2% of the true distance below the top.
/// </summary>
internal sealed class RoughPeaks
{
    private const double Ln2 = Series.Ln2High;

    // Each axis has its widths, its entries of −Rc, and then its rows of R.
    private const int Header = 2;

    private readonly ImmutableArray<Floats> _axes;
    private readonly Floats _heights = All(float.NegativeInfinity);

    // The four η, in turns for each doubling of |y|; the larger η_a + η_b; and 2τ as a power of two.
    private readonly Floats _above1;
    private readonly Floats _above2;
    private readonly Floats _below1;
    private readonly Floats _below2;
    private readonly Floats _etaSums;
    private readonly Floats _depths;

    public RoughPeaks(ReadOnlySpan<GmpbPeak> peaks)
    {
        int size = peaks[0].Centre.Length;
        Floats[] axes = new Floats[size * (Header + size)];
        for (int i = 0; i < peaks.Length; i++)
        {
            ImmutableArray<double> eta = peaks[i].Eta;
            Set(ref _heights, i, RoughPoint.Above(peaks[i].Height));
            Set(ref _above1, i, eta[0] * (Ln2 / Math.Tau));
            Set(ref _above2, i, eta[1] * (Ln2 / Math.Tau));
            Set(ref _below1, i, eta[2] * (Ln2 / Math.Tau));
            Set(ref _below2, i, eta[3] * (Ln2 / Math.Tau));
            Set(ref _etaSums, i, Math.Max(eta[0] + eta[1], eta[2] + eta[3]));
            Set(ref _depths, i, peaks[i].Tau * (2 / Ln2));
            for (int row = 0; row < size; row++)
            {
                PackAxis(peaks[i], row, axes.AsSpan(row * (Header + size), Header + size), i);
            }
        }

        _axes = axes.Seal();
    }

    /// <summary>For each peak, a number that its value at the point does not exceed.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public Floats Bounds(RoughPoint point)
    {
        Floats sum = Floats.Zero;
        for (int axis = 0; axis < point.Coordinates.Length; axis++)
        {
            sum += LeastTerms(axis, point);
        }

        return Below(sum);
    }

    private static void PackAxis(GmpbPeak peak, int row, Span<Floats> axis, int lane)
    {
        int size = peak.Centre.Length;
        double offset = 0;
        for (int column = 0; column < size; column++)
        {
            double entry = peak.Rotation[column * size + row];
            Set(ref axis[Header + column], lane, entry);
            offset -= entry * peak.Centre[column];
        }

        Set(ref axis[0], lane, peak.Widths[row]);
        Set(ref axis[1], lane, offset);
    }

    private static void Set(ref Floats lanes, int lane, double value) =>
        MemoryMarshal.Cast<Floats, float>(new Span<Floats>(ref lanes))[lane] = (float)value;

    /// <summary>The bounds from a sum of <see cref="LeastTerms"/> over any of the axes. One that has overflowed is at least 1e30.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Floats Below(Floats sum) =>
        _heights - All(RoughPoint.Margin) * Vector256.Sqrt(Vector256.MinNative(sum, All(1e30f)));

    /// <summary>A lower bound on an axis's w·T(y)² = w·y²·exp(2τ (sin(η_a L) + sin(η_b L))).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Floats LeastTerms(int axis, RoughPoint point)
    {
        ReadOnlySpan<float> x = point.Coordinates;
        ReadOnlySpan<Floats> rows = _axes.AsSpan().Slice(axis * (Header + x.Length), Header + x.Length);
        ReadOnlySpan<Floats> rotation = rows.Slice(Header, x.Length);
        Floats y = rows[1];
        for (int j = 0; j < x.Length; j++)
        {
            y = MultiplyAdd(rotation[j], All(x[j]), y);
        }

        Floats least = Vector256.MaxNative(Vector256.Abs(y) - All(point.Error), Floats.Zero);
        Floats positive = Vector256.MaxNative(least, All(1e-20f));
        Floats log = Log2(positive);
        Floats above = Vector256.GreaterThan(y, Floats.Zero);
        Floats sines =
            SinOfTurns(log * Vector256.ConditionalSelect(above, _above1, _below1))
            + SinOfTurns(log * Vector256.ConditionalSelect(above, _above2, _below2));
        Floats logError = All(2 * point.Error) / positive + All(Log2Error * (float)Ln2);
        Floats ripple = Vector256.MaxNative(sines - MultiplyAdd(_etaSums, logError, All(2 * SineError)), All(-2));
        return rows[0] * least * least * Exp2Below(ripple * _depths);
    }
}
