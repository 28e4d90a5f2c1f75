using Dynopt.Numerics;

namespace Dynopt.Operators;

/// <summary>Agglomerative clustering: from single points, the two nearest clusters are merged again and again.</summary>
internal sealed class Clustering
{
    // A cluster that has been merged into another is empty.
    private readonly List<int>[] _members;

    // Between each two clusters. It is infinite where they may not merge.
    private readonly double[][] _gaps;
    private readonly int[] _nearest;

    private Clustering(ReadOnlySpan<double> points, int dimensions)
    {
        int count = points.Length / dimensions;
        (_members, _gaps) = (new List<int>[count], new double[count][]);
        for (int a = 0; a < count; a++)
        {
            (_members[a], _gaps[a]) = ([a], new double[count]);
            _gaps[a][a] = double.PositiveInfinity;
            for (int b = 0; b < a; b++)
            {
                _gaps[a][b] = _gaps[b][a] = Geometry.Distance(points.Row(a, dimensions), points.Row(b, dimensions));
            }
        }

        _nearest = [.. _gaps.Select(gaps => Geometry.ArgMin(gaps))];
    }

    /// <summary>
    /// Merges by the distance between centroids, into clusters of at most the size, until no point is alone or no
    /// merger is allowed (Yang and Li 2010).
    /// </summary>
    public static int[][] UpToSize(ReadOnlySpan<double> points, int dimensions, int size)
    {
        Clustering clustering = new(points, dimensions);
        List<int>[] members = clustering._members;
        double[] centroids = points.ToArray();
        Span<double> Centroid(int cluster) => centroids.AsSpan(cluster * dimensions, dimensions);

        int alone = members.Length;
        while (alone > 0 && clustering.NearestPair() is var (a, b))
        {
            alone -= (members[a].Count == 1 ? 1 : 0) + (members[b].Count == 1 ? 1 : 0);
            int joint = members[a].Count + members[b].Count;
            for (int j = 0; j < dimensions; j++)
            {
                Centroid(a)[j] += (Centroid(b)[j] - Centroid(a)[j]) * members[b].Count / joint;
            }

            clustering.Merge(a, b, other =>
                joint + members[other].Count <= size
                    ? Geometry.Distance(Centroid(a), Centroid(other))
                    : double.PositiveInfinity
            );
        }

        return clustering.Clusters();
    }

    /// <summary>
    /// Merges by the farthest pair, until the distances inside the clusters sum to as much as the least distances
    /// between them (Li et al. 2016).
    /// </summary>
    public static int[][] UntilBalanced(ReadOnlySpan<double> points, int dimensions)
    {
        Clustering clustering = new(points, dimensions);
        double[][] farthest = clustering._gaps;
        double[][] least = [.. farthest.Select(row => row.AsSpan().ToArray())];
        (double inside, double between) = (0, 0);
        for (int a = 0; a < least.Length; a++)
        {
            for (int b = 0; b < a; b++)
            {
                between += least[a][b];
            }
        }

        while (inside < between && clustering.NearestPair() is var (a, b))
        {
            foreach (int i in clustering._members[a])
            {
                foreach (int k in clustering._members[b])
                {
                    inside += Geometry.Distance(points.Row(i, dimensions), points.Row(k, dimensions));
                }
            }

            between -= least[a][b];
            clustering.Merge(a, b, other =>
            {
                between -= Math.Max(least[a][other], least[b][other]);
                least[a][other] = least[other][a] = Math.Min(least[a][other], least[b][other]);
                return Math.Max(farthest[a][other], farthest[b][other]);
            });
        }

        return clustering.Clusters();
    }

    private int[][] Clusters() =>
        [.. _members.Where(cluster => cluster.Count > 0).Select(cluster => cluster.ToArray())];

    private (int, int)? NearestPair()
    {
        (int, int)? pair = null;
        double least = double.PositiveInfinity;
        for (int a = 0; a < _members.Length; a++)
        {
            if (_members[a].Count > 0 && _gaps[a][_nearest[a]] < least)
            {
                (pair, least) = ((a, _nearest[a]), _gaps[a][_nearest[a]]);
            }
        }

        return pair;
    }

    /// <summary>Moves b into a, and asks once for the gap between the result and each other cluster.</summary>
    private void Merge(int a, int b, Func<int, double> gapTo)
    {
        _members[a].AddRange(_members[b]);
        _members[b].Clear();
        for (int other = 0; other < _members.Length; other++)
        {
            if (other == a || _members[other].Count == 0)
            {
                continue;
            }

            double[] gaps = _gaps[other];
            _gaps[a][other] = gaps[a] = gapTo(other);
            gaps[b] = double.PositiveInfinity;
            if (_nearest[other] == a || _nearest[other] == b)
            {
                _nearest[other] = Geometry.ArgMin(gaps);
            }
            else if (gaps[a] < gaps[_nearest[other]])
            {
                _nearest[other] = a;
            }
        }

        _gaps[a][b] = double.PositiveInfinity;
        _nearest[a] = Geometry.ArgMin(_gaps[a]);
    }
}
