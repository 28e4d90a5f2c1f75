using Dynopt.Statistics;

namespace Dynopt.Properties.Statistics;

public class NemenyiTests
{
    // scipy.stats.studentized_range.ppf(0.95, k, inf) / sqrt(2)
    [Theory]
    [InlineData(2, 1.959964)]
    [InlineData(4, 2.569032)]
    [InlineData(10, 3.163684)]
    [InlineData(40, 3.887627)]
    [InlineData(1000, 5.211114)]
    public void The_critical_difference_follows_the_studentized_range(int treatments, double q) =>
        Assert.Equal(
            q * Math.Sqrt(treatments * (treatments + 1) / (6.0 * 12)),
            Nemenyi.CriticalDifference(treatments, 12),
            1e-3
        );

    [Fact]
    public void Groups_are_the_longest_stretches_within_the_difference() =>
        Assert.Equal([(1, 3), (3, 4)], Nemenyi.Groups([1, 3, 3.5, 4.5, 6, 9], 2));
}
