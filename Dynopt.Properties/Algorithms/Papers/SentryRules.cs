using Dynopt.Operators;

namespace Dynopt.Properties.Algorithms;

/// <summary>Change detection by re-evaluation. The sentry begins at [10, 0], whose value was 1.</summary>
public class SentryRules
{
    private const double Failed = double.NegativeInfinity;

    [Theory]
    [InlineData(1, false, 1, false, 10, false)] // nothing is better, so it stays
    [InlineData(1, false, 2, false, 20, false)] // it moves to a better point
    [InlineData(3, false, 2, true, 10, false)] // the best may be older than the change
    [InlineData(Failed, false, 2, false, 10, true)] // one failure is an accident
    [InlineData(1, true, 1, false, 20, false)] // and is forgotten
    [InlineData(Failed, true, 2, true, null, true)] // two are a change
    public void A_check_evaluates_the_point_that_was_best_at_the_last_one(
        double found,
        bool missed,
        double best,
        bool changed,
        int? post,
        bool missedAfter
    )
    {
        Terrain terrain = new(2, _ => found, Changes.Detected);
        var check = new Sentry(new([10, 0], 1), missed).Check([20, 0], best, terrain.Context());
        Assert.Equal([10, 0], Assert.Single(terrain.Points));
        Assert.Equal((changed, changed), (check.Changed, terrain.ChangeReported));
        Assert.Equal((post, missedAfter), ((int?)check.Next.Post?.Point[0], check.Next.Missed));
    }

    [Theory]
    [InlineData(false, 1, false)]
    [InlineData(true, Failed, false)]
    [InlineData(true, 1, true)]
    public void Without_a_point_only_the_return_of_values_is_a_change(bool missed, double best, bool changed)
    {
        Terrain terrain = new(2, _ => 0, Changes.Detected);
        Assert.Equal(changed, new Sentry(null, missed).Check([20, 0], best, terrain.Context()).Changed);
        Assert.Empty(terrain.Points);
    }
}
