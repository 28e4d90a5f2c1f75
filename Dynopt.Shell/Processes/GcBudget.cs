using System.Globalization;

namespace Dynopt.Shell.Processes;

/// <summary>
/// The memory that fills between two garbage collections, each of which stops every thread. .NET sizes it by the CPU's
/// cache, at 2 MB where a virtual machine hides that, and takes another size only from the environment that it starts in.
/// </summary>
internal static class GcBudget
{
    private const string Variable = "DOTNET_GCgen0size";
    private const string Marker = "DYNOPT_RESTARTED";
    private const long PerCore = 32 << 20;
    private const long Largest = 128 << 20;
    private const long LeastMemory = 1 << 30;

    /// <summary>On Linux, starts the command again in this process with a larger budget, if its threads gain by one.</summary>
    public static void Enlarge(string[] arguments)
    {
        if (Environment.GetEnvironmentVariable(Marker) is not null)
        {
            // The runtime has read the budget. It is not meant for the user's programs, or for Slurm's nodes.
            Environment.SetEnvironmentVariable(Marker, null);
            Environment.SetEnvironmentVariable(Variable, null);
        }
        else if (
            OperatingSystem.IsLinux()
            && Environment.GetEnvironmentVariable(Variable) is null
            && Environment.ProcessPath is { } program
            && Size(arguments, Environment.ProcessorCount, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes) is { } size
        )
        {
            string[] words = File.ReadAllText("/proc/self/cmdline").Split('\0')[..^1];
            RemoveDiagnosticSocket();
            Posix.Restart(
                program,
                words,
                [(Marker, "1"), (Variable, size.ToString("x", CultureInfo.InvariantCulture))]
            );
        }
    }

    /// <summary>In bytes, or null where the runtime's own choice will do.</summary>
    public static long? Size(string[] arguments, int cores, long memory) =>
        Threads(arguments, cores) is > 1 and int threads && memory >= LeastMemory
            ? Math.Min(threads * PerCore, Largest)
            : null;

    /// <summary>How many runs will be made at once, as far as the arguments show before they are parsed.</summary>
    private static int Threads(string[] arguments, int cores)
    {
        string[] words = [.. arguments.TakeWhile(word => word != "--").SelectMany(word => word.Split('=', 2))];
        double? Number(string flag) => Text.ToNumber(words.SkipWhile(word => word != flag).ElementAtOrDefault(1) ?? "");
        bool isSerial = words switch
        {
            _ when words.Any(word => word is "--help" or "-h" or "-?" or "--slurm") => true,

            // Without a list or a file, the grid has one cell.
            ["run", ..] => Number("--runs") == 1 && !words.Any(word => word.Contains(',') || IsExperiment(word)),
            ["replay", ..] => words.Any(word => word == "--run" || File.Exists(Path.Combine(word, "journal.log"))),
            ["reproduce" or "bench", ..] => false,
            _ => true,
        };
        return isSerial ? 1 : (int)Math.Min(cores, Number("--jobs") ?? cores);
    }

    private static bool IsExperiment(string path) =>
        File.Exists(path) || File.Exists(Path.Combine(path, "manifest.json"));

    // The next runtime makes one of the same name, and would otherwise leave this one behind.
    private static void RemoveDiagnosticSocket()
    {
        try
        {
            string pattern = $"dotnet-diagnostic-{Text.Of(Environment.ProcessId)}-*-socket";
            Array.ForEach(Directory.GetFiles(Path.GetTempPath(), pattern), File.Delete);
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            // A run needs no folder for temporary files.
        }
    }
}
