using Dynopt.Shell.Storage;

namespace Dynopt.Properties.Shell;

/// <summary>What a resumed run knows of the plant's position, and what the operator may change.</summary>
public class ResumeTests : ScriptedPlant
{
    private const string Kept = Axis + "--out @a ";

    [UnixFact]
    public void A_point_that_was_sent_counts_for_the_step_and_against_parking()
    {
        Optimize(Kept + "--park", Plant("[ $n = 8 ] && exit 1"));
        var spent = Optimize(Kept + "--park --evaluations 7", Plant());
        AssertNotParked(spent);
        Assert.DoesNotContain("--at", spent.Error);
        AssertNotParked(Optimize(Kept + "--park --evaluations 9", Plant()));
        AssertParked(Optimize(Kept + "--park --evaluations 30", Plant()));

        // A finished run stays parked.
        AssertParked(Optimize(Kept + "--park --evaluations 30", Plant()));
        Assert.Contains("All 30", Succeed("replay", At("a")).Out);
    }

    [Fact]
    public void A_journal_that_has_lost_its_tail_points_to_at()
    {
        Tell(Kept, "1\n2\n3\n4\n");
        File.WriteAllLines(At("a/journal.log"), File.ReadAllLines(At("a/journal.log"))[..2]);
        Assert.Contains("--at", Tell(Kept, "").Error);
        Assert.InRange(FirstPoint(Tell(Kept + "--at 120", "1\n")), 118, 122);
        Assert.InRange(FirstPoint(Tell(Kept, "")), 116, 124);
        Assert.Contains("All 3", Succeed("replay", At("a")).Out);
    }

    [Fact]
    public void Bounds_limits_and_steps_can_change_and_the_journal_says_so()
    {
        const string changed = "--minimize --bounds 100:150:int --start 30 --max-step 5 --limits heat=:90 --out @a ";
        Tell(Kept + "--limits heat=:100", "1 heat=1\n2 heat=1\n");
        var outcome = Tell(changed + "--at 120", "3 heat=95\n");
        Assert.InRange(FirstPoint(outcome), 115, 125);
        Assert.Equal((3, 1), ((int)Result(outcome)["evaluations"], (int)Result(outcome)["breaches"]));
        Assert.DoesNotContain("is now", Tell(changed, "").Error);

        List<JournalNote> notes = [];
        JournalState state = new(Manifest.ReadOptimization(At("a")).Start(Experiments.Registry.BuiltIn));
        state.Noted += notes.Add;
        Assert.Equal(3, new Journal(At("a")).Replay(state, null, default).Count());
        Assert.Equal(
            new(
                2,
                NoteKind.Operator,
                "The range of x1 is now 100 to 150; it was 0 to 200. The step limit of x1 is now 5; it was 2. "
                    + "The limit on heat is now at most 90; it was at most 100. The plant stands at x1 = 120."
            ),
            Assert.Single(notes)
        );
    }

    [Theory]
    [InlineData("--bounds 0:200:int --limits heat=:9", "it has a --max-step")]
    [InlineData("--bounds 0:200:int --max-step 2", "it has --limits")]
    [InlineData("--bounds 0:200:int --max-step 2 --limits heat=:9 --start 31", "its --start differs")]
    [InlineData("--bounds 0:200 --max-step 2 --limits heat=:9 --at 30", "number, names or kinds")]
    [InlineData("--bounds 0:200:int --max-step 2 --limits heat=:9 --at 900", "900")]
    [InlineData("--bounds 0:200:int --max-step 2 --limits heat=:9 --context load", "no --context")]
    public void A_doubtful_change_is_refused_and_leaves_the_folder_as_it_was(string flags, string message)
    {
        Tell(Kept + "--limits heat=:9", "1 heat=1\n");
        var before = (Snapshot(At("a")), Read("a/journal.log"));
        AssertFails(2, message, Tell("--minimize --out @a " + flags, "2 heat=1\n"));
        Assert.Equal(before.Item1, Snapshot(At("a")));
        Assert.Equal(before.Item2, Read("a/journal.log"));
    }

    [Fact]
    public void A_journal_of_version_3_replays_reports_and_resumes()
    {
        const string flags =
            "--maximize --algorithm mqso --bounds fuel=2:8,phase=0:360:wrap --max-step 1,20 --limits heat=:110 --context load "
            + "--park --out @optimization-v3 --evaluations ";
        string folder = CopyOfFixture("optimization-v3");
        Assert.Contains("All 30", Succeed("replay", folder).Out);
        Assert.Contains("2026-12-24 11:27:45", Succeed("report", folder).Out);
        Assert.Contains("The range of fuel is now 2 to 8", Read("optimization-v3/report.md"));
        Assert.True((bool)Result(Tell(flags + 30, ""))["parked"]);
        Assert.Equal(31, (int)Result(Tell(flags + 99, "1 heat=1 load=1\n"))["evaluations"]);
    }

    [Fact]
    public void Clock_times_are_kept_apart_from_the_journal()
    {
        var before = DateTimeOffset.Now.AddSeconds(-1);
        Tell(Kept, "1\n2\n");
        Tell(Axis + "--out @b", "1\n");
        Tell(Axis + "--out @b", "2\n");
        Assert.Equal(Read("a/journal.log"), Read("b/journal.log"));
        Assert.InRange(JournalClock.Read(At("b")).TimeOf(2).Value, before, DateTimeOffset.Now);
    }

    private static double FirstPoint(Outcome outcome) =>
        Parameters.Text.ToNumber(outcome.Out.Split('\n')[0]) ?? throw new InvalidOperationException(outcome.Error);
}
