using Dynopt.Shell.Processes;

namespace Dynopt.Properties.Shell;

public class ChildProcessTests : Workspace
{
    private static readonly TimeSpan Long = TimeSpan.FromMinutes(1);

    [UnixFact]
    public void A_name_is_looked_for_on_the_path_among_executable_files()
    {
        Write("plain/sh", "");
        Write("folder/sh/file", "");
        Assert.Equal("/bin/sh", CommandPath.Find("sh", $"{At("plain")}:{At("folder")}:/bin", null));

        // The test's own folder, which .NET would search, has this program.
        Assert.NotNull(CommandPath.Find(Path.Combine(AppContext.BaseDirectory, "dynopt")));
        Assert.Null(CommandPath.Find("dynopt", At("plain"), null));
        Assert.Contains("a folder", Assert.Throws<DynoptException>(() => ChildProcess.Start([At("plain")])).Message);
        Assert.Contains(
            "not executable",
            Assert.Throws<DynoptException>(() => ChildProcess.Start([At("plain/sh")])).Message
        );
    }

    [Fact]
    public void With_extensions_a_name_gets_the_first_that_is_there()
    {
        Write("bin/tool", "");
        string batch = Write("bin/tool.cmd", "");
        Assert.Equal(batch, CommandPath.Find("tool", At("bin"), ".exe;.cmd"));
        Assert.Equal(batch, CommandPath.Find("tool.cmd", At("bin"), ".EXE;.CMD"));
    }

    [UnixFact]
    public void An_orphan_ends_with_its_parent()
    {
        string orphan;
        using (var child = ChildProcess.Start(["sh", "-c", "sleep 41 & read l; echo $l $!; exit 3"]))
        {
            Assert.True(child.WriteLine("é", Long, default));
            orphan = child.ReadLine(Long, default).Split("é ")[1];
            Assert.Null(child.ReadLine(Long, default));
            Assert.Equal(3, child.ExitCode);
        }

        // Where nobody reaps orphans, it stays in the list as a zombie.
        Assert.True(SpinWait.SpinUntil(() => State(orphan) is null or ['Z', ..], TimeSpan.FromSeconds(20)));
    }

    [UnixFact]
    public void Silence_and_a_full_pipe_both_time_out()
    {
        var brief = TimeSpan.FromMilliseconds(50);
        using var child = ChildProcess.Start(["sleep", "41"]);
        Assert.Throws<TimeoutException>(() => child.ReadLine(brief, default));
        Assert.Throws<TimeoutException>(() => child.WriteLine(new('x', 1 << 21), brief, default));
    }

    [Fact]
    public void A_line_beyond_the_limit_is_refused_once_and_the_lines_around_it_are_kept()
    {
        LineBuffer buffer = new(1 << 20);
        buffer.Add("before\n"u8);
        for (int n = 0; n < 5; n++)
        {
            buffer.Add(new byte[1 << 19]);
        }

        buffer.Add("\nafter\r\n"u8);
        string Next() => buffer.TryTake(out string line) ? line : null;
        Assert.Equal("before", Next());
        Assert.Contains("limit of 1 MiB", Assert.Throws<global::Dynopt.Shell.FailureException>(Next).Message);
        Assert.Equal(("after", null), (Next(), Next()));
    }

    private static string State(string id)
    {
        using var list = ChildProcess.Start([
            "sh",
            "-c",
            $"cut -d' ' -f3 /proc/{id}/stat 2>/dev/null || ps -o stat= -p {id} 2>/dev/null",
        ]);
        return list.ReadLine(Long, default);
    }
}
