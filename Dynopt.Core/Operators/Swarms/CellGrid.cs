using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Axes = System.Runtime.Intrinsics.Vector128<byte>;

namespace Dynopt.Operators;

/// <summary>The best point found in each occupied cell of a cellular automaton. Empty cells take no room.</summary>
internal readonly record struct Cells(
    ImmutableArray<byte> Coordinates,
    ImmutableArray<double> Bests,
    ImmutableArray<double> Values
)
{
    public static Cells None { get; } = new([], [], []);
}

/// <summary>
/// A step's view of which particle is in which cell. A cell's coordinates are bytes, compared sixteen at a time.
/// </summary>
internal sealed class CellGrid
{
    private readonly int _dimensions;
    private readonly int _words;
    private readonly Axes[] _coordinates;
    private readonly double[] _bests;
    private readonly double[] _values;
    private readonly int[] _cellOf;
    private readonly int _count;

    /// <summary>Sorts the particles into cells. A cell that stays occupied keeps its memory.</summary>
    public CellGrid(SwarmDraft swarm, Cells earlier, int divisions, Box box)
    {
        (_dimensions, _words) = (swarm.Dimensions, (swarm.Dimensions + Axes.Count - 1) / Axes.Count);
        (_coordinates, _bests) = (new Axes[swarm.Size * _words], new double[swarm.Positions.Length]);
        (_values, _cellOf) = (new double[swarm.Size], new int[swarm.Size]);
        Span<Axes> located = new Axes[_coordinates.Length];
        Locate(swarm.Positions, divisions, box, MemoryMarshal.AsBytes(located));
        for (int i = 0; i < swarm.Size; i++)
        {
            ReadOnlySpan<Axes> place = located.Slice(i * _words, _words);
            int cell = Find(_coordinates.AsSpan(0, _count * _words), place);
            if (cell < 0)
            {
                cell = _count++;
                place.CopyTo(_coordinates.AsSpan(cell * _words));
                int known = Find(MemoryMarshal.Cast<byte, Axes>(earlier.Coordinates.AsSpan()), place);
                Store(
                    cell,
                    known < 0 ? swarm.Position(i) : earlier.Bests.AsSpan(known * _dimensions, _dimensions),
                    known < 0 ? swarm.Values[i] : earlier.Values[known]
                );
            }

            _cellOf[i] = cell;
            if (swarm.Values[i] > _values[cell])
            {
                Store(cell, swarm.Position(i), swarm.Values[i]);
            }
        }
    }

    public Cells Seal() =>
        new(
            [.. MemoryMarshal.AsBytes(_coordinates.AsSpan(0, _count * _words))],
            [.. _bests.AsSpan(0, _count * _dimensions)],
            [.. _values.AsSpan(0, _count)]
        );

    /// <summary>
    /// For each particle, end to end, the best point remembered in the Moore neighbourhood of its cell.
    /// </summary>
    public double[] Guides(int reach)
    {
        Span<int> leaders = stackalloc int[_count];
        for (int cell = 0; cell < _count; cell++)
        {
            int best = cell;
            for (int other = 0; other < _count; other++)
            {
                if (AreNeighbours(cell, other, Vector128.Create((byte)reach)) && _values[other] > _values[best])
                {
                    best = other;
                }
            }

            leaders[cell] = best;
        }

        double[] guides = new double[_bests.Length];
        for (int i = 0; i < _cellOf.Length; i++)
        {
            _bests.AsSpan(leaders[_cellOf[i]] * _dimensions, _dimensions).CopyTo(guides.AsSpan(i * _dimensions));
        }

        return guides;
    }

    /// <summary>Picks at random the particles beyond each cell's capacity, and returns how many there are.</summary>
    public int Surplus(int capacity, Span<int> chosen, Draws draws)
    {
        Span<int> left = stackalloc int[_count];
        Span<int> excess = stackalloc int[_count];
        left.Clear();
        foreach (int cell in _cellOf)
        {
            excess[cell] = ++left[cell] - capacity;
        }

        int count = 0;
        for (int i = 0; i < _cellOf.Length; i++)
        {
            int cell = _cellOf[i];
            if (excess[cell] > 0 && draws.Index(left[cell]--) < excess[cell])
            {
                excess[cell]--;
                chosen[count++] = i;
            }
        }

        return count;
    }

    private static int Find(ReadOnlySpan<Axes> cells, ReadOnlySpan<Axes> place)
    {
        Axes first = place[0];
        for (int at = 0; at < cells.Length; at += place.Length)
        {
            if (cells[at] == first && (place.Length == 1 || cells.Slice(at, place.Length).SequenceEqual(place)))
            {
                return at / place.Length;
            }
        }

        return -1;
    }

    private void Locate(ReadOnlySpan<double> positions, int divisions, Box box, Span<byte> places)
    {
        double scale = divisions / box.Width;
        for (int i = 0; i < _cellOf.Length; i++)
        {
            for (int j = 0; j < _dimensions; j++)
            {
                double cell = (box.Clamp(positions[i * _dimensions + j]) - box.Lower) * scale;
                places[i * _words * Axes.Count + j] = (byte)
                    Math.Min(double.ConvertToIntegerNative<int>(cell), divisions - 1);
            }
        }
    }

    private void Store(int cell, ReadOnlySpan<double> point, double value)
    {
        point.CopyTo(_bests.AsSpan(cell * _dimensions));
        _values[cell] = value;
    }

    private bool AreNeighbours(int cell, int other, Axes reach)
    {
        for (int word = 0; word < _words; word++)
        {
            (Axes a, Axes b) = (_coordinates[cell * _words + word], _coordinates[other * _words + word]);
            if (Vector128.GreaterThanAny(Vector128.Max(a, b) - Vector128.Min(a, b), reach))
            {
                return false;
            }
        }

        return true;
    }
}
