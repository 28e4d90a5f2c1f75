using Xunit.Sdk;

namespace Dynopt.Properties.Support;

public class SeededTests
{
    [Fact]
    public void A_failure_is_shrunk_within_the_generators_limits_and_names_its_seed()
    {
        var cases =
            from least in Seeded.Whole(3, 9)
            from numbers in Seeded.Many(Seeded.Whole(least, 30), 1, 8)
            from word in Seeded.Elements("a", "b", "c")
            select (least, numbers, word);
        var failure = Assert.Throws<XunitException>(() =>
            Seeded.ForAll(cases, one => Assert.True(one.numbers is not [>= 20, _, ..]), 100, Variables("7", "2"))
        );
        Assert.Contains("(3, [20, 3], \"a\")", failure.Message);
        Assert.StartsWith("Repeat this with DYNOPT_TEST_SEED=7 DYNOPT_TEST_CASES=2", failure.Message);
    }

    [Fact]
    public void A_scenario_shrinks_to_the_setting_that_breaks_the_property()
    {
        var failure = Assert.Throws<XunitException>(() =>
            Seeded.ForAll(
                Scenario.Of("hmso"),
                one => Assert.Equal("true", one.Algorithm.Settings["hibernation"]),
                100,
                _ => null
            )
        );
        Assert.Contains(
            "hmso hibernation=false on mpb peaks=1 dimensions=1 change_every=1 environments=1 with seed",
            failure.Message
        );
    }

    [Fact]
    public void The_variables_choose_other_cases_and_more_of_them()
    {
        static List<int> Cases(string seed, string factor)
        {
            List<int> seen = [];
            Seeded.ForAll(Seeded.Whole(0, 1000), seen.Add, 10, Variables(seed, factor));
            return seen;
        }

        Assert.Equal(Cases(null, null), Cases(null, null));
        Assert.NotEqual(Cases(null, null), Cases("1", null));
        Assert.Equal(30, Cases(null, "3").Count);
        Assert.Contains("DYNOPT_TEST_CASES must be", Assert.Throws<XunitException>(() => Cases(null, "0")).Message);
    }

    private static Func<string, string> Variables(string seed, string factor) =>
        name => name == "DYNOPT_TEST_SEED" ? seed : factor;
}
