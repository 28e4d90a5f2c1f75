using Dynopt.Algorithms.Rivals;
using Dynopt.Numerics;
using Dynopt.Operators;
using static Dynopt.Properties.Algorithms.Rivals.Transitions;

namespace Dynopt.Properties.Algorithms.Rivals;

/// <summary>The rules of mjDE and mCMA-ES.</summary>
public class ScoutTests
{
    private static Transition<Scouted<Mjde.Population>>[] Jde => Of<Scouted<Mjde.Population>>("mjde");

    [Theory]
    [InlineData(50, 80, 3)] // The scout has converged, and a new one starts.
    [InlineData(50, 55, 2)] // It loses, and starts again.
    [InlineData(55, 50, 2)] // It displaces the tracker.
    public void A_converged_scout_becomes_a_tracker_unless_a_better_one_is_near(double tracker, double scout, int count)
    {
        static Mjde.Population At(double x) => new(Ring(10, x, 50, 0, Hill), [.. new Mjde.Rates[10]], Trail.None);
        var after = From(
            new Scouted<Mjde.Population>([At(tracker), At(scout)], 10, default),
            Catalog.Algorithm("mjde"),
            Hill
        ).After;
        Assert.Equal((count, 0), (after.Populations.Length, after.Populations[0].Swarm.AttractorValue));
        Assert.True(after.Populations[^1].Swarm.Draft().Radius() > 10);
        Assert.Equal(count == 2 ? 10 : 50 / Math.Sqrt(3), after.Radius, 1e-9);
    }

    [Fact]
    public void Jde_keeps_new_rates_only_with_a_trial_that_wins()
    {
        var members = Jde.Where(t => !t.Responds && t.Before.Populations.Length > 1)
            .Select(t => (Before: t.Before.Populations[0], After: t.After.Populations[0]))
            .Where(pair => pair.Before.Trail == pair.After.Trail && !pair.Before.Trail.Mark.IsEmpty)
            .SelectMany(
                _ => Enumerable.Range(0, 10),
                (pair, i) =>
                    (
                        Gain: pair.After.Swarm.PbestValues()[i] - pair.Before.Swarm.PbestValues()[i],
                        Old: pair.Before.Rates[i],
                        New: pair.After.Rates[i]
                    )
            )
            .ToArray();
        members.Check(member => member.Gain <= 0, member => Assert.Equal((0, member.Old), (member.Gain, member.New)));
        members.Check(
            member => member.New.Scale != member.Old.Scale,
            member => Assert.InRange(member.New.Scale, 0.1, 1)
        );
        var winners = members.Where(member => member.Gain > 0);
        Assert.InRange(winners.Average(member => member.New.Crossover != member.Old.Crossover ? 1 : 0), 0.05, 0.15);
    }

    [Fact]
    public void Jde_goes_halfway_to_a_wall_and_never_onto_it() =>
        Jde.Check(
            t => t.Before.Populations.All(p => p.Trail.Mark.IsEmpty) && !t.Responds,
            t => Assert.DoesNotContain(t.Evaluations, sample => sample.IsOnWall())
        );

    [Fact]
    public void Jde_spreads_its_trackers_by_the_learned_shift() =>
        Jde.Check(
            t => t.Responds,
            t =>
            {
                var trails = t.Before.Populations[..^1].Select(p => p.Trail.Extended(p.Swarm.Attractor));
                double shift = LearnedShift.Of(trails, new(5, 0, 100));
                double[] reaches =
                [
                    .. t.Evaluations[..10].Select(s => s.Reach(t.Before.Populations[0].Swarm.Attractor)),
                ];
                Assert.Equal(0, reaches[0]);
                Assert.InRange(reaches.Max(), 0.8 * shift, shift);
            }
        );

    [Fact]
    public void The_new_mean_is_the_weighted_mean_of_the_best_two_of_five()
    {
        Scouted<Strategy> state = new([Strategy.Around(new([30, 30], Hill(30, 30)), 2)], Radius: 0, default);
        var made = From(state, Catalog.Algorithm("mcma-es"), Hill).Evaluations;
        var best = made[..5].OrderByDescending(sample => sample.Value).ToArray();
        double weight = Math.Log(2.5) / (Math.Log(2.5) + Math.Log(1.25));
        Assert.Equal(6, made.Length);
        Assert.Equal(weight * best[0].Point[0] + (1 - weight) * best[1].Point[0], made[5].Point[0], 1e-9);
    }

    [Fact]
    public void Cma_learns_a_narrow_slanted_valley()
    {
        var step = On((x, y) => -Math.Pow(x + y - 100, 2) - 1e6 * Math.Pow(x - y, 2));
        var strategy = Strategy.Around(new([20, 30], 0), 5);
        CmaEs cma = new(5);
        for (int generation = 0; generation < 200; generation++)
        {
            strategy = cma.Evolve(strategy, step);
        }

        Assert.InRange(strategy.Mean.Distance([50, 50]), 0, 1e-6);
    }

    [Fact]
    public void A_change_restarts_each_cma_tracker_around_its_mean() =>
        Of<Scouted<Strategy>>("mcma-es")
            .Check(
                t => t.Responds,
                t =>
                {
                    var offsets = t.Evaluations[..5]
                        .Select(s => s.Distance(t.Before.Populations[0].Mean.Point.AsSpan()));
                    Assert.Equal(0.5, Math.Sqrt(offsets.Average(offset => offset * offset / 5)), 0.2);
                }
            );

    [Fact]
    public void Cma_stays_in_the_box_long_after_it_has_converged()
    {
        var still = Peaks.With("peaks", 1).With("dimensions", 2).With("environments", 1).With("change_every", 50_000);
        var points = Run.Steps(Catalog.Algorithm("mcma-es"), still, 3, 1).SelectMany(step => step.Evaluations);
        Assert.DoesNotContain(points, sample => !sample.Point.All(x => x is >= 0 and <= 100));
    }

    [Fact]
    public void The_cholesky_factor_follows_its_covariance()
    {
        double[][] vectors =
        [
            [1, 2, 3],
            [-2, 0.5, 1],
            [0, -1, 4],
        ];
        double[] factor = Cholesky.Identity(3);
        Array.ForEach(vectors, vector => Cholesky.AddOuter(factor, 0.3, vector));
        double[][] columns =
        [
            [1, 0, 0],
            [0, 1, 0],
            [0, 0, 1],
        ];
        Array.ForEach(columns, column => Cholesky.Multiply(factor, column));
        for (int n = 0; n < 9; n++)
        {
            var (i, j) = Math.DivRem(n, 3);
            Assert.Equal((i == j ? 1 : 0) + 0.3 * vectors.Sum(v => v[i] * v[j]), columns.Sum(c => c[i] * c[j]), 1e-12);
        }

        Cholesky.Solve(factor, columns[1]);
        Assert.InRange(Geometry.Distance(columns[1], [0, 1, 0]), 0, 1e-12);
    }

    [Theory]
    [InlineData(0, new double[] { 0, 20, 40, 55, 80, 100 })] // 120 becomes 55
    [InlineData(3, new double[] { 30, 45, 50, 55, 65 })] // -10 and -5 become 50
    public void A_jde_trial_is_one_member_plus_half_the_difference_of_two_more(int member, double[] trials)
    {
        var terrain = Terrain.Flat(1);
        var swarm = terrain.SwarmAt([10], [20], [60], [100]);
        double Trial(int seed)
        {
            JdeGeneration(terrain, swarm, crossover: 1, seed);
            return terrain.Points[member][0];
        }

        Assert.Equal(trials, Enumerable.Range(0, 60).Select(Trial).Distinct().Order());
    }

    [Fact]
    public void Jde_crosses_each_trial_with_its_parent_and_keeps_the_better()
    {
        Terrain terrain = new(2, x => x.Sum());
        double[][] parents =
        [
            [41, 41],
            [47, 47],
            [50, 50],
            [52, 52],
        ];
        Assert.All(Enumerable.Range(0, 10), seed =>
        {
            var after = JdeGeneration(terrain, terrain.SwarmAt(parents), crossover: 0, seed);
            var pairs = parents.Zip(terrain.Points);
            Assert.All(pairs, pair => Assert.Single(pair.Second, x => x == pair.First[0]));
            Assert.Equal(
                pairs.Select(pair => pair.Second.Sum() > pair.First.Sum() ? pair.Second : pair.First),
                after.Places()
            );
            Assert.Equal(after.Places().Max(x => x.Sum()), after.AttractorValue);
        });
    }

    private static Swarm JdeGeneration(Terrain terrain, Swarm swarm, double crossover, int seed)
    {
        Mjde.Population only = new(swarm, [.. Enumerable.Repeat(new Mjde.Rates(0.5, crossover), 4)], Trail.None);
        var mjde = Catalog.Algorithm("mjde").With("size", 4).With("redraw", 0);
        return terrain.Step(mjde, new Scouted<Mjde.Population>([only], 0, default), seed).Populations[0].Swarm;
    }
}
