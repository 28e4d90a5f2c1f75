using Dynopt.Numerics;

namespace Dynopt.Operators;

/// <summary>Species of a fixed size: the best point not yet grouped is a seed, and takes those nearest to it.</summary>
internal static class NeighbourGroups
{
    /// <summary>
    /// Orders the indices of the points so that each run of <paramref name="size"/> is a group: its seed, and then the
    /// others from the nearest to the farthest. Better seeds come first, and the last group may be smaller.
    /// </summary>
    public static void Form(ReadOnlySpan<double> points, ReadOnlySpan<double> values, int size, Span<int> order)
    {
        int count = values.Length;
        int dimensions = points.Length / count;
        for (int i = 0; i < count; i++)
        {
            order[i] = i;
        }

        Span<double> keys = stackalloc double[count];
        for (int first = 0; first < count; first += size)
        {
            Span<int> rest = order[first..];
            for (int n = 0; n < rest.Length; n++)
            {
                keys[n] = values[rest[n]];
            }

            int best = Geometry.ArgMax(keys[..rest.Length]);
            (rest[0], rest[best]) = (rest[best], rest[0]);
            ReadOnlySpan<double> seed = points.Row(rest[0], dimensions);
            for (int n = 1; n < rest.Length; n++)
            {
                keys[n] = Geometry.SquaredDistance(seed, points.Row(rest[n], dimensions));
            }

            MoveLeastToFront(keys[1..rest.Length], rest[1..], size - 1);
        }
    }

    private static void MoveLeastToFront(Span<double> keys, Span<int> items, int count)
    {
        for (int n = 1; n < keys.Length && count > 0; n++)
        {
            int place = Math.Min(n, count - 1);
            (double key, int item) = (keys[n], items[n]);
            if (n > place && key >= keys[place])
            {
                continue;
            }

            items[n] = items[place];
            for (; place > 0 && keys[place - 1] > key; place--)
            {
                (keys[place], items[place]) = (keys[place - 1], items[place - 1]);
            }

            (keys[place], items[place]) = (key, item);
        }
    }
}
