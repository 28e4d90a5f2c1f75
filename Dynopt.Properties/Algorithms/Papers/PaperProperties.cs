using Dynopt.Algorithms;
using Dynopt.Algorithms.Papers;
using Dynopt.Numerics;
using Dynopt.Operators;

namespace Dynopt.Properties.Algorithms;

/// <summary>What is particular to one paper's algorithm, over whole runs.</summary>
public class PaperProperties
{
    private static readonly Benchmark Informed = Catalog
        .Benchmark("mpb")
        .With("environments", 3)
        .With("changes", "informed");

    [Fact]
    public void A_sleeping_swarm_costs_nothing_and_wakes_at_a_change()
    {
        int slept = 0;
        Seeded.ForAll(
            Seeded.Seeds,
            seed =>
            {
                int changes = 0;
                foreach (
                    var (before, after, spent, changed) in Transitions<Family<Hmso.Sleep>>(
                        Catalog.Algorithm("hmso"),
                        seed
                    )
                )
                {
                    if (changed)
                    {
                        changes++;
                        Assert.DoesNotContain(after.Children, child => child.Extra.Asleep);
                        continue;
                    }

                    // The parent's 5, at most 5 evicted and 5 replaced, and a newborn's 10 and its first sweep.
                    Assert.InRange(spent - 10 * before.Children.Count(child => !child.Extra.Asleep), 5, 35);
                    slept += before.Children.Count(child => child.Extra.Asleep);
                    Assert.All(after.Children.Where(child => child.Extra.Asleep), child =>
                        Assert.True(child.Swarm.Draft().DiameterBelow(1))
                    );
                    Assert.All(after.Children, (a, n) =>
                        Assert.DoesNotContain(after.Children[..n], b =>
                            Geometry.Within(a.Swarm.Attractor, b.Swarm.Attractor, 30)
                        )
                    );
                }

                Assert.Equal(2, changes);
            },
            5
        );

        // Not in every run, so over all of them.
        Assert.True(slept > 0);
    }

    [Fact]
    public void Frozen_agents_cost_nothing_and_thaw_at_a_change()
    {
        int frozen = 0;
        Seeded.ForAll(
            Seeded.Seeds,
            seed =>
            {
                foreach (
                    var (before, after, spent, changed) in Transitions<Psols.State>(Catalog.Algorithm("hpso-es"), seed)
                )
                {
                    if (changed)
                    {
                        Assert.DoesNotContain(after.Agents, agent => agent.Sigma < 0.01);
                        continue;
                    }

                    // The swarm's 3; and when it converges, 3 more and a new agent's trial.
                    Assert.InRange(spent, 3, 7 + before.Agents.Count(agent => agent.Sigma >= 0.01));
                    Assert.All(
                        after.Agents.Where(agent =>
                            before.Agents.Any(old => old.Sigma < 0.01 && old.Position == agent.Position)
                        ),
                        agent => Assert.Contains(agent, before.Agents)
                    );
                    frozen += before.Agents.Count(agent => agent.Sigma < 0.01);
                }
            },
            5
        );

        // Not in every run, so over all of them.
        Assert.True(frozen > 0);
    }

    [Fact]
    public void Fmso_never_passes_its_child_limit()
    {
        static int MostChildren(int limit, int seed) =>
            Transitions<Family<Fmso.Stagnation>>(
                    Catalog.Algorithm("fmso").With("max_children", limit).With("radius", 5),
                    seed
                )
                .Max(step => step.After.Children.Length);

        Assert.True(MostChildren(100, 0) > 3);
        Seeded.ForAll(
            Seeded.Seeds.Zip(Seeded.Whole(1, 3)),
            given => Assert.InRange(MostChildren(given.Item2, given.Item1), 1, given.Item2),
            10
        );
    }

    [Theory]
    [InlineData(5, 10, "true", true)]
    [InlineData(50, 10, "true", true)]
    [InlineData(80, 10, "true", false)]
    [InlineData(80, 10, "false", true)]
    [InlineData(80, 20, "true", true)]
    [InlineData(12, 2, "true", false)]
    public void Psols_warns_where_it_places_no_agent(int dimensions, double radius, string blur, bool places)
    {
        var psols = Catalog.Algorithm("pso-es").With("r_min", radius).With("blur", blur);
        var steps = Run.Steps(psols, Informed.With("dimensions", dimensions), 1, 1);
        Assert.Equal(places, steps.Any(step => step.State.Subpopulations.Length > 1));
        Assert.Equal(places, psols.WarningFor(dimensions) is null);
    }

    [Theory]
    [InlineData(50, new[] { "vigil", "chpso-es-nds", "pso-nds", "hmso", "mpso" }, 1)]
    [InlineData(10, new[] { "pso-nds", "gilsa" }, 3)]
    [InlineData(10, new[] { "pso-nds", "rpso" }, 3)]
    public void The_published_orderings_hold(int peaks, string[] ids, double factor)
    {
        double[] errors =
        [
            .. ids.Select(id =>
                Enumerable
                    .Range(1, 8)
                    .Average(run =>
                        Run.Execute(
                            Catalog.Algorithm(id),
                            Catalog.Benchmark("mpb").With("peaks", peaks),
                            0,
                            run
                        ).OfflineError
                    )
            ),
        ];
        Assert.All(errors.Zip(errors.Skip(1)), pair =>
            Assert.True(factor * pair.First < pair.Second, string.Join(' ', errors))
        );
    }

    /// <summary>The steps that ran their full course within one environment.</summary>
    private static IEnumerable<(T Before, T After, int Spent, bool Changed)> Transitions<T>(
        Algorithm algorithm,
        long seed
    )
    {
        var steps = Run.Steps(algorithm, Informed, seed, 1).SkipLast(1).ToArray();
        return steps
            .Zip(steps.Skip(1))
            .Where(pair => !pair.Second.Objective.Tally.Announced)
            .Select(pair =>
                (
                    (T)pair.First.State.Value,
                    (T)pair.Second.State.Value,
                    pair.Second.Evaluations.Length,
                    pair.First.Objective.Tally.Announced
                )
            );
    }
}
