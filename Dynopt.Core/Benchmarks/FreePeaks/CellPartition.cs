using Dynopt.Numerics;

namespace Dynopt.Benchmarks;

/// <summary>A box cut in two again and again, across each axis in turn, into cells whose volumes follow their weights.</summary>
internal sealed class CellPartition
{
    private readonly int _dimensions;

    // Every cut separates two neighbouring runs of cells, so cut i is the one between cells i − 1 and i.
    private readonly double[] _cuts;
    private readonly ImmutableArray<Interval>[] _cells;

    public CellPartition(Box box, double[] weights)
    {
        (_dimensions, _cuts, _cells) = (
            box.Dimensions,
            new double[weights.Length],
            new ImmutableArray<Interval>[weights.Length]
        );
        Cut([.. Enumerable.Repeat(new Interval(box.Lower, box.Upper), box.Dimensions)], weights, 0, 0);
    }

    /// <summary>A cell's range on each axis.</summary>
    public ImmutableArray<Interval> this[int cell] => _cells[cell];

    /// <summary>The cell that holds a point, or the one at the edge beyond which it lies.</summary>
    public int CellOf(ReadOnlySpan<double> point)
    {
        (int first, int count) = (0, _cells.Length);
        for (int depth = 0; count > 1; depth++)
        {
            int lower = count / 2;
            (first, count) =
                point[depth % _dimensions] < _cuts[first + lower] ? (first, lower) : (first + lower, count - lower);
        }

        return first;
    }

    private void Cut(ImmutableArray<Interval> sides, double[] weights, int first, int depth)
    {
        if (weights.Length == 1)
        {
            _cells[first] = sides;
            return;
        }

        (int axis, int lower) = (depth % _dimensions, weights.Length / 2);
        Interval side = sides[axis];
        double cut = _cuts[first + lower] = side.Lower + side.Length * weights.Take(lower).Sum() / weights.Sum();
        Cut(sides.SetItem(axis, side with { Upper = cut }), weights[..lower], first, depth + 1);
        Cut(sides.SetItem(axis, side with { Lower = cut }), weights[lower..], first + lower, depth + 1);
    }
}
