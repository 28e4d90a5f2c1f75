using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Dynopt.Numerics;
using Quad = System.Runtime.Intrinsics.Vector256<double>;
using Twin = System.Runtime.Intrinsics.Vector128<double>;

namespace Dynopt.Benchmarks;

/// <summary>What belongs to each of the two axes of a plane, in the lanes of <see cref="BasicFunctions"/>.</summary>
internal readonly record struct Plane(Quad A, Quad B);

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

    public int Planes => _planes.Length;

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

    /// <summary>Lays out two points plane by plane, for valuing: a pair's centres, or one point twice.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Spread(ReadOnlySpan<double> first, ReadOnlySpan<double> second, Span<Plane> planes)
    {
        ReadOnlySpan<(int A, int B)> axes = _planes.AsSpan()[..planes.Length];
        for (int p = 0; p < planes.Length; p++)
        {
            Twin a = Vector128.Create(first[axes[p].A], second[axes[p].A]);
            Twin b = Vector128.Create(first[axes[p].B], second[axes[p].B]);
            planes[p] = new(Vector256.Create(a, a), Vector256.Create(b, b));
        }
    }

    /// <summary>For both components of a pair, 2000·f(z) / |top| and |x − o|².</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Twin Value(
        int pair,
        ReadOnlySpan<Plane> centres,
        ReadOnlySpan<Plane> point,
        Span<Quad> scratch,
        out Twin squaredDistances
    ) => Value(_pairs[pair], centres, point, scratch, out squaredDistances);

    private static Twin Frequency(int axis) => Vector128.Create(1 / (Math.Tau * Math.Sqrt(axis + 1)));

    /// <summary>Where a step along each axis of a plane leads, under a random rotation for each component.</summary>
    private static Plane DrawRows(double stretch, Draws draws)
    {
        (double first, double second) = (Math.Tau * draws.Uniform(), Math.Tau * draws.Uniform());
        Twin cos = stretch * Vector128.Create(PortableMath.Cos(first), PortableMath.Cos(second));
        Twin sin = stretch * Vector128.Create(PortableMath.Sin(first), PortableMath.Sin(second));
        return new(Vector256.Create(cos, -sin), Vector256.Create(sin, cos));
    }

    private Pair DrawPair(BasicFunction function, Draws draws)
    {
        double stretch = function.Limit() / Gdbg.Coordinates.Upper;
        Plane resting = new(Vector256.Create(stretch, stretch, 0, 0), Quad.Zero);
        Pair pair = new(
            function,
            stretch,
            [.. _planes.Select(plane => plane.A == plane.B ? resting : DrawRows(stretch, draws))],
            Twin.One
        );
        Quad upper = Vector256.Create(Gdbg.Coordinates.Upper);
        Plane[] corner = [.. _planes.Select(_ => new Plane(upper, upper))];
        Twin top = Value(pair, new Plane[Planes], corner, new Quad[Planes], out _);
        return pair with { Scale = Vector128.Create(Magnitude) / top };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Twin Value(
        Pair pair,
        ReadOnlySpan<Plane> centres,
        ReadOnlySpan<Plane> point,
        Span<Quad> z,
        out Twin squaredDistances
    )
    {
        ReadOnlySpan<Plane> rows = pair.Rows.AsSpan()[..z.Length];
        centres = centres[..z.Length];
        point = point[..z.Length];
        Quad limit = Vector256.Create(pair.Stretch * Gdbg.Coordinates.Upper);
        Quad squares = Quad.Zero;
        for (int p = 0; p < z.Length; p++)
        {
            Quad rotated = (point[p].A - centres[p].A) * rows[p].A + (point[p].B - centres[p].B) * rows[p].B;
            squares += rotated * rotated;
            z[p] = Vector256.ClampNative(rotated, -limit, limit);
        }

        // A rotation keeps lengths.
        squaredDistances = BasicFunctions.Fold(squares) / (pair.Stretch * pair.Stretch);
        return pair.Scale
            * pair.Function switch
            {
                BasicFunction.Sphere => BasicFunctions.Sphere(z),
                BasicFunction.Rastrigin => BasicFunctions.Rastrigin(z),
                BasicFunction.Weierstrass => BasicFunctions.Weierstrass(z),
                BasicFunction.Griewank => BasicFunctions.Griewank(z, _frequencies.AsSpan()),
                _ => BasicFunctions.Ackley(z, _dimensions),
            };
    }

    /// <summary>Two components: their function, 1/λ, the rows of M/λ in each plane, and 2000 / |top|.</summary>
    private sealed record Pair(BasicFunction Function, double Stretch, ImmutableArray<Plane> Rows, Twin Scale);
}
