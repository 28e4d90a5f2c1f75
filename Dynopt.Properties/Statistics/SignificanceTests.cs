using System.Text.Json.Nodes;
using Dynopt.Statistics;

namespace Dynopt.Properties.Statistics;

public class SignificanceTests
{
    private static readonly JsonArray Cases = JsonNode
        .Parse(File.ReadAllText(Repository.Fixture("scipy_values.json")))
        .AsArray();

    public static TheoryData<string> Names => [.. Cases.Select(expected => (string)expected["name"])];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_tests_agree_with_scipy(string name)
    {
        var expected = Cases.Single(each => (string)each["name"] == name);
        double[] Values(string key) => [.. expected[key].AsArray().Select(value => (double)value)];
        void AssertAgrees(string key, double? actual)
        {
            Assert.Equal(expected[key] is null, actual is null);
            Assert.Equal((double?)expected[key] ?? 0, actual ?? 0, 1e-8 * (actual ?? 0));
        }

        var (a, b, c) = (Values("a"), Values("b"), Values("c"));
        AssertAgrees("standard_error", Summary.Of(a).StandardError);
        AssertAgrees("welch", Significance.Welch(Summary.Of(a), Summary.Of(b)));
        AssertAgrees("wilcoxon", Significance.Wilcoxon([.. a.Zip(b, (x, y) => x - y)]).P);
        AssertAgrees("friedman", Significance.Friedman([.. a.Select((x, n) => new[] { x, b[n], c[n] })]).P);
        AssertAgrees("dominance", Significance.Dominance(a, b));
    }

    [Fact]
    public void Identical_samples_do_not_differ()
    {
        double[] same = [0.1, 0.1, 0.1];
        Assert.Equal(1, Significance.Welch(Summary.Of(same), Summary.Of(same)));
        Assert.Equal(new(0, 3, 0, false, 1), Significance.Wilcoxon([0, 0, 0]));
        Assert.Equal(1, Significance.Friedman([same, same]).P);
    }

    [Fact]
    public void Five_wins_and_a_tie_are_not_significant() =>
        Assert.Equal(new(5, 1, 0, true, 0.0625), Significance.Wilcoxon([-1, -2, 0, -3, -4, -5]));

    [Fact]
    public void Wilcoxon_is_the_share_of_all_signings_that_are_as_extreme()
    {
        Random random = new(1);
        for (int trial = 0; trial < 200; trial++)
        {
            double[] differences = [.. Enumerable.Range(0, 1 + trial % 10).Select(_ => (double)random.Next(-3, 5))];
            double[] sizes = [.. differences.Where(d => d != 0).Select(Math.Abs)];
            double Rank(double size) => sizes.Count(s => s < size) + (sizes.Count(s => s == size) + 1) / 2.0;
            double observed = Math.Abs(differences.Sum(d => Math.Sign(d) * Rank(Math.Abs(d))));
            double share = Enumerable
                .Range(0, 1 << sizes.Length)
                .Average(signs =>
                    Math.Abs(sizes.Select((s, i) => ((signs >> i & 1) * 2 - 1) * Rank(s)).Sum()) >= observed ? 1.0 : 0
                );
            Assert.Equal(share, Significance.Wilcoxon(differences).P, 1e-12);
        }
    }

    [Fact]
    public void Holm_steps_down_and_never_back() =>
        Assert.Equal([0.125, null, 0.375, 0.375, 0.5], Significance.Holm([0.03125, null, 0.125, 0.15625, 0.5]));
}
