using System.Text.RegularExpressions;

namespace Dynopt.Properties.Shell;

public class FlagTests : Workspace
{
    [Theory]
    [InlineData("run")]
    [InlineData("replay")]
    [InlineData("reproduce")]
    [InlineData("optimize")]
    public void No_option_takes_the_next_flag_for_its_value(string verb)
    {
        var flags = Regex.Matches(Succeed(verb, "--help").Out, @"(?m)^  (--[a-z-]+) <").Select(m => m.Groups[1].Value);
        Assert.NotEmpty(flags);
        foreach (string flag in flags)
        {
            foreach (
                string[] words in (string[][])
                    [
                        [flag, "--online"],
                        [flag + "=", "3"],
                        [flag, "--", "sh"],
                        [flag],
                    ]
            )
            {
                AssertFails(2, $"{flag} needs a value", Dynopt([verb, .. words]));
            }
        }
    }

    [Fact]
    public void A_negative_number_is_a_value() =>
        Assert.StartsWith("-2\n", Succeed("optimize --maximize --stdio --bounds -5:5 --start -2".Split(' ')).Out);
}
