using System.ComponentModel;
using System.Diagnostics;
using System.Text.RegularExpressions;
using Dynopt.Shell.Processes;
using Dynopt.Shell.Storage;

namespace Dynopt.Shell.Experiments;

/// <summary>Submits an experiment's shards as a job array, and a report job that follows it.</summary>
/// <param name="shards">How many shards to make, if the cluster allows as many.</param>
/// <param name="jobs">The CPUs of each task.</param>
/// <param name="sbatchOptions">Passed on to both jobs.</param>
/// <param name="plugins">Passed on to dynopt.</param>
internal sealed partial class Slurm(
    int shards,
    int jobs,
    ImmutableArray<string> sbatchOptions,
    ImmutableArray<string> plugins
)
{
    public const int DefaultShards = 100;

    // Paths and other users' text reach the scripts only as arguments, so nothing needs quoting.
    private const string ShardScript =
        "#!/bin/sh\nshard=$((SLURM_ARRAY_TASK_ID + 1))/$1 program=$2 assembly=$3\nshift 3\n"
        + "exec \"$program\" ${assembly:+\"$assembly\"} run --shard \"$shard\" \"$@\"\n";
    private const string ReportScript = "#!/bin/sh\nexec \"$@\"\n";

    private readonly int _arrayLimit = ArrayLimit(Call("scontrol", ["show", "config"]));

    /// <summary>The words that start this dynopt.</summary>
    private static string[] Self =>
        Environment.ProcessPath is { } program && Path.GetFileNameWithoutExtension(program) == "dotnet"
            ? [program, typeof(Slurm).Assembly.Location]
            : [Environment.ProcessPath ?? "dynopt"];

    /// <summary>The most tasks in one array, from the text of <c>scontrol show config</c>.</summary>
    public static int ArrayLimit(string configuration) =>
        Limits()
            .Matches(configuration)
            .Select(match => (int)Math.Min(Text.ToNumber(match.Groups[1].Value) ?? 0, int.MaxValue))
            .DefaultIfEmpty(1001)
            .Min()
            is > 0
                and int limit
            ? limit
            : throw new FailureException(
                "This cluster allows no job arrays. Submit `dynopt run --shard I/N` jobs yourself."
            );

    /// <summary>Task numbers as sbatch takes them: 0-3,7.</summary>
    public static string Ranges(IEnumerable<int> tasks) =>
        string.Join(
            ',',
            tasks
                .Order()
                .Select((task, n) => (Task: task, Stretch: task - n))
                .GroupBy(t => t.Stretch, t => t.Task)
                .Select(stretch =>
                    stretch.Count() == 1
                        ? Text.Of(stretch.First())
                        : $"{Text.Of(stretch.First())}-{Text.Of(stretch.Last())}"
                )
        );

    /// <summary>
    /// The options for a job's log. Slurm expands patterns in its whole path, but none where there is a backslash, so
    /// that such jobs share one file.
    /// </summary>
    public static string[] Output(string folder, string name, string pattern) =>
        folder.Contains('\\', StringComparison.Ordinal)
            ?
            [
                $"--output={folder.Replace(@"\", @"\\", StringComparison.Ordinal)}/slurm/{name}.out",
                "--open-mode=append",
            ]
            : [$"--output={folder.Replace("%", "%%", StringComparison.Ordinal)}/slurm/{name}-{pattern}.out"];

    public void Submit(ResultFolder folder, Experiment experiment, ExternalProgram? program, Host host)
    {
        int count = (int)Math.Min(Math.Min(shards, _arrayLimit), experiment.RunCount);
        HashSet<RunId> finished = [.. folder.Records(experiment).Select(record => record.Id)];
        ExperimentRunner.CheckProgram(experiment, experiment.Runs.Except(finished), program);
        folder.MendIdleLogs();
        int[] tasks =
        [
            .. experiment
                .Runs.Select((id, n) => finished.Contains(id) ? -1 : n % count)
                .Where(task => task >= 0)
                .Distinct(),
        ];
        if (tasks.Length == 0)
        {
            host.Say("Every run is finished, so nothing was submitted.");
            ExperimentRunner.Publish(folder, host);
            return;
        }

        string path = Path.GetFullPath(folder.Path);
        string[] pluginOptions = [.. plugins.SelectMany(plugin => (string[])["--plugin", Path.GetFullPath(plugin)])];
        Directory.CreateDirectory(folder.File("slurm"));
        string array = Sbatch(
            path,
            ShardScript,
            [
                "--job-name=dynopt",
                $"--array={Ranges(tasks)}",
                $"--cpus-per-task={Text.Of(jobs)}",
                .. Output(path, "shard", "%A-%a"),
            ],
            [
                Text.Of(count),
                Self[0],
                Self.ElementAtOrDefault(1) ?? "",
                path,
                .. pluginOptions,
                "--jobs",
                Text.Of(jobs),
                .. program?.Arguments ?? [],
            ]
        );
        host.Out.WriteLine($"Submitted job array {array}: {Text.Of(tasks.Length)} of {Text.Of(count)} shards.");
        string report = Sbatch(
            path,
            ReportScript,
            ["--job-name=dynopt-report", $"--dependency=afterany:{array}", .. Output(path, "report", "%j")],
            [.. Self, "report", path, .. pluginOptions]
        );
        host.Out.WriteLine($"Submitted job {report}, which then writes {folder.File("report.md")}.");
    }

    [GeneratedRegex(@"(?:MaxArraySize|max_array_tasks)\s*=\s*(\d+)")]
    private static partial Regex Limits();

    private static string Call(string program, IEnumerable<string> arguments)
    {
        string file = CommandPath.Find(program)
            ?? throw new DynoptException($"--slurm needs Slurm's {program}, which is not on the PATH.");
        try
        {
            using Process process = Process.Start(
                new ProcessStartInfo(file, arguments) { RedirectStandardOutput = true, RedirectStandardError = true }
            ) ?? throw new Win32Exception();
            Task<string> complaint = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return process.ExitCode == 0
                ? output
                : throw new FailureException($"{program} failed: {complaint.Result.Trim()}");
        }
        catch (Win32Exception problem)
        {
            throw CommandPath.CannotStart(file, problem.Message);
        }
    }

    private string Sbatch(string folder, string script, string[] options, string[] arguments)
    {
        string file = Path.Combine(folder, "slurm", script == ShardScript ? "shard.sh" : "report.sh");
        Files.Replace(file, script);
        return Call("sbatch", ["--parsable", .. options, .. sbatchOptions, file, .. arguments]).Trim().Split(';')[0];
    }
}
