using Dynopt.Live;
using Dynopt.Shell.Input;
using Dynopt.Shell.Storage;

namespace Dynopt.Properties.Shell;

public class PriorTests : ScriptedPlant
{
    private const string Flags = "--maximize --bounds heat=0:2000,air=0:2 ";

    private static readonly Goal Goal = new StoredGoal(
        Direction.Maximize,
        [new(0, 2000, false, Name: "heat"), new(0, 2, false, Name: "air")],
        Conditions: ["load"]
    ).ToGoal();

    [Theory]
    [InlineData("heat,air,value\n1250,0.5,-3\n800,1.125,4\n")]
    [InlineData(
        "\uFEFFKiln 2\r\n\r\nVALUE;note;Air [m³/s];Heat (°C)\r\n−3;\"a;b\";0,5;1.250\r\n;;;\r\n4;;1,125;800\r\n1;Total;1,625;2.050"
    )]
    [InlineData("sep=,\nheat,air,value\n\"1,250\",5.0E-1,(3)\n900,1,#N/A\nheat,air,value\n'800, 1.125 ,+4,\n")]
    [InlineData("heat\tair\tvalue\r1\u00A0250\t0,5\t-3\r800\t1,125\t4")]
    public void A_file_is_read_as_spreadsheets_save_it(string text) =>
        Assert.Equal(
            ["1250 0.5 -3", "800 1.125 4"],
            Parse(text).Select(row => JournalLine.Spell([.. row.Point, row.Reading.Value]))
        );

    [Fact]
    public void A_condition_is_read_where_the_file_has_it() =>
        Assert.Equal(
            [
                [KeyValuePair.Create("load", 7.0)],
                [],
            ],
            Parse("Load,heat,air,value\n7,1,1,1\n,1,1,1").Select(row => row.Reading.Numbers.ToArray())
        );

    [Theory]
    [InlineData("heat,aire,value\n1,1,1", "no column 'air'. Did you mean 'aire'?")]
    [InlineData("heat,air,air,value\n1,1,1,1", "more than once")]
    [InlineData("heat,air,value\n", "no row")]
    [InlineData("\r\n", "is empty")]
    [InlineData("heat,air,value\n1,1,1\n\n1,low,1", "p.csv:4: 'low' in the column 'air' is not a number")]
    [InlineData("heat;air;value\n1,250;1;1", "could be 1250 or 1.25")]
    [InlineData("heat,air,value\n1,0,5,3", "more cells than the header")]
    [InlineData("PK\u0003\u0004", "Save it as CSV")]
    public void What_cannot_be_read_is_named(string text, string message) =>
        Assert.Contains(message, Assert.Throws<DynoptException>(() => Parse(text)).Message);

    [Fact]
    public void Too_many_rows_are_refused() =>
        Assert.Contains(
            "limit of 100000",
            Assert
                .Throws<DynoptException>(() =>
                    Parse("heat,air,value\n" + string.Concat(Enumerable.Repeat("1,1,1\n", 100_001)))
                )
                .Message
        );

    [Fact]
    public void A_run_starts_from_the_file_and_goes_on_without_it()
    {
        Write("p.csv", "air,heat,value\n1,700,9\n0.5,300,1\n1,5000,20\n");
        var first = Tell(Flags + "--prior @p.csv --out @a", "1\n2\n");
        Assert.Contains("starts from 2 rows of earlier data. It leaves out 1", first.Error);
        Assert.Equal(["1 9 700 1", "2 1 300 0.5", "3 20 5000 1"], CheckedLog.Read(At("a/prior.log")));
        File.Delete(At("p.csv"));
        Assert.Equal(3, (int)Result(Tell(Flags + "--prior @p.csv --out @a", "3\n"))["evaluations"]);
        Assert.Contains("All 3", Succeed("replay", At("a")).Out);
        File.Delete(At("a/prior.log"));
        AssertFails(1, "prior.log is missing", Dynopt("replay", At("a")));
    }

    [Fact]
    public void An_earlier_journal_is_matched_by_the_names_of_its_axes()
    {
        Tell("--maximize --bounds air=0:2,heat=0:2000 --start 1,700 --out @a", "9 load=3\n");
        var row = Assert.Single(PriorJournal.Read(At("a"), Goal));
        Assert.Equal([700, 1, 9, 3], [.. row.Point, row.Reading.Value, row.Reading.Numbers[0].Value]);
        AssertFails(2, "no axis 'x1'", Tell("--maximize --bounds 0:1 --prior @a", ""));
    }

    private ImmutableArray<PriorRow> Parse(string text) => PriorFile.Read(Write("p.csv", text), Goal, _ => { });
}
