using System.Globalization;

namespace Dynopt.Shell.Processes;

/// <summary>
/// The memory that fills between two garbage collections, each of which stops every thread. .NET sizes it by the CPU's
/// cache, at 2 MB where a virtual machine hides that, and takes another size only from the environment that it starts in.
/// </summary>
internal static class GcBudget
{
    private const string Variable = "DOTNET_GCgen0size";
    private const long PerCore = 32 << 20;
    private const long Largest = 128 << 20;
    private const long LeastMemory = 1 << 30;

    /// <summary>On Linux, starts the command again in this process with a larger budget, if its threads gain by one.</summary>
    public static void Enlarge(string[] arguments)
    {
        if (
            OperatingSystem.IsLinux()
            && Environment.GetEnvironmentVariable(Variable) is null
            && Environment.ProcessPath is { } program
            && Size(arguments, Environment.ProcessorCount, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes) is { } size
        )
        {
            string[] words = File.ReadAllText("/proc/self/cmdline").Split('\0')[..^1];
            RemoveDiagnosticSocket();
            Posix.Restart(program, words, Variable, size.ToString("x", CultureInfo.InvariantCulture));
        }
    }

    /// <summary>In bytes, or null where the runtime's own choice will do.</summary>
    public static long? Size(string[] arguments, int cores, long memory) =>
        arguments is ["run" or "reproduce" or "replay" or "bench", ..] && cores > 1 && memory >= LeastMemory
            ? Math.Min(cores * PerCore, Largest)
            : null;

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
