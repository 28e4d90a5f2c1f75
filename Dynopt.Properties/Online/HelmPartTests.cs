using Dynopt.Algorithms.Online.Helm;

namespace Dynopt.Properties.Online;

/// <summary>Helm's parts, each without the others.</summary>
public class HelmPartTests
{
    private static readonly ImmutableArray<Response> Candidates = ResponseEstimate.Candidates(null, null, null);

    [Fact]
    public void The_true_response_scores_highest() =>
        Seeded.ForAll(
            from index in Seeded.Whole(0, Candidates.Length - 1)
            from seed in Seeded.Seeds
            select (Candidates[index], seed),
            test =>
            {
                var (response, seed) = test;
                Draws draws = new(Rng.For(seed, 1, RngPurpose.Noise));
                double input = 0;
                var pulses = Readings(
                    Enumerable
                        .Range(0, 150)
                        .Select(t => input = t > 2 && draws.Uniform() < 0.25 ? 0.05 * draws.Normal() : input)
                );
                ImmutableArray<PlantReading> readings =
                [
                    .. response
                        .Trace(pulses)
                        .Select(
                            (at, t) =>
                                pulses[t] with
                                {
                                    Value = at.Sensed[0] - 9 * (at.Sensed[0] * at.Sensed[0] + at.Spread.Sum()),
                                }
                        ),
                ];
                double[] scores = ResponseFit.Scores(readings, [1], Candidates, ResponseFit.AnyLevel);
                Assert.Equal(scores.Max(), scores[Candidates.IndexOf(response)], 1e-6);
                Assert.True(scores.Max() > 20);
            },
            times: 30
        );

    [Fact]
    public void A_wandering_level_passes_for_no_response()
    {
        Draws draws = new(Rng.For(1, 1, RngPurpose.Noise));
        double level = 0;
        var pulses = Readings(Enumerable.Range(0, 150).Select(t => 0.05 * (t / 7 % 3 - 1)));
        ImmutableArray<PlantReading> readings =
        [
            .. pulses.Select(pulse => pulse with { Value = level += draws.Normal() }),
        ];
        Assert.InRange(ResponseFit.Scores(readings, [1], Candidates, ResponseFit.AnyLevel).Max(), -10, 3);
    }

    [Fact]
    public void A_step_arrives_after_the_dead_time_and_by_the_lag()
    {
        var positions = new Response(2, 4, 0).Trace(Readings([0, 1, 1, 1, 1, 1, 1]));
        Assert.Equal([0, 0, 0], positions[..3].Select(at => at.Plant[0]));
        Assert.Equal(1 - Math.Exp(-1), positions[6].Plant[0], 1e-12);
        Assert.Equal(positions[6].Plant[0], positions[4].Coming[0], 1e-12);
    }

    [Fact]
    public void Overdrive_is_bounded_and_backlash_is_taken_up()
    {
        Assert.Equal(0.6, new Response(0, 15, 0).SettingFor([0.5], [0.1])[0], 1e-12);
        Assert.Equal(0.5, new Response(0, 0, 15).SettingFor([0.5], [0.1])[0]);
        Assert.Equal(0.49, new Response(0, 0, 0, 0.02).SettingFor([0.5], [0.6])[0], 1e-12);
    }

    [Fact]
    public void A_surface_finds_the_top_and_the_noise()
    {
        Draws draws = new(Rng.For(1, 1, RngPurpose.Noise));
        Datum[] data =
        [
            .. Enumerable
                .Range(0, 40)
                .Select(n => (x: draws.Uniform(0.3, 0.7), n))
                .Select(d => new Datum([d.x], 7 - 50 * (d.x - 0.55) * (d.x - 0.55) + 0.02 * draws.Normal(), 39 - d.n)),
        ];
        var surface = Enumerable
            .Range(0, 30)
            .Aggregate(Surface.Fit(data, Kernel.Usual, 0), (fit, n) => Surface.Fit(data, fit.Kernel, n));
        Assert.Equal(7, surface.Mean([0.55]), 0.03);
        Assert.Equal(100, surface.Curvature([0.55], 1)[0], 15.0);
        Assert.InRange(surface.Noise, 0.012, 0.03);
        Assert.Equal(
            (surface.Bound([0.4001], 2).Value - surface.Bound([0.3999], 2).Value) / 0.0002,
            surface.Bound([0.4], 2).Gradient[0],
            0.01
        );
    }

    [Fact]
    public void A_boundary_recedes_only_as_readings_are_good()
    {
        var boundary = Boundary.Between([0.4, 0.5], [0.6, 0.5]).GoodAt([0.4, 0.5]);
        double Allowed() =>
            Enumerable.Range(0, 1000).Select(n => n / 1000.0).Last(x => boundary.Excess([x, 0.5]).Value <= 0 || x == 0);
        double first = Allowed();
        for (int n = 0; n < 200; n++)
        {
            boundary = boundary.GoodAt([Allowed(), 0.5]);
        }

        double later = Allowed();
        Assert.InRange(first, 0.35, 0.5);
        Assert.InRange(later, first + 0.02, 0.6);
        boundary = boundary.FailedAt([later, 0.5], [later - 0.01, 0.5]);
        Assert.True(Allowed() < later);
    }

    [Fact]
    public void Failures_from_all_sides_are_no_boundary()
    {
        Hazards After(params double[] sides) =>
            sides.Aggregate(new Hazards().GoodAt([0.5]), (hazards, x) => hazards.BeganToFailAt([x], isNewGround: true));
        Assert.Equal(1, After(0.6, 0.6, 0.6, 0.6).FailuresForBoundary());
        Assert.True(After(0.6, 0.4, 0.6, 0.4).FailuresForBoundary() > 1);
    }

    [Theory]
    [InlineData(1e-9, 3)]
    [InlineData(3, 40)]
    public void A_sensor_that_rounds_may_repeat_itself_longer(double resolution, int repeats)
    {
        Draws draws = new(Rng.For(1, 1, RngPurpose.Noise));
        var readings = Readings(Enumerable.Range(0, 300).Select(t => t / 300.0));
        double[] values = [.. readings.Select((_, t) => t < 200 ? Math.Round(draws.Normal() / resolution) : 1e9)];
        Repeats state = new();
        int tick = 0;
        while (!state.IsFrozen())
        {
            tick++;
            state = state.After(
                readings[tick - 1] with
                {
                    Value = values[tick - 1],
                },
                readings[tick] with
                {
                    Value = values[tick],
                },
                Math.Min(tick + 2, 150)
            );
        }

        Assert.InRange(tick - 200, repeats / 2, repeats);
    }

    private static ImmutableArray<PlantReading> Readings(IEnumerable<double> inputs) =>
        [.. inputs.Select(input => new PlantReading([input], [0], 0, [], []))];
}
