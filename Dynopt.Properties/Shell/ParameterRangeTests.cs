namespace Dynopt.Properties.Shell;

public class ParameterRangeTests
{
    [Theory]
    [InlineData(0, 1, "a number from 0 to 1")]
    [InlineData(0, 1e9, "a number of at least 0")]
    [InlineData(-1e9, 5, "a number of at most 5")]
    [InlineData(-1e9, 1e9, "a number")]
    public void A_range_leaves_out_a_limit_that_only_guards_against_overflow(
        double lower,
        double upper,
        string range
    ) => Assert.Equal(range, Parameter.Number("x", 0, lower, upper, "").Range);

    [Theory]
    [InlineData("-1", "of at least 0,")]
    [InlineData("2e9", "from 0 to 1000000000,")]
    public void A_refusal_names_the_limit_that_was_passed(string typed, string limit) =>
        Assert.Contains(
            limit,
            Assert.Throws<DynoptException>(() => Parameter.Number("x", 0, 0, 1e9, "").DefaultingTo(typed)).Message
        );
}
