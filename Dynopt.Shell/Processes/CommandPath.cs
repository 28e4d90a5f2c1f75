namespace Dynopt.Shell.Processes;

/// <summary>Finds a program as a shell does. .NET would try its own folder and the current one first.</summary>
internal static class CommandPath
{
    /// <summary>The full path of the program, or null where there is none.</summary>
    public static string? Find(string name) =>
        Find(
            name,
            Environment.GetEnvironmentVariable("PATH") ?? "/usr/bin:/bin",
            OperatingSystem.IsWindows() ? Environment.GetEnvironmentVariable("PATHEXT") ?? ".COM;.EXE;.BAT;.CMD" : null
        );

    /// <summary>The same for a given PATH, and on Windows PATHEXT.</summary>
    public static string? Find(string name, string path, string? extensions)
    {
        string[] folders = HasFolder(name) ? [""] : path.Split(Path.PathSeparator);
        return folders
            .SelectMany(folder => Spellings(name, extensions).Select(file => Path.Combine(folder.Trim('"'), file)))
            .Where(file => File.Exists(file) && (extensions is not null || Posix.MayExecute(file)))
            .Select(file => Path.Combine(Environment.CurrentDirectory, file))
            .FirstOrDefault();
    }

    /// <summary>The full path of the program, or a refusal that says why it cannot be started.</summary>
    public static string Resolve(string name) => Find(name) ?? throw CannotStart(name, WhyNot(name));

    public static DynoptException CannotStart(string name, string reason) =>
        new($"Cannot start {Text.Quote(name)}: {reason}");

    private static bool HasFolder(string name) => Path.GetFileName(name) != name;

    private static IEnumerable<string> Spellings(string name, string? extensions)
    {
        string[] endings = extensions?.Split(';', StringSplitOptions.RemoveEmptyEntries) ?? [""];
        return endings.Any(ending => name.EndsWith(ending, StringComparison.OrdinalIgnoreCase))
            ? [name]
            : endings.Select(ending => name + ending);
    }

    private static string WhyNot(string name)
    {
        if (Directory.Exists(name))
        {
            return "it is a folder.";
        }

        if (!File.Exists(name))
        {
            return (HasFolder(name) ? "there is no such file." : "it is not on the PATH.")
                + " No shell is used, so give the program and each argument separately.";
        }

        string here = Path.Combine(".", name);
        return Find(here) is null || HasFolder(name)
            ? "the file is not executable. Name its interpreter first, as in: python3 objective.py"
            : $"it is not on the PATH. For the file in this folder, write {Text.Quote(here)}.";
    }
}
