using Dynopt.Algorithms.Rivals;
using static Dynopt.Properties.Algorithms.Rivals.Transitions;

namespace Dynopt.Properties.Algorithms.Rivals;

public class AcfpsoTests
{
    [Fact]
    public void Turns_go_to_waking_swarms_by_rank_then_to_the_best_and_the_scout()
    {
        Acfpso.Group[] groups = [At(80), At(50) with { Asleep = true }, At(60), At(70), At(51)];
        var draws = On(Flat).Random;
        int[] turns = new int[5];
        int[] queue = new int[6];
        for (int n = 0; n < 2000; n++)
        {
            Assert.Equal(5, Acfpso.Schedule(groups, queue, draws));
            Assert.Equal([1, 4], queue[3..5]);
            Assert.Equal(queue[..3].OrderByDescending(g => groups[g].Swarm.AttractorValue), queue[..3]);
            Array.ForEach(queue[..3], g => turns[g]++);
        }

        Assert.Equal([1000, 0, 3000, 2000, 0], turns, (a, b) => Math.Abs(a - b) < 100);
        Assert.Equal(1, Acfpso.Schedule([groups[1], groups[4]], queue, draws));
    }

    [Theory]
    [InlineData(52, true, true, false, 1)]
    [InlineData(58, true, true, false, null)]
    [InlineData(58, false, false, false, 1)]
    [InlineData(61, false, false, false, null)]
    [InlineData(58, true, false, false, 1)]
    [InlineData(58, false, true, false, null)]
    [InlineData(52, false, true, true, 1)]
    public void Exclusion_depends_on_who_tracks(
        double x,
        bool betterTracks,
        bool worseTracks,
        bool betterScouts,
        int? loser
    )
    {
        var (better, worse) = (At(50) with { Tracks = betterTracks }, At(x) with { Tracks = worseTracks });
        Acfpso.Group[] groups = betterScouts ? [worse, better] : [better, worse, At(0)];
        Assert.Equal(loser, Acfpso.Loser(groups, 0, 1, scale: 10));
        Assert.Equal(loser, Acfpso.Loser(groups, 1, 0, scale: 10));
    }

    [Theory]
    [InlineData(30, 3)]
    [InlineData(1, 2)]
    public void A_scout_that_has_gathered_stays_and_the_worst_makes_way_at_the_limit(int most, int count)
    {
        Acfpso.State state = new([At(100) with { Asleep = true }, At(50)], [1, 1], 1, default);
        var groups = From(state, Catalog.Algorithm("acfpso").With("max_swarms", most), Hill).After.Groups;
        Assert.Equal(count, groups.Length);
        Assert.Equal((0, true), (groups[^2].Swarm.AttractorValue, groups[^2].Asleep));
        Assert.True(groups[^1].Explores);
    }

    [Fact]
    public void A_change_averages_the_moves_on_each_axis_and_puts_trackers_on_the_corners() =>
        Of<Acfpso.State>("acfpso")
            .Check(
                t => t.Responds && t.After.Estimates > 1,
                t =>
                {
                    var marked = t.Before.Groups.Where(group => group.Tracks && !group.Mark.IsEmpty);
                    double move = marked.Average(group => Math.Abs(group.Swarm.Attractor[0] - group.Mark[0]));
                    Assert.Equal(
                        t.Before.Shift[0] * t.Before.Estimates + move,
                        t.After.Shift[0] * t.After.Estimates,
                        1e-9
                    );
                    Assert.DoesNotContain(t.After.Groups, group => group.Asleep);
                    t.Before.Groups[..^1]
                        .Zip(t.Evaluations.Chunk(5))
                        .Check(
                            pair => pair.First.Tracks,
                            pair =>
                            {
                                Assert.Equal(0, pair.Second[0].Distance(pair.First.Swarm.Attractor));
                                Assert.All(pair.Second[1..].Where(sample => !sample.IsOnWall()), sample =>
                                    Assert.Equal(
                                        t.After.Shift[0],
                                        Math.Abs(sample.Point[0] - pair.Second[0].Point[0]),
                                        1e-9
                                    )
                                );
                            }
                        );
                }
            );

    [Theory]
    [InlineData(0, false, true, true)]
    [InlineData(5, false, true, false)]
    [InlineData(49, true, false, false)]
    public void A_swarms_spread_says_whether_it_explores_tracks_or_sleeps(
        double radius,
        bool explores,
        bool tracks,
        bool sleeps
    )
    {
        // With two trackers, the scale is half the width.
        Acfpso.Group asleep = new(Ring(4, 0, 0, 0, Flat), Explores: false, Tracks: true, Asleep: true, []);
        Acfpso.Group scout = new(Ring(4, 51, 51, radius, Flat), Explores: true, Tracks: false, Asleep: false, []);
        Acfpso.State state = new([asleep, asleep, scout], [1, 1], 0, default);
        var after = From(state, Catalog.Algorithm("acfpso").Still(), Flat).After;
        Assert.Equal(
            (explores, tracks, sleeps),
            (after.Groups[2].Explores, after.Groups[2].Tracks, after.Groups[2].Asleep)
        );
        Assert.Equal(
            explores ? [false, false, true] : [false, false, false, true],
            after.Subpopulations().Select(s => s.Explores)
        );
    }

    [Fact]
    public void A_swarm_that_flies_onto_a_better_ones_peak_is_removed()
    {
        var terrain = Terrain.Slope();
        Acfpso.Group Tracker(double x) =>
            new(terrain.SwarmAt([x, 90]), Explores: false, Tracks: true, Asleep: false, []);
        Acfpso.Group scout = new(terrain.SwarmAt([1, 0], [0, 100]), Explores: true, Tracks: false, Asleep: false, []);
        Acfpso.State state = new([Tracker(90), Tracker(91), scout], [1, 1], 0, default);
        var after = terrain.Step(Catalog.Algorithm("acfpso").Still(), state);
        Assert.Equal([91, 1], after.Groups.Select(group => group.Swarm.AttractorValue));
    }

    private static Acfpso.Group At(double x) =>
        new(Ring(5, x, 50, 0, Hill), Explores: false, Tracks: true, Asleep: false, []);
}
