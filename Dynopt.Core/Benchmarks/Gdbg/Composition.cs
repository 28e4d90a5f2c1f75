using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Dynopt.Numerics;
using Quad = System.Runtime.Intrinsics.Vector256<double>;
using Twin = System.Runtime.Intrinsics.Vector128<double>;

namespace Dynopt.Benchmarks;

/// <summary>
/// What never changes in one of GDBG's F2 to F6: the ten components' functions, rotations and scales. Components come in
/// pairs with one function, and a pair is valued at once.
/// </summary>
internal sealed class Composition
{
    public const int Count = 10;
    public const int Pairs = Count / 2;

    private const double Magnitude = 2000;

    private readonly int _dimensions;
    private readonly ImmutableArray<(int A, int B)> _planes;
    private readonly ImmutableArray<Quad> _frequencies;
    private readonly ImmutableArray<Pair> _pairs;

    /// <summary>The functions are given to the pairs in turn.</summary>
    public Composition(ReadOnlySpan<BasicFunction> functions, int dimensions, Draws draws)
    {
        _dimensions = dimensions;

        // An axis that rests is a plane with itself, whose second coordinate is always zero.
        _planes = [.. GdbgEnvironment.Pairing(dimensions, draws).Chunk(2).Select(axes => (axes[0], axes[^1]))];
        _frequencies = [.. _planes.Select(plane => Vector256.Create(Frequency(plane.A), Frequency(plane.B)))];
        Pair[] pairs = new Pair[Pairs];
        for (int n = 0; n < Pairs; n++)
        {
            pairs[n] = DrawPair(functions[n % functions.Length], draws);
        }

        _pairs = pairs.Seal();
    }

    public BasicFunction Function(int component) => _pairs[component / 2].Function;

    /// <summary>The rows of a component's matrix M.</summary>
    public double[][] Rotation(int component)
    {
        (Pair pair, int lane) = (_pairs[component / 2], component % 2);
        double[][] rows = [.. Enumerable.Range(0, _dimensions).Select(_ => new double[_dimensions])];
        foreach (((int a, int b), (Quad rowA, Quad rowB)) in _planes.Zip(pair.Rows))
        {
            (rows[b][a], rows[b][b]) = (rowB[lane] / pair.Stretch, rowB[lane + 2] / pair.Stretch);
            (rows[a][b], rows[a][a]) = (rowA[lane + 2] / pair.Stretch, rowA[lane] / pair.Stretch);
        }

        return rows;
    }

    /// <summary>The centres of a pair of components, plane by plane, as <see cref="Value"/> reads them.</summary>
    public ImmutableArray<(Quad A, Quad B)> Pack(ImmutableArray<double> first, ImmutableArray<double> second)
    {
        Quad On(int axis) => Vector256.Create(first[axis], second[axis], first[axis], second[axis]);

        return [.. _planes.Select(plane => (On(plane.A), On(plane.B)))];
    }

    /// <summary>For both components of a pair, 2000·f(z) / |top| and |x − o|².</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Twin Value(
        int pair,
        ReadOnlySpan<(Quad A, Quad B)> centres,
        ReadOnlySpan<double> point,
        Span<Quad> scratch,
        out Twin squaredDistances
    ) => _pairs[pair].Scale * Unscaled(_pairs[pair], centres, point, scratch, out squaredDistances);

    private static Twin Frequency(int axis) => Vector128.Create(1 / (Math.Tau * Math.Sqrt(axis + 1)));

    /// <summary>Where a step along each axis of a plane leads, under a random rotation for each component.</summary>
    private static (Quad A, Quad B) DrawRows(double stretch, Draws draws)
    {
        (double first, double second) = (Math.Tau * draws.Uniform(), Math.Tau * draws.Uniform());
        Twin cos = stretch * Vector128.Create(PortableMath.Cos(first), PortableMath.Cos(second));
        Twin sin = stretch * Vector128.Create(PortableMath.Sin(first), PortableMath.Sin(second));
        return (Vector256.Create(cos, -sin), Vector256.Create(sin, cos));
    }

    private Pair DrawPair(BasicFunction function, Draws draws)
    {
        double stretch = function.Limit() / Gdbg.Coordinates.Upper;
        (Quad, Quad) resting = (Vector256.Create(stretch, stretch, 0, 0), Quad.Zero);
        Pair pair = new(
            function,
            stretch,
            [.. _planes.Select(plane => plane.A == plane.B ? resting : DrawRows(stretch, draws))],
            Twin.One
        );
        double[] corner = [.. Enumerable.Repeat(Gdbg.Coordinates.Upper, _dimensions)];
        Twin top = Unscaled(pair, new (Quad, Quad)[_planes.Length], corner, new Quad[_planes.Length], out _);
        return pair with { Scale = Vector128.Create(Magnitude) / top };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Twin Unscaled(
        Pair pair,
        ReadOnlySpan<(Quad A, Quad B)> centres,
        ReadOnlySpan<double> point,
        Span<Quad> z,
        out Twin squaredDistances
    )
    {
        ReadOnlySpan<(int A, int B)> planes = _planes.AsSpan();
        ReadOnlySpan<(Quad A, Quad B)> rows = pair.Rows.AsSpan()[..planes.Length];
        centres = centres[..planes.Length];
        z = z[..planes.Length];
        Quad limit = Vector256.Create(pair.Stretch * Gdbg.Coordinates.Upper);
        Quad squares = Quad.Zero;
        for (int p = 0; p < planes.Length; p++)
        {
            Quad rotated =
                (Vector256.Create(point[planes[p].A]) - centres[p].A) * rows[p].A
                + (Vector256.Create(point[planes[p].B]) - centres[p].B) * rows[p].B;
            squares += rotated * rotated;
            z[p] = Vector256.ClampNative(rotated, -limit, limit);
        }

        // A rotation keeps lengths.
        squaredDistances = BasicFunctions.Fold(squares) / (pair.Stretch * pair.Stretch);
        return pair.Function switch
        {
            BasicFunction.Sphere => BasicFunctions.Sphere(z),
            BasicFunction.Rastrigin => BasicFunctions.Rastrigin(z),
            BasicFunction.Weierstrass => BasicFunctions.Weierstrass(z),
            BasicFunction.Griewank => BasicFunctions.Griewank(z, _frequencies.AsSpan()),
            _ => BasicFunctions.Ackley(z, _dimensions),
        };
    }

    /// <summary>Two components: their function, 1/λ, the rows of M/λ in each plane, and 2000 / |top|.</summary>
    private sealed record Pair(
        BasicFunction Function,
        double Stretch,
        ImmutableArray<(Quad A, Quad B)> Rows,
        Twin Scale
    );
}
