using Dynopt.Algorithms.Rivals;
using Dynopt.Numerics;
using Dynopt.Operators;
using Dynopt.Parameters;
using Dynopt.Properties.Algorithms.Rivals;

namespace Dynopt.Properties.Algorithms;

/// <summary>
/// Exclusion over generated runs, for every algorithm that has it. Each paper has a rule of its own, so each is stated as
/// the pairs that must be apart after a step.
/// </summary>
public class ExclusionProperties
{
    private const int Cases = 40;

    /// <summary>Those that end each iteration by removing the worse of two that meet, and the name of their radius.</summary>
    private static readonly Dictionary<string, string> Removing = new()
    {
        ["fmso"] = "radius",
        ["mpso"] = "exclusion_radius",
        ["hmso"] = "exclusion_radius",
        ["olmpso"] = "exclusion_radius",
        ["gilsa"] = "exclusion_radius",
    };

    /// <summary>For each of the others, the settings to test it with, and whether each pair that must be apart is.</summary>
    private static readonly Dictionary<string, (string Settings, Rule Apart)> Rules = new()
    {
        ["mqso"] = ("start_velocity=0 convergence_radius=0", For<Multiswarm>((t, _) => Restarted(t, 31.5))),
        ["amqso"] = (
            "max_free=1000",
            For<Multiswarm>((t, at) => Restarted(t, HalfSpacing(at, t.Before.Swarms.Length)))
        ),
        ["dynde"] = ("", For<Dynde.State>(Dynde)),
        ["cde"] = ("", For<Cde.State>((t, at) => Cde(t, at, HalfSpacing(at, 10)))),
        ["dynpopde"] = ("", For<Cde.State>((t, at) => Cde(t, at, HalfSpacing(at, t.Before.Populations.Length)))),
        ["mjde"] = ("size=4", For<Scouted<Mjde.Population>>((t, _) => Scouted(t))),
        ["mcma-es"] = ("", For<Scouted<Strategy>>((t, _) => Scouted(t))),
        ["ftmpso"] = ("trials=0", For<Ftmpso.State>(Ftmpso)),
        ["spso-ap-ad"] = ("inertia=0 acceleration=0", For<SpsoApAd.State>((t, _) => SpsoApAd(t))),
        ["acfpso"] = ("", For<Acfpso.State>(Acfpso)),
        ["pspso"] = ("", For<Pspso.State>((t, _) => Pspso(t))),
        ["mnafsa"] = ("", For<Mnafsa.State>(Mnafsa)),
        ["amp-pso"] = ("", For<Colonies>((t, _) => Amp(t, 0))),
        ["gi-amppso"] = ("", For<Colonies>((t, _) => Amp(t, 0))),
        ["amp-de"] = ("", For<Colonies>((t, _) => Amp(t, 0.3))),
        ["cpso"] = ("", For<Clusters>((t, _) => Clustered(t.Before, t.After, 0.7))),
        ["cpsor"] = ("size=70", For<Clusters>((t, _) => Clustered(t.Before, t.After, 0.1))),
        ["amso"] = ("", For<Amso.State>((t, _) => Clustered(t.Before.Clusters, t.After.Clusters, 0.5))),
    };

    private delegate IEnumerable<bool> Rule(StepResult<BenchmarkObjective> before, StepResult<BenchmarkObjective> step);

    public static TheoryData<string> RemovingIds => [.. Removing.Keys];

    public static TheoryData<string> RuleIds => [.. Rules.Keys];

    public static TheoryData<string> PsolsIds =>
        [.. Catalog.Algorithms.Where(a => a.Settings.Has("density_radius")).Select(a => a.Id)];

    [Fact]
    public void Only_single_populations_and_Vigil_with_its_own_tests_are_left_out() =>
        Assert.Equal(
            ["cellular-pso", "olpso", "pso", "rpso", "vigil"],
            Catalog
                .Algorithms.Where(a => !a.Settings.Has("density_radius") && !OverAllAlgorithms.HoldsOnePoint(a.Id))
                .Select(a => a.Id)
                .Except([.. Removing.Keys, .. Rules.Keys])
                .Order()
        );

    [Theory]
    [MemberData(nameof(RemovingIds))]
    public void It_holds_after_every_step_while_nothing_changes(string id) =>
        ForAllRuns(
            radius => Catalog.Algorithm(id).With(Removing[id], radius),
            environments: 1,
            (steps, radius) => Assert.Empty(Invariants.Exclusion(steps, radius))
        );

    // The papers' responses to a change move the bests, and leave exclusion to the next iteration.
    [Theory]
    [MemberData(nameof(RemovingIds))]
    public void It_is_restored_one_step_after_a_change(string id) =>
        ForAllRuns(
            radius => Catalog.Algorithm(id).With(Removing[id], radius),
            environments: 3,
            (steps, radius) =>
            {
                bool[] broken = [.. steps.Select(step => Invariants.Exclusion([step], radius).Count > 0)];
                Assert.InRange(broken.Count(breach => breach), 0, 2);
                Assert.DoesNotContain((true, true), broken.Zip(broken.Skip(1)));
            }
        );

    // Agents may climb toward each other, so these stand still.
    [Theory]
    [MemberData(nameof(PsolsIds))]
    public void PSOLS_places_no_agent_near_another(string id) =>
        ForAllRuns(
            radius => Catalog.Algorithm(id).With("density_radius", radius).With("sigma", 0).With("nds_step", 0),
            environments: 1,
            (steps, radius) => Assert.Empty(Invariants.Exclusion(steps, radius))
        );

    [Theory]
    [MemberData(nameof(RuleIds))]
    public void The_pairs_that_its_own_rule_names_are_apart(string id)
    {
        var settings = Rules[id]
            .Settings.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(pair => pair.Split('='));
        var algorithm = Catalog.Algorithm(id).With(settings.Select(pair => (pair[0], pair[1])));
        int pairs = 0;
        ForAllRuns(
            _ => algorithm,
            environments: 1,
            (run, _) =>
            {
                var steps = run.ToArray();
                for (int n = 1; n < steps.Length; n++)
                {
                    bool[] apart = [.. Rules[id].Apart(steps[n - 1], steps[n])];
                    Assert.True(Array.TrueForAll(apart, holds => holds), $"Two are too near after step {n + 2}.");
                    pairs += apart.Length;
                }
            }
        );
        Assert.True(pairs >= Cases, $"Only {pairs} pairs were checked.");
    }

    /// <summary>Of two swarms within the radius, one restarts in the next step, and is then at rest.</summary>
    private static IEnumerable<bool> Restarted(Transition<Multiswarm> t, double radius) =>
        Pairs(t.Before.Swarms.Zip(t.After.Swarms), (a, b) =>
            Apart(a.First, b.First, radius)
            || a.Second.Neutral.Velocities().All(v => v == 0)
            || b.Second.Neutral.Velocities().All(v => v == 0)
        );

    private static IEnumerable<bool> Dynde(Transition<Dynde.State> t, Landscape at)
    {
        // A restarted population is one batch of evaluations, in the order of its members.
        double[] evaluated = [.. t.Evaluations.SelectMany(sample => sample.Point)];
        var kept = t.After.Populations.Where(p =>
            t.After.Round.Turn == 0 && evaluated.AsSpan().IndexOf(p.Swarm.Positions) < 0
        );
        return Pairs(kept, (a, b) => Apart(a, b, HalfSpacing(at, 10)));
    }

    /// <summary>Two that have not restarted may be near only with a valley between them.</summary>
    private static IEnumerable<bool> Cde(Transition<Cde.State> t, Landscape at, double radius) =>
        Pairs(t.After.Populations.Where(p => p.Gain is not null), (a, b) =>
            Apart(a, b, radius)
            || at.Value([.. a.Swarm.Best().Zip(b.Swarm.Best(), (x, y) => (x + y) / 2)])
                < Math.Min(a.Swarm.AttractorValue, b.Swarm.AttractorValue)
        );

    /// <summary>The last two may have started after the exclusion: a new scout can be narrow enough to track at once.</summary>
    private static IEnumerable<bool> Scouted<T>(Transition<Scouted<T>> t)
        where T : IViewable =>
        Pairs(t.After.Populations.SkipLast(2).Where(_ => t.After.Round.Turn == 0), (a, b) =>
            Apart(a, b, t.Before.Radius)
        );

    /// <summary>An iteration removes one tracker at most. While the finder goes on, it adds none.</summary>
    private static IEnumerable<bool> Ftmpso(Transition<Ftmpso.State> t, Landscape at) =>
        t.After.Finder.Path.IsEmpty || t.After.Trackers.Length < t.Before.Trackers.Length
            ? []
            : Pairs(t.After.Trackers, (a, b) => Apart(a, b, HalfSpacing(at, t.Before.Trackers.Length)));

    /// <summary>Species move after the exclusion, so these stand still. The last may be new.</summary>
    private static IEnumerable<bool> SpsoApAd(Transition<SpsoApAd.State> t) =>
        Pairs(t.After.Species.SkipLast(1), (a, b) => Apart(a, b, t.Before.ExclusionRadius));

    /// <summary>A swarm is compared with the others when it has moved, by the largest difference on any axis.</summary>
    private static IEnumerable<bool> Acfpso(Transition<Acfpso.State> t, Landscape at)
    {
        double radius = 0.3 * at.Box.Width / Math.Max(1, t.Before.Groups.Count(group => group.Tracks));
        bool Stayed(Swarm swarm) => t.Before.Groups.Any(old => old.Swarm.Attractor.SequenceEqual(swarm.Attractor));
        return Pairs(t.After.Groups.SkipLast(1).Select(group => group.Swarm), (a, b) =>
            a.Best().Zip(b.Best(), (x, y) => Math.Abs(x - y)).Max() > radius || Stayed(a) && Stayed(b)
        );
    }

    /// <summary>Sleepers and the swarms of a refill are exempt.</summary>
    private static IEnumerable<bool> Pspso(Transition<Pspso.State> t) =>
        Pairs(
            t.After.Niches.Where(n => !n.Asleep && t.Before.Niches.Any(old => old.BirthRadius == n.BirthRadius)),
            (a, b) => Apart(a, b, Math.Min(a.BirthRadius, b.BirthRadius))
        );

    /// <summary>Only the newest swarm is compared with the others. One that restarted has its first visual range.</summary>
    private static IEnumerable<bool> Mnafsa(Transition<Mnafsa.State> t, Landscape at)
    {
        int newest = t.Before.Groups.Length - 1;
        return t
            .After.Groups[..newest]
            .Where(_ => t.After.Round.Turn == 0 && t.After.Groups[newest].Visual < 25)
            .Select(other => Apart(other, t.After.Groups[newest], HalfSpacing(at, 10)));
    }

    /// <summary>After an iteration without a refill, no two have near bests and more than the fraction inside each other.</summary>
    private static IEnumerable<bool> Amp(Transition<Colonies> t, double fraction) =>
        Pairs(t.After.All.Where(_ => t.After.Round.Turn == 0 && ReferenceEquals(t.After.Size, t.Before.Size)), (a, b) =>
            Apart(a, b, Math.Min(a.BirthRadius, b.BirthRadius))
            || Inside(a.Swarm.Places(), b.Swarm, b.BirthRadius) <= fraction
            || Inside(b.Swarm.Places(), a.Swarm, a.BirthRadius) <= fraction
        );

    /// <summary>Swarms that are new or have just merged have a new birth radius, and are exempt.</summary>
    private static IEnumerable<bool> Clustered(Clusters before, Clusters after, double overlap) =>
        Pairs(
            after.Swarms.Where(s =>
                after.Round.Turn == 0 && before.Swarms.Any(old => old.BirthRadius == s.BirthRadius)
            ),
            (a, b) =>
                Inside(a.Swarm.Memories(), b.Swarm, b.BirthRadius) <= overlap
                || Inside(b.Swarm.Memories(), a.Swarm, a.BirthRadius) <= overlap
        );

    /// <summary>The fraction of the points that are within the radius of the centre of the swarm's pbests.</summary>
    private static double Inside(double[][] points, Swarm swarm, double radius)
    {
        double[] centre = new double[swarm.Dimensions];
        Members.Centre(swarm.Pbests(), centre);
        return points.Count(point => Geometry.Within(point, centre, radius)) / (double)points.Length;
    }

    private static bool Apart(ISearcher a, ISearcher b, double radius) => !Geometry.Within(a.Place, b.Place, radius);

    private static double HalfSpacing(Landscape at, int count) => 0.5 * at.Box.Spacing(count);

    private static IEnumerable<bool> Pairs<T>(IEnumerable<T> items, Func<T, T, bool> holds)
    {
        T[] all = [.. items];
        return all.SelectMany((a, n) => all.Take(n).Select(b => holds(a, b)));
    }

    private static Rule For<T>(Func<Transition<T>, Landscape, IEnumerable<bool>> rule) =>
        (before, step) =>
            rule(
                new((T)before.State.Value, (T)step.State.Value, step.Evaluations, Responds: false),
                before.Objective.Landscape
            );

    private static void ForAllRuns(
        Func<double, Algorithm> withRadius,
        int environments,
        Action<IEnumerable<StepResult<BenchmarkObjective>>, double> property
    ) =>
        Seeded.ForAll(
            from dimensions in Seeded.Whole(1, 5)
            from peaks in Seeded.Whole(1, 20)
            from radius in Seeded.Between(1, 50)
            from seed in Seeded.Seeds
            select (
                Problem: Catalog
                    .Benchmark("mpb")
                    .With("dimensions", dimensions)
                    .With("peaks", peaks)
                    .With("change_every", 1500)
                    .With("environments", environments),
                Radius: radius,
                Seed: seed
            ),
            // The first step only scatters, and the budget may cut the last one short.
            run =>
                property(Run.Steps(withRadius(run.Radius), run.Problem, run.Seed, 1).Skip(1).SkipLast(1), run.Radius),
            Cases
        );
}
