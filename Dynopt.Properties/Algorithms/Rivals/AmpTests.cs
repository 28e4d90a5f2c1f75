using Dynopt.Algorithms.Rivals;
using Dynopt.Operators;
using static Dynopt.Properties.Algorithms.Rivals.Transitions;

namespace Dynopt.Properties.Algorithms.Rivals;

/// <summary>The rules of AMP-PSO, GI-AMPPSO and AMP-DE.</summary>
public class AmpTests
{
    // While it is there, the mean radius stays too wide for a refill.
    private static readonly Colony Wide = Colony(12, 12, 10);

    [Theory]
    [InlineData("amp-pso", 2)]
    [InlineData("gi-amppso", 2)]
    [InlineData("amp-de", 5)]
    public void A_turn_is_a_generation_and_the_trials_and_a_sleeper_makes_only_the_trials(string id, int trials)
    {
        var step = Step(id, Wide, Colony(50, 50, 1e-6) with { Asleep = true });
        Assert.Equal(5 + 2 * trials, step.Evaluations.Length);
        Assert.All(step.Evaluations[^trials..], trial => Assert.InRange(trial.Distance([50, 50]), 0, 1e-4));
        Assert.Equal((true, 0.2), (step.After.All[1].Asleep, step.After.All[1].BirthRadius));
        Assert.Equal(step.Evaluations[..^trials].Max(sample => sample.Value), step.After.All[0].Swarm.AttractorValue);
    }

    [Theory]
    [InlineData("amp-pso")]
    [InlineData("gi-amppso")]
    [InlineData("amp-de")]
    public void The_best_of_a_stagnant_colony_leaves_even_for_worse(string id)
    {
        var stagnant = Colony(50, 50, 5) with { Swarm = Ring(5, 50, 50, 5, (x, _) => x), Stalls = 9, Stagnant = true };
        var step = Step(id, stagnant);
        var colony = step.After.All.Single();
        Assert.Equal((6, 0, false), (step.Evaluations.Length, colony.Stalls, colony.Stagnant));
        Assert.Equal(step.Evaluations[^1].Value, colony.Swarm.PbestValues()[0]);
        Assert.Equal(50 + 5 * Math.Cos(0.4 * Math.PI), colony.Swarm.AttractorValue, 1e-9);
    }

    [Theory]
    [InlineData(51, 0.1, false, true)]
    [InlineData(50, 0.1, false, false)]
    [InlineData(6, 11, false, true)]
    [InlineData(5, 11, false, false)]
    [InlineData(6, 9, false, false)]
    [InlineData(51, 11, true, false)]
    public void Stagnation_comes_sooner_to_a_wide_colony(int stalls, double radius, bool asleep, bool stagnant)
    {
        Colony[] colonies = [Wide with { Stalls = stalls, Radius = radius, Asleep = asleep }, Wide];
        AdaptivePopulations.MarkStagnant(colonies, converged: 1);
        Assert.Equal(stagnant, colonies[0].Stagnant);
    }

    [Theory]
    [InlineData(20, 2)]
    [InlineData(1, 3)]
    public void Of_two_that_collide_the_better_stays(double birthRadius, int left)
    {
        var (worse, better) = (
            Colony(55, 50, 0.1) with
            {
                BirthRadius = birthRadius,
            },
            Colony(50, 50, 0.1) with
            {
                Stalls = 3,
            }
        );
        var after = Step("amp-pso", Wide, worse, better).After.All;
        Assert.Equal(left, after.Length);
        Assert.InRange(after[^1].Swarm.AttractorValue, -0.2, 0);
    }

    [Theory]
    [InlineData("amp-pso", 15, 2)]
    [InlineData("gi-amppso", 25, 2)]
    [InlineData("amp-de", 25, 5)]
    public void Once_all_have_converged_they_wake_and_points_are_added(string id, int target, int smallest)
    {
        var after = Step(id, Colony(50, 50, 1e-6) with { Asleep = true }).After;
        Assert.Equal(target, after.All.Sum(colony => colony.Swarm.Size) + after.Waiting.Length / 2);
        Assert.All(after.All, colony => Assert.True(!colony.Asleep && colony.Swarm.Size >= smallest));
    }

    [Fact]
    public void The_target_is_drawn_from_the_history_and_follows_the_number_of_colonies()
    {
        var draws = On(Flat).Random;
        var first = AdaptiveSize.First.Next(populations: 8, members: 80, increment: 10, draws);
        Assert.Equal(100, first.Target);
        Assert.Equal(130, first.Next(11, 50, 10, draws).Target);
        Assert.Equal(70, first.Next(5, 50, 10, draws).Target);
        Assert.Equal(1000, first.Next(11, 995, 10, draws).Target);

        int[] Targets(int populations) =>
            [.. Enumerable.Range(0, 1000).Select(_ => first.Next(populations, 10, 10, draws).Target)];
        Assert.InRange(Targets(9).Count(target => target == 110), 290, 380);
        int[] again = Targets(8); // From 80 and 100, rounded up.
        Assert.Equal(90.5, again.Average(), 1.0);
        Assert.Equal(10, Math.Sqrt(again.Average(target => Math.Pow(target - 90.5, 2))), 1.0);
    }

    [Fact]
    public void The_evolved_move_stretches_along_the_line_to_the_second_best()
    {
        // Nothing improves on these values, so the two best stay at (50, 50) and (52, 52), and the radius near 0.1.
        double[] points = [50, 50, 52, 52, .. Enumerable.Repeat(51.0, 56)];
        var swarm = Members.At(points, On((x, _) => x == 51 ? 1 : 100 - x)).Seal();
        Colonies state = new([Wide with { Swarm = swarm, Asleep = true }], [], AdaptiveSize.First, default);
        var trials = From(state, Catalog.Algorithm("gi-amppso").With("trials", 100), Flat).Evaluations[..100];
        Assert.Equal(50, trials.Average(trial => trial.Point[0]), 0.6);
        Assert.Equal(2, Math.Sqrt(trials.Average(trial => Math.Pow(trial.Point[0] - 50, 2))), 0.4);
        Assert.InRange(trials.Average(trial => Math.Abs(trial.Point[0] - trial.Point[1])), 0.05, 0.2);
    }

    private static Colony Colony(double x, double y, double radius) =>
        new(Ring(5, x, y, radius, Hill), BirthRadius: 20, radius, 0, Asleep: false, Stagnant: false);

    private static Transition<Colonies> Step(string id, params Colony[] colonies) =>
        From(new Colonies([.. colonies], [], AdaptiveSize.First, default), Catalog.Algorithm(id), Hill);
}
