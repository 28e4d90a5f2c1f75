using Dynopt.Shell.Experiments;

namespace Dynopt.Properties.Shell;

/// <summary>What takes the command as a process of its own.</summary>
public class ProcessTests : Workspace
{
    [Theory]
    [InlineData("DOTNET_EnableAVX512=0")]
    [InlineData("DOTNET_EnableAVX2=0")]
    [InlineData("DOTNET_EnableHWIntrinsic=0")]
    [InlineData("GLIBC_TUNABLES=glibc.cpu.hwcaps=-FMA,-AVX2")]
    [InlineData("LC_ALL=de_DE.UTF-8")]
    public void Runs_do_not_depend_on_the_cpu_or_the_locale(string variable)
    {
        string[] arguments =
        [
            "run",
            "--algorithm",
            string.Join(',', Catalog.Algorithms.Select(a => a.Id)),
            "--problem",
            "mpb,mpb-scenario1,gmpb",
            "--dimensions",
            "9",
            "--set",
            "noise=0,0.5",
            "--change-every",
            "500",
            "--environments",
            "3",
            "--runs",
            "1",
            "--out",
        ];
        using var process = Start([.. arguments, At("there")], variable);
        Succeed([.. arguments, At("here")]);
        process.WaitForExit();
        Assert.Equal(Read("here/runs.csv"), Read("there/runs.csv"));
    }

    [Fact]
    public void After_a_kill_two_processes_at_once_finish_the_same_results()
    {
        string[] arguments =
        [
            "run",
            "--algorithm",
            "hmso",
            "--environments",
            "20",
            "--runs",
            "60",
            "--jobs",
            "1",
            "--out",
        ];
        using (var killed = Start([.. arguments, At("broken")]))
        {
            AwaitLines(At("broken/records/1-of-1.log"), 2);
            killed.Kill();
            killed.WaitForExit();
        }

        using var rival = Start([.. arguments, At("broken")]);
        Assert.Contains("already in", Succeed([.. arguments, At("broken")]).Error);
        rival.WaitForExit();
        Succeed([.. arguments, At("whole")]);
        Assert.Equal(0, rival.ExitCode);
        Assert.Equal(60, File.ReadAllLines(At("broken/records/1-of-1.log")).Length);
        Assert.Equal(Snapshot(At("whole")), Snapshot(At("broken")));
    }

    [Fact]
    public void An_interruption_exits_with_130()
    {
        using StringWriter error = new();
        Assert.Equal(
            130,
            global::Dynopt.Shell.Cli.Run(
                ["run", "--out", At("a")],
                new(TextWriter.Null, error, false, new(canceled: true))
            )
        );
        Assert.Contains("The same command does the rest", error.ToString());
    }

    [Fact]
    public void Slurm_arrays_respect_the_clusters_limits()
    {
        Assert.Equal(
            40,
            Slurm.ArrayLimit("MaxArraySize            = 1001\nSchedulerParameters     = bf_continue,max_array_tasks=40")
        );
        Assert.Equal("0-2,5,7-8", Slurm.Ranges([8, 0, 1, 2, 5, 7]));
    }
}
