using Dynopt.Algorithms.Vigil;
using Dynopt.Algorithms.Vigil.Climbing;
using Dynopt.Algorithms.Vigil.Detection;
using Dynopt.Algorithms.Vigil.Exploring;
using Dynopt.Algorithms.Vigil.Readings;
using Dynopt.Numerics;

namespace Dynopt.Properties.Algorithms;

/// <summary>Vigil's rules one at a time, on states made to measure. The box is [0, 100]^D, so the shift is 1.</summary>
public class VigilRules
{
    private static readonly VigilOptions Options = new(Catalog.Algorithm("vigil").Settings);

    private static readonly Func<double, double>[] Profiles =
    [
        d => -d,
        d => -d * d,
        d => -Math.Sqrt(d),
        d => Math.Exp(-d * d / 400),
        d => 1 / (1 + d * d),
    ];

    private static FsCheck.Gen<(int Dimensions, int Profile, int Seed)> Hills =>
        from dimensions in Seeded.Whole(2, 6)
        from profile in Seeded.Whole(0, Profiles.Length - 1)
        from seed in Seeded.Seeds
        select (dimensions, profile, seed);

    [Fact]
    public void No_point_of_a_tracked_hill_passes_for_a_new_one_whatever_its_shape() => Seeded.ForAll(Hills, hill =>
        {
            double[][] tops = [Terrain.Filled(hill.Dimensions, 20), Terrain.Filled(hill.Dimensions, 70)];
            double Height(double[] x) =>
                tops.Select((top, n) => Profiles[hill.Profile]((1 + n) * Terrain.Distance(x, top))).Max();
            Reader reader = new(new Terrain(hill.Dimensions, Height).Context(hill.Seed), 1, With(), null);
            Climber[] trackers = [.. tops.Select(top => Settled(top, Height(top)))];
            Assert.False(Survey.LeastExplained(RandomPoints.Read(160, ref reader), trackers).IsNew);
        });

    [Fact]
    public void The_survey_picks_the_point_that_is_too_high_for_its_distance_rather_than_the_highest()
    {
        RandomPoints survey = new([5, 10, 20, 30, 40], [-5, -10, -20, -15, -40]);
        Assert.Equal((3, true), Survey.LeastExplained(survey, [Settled([0], 0)]));
        Assert.False(Survey.LeastExplained(survey, [Settled([0], 0), Settled([31], -14)]).IsNew);
    }

    [Fact]
    public void A_survey_that_finds_nothing_new_ends_at_its_size()
    {
        Terrain cone = new(2, x => -Terrain.Distance(x, [50, 50]));
        (VigilState state, Sample? start) = (With(Settled([50, 50], 0)), null);
        Reader reader = new(cone.Context(), 1, state, state.Trackers[0]);
        while (start is null)
        {
            (state, start) = new Survey(Options).Look(state, ref reader);
        }

        Assert.Equal((160, 0), (cone.Points.Count, state.Survey.Length));
    }

    [Fact]
    public void Of_two_trackers_on_one_optimum_the_worse_goes() =>
        Seeded.ForAll(
            from distance in Seeded.Between(0, 6)
            from radius in Seeded.Between(0.01, 2)
            from value in Seeded.Elements(-1.0, 1)
            select (distance, radius, value),
            pair =>
            {
                Climber moved = Settled([50 + pair.distance], pair.value) with { Radius = pair.radius };
                Climber other = Settled([50], 0) with { Radius = pair.radius };
                Climber[] expected =
                    pair.distance < 1.6 * (1 + pair.radius) ? [pair.value > 0 ? moved : other] : [other, moved];
                Assert.Equal(expected, With(other, Settled([90], 0)).Merged(1, moved, 0, new(1, 0, 100)));
            }
        );

    [Fact]
    public void A_scout_that_ends_on_a_tracked_optimum_replaces_its_tracker_and_is_no_discovery()
    {
        Terrain bowl = new(2, x => -Math.Pow(Terrain.Distance(x, [50, 50]), 2));
        VigilState state = With(Settled([50.5, 50], -0.25)) with { Scout = Climber.At(new([53, 54], -25), 4) };
        Reader reader = new(bowl.Context(), 1, state, state.Trackers[0]);
        VigilState next = new Scouting(Parts.Of(Options)).Advance(state, state.Trackers[0], ref reader);
        Assert.Equal(0, Assert.Single(next.Trackers).Value, 1e-9);
        Assert.True(next.Estimates.Novelty < state.Estimates.Novelty);
    }

    [Fact]
    public void A_newton_step_that_gains_more_than_it_promised_is_lengthened()
    {
        Terrain ridge = new(2, x => -Math.Sqrt(Math.Sqrt(Math.Pow(x[0] - 50, 2) + 9 * Math.Pow(x[1] - 50, 2))));
        double Left(bool searchesLine) =>
            Enumerable
                .Range(1, 20)
                .Average(seed =>
                {
                    Reader reader = new(ridge.Context(seed), 1, With(), null);
                    Climber climber = Climber.At(new([59, 50], -3), 1);
                    return Terrain.Distance(
                        Newton
                            .Advance(climber, new(), searchesLine, Estimates.None(2), ref reader)
                            .Climber.Top.AsSpan(),
                        [50, 50]
                    );
                });
        Assert.InRange(Left(true), 0, 0.8 * Left(false));
    }

    [Theory]
    [InlineData(4, 0.15)]
    [InlineData(1, 0.375)]
    public void A_newton_step_that_is_longer_than_expected_leaves_a_wider_radius(double radius, double expected)
    {
        Terrain bowl = new(2, x => -Math.Pow(Terrain.Distance(x, [50, 50]), 2));
        Reader reader = new(bowl.Context(), 1, With(), null);
        Climbed climbed = Newton.Advance(
            Climber.At(new([51, 50], -1), radius),
            new(),
            true,
            Estimates.None(2),
            ref reader
        );
        Assert.Equal(expected, climbed.Climber.Radius, 1e-6);
    }

    [Fact]
    public void A_tracker_whose_last_gain_would_overtake_the_leader_is_urgent()
    {
        VigilState Gaining(double gain) => With(Settled([20, 20], 10), Settled([70, 70], 5) with { Gain = gain });
        Assert.InRange(Chosen(Gaining(4), 1), 0.5, 1);
        Assert.InRange(Chosen(Gaining(0.1), 1), 0, 0.05);
    }

    [Fact]
    public void A_low_tracker_that_was_high_before_the_change_is_kept_close_to_its_top()
    {
        VigilState Earlier(double value) =>
            With(Settled([20, 20], 10), Settled([70, 70], 0) with { Radius = 0.3, EarlierValue = value });
        Assert.InRange(Chosen(Earlier(10), 1), 0.2, 1);
        Assert.InRange(Chosen(Earlier(0), 1), 0, 0.05);
    }

    [Fact]
    public void Just_after_a_change_urgent_work_gets_every_step()
    {
        VigilState Since(long clock) =>
            With(Settled([20, 20], 10) with { Generations = 0 }) with
            {
                ChangeTimes = new(1000, 1000, 0),
                Clock = 1000 + clock,
            };
        Assert.Equal(1, Chosen(Since(0), 0));
        Assert.InRange(Chosen(Since(500), 0), 0.4, 0.9);
    }

    [Theory]
    [InlineData(300, 1)]
    [InlineData(0, 10)]
    public void Only_under_irregular_changes_do_probes_come_between_a_scouts_readings(double scatter, int longestRun)
    {
        Terrain cone = new(2, x => -Terrain.Distance(x, [50, 50]), Changes.Detected);
        cone.Step(Catalog.Algorithm("vigil"), AboutToScout(scatter), ScoutingSeed(cone));
        string readings = string.Concat(cone.Points.Select(x => x is [50, 50] ? '|' : 'x'));
        Assert.Equal(longestRun, readings.Split('|').Max(run => run.Length));
    }

    [Fact]
    public void A_change_ends_a_scouts_generation_at_the_next_probe_and_its_readings_are_dropped()
    {
        Terrain raised = new(2, x => 1 - Terrain.Distance(x, [50, 50]), Changes.Detected);
        VigilState next = raised.Step(Catalog.Algorithm("vigil"), AboutToScout(300), ScoutingSeed(raised));
        Assert.Single(raised.Points, x => x is not [50, 50]);
        Assert.True(raised.ChangeReported);
        Assert.Equal((1, 0), (next.Trackers[0].Staleness, next.Survey.Length));
    }

    [Theory]
    [InlineData("detected")]
    [InlineData("informed")]
    public void Interleaving_lowers_the_error_under_irregular_changes(string changes)
    {
        Benchmark cone = Catalog
            .Benchmark("mpb")
            .With("peaks", 1)
            .With("change_every", 500)
            .With("change_spread", 0.8)
            .With("changes", changes);
        double Error(string interleave) =>
            Run.Execute(Catalog.Algorithm("vigil").With("interleave", interleave), cone, 0, 1).OfflineError;
        Assert.InRange(Error("true"), 0, 0.7 * Error("false"));
    }

    private static Climber Settled(double[] top, double value) =>
        Climber.At(new(top.Seal(), value), 1e-3) with
        {
            Generations = 10,
            EarlierValue = value,
        };

    private static VigilState With(params Climber[] trackers) =>
        VigilState.Empty(Estimates.None(2)) with
        {
            Trackers = [.. trackers],
        };

    private static VigilState AboutToScout(double scatter) =>
        With(Settled([50, 50], 0) with { Exhausted = true }) with
        {
            Detector = new() { Reference = new([50, 50], 0) },
            ChangeTimes = new ChangeTimes(1000, 1000, scatter),
            Clock = 1500,
            LastProbe = 1500,
        };

    private static int ScoutingSeed(Terrain terrain) =>
        Enumerable
            .Range(1, 100)
            .First(seed => new Agenda(Options).Choose(AboutToScout(0), 0, terrain.Context(seed)) is Work.Scout);

    /// <summary>The fraction of steps that go to a tracker, when the first one leads.</summary>
    private static double Chosen(VigilState state, int tracker)
    {
        StepContext step = Terrain.Flat().Context();
        return Enumerable
            .Range(0, 1000)
            .Average(_ => new Agenda(Options).Choose(state, 0, step) == new Work.Track(tracker) ? 1 : 0);
    }
}
