using Dynopt.Shell.Processes;

namespace Dynopt.Properties.Shell;

public class GcBudgetTests : Workspace
{
    [Theory]
    [InlineData("run", 2, 8000, 64L)]
    [InlineData("reproduce", 32, 8000, 128L)]
    [InlineData("run", 1, 8000, null)]
    [InlineData("run", 2, 512, null)]
    [InlineData("optimize", 2, 8000, null)]
    public void It_grows_with_the_cores_where_threads_share_it(string verb, int cores, long memory, long? megabytes) =>
        Assert.Equal(megabytes << 20, GcBudget.Size([verb], cores, memory << 20));

    [LinuxFact]
    public void A_restart_keeps_the_process_and_its_arguments() => AssertBudget("6000000", "DOTNET_PROCESSOR_COUNT=3");

    [LinuxFact]
    public void The_users_own_budget_stays() => AssertBudget("500000", "DOTNET_GCgen0size=500000");

    [Theory]
    [InlineData("temporary")]
    [InlineData("missing")]
    public void A_restart_leaves_no_temporary_file_and_needs_no_folder_for_one(string name)
    {
        var temporary = Directory.CreateDirectory(At("temporary"));
        using var process = Start(["run", "--help"], $"TMPDIR={At(name)}");
        process.WaitForExit();
        Assert.Equal(0, process.ExitCode);
        Assert.Empty(temporary.GetFileSystemInfos());
    }

    private void AssertBudget(string size, string variable)
    {
        const string script = """echo "$DOTNET_GCgen0size [$1] [$2] $PPID" >"$0" """;
        string[] program = ["--external", "mine", "--", "sh", "-c", script, At("seen"), "", "α β"];
        using var process = Start(["run", "--runs", "1", "--out", At("a"), .. program], variable);
        process.WaitForExit();
        Assert.Equal($"{size} [] [α β] {process.Id}\n", Read("seen"));
    }
}
