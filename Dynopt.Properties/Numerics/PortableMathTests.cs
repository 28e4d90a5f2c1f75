using System.Runtime.Intrinsics;
using Dynopt.Numerics;

namespace Dynopt.Properties.Numerics;

public class PortableMathTests
{
    [Fact]
    public void Log_is_accurate_and_the_same_in_lanes() =>
        Seeded.ForAll(
            Seeded.OneOf(Seeded.Between(-700, 700), Seeded.Between(-1, 1)),
            power =>
            {
                double x = Math.Exp(power);
                Assert.Equal(Math.Log(x), PortableMath.Log(x), 6e-16 * Math.Abs(power));
                AssertLanes(PortableMath.Log(x), PortableLanes.Log(Vector512.Create(x)));
            },
            5000
        );

    [Fact]
    public void Exp_is_accurate_and_the_same_in_lanes() =>
        Seeded.ForAll(
            Seeded.Between(-707, 707),
            x =>
            {
                Assert.Equal(1, PortableMath.Exp(x) / Math.Exp(x), 5e-16);
                AssertLanes(PortableMath.Exp(x), PortableLanes.Exp(Vector512.Create(x)));
            },
            5000
        );

    [Fact]
    public void Sin_and_cos_are_accurate_and_the_same_in_lanes() =>
        Seeded.ForAll(
            Seeded.OneOf(Seeded.Between(-1e6, 1e6), Seeded.Between(-7, 7)),
            x =>
            {
                Assert.Equal(Math.Sin(x), PortableMath.Sin(x), 6e-16);
                Assert.Equal(Math.Cos(x), PortableMath.Cos(x), 6e-16);
                AssertLanes(PortableMath.Sin(x), PortableLanes.Sin(Vector512.Create(x)));
            },
            5000
        );

    [Fact]
    public void The_edges_are_those_of_the_standard()
    {
        Assert.Equal(
            [0, double.NegativeInfinity, double.NaN, double.PositiveInfinity],
            new[] { 1, 0, -1, double.PositiveInfinity }.Select(PortableMath.Log)
        );
        Assert.Equal(
            [1, 0, double.PositiveInfinity, double.NaN],
            new[] { 0, -800, 800, double.NaN }.Select(PortableMath.Exp)
        );
        Assert.Equal(Math.Log(double.Epsilon), PortableMath.Log(double.Epsilon), 1e-12);
    }

    [Theory]
    [InlineData(5, 5, false)]
    [InlineData(12, 8, true)]
    [InlineData(-3, 3, true)]
    [InlineData(23, 3, false)]
    [InlineData(-17, 3, false)]
    public void Values_reflect_however_far_out(double value, double expected, bool reversed) =>
        Assert.Equal((expected, reversed), new Interval(0, 10).Reflect(value));

    private static void AssertLanes(double expected, Vector512<double> lanes) =>
        Assert.Equal(Vector512.Create(expected).AsInt64(), lanes.AsInt64());
}
