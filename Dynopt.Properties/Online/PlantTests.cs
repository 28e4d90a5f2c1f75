using Dynopt.Benchmarks;

namespace Dynopt.Properties.Online;

public class PlantTests
{
    private static readonly Dictionary<string, Func<Draws, IPlant>> Physics = new()
    {
        ["fibre"] = FibreCoupling.First,
        ["beamline"] = BeamLine.First,
        ["wind-farm"] = WindFarm.First,
        ["solar"] = SolarString.First,
        ["service"] = Service.First,
    };

    public static TheoryData<string> Ids => [.. Plant.All.Select(plant => plant.Id)];

    [Theory]
    [MemberData(nameof(Ids))]
    public void No_setting_near_or_far_beats_the_peak(string id)
    {
        Draws draws = new(Rng.For(0, 1, RngPurpose.Noise));
        IPlant plant = Physics[id](draws);
        for (int tick = 0; tick < 12_000; tick++, plant = plant.Next(draws))
        {
            if (tick % 200 == 0)
            {
                double[] peak = plant.Peak();
                double best = plant.Output(peak);
                Assert.InRange(best, 0.15, 3);
                Assert.All(Enumerable.Range(0, 100).Select(n => Math.Pow(0.92, n)), radius =>
                    Assert.InRange(
                        plant.Output([.. peak.Select(x => Math.Clamp(x + draws.Uniform(-radius, radius), 0, 1))]),
                        0,
                        best + 1e-9
                    )
                );
            }
        }
    }

    [Theory]
    [MemberData(nameof(Ids))]
    public void Every_algorithm_begins_at_a_start_near_the_optimum(string id)
    {
        var benchmark = Catalog.Benchmark(id).With("environments", 3).With("start_loss", 0.05);
        var first = benchmark.Start(0, 1).Landscape;
        Assert.InRange(first.Value(first.Actuators.Start.AsSpan()) / first.Optimum, 0.9, 0.95);
        Assert.All(Catalog.Algorithms, algorithm =>
            Assert.Equal<double>(
                first.Actuators.Start,
                Run.Steps(algorithm, benchmark, 0, 1).SelectMany(step => step.Evaluations).First().Point
            )
        );
    }

    [Theory]
    [MemberData(nameof(Ids))]
    public void Helm_keeps_the_invariants_on_it(string id) =>
        Assert.Empty(
            Invariants.Check(
                Catalog.Algorithm("helm").With("explore", 0.1),
                Catalog.Benchmark(id).With("environments", 50),
                0
            )
        );

    [Fact]
    public void Outliers_spoil_the_services_readings_and_not_its_error()
    {
        var service = Catalog.Benchmark("service").With("environments", 1000).With("noise", 1e-9);
        var steps = Run.Steps(Catalog.Algorithm("spsa"), service, 0, 1).ToArray();
        var ticks = steps
            .SelectMany(step => step.Evaluations)
            .Zip(service.Start(0, 1).Landscapes(), (sample, plant) =>
                (Reading: sample.Value, Truth: plant.Value(sample.Point.AsSpan()), plant.Optimum)
            )
            .ToArray();
        Assert.InRange(ticks.Count(tick => tick.Reading < tick.Truth - 0.1), 15, 45);
        Assert.Equal(ticks.Average(tick => tick.Optimum - tick.Truth), steps[^1].Objective.OnlineError, 1e-9);
    }

    [Fact]
    public void Drift_is_refused() =>
        Assert.Contains(
            "drifts by itself",
            Assert.Throws<DynoptException>(() => Catalog.Benchmark("fibre").With("drift", "true").Start(0, 1)).Message
        );
}
