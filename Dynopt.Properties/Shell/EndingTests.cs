using System.Diagnostics;
using System.Text;
using Dynopt.Shell;
using Dynopt.Shell.Processes;

namespace Dynopt.Properties.Shell;

/// <summary>However a run of <c>dynopt optimize</c> ends, it parks if it can, lets its program clean up, and tells the truth.</summary>
public class EndingTests : ScriptedPlant
{
    private sealed class BrokenWriter : TextWriter
    {
        public override Encoding Encoding => Encoding.UTF8;

        public override void Write(char value) => throw new IOException("No space left on device");
    }

    [UnixFact]
    public void A_signal_keeps_the_answer_that_is_under_way_and_lets_the_program_clean_up()
    {
        var outcome = Interrupt(Axis + "--on-crash continue --out @a", Plant(SignalAt(3), "sleep 0.3"));
        Assert.Equal((130, true), (outcome.Code, ValveIsClosed));
        Assert.Equal((3, 0), ((int)Result(outcome)["evaluations"], (int)Result(outcome)["failures"]));
    }

    [UnixFact]
    public void A_signal_parks_although_no_message_can_be_written()
    {
        var outcome = Interrupt(Axis + "--park", Plant(SignalAt(9)), new BrokenWriter());
        AssertParked(outcome);
        Assert.Equal((130, true), (outcome.Code, ValveIsClosed));
    }

    [UnixFact]
    public void A_program_that_gets_the_signal_too_is_not_blamed()
    {
        var outcome = Interrupt(Axis + "--on-crash continue", Plant(SignalAt(3) + " && kill $$"));
        Assert.Equal((130, 0, 3), (outcome.Code, (int)Result(outcome)["failures"], Moves.Length));
    }

    [UnixFact]
    public void A_hung_program_gets_sigterm_after_the_grace_period_and_is_killed_after_another()
    {
        var outcome = Interrupt(
            Axis + "--grace 0.2",
            "trap 'echo > valve' TERM; " + Plant(SignalAt(2) + " && while :; do sleep 0.05; done")
        );
        Assert.Equal((130, true), (outcome.Code, ValveIsClosed));
        Assert.Contains("gets SIGTERM", outcome.Error);
    }

    [UnixFact]
    public void A_program_behind_a_wrapper_may_clean_up_after_the_wrapper_has_gone()
    {
        Write(
            "plant.sh",
            "trap 'sleep 0.2; echo > valve; exit' TERM; echo 1; echo > signal; while :; do sleep 0.05; done"
        );
        var outcome = Interrupt(Axis + "--grace 1", "read x; sh plant.sh; :");
        Assert.Equal((130, true), (outcome.Code, ValveIsClosed));
    }

    [UnixFact]
    public void A_timeout_closes_the_input_before_the_program_starts_again()
    {
        var outcome = Optimize(
            Axis + "--timeout 1 --on-crash continue --evaluations 5",
            Plant("[ $n = 3 ] && continue")
        );
        Assert.Equal(0, outcome.Code);
        Assert.Equal(1 + (int)Result(outcome)["failures"], Read("valve").Length);
        Assert.InRange((int)Result(outcome)["failures"], 1, 4);
    }

    [UnixFact]
    public void A_crash_prints_the_best_point_and_says_that_it_is_not_parked()
    {
        var outcome = Optimize(Axis + "--park", Plant("[ $n = 9 ] && exit 3"));
        AssertFails(1, "exited with code 3", outcome);
        AssertNotParked(outcome);
        Assert.Equal(30, (double)Result(outcome)["point"][0]);
        Assert.Contains("evaluation 9", (string)Result(outcome)["error"]);
    }

    [LinuxFact]
    public void Restarts_that_fail_before_they_read_count_nothing_and_move_nothing()
    {
        const string failSixTimes = "echo >> starts; s=$(wc -l < starts); [ $s -gt 1 -a $s -le 7 ] && exit 3; ";
        var outcome = Optimize(
            Axis + "--on-crash continue --evaluations 14",
            failSixTimes + Plant("[ $n = 4 ] && exit 3")
        );
        Assert.Equal((0, 1, 14), (outcome.Code, (int)Result(outcome)["failures"], Moves.Length));
        Assert.InRange(LongestStep, 0, 2);
    }

    [UnixFact]
    public void Crashes_before_the_move_keep_the_step_and_are_not_taken_for_parking()
    {
        string script = Plant().Replace("read x; do", "read x; do [ $n -ge 20 ] && exit 7;");
        AssertNotParked(Optimize(Axis + "--park --on-crash continue --evaluations 24 --out @a", script));
        AssertParked(Optimize(Axis + "--park --evaluations 60 --out @a", Plant()));
        Assert.Contains("All 60", Succeed("replay", At("a")).Out);
    }

    [UnixFact]
    public void A_best_point_that_fails_is_not_given_as_parked()
    {
        var outcome = Optimize(Axis + "--park --evaluations 24", Plant("[ $n -gt 12 -a $x -lt 35 ] && v=nan"));
        Assert.False((bool)Result(outcome)["parked"] && (double)Result(outcome)["point"][0] < 35);
    }

    [UnixFact]
    public void A_wrong_line_fails_the_run_but_costs_neither_an_answer_nor_the_parking()
    {
        foreach (
            string fault in (string[])
                ["v=oops", "head -c 2000000 /dev/zero", "echo warming up", "v=\"$v heat=high\"", "v=\"$v a=1 a=2\""]
        )
        {
            File.Delete(At("moves"));
            var outcome = Optimize(Axis + "--park", Plant($"[ $n = 9 ] && {fault}"));
            AssertFails(1, "evaluation 9", outcome);
            AssertParked(outcome);
        }
    }

    [UnixFact]
    public void Text_after_an_answer_does_not_cost_that_answer()
    {
        var outcome = Optimize(Axis + "--out @a", Plant("[ $n = 2 ] && { printf '1\\nwarming up\\n'; continue; }"));
        AssertFails(1, "'warming up' after its answer", outcome);
        Assert.Equal(2, File.ReadAllLines(At("a/journal.log")).Length);
    }

    [UnixFact]
    public void A_journal_that_fails_parks_the_plant_and_a_resume_knows_where()
    {
        // A journal of version 2 needs a new manifest for a named number, and a folder is in the way of that.
        Optimize(Axis + "--evaluations 9 --out @a", Plant());
        Edit("a/manifest.json", "\"version\": 3", "\"version\": 2");
        const string block = "mv a/manifest.json kept; mkdir a/manifest.json; v=\"$v heat=1\"";
        var outcome = Optimize(Axis + "--park --out @a", Plant($"[ $n = 12 ] && {{ {block}; }}"));
        AssertFails(1, "cannot be written", outcome);
        AssertParked(outcome);
        Assert.True(ValveIsClosed);

        Directory.Delete(At("a/manifest.json"));
        File.Move(At("kept"), At("a/manifest.json"));
        Assert.Contains("stands at x1 = 30", Optimize(Axis + "--evaluations 20 --out @a", Plant()).Error);
        Assert.InRange(LongestStep, 0, 2);
    }

    [Fact]
    public void The_end_of_a_callers_input_is_no_parking_but_park_now_is()
    {
        AssertNotParked(Tell(Axis + "--park", "0\n"));
        Assert.True((bool)Result(Tell(Axis, "0\n4\npark now\n0\n"))["parked"]);
    }

    [Fact]
    public void A_line_beyond_the_limit_is_refused_by_name() =>
        AssertFails(1, "beyond the limit of 1 MiB", Tell(Axis, new('1', 3 << 20)));

    [LinuxFact]
    public void A_program_outlives_a_stderr_that_cannot_be_written()
    {
        string[] command = Arguments(Axis + "--park --evaluations 9", Plant("echo setting $x >&2 || exit 9"));
        using var shell = Process.Start(
            "sh",
            ["-c", "\"$@\" 2> /dev/full > \"$0\"", At("result"), "dotnet", typeof(Cli).Assembly.Location, .. command]
        );
        shell.WaitForExit();
        AssertParked(new(shell.ExitCode, Read("result"), ""));
        Assert.Equal((0, true), (shell.ExitCode, ValveIsClosed));
    }

    [LinuxFact]
    public void A_second_signal_kills_the_program_and_still_prints_the_result()
    {
        const string twice = "{ kill $PPID; while sleep 0.3; do kill $PPID; done; }";
        ProcessStartInfo start = new(
            "dotnet",
            [typeof(Cli).Assembly.Location, .. Arguments(Axis + "--park", Plant($"[ $n = 5 ] && {twice}"))]
        )
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var process = Process.Start(start);
        (string result, string messages) = (process.StandardOutput.ReadToEnd(), process.StandardError.ReadToEnd());
        process.WaitForExit();
        AssertNotParked(new(process.ExitCode, result, messages));
        Assert.Equal((130, false), (process.ExitCode, ValveIsClosed));
    }

    [Fact]
    public void A_suspension_does_not_count_as_waiting()
    {
        WaitClock clock = new();
        Thread.Sleep(300);
        Assert.Equal(TimeSpan.FromMilliseconds(200), clock.Poll());
    }

    [LinuxFact]
    public void A_sync_that_fails_is_reported() =>
        Assert.Contains("did not reach the disk", Assert.Throws<IOException>(() => Posix.Sync(-1, "file")).Message);
}
