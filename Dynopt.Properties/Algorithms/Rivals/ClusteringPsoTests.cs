using Dynopt.Algorithms.Rivals;
using Dynopt.Operators;
using static Dynopt.Properties.Algorithms.Rivals.Transitions;

namespace Dynopt.Properties.Algorithms.Rivals;

/// <summary>The rules of CPSO, CPSOR and AMSO.</summary>
public class ClusteringPsoTests
{
    [Fact]
    public void Cpso_clusters_the_old_bests_with_new_points_at_a_change() =>
        Of<Clusters>("cpso")
            .Check(
                t => t.Responds,
                t =>
                {
                    var bests = t.Before.Archive.Concat(t.Before.Subpopulations().Select(swarm => swarm.Best));
                    Assert.All(bests, best =>
                        Assert.Contains(t.Evaluations, e => e.Distance(best.Point.AsSpan()) == 0)
                    );
                    Assert.Equal((70, 70, 0), (t.Evaluations.Length, t.After.Particles(), t.After.Archive.Length));
                    Assert.All(t.After.Swarms, cluster => Assert.InRange(cluster.Swarm.Size, 1, 3));
                }
            );

    [Fact]
    public void The_gbest_learns_axis_by_axis_from_each_particle_that_improves_without_beating_it()
    {
        int lessons = 0;
        Of<Clusters>(Catalog.Algorithm("cpso").With("size", 2))
            .Check(
                t => !t.Responds && t.After.Archive == t.Before.Archive,
                t =>
                {
                    var swarm = t.Before.Swarms.Single().Swarm;
                    Sample gbest = new([.. swarm.Attractor], swarm.AttractorValue);
                    double[] pbests = [.. swarm.PbestValues()];
                    int best = Array.IndexOf(pbests, gbest.Value);
                    Queue<Sample> made = new(t.Evaluations);
                    for (int i = 0; i < swarm.Size; i++)
                    {
                        var particle = made.Dequeue();
                        bool teaches = particle.Value > pbests[i] && particle.Value <= gbest.Value;
                        (gbest, best) = particle.Value > gbest.Value ? (particle, i) : (gbest, best);
                        for (int j = 0; teaches && j < 5; j++, lessons++)
                        {
                            var trial = made.Dequeue();
                            Assert.Equal<double>(gbest.Point.SetItem(j, particle.Point[j]), trial.Point);
                            gbest = trial.Value > gbest.Value ? trial : gbest;
                        }

                        pbests[best] = gbest.Value;
                    }

                    Assert.Empty(made);
                    Assert.Equal(gbest, t.After.Subpopulations().Single().Best);
                }
            );
        Assert.True(lessons > 100);
    }

    [Theory]
    [InlineData(10, 6, 1)]
    [InlineData(10, 0.5, 2)]
    public void Swarms_merge_only_when_each_covers_the_other(double first, double second, int left)
    {
        Clusters two = new(
            [new(Ring(3, 50, 50, 0.1, Flat), first), new(Ring(3, 53, 50, 0.1, Flat), second)],
            [],
            default
        );
        var swarms = From(two, Catalog.Algorithm("cpso"), Flat).After.Swarms;
        Assert.Equal(left, swarms.Length);
        Assert.Equal((3, left == 1 ? 8 : 10), (swarms[0].Swarm.Size, swarms[0].BirthRadius));
    }

    [Fact]
    public void Cpso_archives_a_converged_swarm_and_is_never_left_without_one()
    {
        var after = From(
            new Clusters([new(Ring(3, 50, 50, 1e-5, Hill), 1)], [], default),
            Catalog.Algorithm("cpso"),
            Hill
        ).After;
        Assert.InRange(after.Archive.Single().Distance([50, 50]), 0, 1e-4);
        Assert.Equal(3, after.Particles());
        Assert.All(after.Swarms, cluster => Assert.True(cluster.BirthRadius > 1));
    }

    [Theory]
    [InlineData(10, 194, 84)]
    [InlineData(1, 84, 16)]
    public void Cpsor_refills_by_the_formulas_for_its_assumed_peaks(int peaks, int size, int fewest)
    {
        var run = Of<Clusters>(Catalog.Algorithm("cpsor").With("assumed_peaks", peaks));
        Assert.InRange(run.Min(t => t.After.Particles()), fewest, fewest + 7);
        run.Check(t => t.After.Particles() > t.Before.Particles(), t => Assert.Equal(size, t.After.Particles()));
        Assert.All(run, t => Assert.Empty(t.After.Archive));
    }

    [Theory]
    [InlineData(true, 20, 100, 20, false)]
    [InlineData(false, 12, 120, 12, true)]
    [InlineData(false, 7, 100, 10, false)]
    [InlineData(false, 6, 70, 6, true)]
    [InlineData(false, 40, 300, 40, true)]
    public void Amso_adapts_its_target_to_the_number_of_swarms(
        bool isNew,
        int swarms,
        int particles,
        int noted,
        bool altered
    ) => Assert.Equal(new(particles, noted, altered), new Amso.Target(100, 10, isNew).Adapted(swarms));

    [Fact]
    public void Amso_refills_to_its_target_once_the_swarms_have_stopped_falling_for_a_window() =>
        Of<Amso.State>("amso")
            .Check(
                t => t.After.Clusters.Particles() > t.Before.Clusters.Particles(),
                t =>
                {
                    var oldest = t.Before.Window.Last(census => t.After.Evaluations - census.Evaluations >= 1500);
                    Assert.InRange(oldest.Swarms - t.Before.Clusters.Swarms.Length, 0, 3);
                    Assert.Equal(t.After.Target.Particles, t.After.Clusters.Particles());
                    Assert.Empty(t.After.Clusters.Archive);
                    Assert.Empty(t.After.Window);
                }
            );

    [Fact]
    public void Amso_moves_no_faster_than_its_birth_radius()
    {
        Clusters wide = new([new(Ring(7, 30, 30, 20, Hill), BirthRadius: 0.5)], [], default);
        var after = From(new Amso.State(wide, 0, [], new(100, 0, true)), Catalog.Algorithm("amso"), Hill).After;
        Assert.Equal(0.5, after.Clusters.Swarms.Single().Swarm.Draft().Velocities.ToArray().Max(Math.Abs));
    }

    [Fact]
    public void Cpso_starts_within_a_quarter_of_the_width_and_flies_within_a_fifth()
    {
        var cpso = Catalog.Algorithm("cpso");
        var terrain = Terrain.Flat(10);
        terrain.Start<Clusters>(cpso).Swarms.SelectMany(cluster => cluster.Swarm.Velocities()).AssertUniform(-25, 25);
        Clusters fast = new([new(Ring(3, 50, 50, 1, Flat).Moving(30), 1)], [], default);
        Assert.Equal(Terrain.Filled(6, 20), From(fast, cpso.Coasting(), Flat).After.Swarms[0].Swarm.Velocities());
    }

    [Fact]
    public void Swarms_that_lie_apart_do_not_merge()
    {
        Cluster At(double x) => new(Ring(3, x, 50, 0.1, Flat), 5);
        var after = From(new Clusters([At(10), At(50), At(90)], [], default), Catalog.Algorithm("cpso"), Flat).After;
        Assert.Equal(3, after.Swarms.Length);
    }

    [Fact]
    public void A_full_archive_drops_its_worst()
    {
        var archive = Enumerable.Range(1, 300).Select(n => new Sample([0, 0], -n));
        Clusters full = new([new(Ring(3, 50, 50, 0, Flat), 1)], [.. archive], default);
        var values = From(full, Catalog.Algorithm("cpso"), Flat).After.Archive.Select(sample => sample.Value);
        Assert.Equal((300, -299, 0), (values.Count(), values.Min(), values.Max()));
    }

    [Fact]
    public void Cpsor_takes_a_size_and_a_share_in_place_of_its_formulas()
    {
        var run = Of<Clusters>(Catalog.Algorithm("cpsor").With("size", 40).With("refill_share", 0.75));
        Assert.InRange(run.Min(t => t.After.Particles()), 30, 37);
        Assert.Equal(40, run.Max(t => t.After.Particles()));
    }
}
