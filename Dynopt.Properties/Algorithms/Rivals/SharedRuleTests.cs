using Dynopt.Numerics;
using Dynopt.Operators;

namespace Dynopt.Properties.Algorithms.Rivals;

/// <summary>What holds for all the rivals, and the operators that several of them use.</summary>
public class SharedRuleTests
{
    public static TheoryData<string> Ids =>
        [
            .. Catalog
                .AlgorithmFamilies.Where(family => family.Members.Any(member => member.Id is "ftmpso" or "mjde"))
                .SelectMany(family => family.Members, (_, member) => member.Id),
        ];

    private static FsCheck.Gen<double[][]> Clouds =>
        from count in Seeded.Whole(1, 24)
        from seed in Seeded.Seeds
        let draws = new Draws(Rng.For(seed, 1, RngPurpose.Algorithm))
        select Enumerable.Range(0, count).Select(_ => (double[])[draws.Uniform(), draws.Uniform()]).ToArray();

    [Theory]
    [MemberData(nameof(Ids))]
    public void A_smaller_box_gives_the_same_search_in_proportion(string id)
    {
        // Dividing by eight is exact.
        var wide = Transitions.Peaks.With("environments", 3).With("change_every", 1000);
        var narrow = wide.With("upper", 12.5)
            .With("shift", 0.125)
            .With("max_width", 96)
            .With("min_width", 8)
            .With("width_severity", 8);
        double[] Coordinates(Benchmark benchmark, double scale) =>
            [
                .. Run.Steps(Catalog.Algorithm(id), benchmark, 3, 1)
                    .SelectMany(step => step.Evaluations)
                    .SelectMany(sample => sample.Point, (_, x) => x * scale),
            ];
        Assert.True(Coordinates(wide, 1).SequenceEqual(Coordinates(narrow, 8)));
    }

    [Theory]
    [MemberData(nameof(Ids))]
    public void No_outdated_best_is_held_by_the_end_of_an_environment(string id)
    {
        var detected = Transitions.Peaks.With("changes", "detected").With("environments", 2);
        var last = Run.Steps(Catalog.Algorithm(id), detected, 3, 1).SkipLast(1).Last();
        Assert.All(last.State.Subpopulations, one =>
            Assert.Equal(last.Objective.Landscape.Value(one.Best.Point.AsSpan()), one.Best.Value)
        );
    }

    [Fact]
    public void Clustering_up_to_a_size_merges_the_nearest_centroids_until_no_point_is_alone() =>
        Seeded.ForAll(
            Clouds.Zip(Seeded.Whole(2, 7)),
            given =>
            {
                var (points, size) = given;
                double[] Centroid(int[] c) => [c.Average(i => points[i][0]), c.Average(i => points[i][1])];
                var expected = Agglomerate(
                    points.Length,
                    (a, b) => a.Length + b.Length <= size ? Geometry.Distance(Centroid(a), Centroid(b)) : null,
                    clusters => clusters.All(cluster => cluster.Length > 1)
                );
                Assert.Equal(Sorted(expected), Sorted(Clustering.UpToSize(Flattened(points), 2, size)));
            },
            30
        );

    [Fact]
    public void Balanced_clustering_merges_by_the_farthest_pair_until_the_sums_meet() =>
        Seeded.ForAll(
            Clouds,
            points =>
            {
                IEnumerable<double> Gaps(int[] a, int[] b) =>
                    a.SelectMany(_ => b, (i, k) => Geometry.Distance(points[i], points[k]));
                var expected = Agglomerate(
                    points.Length,
                    (a, b) => Gaps(a, b).Max(),
                    all => all.Sum(c => Gaps(c, c).Sum() / 2) >= Pairs(all).Sum(p => Gaps(p.A, p.B).Min())
                );
                Assert.Equal(Sorted(expected), Sorted(Clustering.UntilBalanced(Flattened(points), 2)));
            },
            30
        );

    [Fact]
    public void The_best_ungrouped_point_takes_its_nearest_neighbours() =>
        Seeded.ForAll(Clouds.Zip(Seeded.Whole(2, 7)), given =>
        {
            var (points, size) = given;
            double[] values = [.. points.Select(point => Math.Sin(40 * point[0]))];
            List<int> expected = [];
            while (Enumerable.Range(0, points.Length).Except(expected).ToArray() is { Length: > 0 } rest)
            {
                var seed = points[rest.MaxBy(i => values[i])];
                expected.AddRange(rest.OrderBy(i => Geometry.Distance(seed, points[i])).Take(size));
            }

            int[] order = new int[points.Length];
            NeighbourGroups.Form(Flattened(points), values, size, order);
            Assert.Equal(expected, order);
        });

    [Fact]
    public void The_learned_shift_is_the_mean_of_every_move_and_a_unit_at_first()
    {
        Box box = new(2, -5, 5);
        var newborn = Trail.None.Extended([0, 0]);
        Assert.Equal(0.1, LearnedShift.Of([Trail.None, newborn], box));
        Trail[] trails = [newborn.Extended([3, 4]).Extended([3, 6]), newborn, newborn.Extended([2, 0])];
        Assert.Equal((5 + 2 + 2) / 3.0, LearnedShift.Of(trails, box));
    }

    [Fact]
    public void Picked_members_are_distinct_and_any_but_the_one_left_out()
    {
        Draws draws = new(Rng.For(1, 1, RngPurpose.Algorithm));
        for (int leftOut = 0; leftOut < 6; leftOut++)
        {
            int[][] picks = [.. Enumerable.Range(0, 100).Select(_ => new int[4])];
            Array.ForEach(picks, picked => DifferentialEvolution.Pick(picked, 6, leftOut, draws));
            Assert.All(picks, Assert.Distinct);
            var others = Enumerable.Range(0, 6).Except([leftOut]);
            Assert.All([0, 1, 2, 3], place => Assert.Equal(others, picks.Select(p => p[place]).Distinct().Order()));
        }
    }

    [Theory]
    [InlineData(0, 1, 1)]
    [InlineData(0.6, 550, 650)]
    [InlineData(1, 1000, 1000)]
    public void Crossover_takes_its_share_from_the_mutant_and_at_least_one_axis(double rate, int fewest, int most)
    {
        double[] mutant = [.. Enumerable.Repeat(1.0, 1000)];
        DifferentialEvolution.Cross(mutant, new double[1000], rate, new(Rng.For(1, 1, RngPurpose.Algorithm)));
        Assert.InRange(mutant.Sum(), fewest, most);
    }

    private static double[] Flattened(double[][] points) => [.. points.SelectMany(point => point)];

    private static string[] Sorted(IEnumerable<int[]> clusters) =>
        [.. clusters.Select(cluster => string.Join(' ', cluster.Order())).Order(StringComparer.Ordinal)];

    private static IEnumerable<(int[] A, int[] B)> Pairs(List<int[]> clusters) =>
        clusters.SelectMany((a, n) => clusters.Take(n).Select(b => (a, b)));

    /// <summary>The definition, without any bookkeeping. A gap of null forbids a merger.</summary>
    private static List<int[]> Agglomerate(int count, Func<int[], int[], double?> gap, Func<List<int[]>, bool> done)
    {
        List<int[]> clusters = [.. Enumerable.Range(0, count).Select(i => (int[])[i])];
        while (!done(clusters) && Pairs(clusters).Any(pair => gap(pair.A, pair.B) is not null))
        {
            var (a, b) = Pairs(clusters).MinBy(pair => gap(pair.A, pair.B) ?? double.MaxValue);
            clusters = [.. clusters.Except([a, b]), [.. a, .. b]];
        }

        return clusters;
    }
}
