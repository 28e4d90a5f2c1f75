using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Dynopt.Numerics;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;
using Quad = System.Runtime.Intrinsics.Vector256<double>;
using Twin = System.Runtime.Intrinsics.Vector128<double>;

namespace Dynopt.Benchmarks;

/// <summary>GDBG's F2 to F6: a mean of ten functions, weighted by nearness. It is minimized, so its value is −F.</summary>
internal sealed class CompositionLandscape : GdbgLandscape
{
    private readonly ImmutableArray<Plane> _centres;

    // Heights count from the least, so that no rounding can take F below it.
    private readonly ImmutableArray<Twin> _excesses;
    private readonly double _spread;

    public CompositionLandscape(Composition composition, GdbgEnvironment environment)
        : base(environment)
    {
        GdbgComponent[][] pairs = [.. Components.Chunk(2)];
        double least = Components.Min(component => component.Height);
        (Composition, Optimum, _spread) = (composition, -least, 0.5 / Box.Dimensions);
        Plane[] centres = new Plane[pairs.Length * composition.Planes];
        foreach ((int n, GdbgComponent[] pair) in pairs.Index())
        {
            composition.Spread(
                pair[0].Centre.AsSpan(),
                pair[1].Centre.AsSpan(),
                centres.AsSpan(n * composition.Planes, composition.Planes)
            );
        }

        _centres = centres.Seal();
        _excesses = [.. pairs.Select(pair => Vector128.Create(pair[0].Height - least, pair[1].Height - least))];
    }

    public Composition Composition { get; }

    public override double Optimum { get; }

    internal override bool Minimized => true;

    public override double Value(ReadOnlySpan<double> point)
    {
        Span<Quad> scratch = stackalloc Quad[Composition.Planes];
        Span<Plane> planes = stackalloc Plane[scratch.Length];
        Composition.Spread(point, point, planes);
        Span<Twin> values = stackalloc Twin[Composition.Pairs];
        Span<Twin> distances = stackalloc Twin[Composition.Pairs];
        for (int n = 0; n < Composition.Pairs; n++)
        {
            values[n] =
                _excesses[n]
                + Composition.Value(n, _centres.AsSpan()[(n * planes.Length)..], planes, scratch, out Twin squares);
            distances[n] = Vector128.Sqrt(squares * _spread);
        }

        return Optimum - WeightedMean(values, distances);
    }

    protected override GdbgLandscape In(GdbgEnvironment other) => new CompositionLandscape(Composition, other);

    /// <summary>
    /// The weights are u = exp(−distance), and all but the largest, u*, are multiplied by 1 − u*^10. They are taken
    /// relative to u*, so they do not vanish far outside the box.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static double WeightedMean(ReadOnlySpan<Twin> values, ReadOnlySpan<Twin> distances)
    {
        Twin least = distances[0];
        foreach (Twin pair in distances)
        {
            least = Vector128.MinNative(least, pair);
        }

        // Twelve lanes: the ten weights, and u*^10 twice.
        Twin nearest = Vector128.Create(double.MinNative(least[0], least[1]));
        Lanes firstEight = FirstEight(distances);
        Lanes weights = Decay(firstEight - PortableLanes.All(nearest[0]));
        Quad last = Vector256.Create(distances[4] - nearest, 10 * nearest);
        Quad lastWeights = Decay(Vector512.Create(last, last)).GetLower();

        double damping = 1 - lastWeights[2];
        weights = Vector512.ConditionalSelect(
            Vector512.Equals(firstEight, PortableLanes.All(nearest[0])),
            weights,
            weights * damping
        );
        Twin lastTwo = lastWeights.GetLower();
        lastTwo = Vector128.ConditionalSelect(Vector128.Equals(distances[4], nearest), lastTwo, lastTwo * damping);
        Twin lastTerms = lastTwo * values[4];
        return (PortableLanes.Sum(weights * FirstEight(values)) + (lastTerms[0] + lastTerms[1]))
            / (PortableLanes.Sum(weights) + (lastTwo[0] + lastTwo[1]));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes FirstEight(ReadOnlySpan<Twin> pairs) =>
        Vector512.Create(Vector256.Create(pairs[0], pairs[1]), Vector256.Create(pairs[2], pairs[3]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Decay(Lanes distances) =>
        PortableLanes.Exp(-Vector512.MinNative(distances, PortableLanes.All(700)));
}
