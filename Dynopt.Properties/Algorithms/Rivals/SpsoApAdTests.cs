using Dynopt.Algorithms.Rivals;
using Dynopt.Operators;
using static Dynopt.Properties.Algorithms.Rivals.Transitions;

namespace Dynopt.Properties.Algorithms.Rivals;

public class SpsoApAdTests
{
    private static readonly Algorithm Spso = Catalog.Algorithm("spso-ap-ad");

    [Fact]
    public void Narrow_trackers_sit_out_except_the_best()
    {
        // A ring of five has an extent of 1.9 radii.
        var step = From(
            Population(Around(50, 50, 0.1), Around(20, 50, 0.1), Around(90, 50, 0.45), Around(50, 5, 9)),
            Spso,
            Hill
        );
        Assert.Equal([false, true, false, false], step.After.Species.Select(species => species.Asleep));
        Assert.Equal(15, step.Evaluations.Length);
        Assert.Equal(new(0.7, 1, 3), step.After.Sleep);
    }

    [Fact]
    public void The_sleep_radius_falls_towards_its_floor_once_all_trackers_are_within_it()
    {
        var sleep = From(Population(Around(50, 50, 0.1), Around(20, 50, 0.1)), Spso, Hill).After.Sleep;
        double floor = 0.2 * Math.Sqrt(2);
        Assert.Equal(floor + 0.1 * (0.7 - floor), sleep.Radius, 1e-12);
    }

    [Fact]
    public void A_species_near_a_better_one_is_discarded()
    {
        var after = From(Population(Around(58, 50, 0.1), Around(50, 50, 0.1), Around(10, 10, 15)), Spso, Hill).After;
        Assert.Equal(2, after.Species.Length);
        Assert.InRange(after.Species[0].Swarm.AttractorValue, -0.2, 0);
        Assert.Equal(50 / Math.Sqrt(2), after.ExclusionRadius, 1e-9);
    }

    [Theory]
    [InlineData(30, 3)]
    [InlineData(2, 2)]
    public void A_settled_population_gets_a_fresh_species_or_at_its_limit_restarts_the_worst(int most, int count)
    {
        var after = From(Population(Around(50, 50, 1), Around(20, 50, 1)), Spso.With("max_species", most), Hill).After;
        Assert.Equal(count, after.Species.Length);
        Assert.True(after.Species[^1].Swarm.Draft().Radius() > 5);
    }

    [Fact]
    public void Regrouping_gives_the_neighbour_groups_of_all_the_pbests() => Assert.All(Of<SpsoApAd.State>(Spso), t =>
        {
            double[] points = [.. t.Before.Species.SelectMany(one => one.Swarm.Pbests().ToArray())];
            double[] values = [.. t.Before.Species.SelectMany(one => one.Swarm.PbestValues().ToArray())];
            int[] order = new int[values.Length];
            NeighbourGroups.Form(points, values, 5, order);
            var groups = Species.Regroup(t.Before.Species.AsSpan());
            Assert.Equal(
                order.Chunk(5).SelectMany(group => group.Select(i => values[i]).Order()),
                groups.SelectMany(one => one.Swarm.PbestValues().ToArray().Order())
            );
        });

    [Fact]
    public void Trackers_learn_the_shift_and_spread_to_exactly_that_distance()
    {
        var run = Of<SpsoApAd.State>(Spso, Peaks.With("shift", 3).With("peaks", 1));
        Assert.Equal(3, run[^1].After.Shift, 0.1);
        run.Check(
            t => t.Responds,
            t =>
            {
                var mark = t.After.Species[0].Marks[0].AsSpan();
                Assert.Equal(0, t.Evaluations[0].Distance(mark));
                Assert.Equal(t.Before.Species.MaxBy(one => one.Swarm.AttractorValue).Swarm.Attractor, mark);
                t.Evaluations[1..5]
                    .Check(
                        s => !s.IsOnWall(),
                        s => Assert.Equal(t.After.Shift, s.Distance(t.Evaluations[0].Point.AsSpan()), 1e-9)
                    );
                Assert.Equal(5 * t.Before.Species.Length, t.Evaluations.Length);
            }
        );
    }

    private static Species Around(double x, double y, double radius) =>
        Species.Of(Ring(5, x, y, radius, Hill), [.. Enumerable.Repeat<ImmutableArray<double>>([], 5)]);

    private static SpsoApAd.State Population(params Species[] species) =>
        new([.. species], Shift: 1, new(0.3, 1, Trackers: 0), ExclusionRadius: 10, default);
}
