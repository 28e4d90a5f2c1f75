using Dynopt.Algorithms.Rivals;
using Dynopt.Operators;
using static Dynopt.Properties.Algorithms.Rivals.Transitions;

namespace Dynopt.Properties.Algorithms.Rivals;

/// <summary>The rules of DynDE, CDE and DynPopDE.</summary>
public class BrownianDeTests
{
    [Fact]
    public void The_best_four_never_worsen_and_the_worst_two_are_redrawn_around_the_best()
    {
        List<double> squares = [];
        Of<Dynde.State>(Catalog.Algorithm("dynde").With("populations", 1))
            .Check(
                t => !t.Responds,
                t =>
                {
                    var (before, after) = (t.Before.Populations[0].Swarm, t.After.Populations[0].Swarm);
                    var ranked = before.PbestValues().ToArray().Index().OrderByDescending(member => member.Item);
                    Assert.All(ranked.Zip(t.Evaluations).Index(), turn =>
                    {
                        var ((member, old), trial) = turn.Item;
                        Assert.Equal(
                            turn.Index < 4 ? Math.Max(old, trial.Value) : trial.Value,
                            after.PbestValues()[member]
                        );
                    });
                    var best = t.Evaluations[..4]
                        .Prepend(new([.. before.Attractor], before.AttractorValue))
                        .MaxBy(s => s.Value);
                    squares.AddRange(t.Evaluations[4..].Select(s => Math.Pow(s.Distance(best.Point.AsSpan()), 2) / 5));
                }
            );
        Assert.Equal(0.2, Math.Sqrt(squares.Average()), 0.01);
    }

    [Fact]
    public void A_mutant_is_the_best_plus_half_of_two_differences_of_other_members()
    {
        var step = On(Flat);
        var population = Members.At([50, 50, 51, 50, 60, 50, 50, 51, 50, 60], step);
        var seen = new HashSet<(double, double)>();
        var record = On((x, y) => seen.Add((x, y)) ? 0 : -1);
        for (int n = 0; n < 100; n++)
        {
            population.TryBestTwo(0, leftOut: 0, (0.5, 1), record);
        }

        (double, double)[] expected =
        [
            (55.5, 44.5),
            (44.5, 55.5),
            (45.5, 45.5),
            (54.5, 54.5),
            (45.5, 54.5),
            (54.5, 45.5),
        ];
        Assert.Equal(expected.Order(), seen.Order());
    }

    [Theory]
    [InlineData(65, true)]
    [InlineData(67, false)]
    public void Dynde_restarts_the_worse_of_two_within_half_the_spacing_of_the_assumed_peaks(double x, bool restarts)
    {
        // Half the spacing of ten peaks in the plane is 15.8.
        Dynde.State two = new([new(Ring(6, x, 50, 0, Hill)), new(Ring(6, 50, 50, 0, Hill))], default);
        var step = From(two, Catalog.Algorithm("dynde"), Hill);
        Assert.Equal(restarts ? 18 : 12, step.Evaluations.Length);
        Assert.Equal(restarts, step.After.Populations[0].Swarm.Draft().Radius() > 5);
        Assert.Equal(0, step.After.Populations[1].Swarm.AttractorValue);
    }

    [Theory]
    [InlineData("cde", 0.0, 0, 0)] // (0 + 1)·(10 + 1) against (9 + 1)·(0 + 1)
    [InlineData("cde", 2.0, 0, 1)]
    [InlineData("cde", null, 0, 1)]
    [InlineData("cde", 0.0, 2, 0)]
    [InlineData("dynpopde", 0.0, 0, 0)]
    [InlineData("dynpopde", 0.0, 2, 1)]
    public void Only_the_population_that_performs_best_runs(string id, double? extraGain, int stalls, int winner)
    {
        static double Steps(double x, double y) => x < 50 ? 10 : 0;
        Cde.Population high = new(Ring(6, 10, 10, 1, Steps), 0, stalls);
        Cde.Population low = new(Ring(6, 90, 90, 1, Steps), 9 + extraGain, 0);
        var step = From(new Cde.State([high, low], 0, default), Catalog.Algorithm(id), Steps);
        Assert.Equal(winner == 0 ? 6 : 1, step.Evaluations[..7].Count(sample => sample.Value == 10));
    }

    [Fact]
    public void All_populations_run_twice_after_a_change()
    {
        var run = Of<Cde.State>("cde");
        Enumerable
            .Range(0, run.Length - 3)
            .Check(
                n => run[n].Responds,
                n =>
                {
                    Assert.Equal(60, run[n].Evaluations.Length);
                    Assert.Equal([true, true, false], run[(n + 1)..(n + 4)].Select(t => t.Evaluations.Length >= 60));
                }
            );
    }

    [Theory]
    [InlineData(true, 8)]
    [InlineData(false, 14)]
    public void A_valley_between_two_neighbours_keeps_both(bool valley, int evaluations)
    {
        double Ridge(double x, double y) => valley && Math.Abs(x - 55) < 2 ? -1 : 0;
        Cde.State two = new([new(Ring(6, 50, 50, 0, Ridge), 0, 0), new(Ring(6, 60, 50, 0, Ridge), 0, 0)], 0, default);
        Assert.Equal(evaluations, From(two, Catalog.Algorithm("cde"), Ridge).Evaluations.Length);
    }

    [Theory]
    [InlineData(0.5, 2)]
    [InlineData(0, 3)]
    public void Dynpopde_deletes_a_loser_that_still_gains_and_restarts_one_that_does_not(double gain, int left)
    {
        static double Terraces(double x, double y) => -Math.Floor(x / 10);
        Cde.Population better = new(Ring(6, 45, 50, 0, Terraces), 5, 0);
        Cde.Population worse = new(Ring(6, 55, 50, 0, Terraces), gain, 0);
        Cde.Population far = new(Ring(6, 95, 95, 0, Terraces), 1, 0);
        var after = From(
            new Cde.State([better, worse, far], 0, default),
            Catalog.Algorithm("dynpopde"),
            Terraces
        ).After;
        Assert.Equal(left, after.Populations.Length);
        Assert.Equal(better.Swarm.AttractorValue, after.Populations[0].Swarm.AttractorValue);
    }

    [Fact]
    public void Dynpopde_spawns_exactly_when_no_population_gains()
    {
        var run = Of<Cde.State>("dynpopde").Where(t => !t.Responds);
        Assert.All(run, t => Assert.Contains(t.After.Populations, population => population.Gain != 0));
        run.Check(
            t => t.After.Populations.Length > t.Before.Populations.Length,
            t => Assert.All(t.After.Populations[..^1], population => Assert.Equal(0, population.Gain))
        );
    }

    [Theory]
    [InlineData(0, 4)]
    [InlineData(1, 0)]
    public void A_generation_without_a_gain_counts_as_a_stall(double gain, int stalls)
    {
        Cde.State one = new([new(Ring(6, 50, 50, 1, (_, _) => 7), 5, 3)], 0, default);
        var after = From(one, Catalog.Algorithm("cde"), (_, _) => 7 + gain).After.Populations[0];
        Assert.Equal((gain, stalls), (after.Gain, after.Stalls));
    }

    [Fact]
    public void Each_population_that_rests_takes_a_Brownian_point_and_notes_a_gain()
    {
        Cde.Population At(double x, double value, double gain) => new(Ring(6, x, 50, 0, (_, _) => value), gain, 3);
        Cde.State three = new([At(10, -2, 0.5), At(50, 1, 99), At(90, 1, 0.5)], 0, default);
        var step = From(three, Catalog.Algorithm("cde"), Flat);
        var (gained, idle) = (step.After.Populations[0], step.After.Populations[2]);
        Assert.Equal([10, 90], step.Evaluations[6..].Select(sample => Math.Round(sample.Point[0] / 10) * 10));
        Assert.Equal((0, 2, 0), (gained.Swarm.AttractorValue, gained.Gain, gained.Stalls));
        Assert.Equal((1, 0.5, 3), (idle.Swarm.AttractorValue, idle.Gain, idle.Stalls));
    }

    /// <summary>Half the spacing is 15.8 for the ten peaks that cde assumes, and 35.4 for dynpopde's two populations.</summary>
    [Theory]
    [InlineData("cde", 50, 65, 0)]
    [InlineData("cde", 65, 50, 1)]
    [InlineData("cde", 50, 66, null)]
    [InlineData("dynpopde", 50, 85, 0)]
    [InlineData("dynpopde", 50, 86, null)]
    public void The_worse_of_two_neighbours_on_one_slope_starts_again(
        string id,
        double first,
        double second,
        int? loser
    )
    {
        static double Terraces(double x, double y) => Math.Round(x / 5);
        Cde.State two = new(
            [new(Ring(6, first, 50, 0, Terraces), 0, 0), new(Ring(6, second, 50, 0, Terraces), 0, 0)],
            0,
            default
        );
        var after = From(two, Catalog.Algorithm(id), Terraces).After.Populations;
        Assert.Equal((loser == 0, loser == 1), (after[0].Gain is null, after[1].Gain is null));
    }

    [Fact]
    public void Performance_counts_height_from_the_lowest_population_wherever_that_stands()
    {
        // (0 + 1)·(10 + 1) against (9 + 1)·(0 + 1)
        Cde.Population low = new(Ring(6, 90, 90, 1, (_, _) => 100), 9, 0);
        Cde.Population high = new(Ring(6, 10, 10, 1, (_, _) => 110), 0, 0);
        Cde cde = new(Catalog.Algorithm("cde").Settings, adapts: false);
        Assert.Equal((1, 0), (cde.Winner([low, high]), cde.Winner([high, low])));
    }
}
