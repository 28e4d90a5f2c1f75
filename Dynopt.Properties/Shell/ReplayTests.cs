using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Dynopt.Properties.Shell;

public class ReplayTests : Workspace
{
    private readonly string _folder;
    private readonly string[] _lines;

    public ReplayTests()
    {
        _folder = CopyOfFixture("results-v2");
        _lines = File.ReadAllLines(At("results-v2/runs.csv"));
    }

    private Outcome ReplayWith(IEnumerable<string> lines, Encoding encoding = null)
    {
        File.WriteAllLines(At("results-v2/runs.csv"), lines, encoding ?? new UTF8Encoding(false));
        return Dynopt("replay", _folder, "--jobs", "1");
    }

    private static void AssertDiffers(string message, Outcome outcome)
    {
        Assert.Contains(message, outcome.Out);
        Assert.Equal(1, outcome.Code);
    }

    [Fact]
    public void Every_column_is_checked()
    {
        foreach (var (n, column) in _lines[0].Split(',').Index().Skip(1))
        {
            string altered = string.Join(',', _lines[4].Split(',').Select((cell, c) => c == n ? "7" + cell : cell));
            AssertDiffers(
                $"c3-r1 DIFFERS (hmso on gdbg-f2): {column} is",
                ReplayWith([.. _lines[..4], altered, .. _lines[5..]])
            );
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Missing_repeated_and_strange_rows_fail(bool withRecords)
    {
        if (!withRecords)
        {
            Directory.Delete(At("results-v2/records"), recursive: true);
        }

        AssertDiffers("lacks the row of 'c4-r1'", ReplayWith(_lines[..^1]));
        AssertDiffers("more than one row of 'c1-r1'", ReplayWith([.. _lines, _lines[1]]));
        AssertDiffers("does not describe: 'c9-r1'", ReplayWith([.. _lines, _lines[1].Replace("c1-", "c9-")]));
    }

    [Fact]
    public void A_file_that_a_spreadsheet_saved_replays()
    {
        string[] german = [.. _lines.Select(line => line.Replace(',', ';').Replace('.', ','))];
        Assert.All(
            [
                ReplayWith(["sep=;", .. german, ";;;", ""], Encoding.UTF8),
                ReplayWith(_lines.Select(line => line.Replace(',', '\t') + "\tnote\r"), Encoding.Unicode),
                ReplayWith([
                    _lines[0],
                    .. _lines.Skip(1).Reverse().Select(line => $"\"{line.Replace(",", "\",\"")}\""),
                ]),
            ],
            outcome => Assert.Equal((0, "6 of 6 runs replay bit for bit."), (outcome.Code, outcome.Out.Trim()))
        );
    }

    [Theory]
    [InlineData("G15")]
    [InlineData("G10")]
    public void Rounded_numbers_get_their_cause_and_their_remedy(string format)
    {
        string Round(Match number) =>
            double.Parse(number.Value, CultureInfo.InvariantCulture).ToString(format, CultureInfo.InvariantCulture);
        var outcome = ReplayWith(_lines.Select(line => Regex.Replace(line, @"\d+\.\d+", Round)));
        AssertDiffers("6 runs are rounded, as a spreadsheet does", outcome);
        Assert.Contains("writes runs.csv again", outcome.Out);
        Assert.DoesNotContain("DIFFERS", outcome.Out);
    }
}
