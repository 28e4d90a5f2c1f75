using Dynopt.Shell.Processes;

namespace Dynopt.Properties.Shell;

public class GcBudgetTests : Workspace
{
    [Theory]
    [InlineData("run", 2, 8000, 64L)]
    [InlineData("reproduce", 32, 8000, 128L)]
    [InlineData("run --jobs 3", 32, 8000, 96L)]
    [InlineData("run --runs 1 --algorithm hmso,mpso", 2, 8000, 64L)]
    [InlineData("run --external a -- program --jobs 1", 2, 8000, 64L)]
    [InlineData("run", 1, 8000, null)]
    [InlineData("run", 2, 512, null)]
    [InlineData("run --jobs 1", 2, 8000, null)]
    [InlineData("reproduce --jobs=1", 2, 8000, null)]
    [InlineData("run --runs 1", 2, 8000, null)]
    [InlineData("run --slurm", 2, 8000, null)]
    [InlineData("replay results --run c1-r1", 2, 8000, null)]
    [InlineData("optimize", 2, 8000, null)]
    public void It_grows_with_the_threads_that_will_run(string words, int cores, long memory, long? megabytes) =>
        Assert.Equal(megabytes << 20, GcBudget.Size(words.Split(' '), cores, memory << 20));

    [LinuxFact]
    public void A_restart_keeps_the_process_and_its_arguments_and_hides_the_budget_from_children() =>
        AssertBudget("DOTNET_PROCESSOR_COUNT=3", ours: "6000000", inherited: "");

    [LinuxFact]
    public void The_users_own_budget_stays() =>
        AssertBudget("DOTNET_GCgen0size=500000", ours: "500000", inherited: "500000");

    [Theory]
    [InlineData("temporary")]
    [InlineData("missing")]
    public void A_restart_leaves_no_temporary_file_and_needs_no_folder_for_one(string name)
    {
        var temporary = Directory.CreateDirectory(At("temporary"));
        using var process = Start(["reproduce", "none"], $"TMPDIR={At(name)}");
        process.WaitForExit();
        Assert.Equal(2, process.ExitCode);
        Assert.Empty(temporary.GetFileSystemInfos());
    }

    private void AssertBudget(string variable, string ours, string inherited)
    {
        const string script = """
            ours=$(tr '\0' '\n' < /proc/$PPID/environ | grep GCgen0size)
            echo "${ours#*=} [$DOTNET_GCgen0size$DYNOPT_RESTARTED] [$1] [$2] $PPID" > "$0.$$"; mv "$0.$$" "$0"
            """;
        string[] program = ["--external", "mine", "--", "sh", "-c", script, At("seen"), "", "α β"];
        using var process = Start(["run", "--runs", "2", "--out", At("a"), .. program], variable);
        process.WaitForExit();
        Assert.Equal($"{ours} [{inherited}] [] [α β] {process.Id}\n", Read("seen"));
    }
}
