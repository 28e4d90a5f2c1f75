using Dynopt.Shell.Processes;

namespace Dynopt.Shell.Storage;

/// <summary>Writing that a crash or a second process cannot leave half done.</summary>
internal static class Files
{
    private const int MostMoves = 40;

    private static readonly TimeSpan Retry = TimeSpan.FromMilliseconds(50);

    /// <summary>Replaces a file whole or not at all, also across a power cut.</summary>
    public static void Replace(string path, Action<TextWriter> write)
    {
        CreateFolder(FolderOf(path));
        string draft = $"{path}.{Path.GetRandomFileName()}.tmp";
        try
        {
            using (FileStream file = new(draft, FileMode.CreateNew, FileAccess.Write))
            {
                using StreamWriter writer = new(file) { NewLine = "\n" };
                write(writer);
                writer.Flush();
                Sync(file);
            }

            MoveOver(draft, path);
            SyncName(path);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    public static void Replace(string path, string text) => Replace(path, writer => writer.Write(text));

    /// <summary>Makes a folder and any missing ones above it, so that they survive a power cut.</summary>
    public static void CreateFolder(string path)
    {
        if (!Directory.Exists(path) && FolderOf(path) is var parent && parent != path)
        {
            CreateFolder(parent);
            Directory.CreateDirectory(path);
            SyncName(path);
        }
    }

    /// <summary>Writes a file's content to the disk.</summary>
    /// <exception cref="IOException">It did not get there.</exception>
    public static void Sync(FileStream file)
    {
        file.Flush();
        if (!OperatingSystem.IsWindows())
        {
            Posix.Sync((int)file.SafeFileHandle.DangerousGetHandle(), file.Name);
        }

        // On macOS only this empties the drive's own cache.
        file.Flush(flushToDisk: !OperatingSystem.IsLinux());
    }

    /// <summary>Writes a new or changed name to the disk. It is part of the folder, not of the file.</summary>
    public static void SyncName(string path)
    {
        if (!OperatingSystem.IsWindows())
        {
            Posix.SyncFolder(FolderOf(path));
        }
    }

    /// <summary>Opens a file so that, also on Windows, others may have it open, append to it or replace it.</summary>
    public static FileStream OpenShared(string path) =>
        new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);

    /// <summary>A lock that the system lifts however the process ends, or null while another process has it.</summary>
    public static FileStream? TryLock(string path)
    {
        try
        {
            return new(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (IOException problem) when (IsBusy(problem))
        {
            return null;
        }
    }

    public static FileStream Lock(string path, Action onWait, CancellationToken interruption)
    {
        for (bool told = false; ; told = true)
        {
            if (TryLock(path) is { } held)
            {
                return held;
            }

            if (!told)
            {
                onWait();
            }

            interruption.WaitHandle.WaitOne(Retry);
            interruption.ThrowIfCancellationRequested();
        }
    }

    /// <summary>Runs the first contact with a path that the user gave, where a failure is bad input.</summary>
    public static T Writable<T>(string path, Func<T> open)
    {
        try
        {
            return open();
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            throw new DynoptException($"Cannot write to {path}: {problem.Message}");
        }
    }

    private static string FolderOf(string path) =>
        Path.GetDirectoryName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(path))) ?? path;

    // Windows does not replace a file while a reader, a virus scanner or a spreadsheet has it open.
    private static void MoveOver(string draft, string path)
    {
        for (int attempt = 1; ; attempt++)
        {
            try
            {
                File.Move(draft, path, overwrite: true);
                return;
            }
            catch (Exception problem)
                when (OperatingSystem.IsWindows() && problem is IOException or UnauthorizedAccessException)
            {
                if (attempt == MostMoves)
                {
                    throw new IOException(
                        $"Cannot replace {path}. Close it if another program has it open. {problem.Message}"
                    );
                }

                Thread.Sleep(Retry);
            }
        }
    }

    // EWOULDBLOCK on Linux and on macOS, and the sharing violation of Windows.
    private static bool IsBusy(IOException problem) => problem.HResult is 11 or 35 or unchecked((int)0x80070020);
}
