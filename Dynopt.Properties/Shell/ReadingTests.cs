using System.Globalization;
using Dynopt.Shell.Storage;

namespace Dynopt.Properties.Shell;

/// <summary>What a plant can say to <c>dynopt optimize</c> beside its value.</summary>
public class ReadingTests : ScriptedPlant
{
    private const string Kiln =
        "--maximize --online --no-park --bounds fuel=0:10,phase=0:360:wrap --start 4,350 --limits heat=:100 --context load ";

    [Fact]
    public void The_command_asks_for_the_librarys_points_and_its_journal_replays()
    {
        var optimizer = Optimizer
            .Online(
                Direction.Maximize,
                [Bound.Linear(0, 10).Named("fuel"), Bound.Linear(0, 360).Wrapping().Named("phase")],
                [4, 350]
            )
            .WithLimits(Limit.AtMost("heat", 100))
            .WithConditions("load");
        (List<string> points, string input) = ([], "");
        for (int n = 0; n < 40; n++)
        {
            double[] x = optimizer.Ask();
            points.Add(JournalLine.Spell(x));
            (double heat, double load, double reached) = (22 * x[0], n / 10, Math.Round(x[0], 1));
            optimizer = optimizer.TellReading(
                new Reading(x[0] + load).With("heat", heat).With("load", load).With("fuel", reached)
            );
            input += string.Create(
                CultureInfo.InvariantCulture,
                $"{x[0] + load} load={load} fuel={reached}\theat={heat} draught=nan\n"
            );
        }

        Assert.Equal(points, Tell(Kiln + "--out @a", input).Out.Split('\n')[..40]);
        Assert.Contains("load=0 fuel=4 heat=88 draught=NaN", Read("a/journal.log"));
        Assert.Contains("All 40", Succeed("replay", At("a")).Out);
    }

    [Theory]
    [InlineData("1 load=1", "'heat'")]
    [InlineData("1 heat=1 load=1 heat=2", "'heat'")]
    [InlineData("1 heat=1 load=high", "'load' is not a number")]
    [InlineData("1 heat=1,5 load=1", "decimal point")]
    [InlineData("1 heat = 1 load=1", "NAME=NUMBER")]
    [InlineData("1 heat=1 load=1 =3", "has no name")]
    public void A_wrong_name_is_named_with_its_evaluation_and_loses_nothing(string line, string message)
    {
        var outcome = Tell(Kiln + "--out @a", $"1 heat=1 load=1\nnan\n{line}\n");
        AssertFails(1, message, outcome);
        Assert.Contains("evaluation 3", outcome.Error, StringComparison.OrdinalIgnoreCase);
        Assert.Equal(3, (int)Result(Tell(Kiln + "--out @a", "1 heat=1 load=1\n"))["evaluations"]);
    }

    [UnixFact]
    public void A_numbered_answer_takes_names_too()
    {
        var outcome = Optimize(
            Axis + "--numbered --limits heat=:5 --evaluations 8",
            "while read n x; do echo answer $n is coming; echo answer $n 1 heat=$n; done"
        );
        Assert.Equal((0, 3), (outcome.Code, (int)Result(outcome)["breaches"]));
    }

    [Fact]
    public void A_visit_counts_and_moves_the_plant_and_a_wrong_one_is_only_refused()
    {
        string[] lines = Tell(Axis + "--out @a", "5\nvisited 900 1\nvisited 100\nvisited 100 7 heat=2\n")
            .Out.Split('\n');
        Assert.All(lines[2..4], line => Assert.StartsWith("{\"refused\":", line));
        Assert.InRange(double.Parse(lines[4], CultureInfo.InvariantCulture), 98, 102);
        Assert.Contains("All 2", Succeed("replay", At("a")).Out);
    }

    [Fact]
    public void All_mistakes_of_a_command_line_are_named_at_once()
    {
        var outcome = Dynopt(
            "optimize --bounds a=0:1,b=0:5 --start 2,1 --max-step 1,x --limits heat=9:1 --set nothing=1 --timeout 0 --seed x --worker 2 -- sh".Split(
                ' '
            )
        );
        AssertFails(2, "8 mistakes", outcome);
        Assert.All(
            ["--maximize", "--start:", "--max-step", "--limits:", "--set:", "--timeout", "--seed", "'--workers'"],
            place => Assert.Contains(place, outcome.Error)
        );
    }
}
