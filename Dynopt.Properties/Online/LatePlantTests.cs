using Dynopt.Benchmarks;

namespace Dynopt.Properties.Online;

public class LatePlantTests
{
    private static readonly Benchmark Still = Catalog
        .Benchmark("hill")
        .With("dimensions", 1)
        .With("swing", 0)
        .With("noise", 0);

    // Settings and positions are measured from the start. A lag of 1/ln 2 halves the gap at each tick.
    [Theory]
    [InlineData("dead_time", 2, new[] { 0.0, 0, 8, 8, 4 })]
    [InlineData("lag", 1.4426950408889634, new[] { 4.0, 6, 5, 5.5, 1.75 })]
    [InlineData("backlash", 0.04, new[] { 6.0, 6, 6, 6, 0 })]
    public void The_reading_and_the_error_are_taken_where_the_plant_really_is(string name, double size, double[] places)
    {
        var (readings, end) = Drive(Still.With(name, size), 8, 8, 4, 6, -2);
        Assert.Equal(places.Select(Output), readings, Close);
        Assert.Equal(1 - places.Average(Output), end.OnlineError, 1e-12);
    }

    [Fact]
    public void A_slow_sensor_averages_outputs_and_leaves_the_error_alone()
    {
        var (readings, end) = Drive(Still.With("sensor_lag", 1 / Math.Log(2)), 0, 8, 8);
        Assert.Equal([Output(0), (Output(0) + Output(8)) / 2, (Output(0) + 3 * Output(8)) / 4], readings, Close);
        Assert.Equal(1 - (Output(0) + 2 * Output(8)) / 3, end.OnlineError, 1e-12);
    }

    [Fact]
    public void A_whole_number_axis_has_no_backlash()
    {
        var start = Catalog.Benchmark("service").With("backlash", 1).Start(0, 1);
        double[] setting = [.. start.Landscape.Actuators.Start.Select(x => x + 5)];
        Assert.Equal<double>(
            start.Landscape.Actuators.Start.SetItem(0, setting[0]),
            start.Tally.Response.Follow(setting).Position
        );
    }

    [Theory]
    [MemberData(nameof(PlantTests.Ids), MemberType = typeof(PlantTests))]
    public void A_late_plant_keeps_the_invariants(string id)
    {
        var late = Catalog
            .Benchmark(id)
            .With("dead_time", 2)
            .With("lag", 3)
            .With("sensor_lag", 1)
            .With("backlash", 0.01);
        Assert.Empty(Invariants.Check(Catalog.Algorithm("spsa"), late.With("noise", 0).With("environments", 30), 0));
    }

    [Fact]
    public void A_far_start_is_set_by_its_loss_or_by_its_distance()
    {
        var hill = Catalog.Benchmark("hill").With("swing", 0).With("width", 0.1);
        double AtStart(Landscape first) => first.Value(first.Actuators.Start.AsSpan());
        Assert.InRange(AtStart(hill.With("start_loss", 0.9).Start(0, 1).Landscape), 0.097, 0.1);
        Assert.Equal(Math.Exp(-4.5), AtStart(hill.With("start_distance", 0.3).Start(0, 1).Landscape), 1e-9);
    }

    // One width from the top along the first axis, and two along the second.
    [Theory]
    [InlineData("round", 2.5)]
    [InlineData("ridge", 10.625)]
    [InlineData("kink", 3)]
    public void Each_hill_has_its_shape_and_its_top_swings(string shape, double exponent)
    {
        Hill hill = new(Enum.Parse<HillShape>(shape, ignoreCase: true), 0.1, 0.2, [0.5, 0.5], [0, 0]);
        Assert.Equal(Math.Exp(-exponent), hill.Output([0.6, 0.7]), 1e-12);
        Assert.Equal(0.5 + 0.2 * Math.Sin(1 / 300.0), hill.Next(null).Peak()[0], 1e-12);
    }

    private static bool Close(double a, double b) => Math.Abs(a - b) < 1e-12;

    private static double Output(double offset)
    {
        var plant = Still.Start(0, 1).Landscape;
        return plant.Value([plant.Actuators.Start[0] + offset]);
    }

    /// <summary>Each tick opens the objective anew, as a step does, so the plant's state must be part of its value.</summary>
    private static (double[] Readings, BenchmarkObjective End) Drive(Benchmark benchmark, params double[] offsets)
    {
        var objective = benchmark.Start(0, 1);
        double start = objective.Landscape.Actuators.Start[0];
        double[] readings = new double[offsets.Length];
        for (int t = 0; t < offsets.Length; t++)
        {
            var evaluator = objective.Open();
            evaluator.Evaluate([start + offsets[t]], readings.AsSpan(t, 1));
            objective = (BenchmarkObjective)evaluator.Close();
        }

        return (readings, objective);
    }
}
