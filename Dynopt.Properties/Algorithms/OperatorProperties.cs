using Dynopt.Numerics;
using Dynopt.Operators;

namespace Dynopt.Properties.Algorithms;

public class OperatorProperties
{
    private static FsCheck.Gen<(Agent[] Agents, double Radius)> Crowds =>
        from agents in (
            from point in Seeded.Between(0, 100).ArrayOf(2)
            from value in Seeded.Whole(0, 20)
            select new Agent([.. point], value, 0, 0, [])
        ).NonEmptyListOf()
        from radius in Seeded.Between(0, 60)
        select (agents.ToArray(), radius);

    [Fact]
    public void After_exclusion_no_two_are_near_and_the_best_survives() => Seeded.ForAll(Crowds, crowd =>
        {
            bool Near(Agent a, Agent b) =>
                !ReferenceEquals(a, b) && Geometry.Distance(a.Position.AsSpan(), b.Position.AsSpan()) < crowd.Radius;
            var kept = Exclusion.Survivors([.. crowd.Agents], crowd.Radius);
            Assert.DoesNotContain(kept, a => kept.Any(b => Near(a, b)));
            Assert.Equal(crowd.Agents.Max(a => a.Value), kept.Max(a => a.Value));
            Assert.All(crowd.Agents.Except(kept), gone =>
                Assert.Contains(crowd.Agents, other => Near(gone, other) && other.Value >= gone.Value)
            );
        });

    [Fact]
    public void Density_control_keeps_exactly_the_fittest_near_the_point() => Seeded.ForAll(Crowds, crowd =>
        {
            var near = crowd.Agents.ToLookup(agent =>
                Geometry.Distance(agent.Position.AsSpan(), [50, 50]) < crowd.Radius
            );
            var (kept, occupied) = FuzzySwarm.ControlDensity(crowd.Agents, [50, 50], crowd.Radius);
            Assert.Equal(near[true].Any(), occupied);
            Assert.Equal(
                crowd.Agents.Where(agent => near[false].Contains(agent) || agent == near[true].MaxBy(a => a.Value)),
                kept
            );
        });

    [Fact]
    public void A_local_search_never_worsens_its_agent() =>
        Seeded.ForAll(
            Seeded.Seeds.Zip(Seeded.Elements(Enum.GetValues<SearchKind>())),
            given =>
            {
                var objective = Catalog.Benchmark("mpb").Start(given.Item1, 1);
                StepContext step = new(Rng.For(given.Item1, 1, RngPurpose.Algorithm), objective.Open());
                LocalSearch search = new(Catalog.Algorithm("pso-nds").Settings);
                double[] start = [0, 25, 50, 75, 100];
                var agent = search.Create(start, step.Evaluate(start), 0.2, step.Random);
                for (int n = 0; n < 200; n++)
                {
                    var next = search.Improve(agent, given.Item2, step);
                    Assert.True(next.Value >= agent.Value);
                    Assert.Equal(objective.Landscape.Value(next.Position.AsSpan()), next.Value);
                    agent = next;
                }

                Assert.True(agent.Value > objective.Landscape.Value(start));
            },
            30
        );

    [Fact]
    public void Orthogonal_arrays_are_balanced_and_pairwise_orthogonal() =>
        Seeded.ForAll(
            Seeded.Whole(1, 70),
            factors =>
            {
                int rows = OrthogonalDesign.Rows(factors);
                bool[][] columns =
                [
                    .. Enumerable
                        .Range(0, factors)
                        .Select(f =>
                            Enumerable.Range(0, rows).Select(r => OrthogonalDesign.IsSecondLevel(rows, r, f)).ToArray()
                        ),
                ];
                Assert.InRange(rows, factors + 1, 2 * factors);
                Assert.All(columns, column => Assert.Equal(rows / 2, column.Count(second => second)));
                Assert.All(columns, (a, n) =>
                    Assert.All(columns[..n], b =>
                        Assert.Equal(
                            Enumerable.Repeat(rows / 4, 4),
                            a.Zip(b).CountBy(pair => pair).Select(count => count.Value)
                        )
                    )
                );
            },
            30
        );

    [Fact]
    public void Table_I_of_liu2014_comes_out()
    {
        double[] results =
        [
            .. Enumerable
                .Range(0, 4)
                .Select(row =>
                {
                    double X(int factor) => 2 * factor + (OrthogonalDesign.IsSecondLevel(4, row, factor) ? 2 : 1);
                    return 100 * X(0) - 10 * X(1) - X(2);
                }),
        ];
        Assert.Equal([65, 54, 164, 155], results);
        Assert.Equal(
            [(59.5, 159.5), (114.5, 104.5), (110, 109)],
            Enumerable.Range(0, 3).Select(factor => OrthogonalDesign.Effects(results, factor))
        );

        Objectives.Tape tape = new(
            new(3, 0, 10),
            Changes.Detected,
            default,
            [.. results.Append(165).Select(y => new Objectives.Answer(y, false))]
        );
        bool[] takeSecond = new bool[3];
        OrthogonalDesign.Combine([1, 3, 5], [2, 4, 6], takeSecond, new(default, tape.Open()));
        Assert.Equal([true, false, false], takeSecond);
    }

    [Fact]
    public void A_tournament_keeps_half_and_favours_the_fit() =>
        Seeded.ForAll(Seeded.Seeds.Zip(Seeded.Whole(20, 100)), given =>
        {
            bool[] selected = new bool[2 * given.Item2];
            Tournament.SelectHalf(
                [.. selected.Select((_, n) => (double)n)],
                10,
                selected,
                new(Rng.For(given.Item1, 1, RngPurpose.Algorithm))
            );
            Assert.Equal(given.Item2, selected.Count(chosen => chosen));
            Assert.InRange(selected[given.Item2..].Count(chosen => chosen), 0.7 * given.Item2, given.Item2);
        });

    [Fact]
    public void No_cell_keeps_more_than_its_capacity() => Seeded.ForAll(Seeded.Seeds.Zip(Seeded.Whole(1, 12)), given =>
        {
            var (seed, capacity) = given;
            StepContext step = new(
                Rng.For(seed, 1, RngPurpose.Algorithm),
                Catalog.Benchmark("mpb").With("dimensions", 2).Start(seed, 1).Open()
            );
            var swarm = Restarts.Scattered(60, 0, step);
            (int, int)[] cells =
            [
                .. swarm.Positions.ToArray().Chunk(2).Select(x => ((int)(x[0] * 0.03), (int)(x[1] * 0.03))),
            ];
            int[] chosen = new int[60];
            int surplus = new CellGrid(swarm, Cells.None, 3, step.Box).Surplus(capacity, chosen, step.Random);
            int[] leaving = chosen[..surplus];
            Assert.Equal(
                cells.CountBy(cell => cell).Select(count => (count.Key, Math.Min(count.Value, capacity))).Order(),
                cells
                    .Where((_, n) => !leaving.Contains(n))
                    .CountBy(cell => cell)
                    .Select(count => (count.Key, count.Value))
                    .Order()
            );
        });
}
