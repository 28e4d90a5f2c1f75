using System.Collections;
using System.ComponentModel;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Dynopt.Shell.Processes;

/// <summary>What .NET lacks of the C library on Linux and macOS. A number is the same on both unless it says otherwise.</summary>
internal static class Posix
{
    public const int Kill = 9;
    public const int Terminate = 15;
    public const int TerminalInput = 21;
    public const int TerminalOutput = 22;

    private const string Library = "libc";
    private const int BrokenPipe = 13;
    private const int InterruptedCall = 4;

    // More than any C library needs for one of its opaque structures.
    private const int OpaqueSize = 1024;

    public static int Continue => OperatingSystem.IsLinux() ? 18 : 19;

    /// <summary>The bytes that a writable pipe surely takes without blocking (PIPE_BUF).</summary>
    public static int WritableBytes => OperatingSystem.IsLinux() ? 4096 : 512;

    public static bool MayExecute(string file) => access(file, mode: 1) == 0;

    /// <summary>Starts a program as the leader of a new process group, with these descriptors as its streams.</summary>
    /// <exception cref="Win32Exception">The system cannot run it.</exception>
    public static int Spawn(string file, IEnumerable<string> arguments, int input, int output, int? error)
    {
        const short setGroupAndDefaultSignals = 2 | 4;
        nint memory = Marshal.AllocHGlobal(3 * OpaqueSize);
        (nint actions, nint attributes, nint signals) = (memory, memory + OpaqueSize, memory + 2 * OpaqueSize);
        Check(posix_spawn_file_actions_init(actions));
        Check(posix_spawnattr_init(attributes));
        try
        {
            Check(posix_spawn_file_actions_adddup2(actions, input, 0));
            Check(posix_spawn_file_actions_adddup2(actions, output, 1));
            Check(error is int descriptor ? posix_spawn_file_actions_adddup2(actions, descriptor, 2) : 0);

            // .NET ignores SIGPIPE, and a child would inherit that.
            Check(sigemptyset(signals) | sigaddset(signals, BrokenPipe));
            Check(posix_spawnattr_setsigdefault(attributes, signals));
            Check(posix_spawnattr_setflags(attributes, setGroupAndDefaultSignals));
            IEnumerable<string> environment = Environment
                .GetEnvironmentVariables()
                .Cast<DictionaryEntry>()
                .Select(variable => $"{variable.Key}={variable.Value}");
            Check(posix_spawn(out int id, file, actions, attributes, [.. arguments, null], [.. environment, null]));
            return id;
        }
        finally
        {
            _ = posix_spawn_file_actions_destroy(actions) | posix_spawnattr_destroy(attributes);
            Marshal.FreeHGlobal(memory);
        }
    }

    /// <summary>Replaces this process's program, with more variables in its environment. Returns if it cannot.</summary>
    public static void Restart(string file, string[] arguments, (string Name, string Value)[] variables)
    {
        if (variables.All(variable => setenv(variable.Name, variable.Value, overwrite: 1) == 0))
        {
            _ = execv(file, [.. arguments, null]);
        }
    }

    /// <summary>Writes an open file or folder to the disk. .NET's own flush does not report a failure.</summary>
    /// <exception cref="IOException">It did not get there.</exception>
    public static void Sync(int descriptor, string path)
    {
        while (fsync(descriptor) != 0)
        {
            int error = Marshal.GetLastPInvokeError();

            // EINVAL and ENOTSUP: this kind of file cannot be synced at all.
            if (error == 22 || error == (OperatingSystem.IsLinux() ? 95 : 45))
            {
                return;
            }

            if (error != InterruptedCall)
            {
                throw new IOException($"{path} did not reach the disk: {Marshal.GetPInvokeErrorMessage(error)}.");
            }
        }
    }

    /// <summary>Writes a folder's list of names to the disk, if we may read it.</summary>
    public static void SyncFolder(string path)
    {
        int descriptor = open(path, flags: OperatingSystem.IsLinux() ? 0x80000 : 0x1000000); // O_CLOEXEC
        if (descriptor >= 0)
        {
            using SafeFileHandle owner = new(descriptor, ownsHandle: true);
            Sync(descriptor, path);
        }
    }

    /// <summary>Blocks until a child ends or is stopped. The signal is the one that did it, or 0 after an exit.</summary>
    public static (bool Stopped, int Signal, int Code) AwaitChange(int id)
    {
        const int alsoWhenStopped = 2;
        int status;
        while (waitpid(id, out status, alsoWhenStopped) < 0)
        {
            if (Marshal.GetLastPInvokeError() != InterruptedCall)
            {
                // Where SIGCHLD is ignored, the system has already discarded the status.
                return (false, 0, 0);
            }
        }

        (int low, int high) = (status & 0x7f, (status >> 8) & 0xff);
        return low == 0x7f ? (true, high, 0) : (false, low, high);
    }

    /// <summary>Sends a signal to a process, or with a negative id to a group. One that has gone is no error.</summary>
    public static void Signal(int id, int signal) => _ = kill(id, signal);

    /// <summary>Whether there is such a process, or with a negative id such a group.</summary>
    public static bool Exists(int id) => kill(id, 0) == 0;

    /// <summary>Whether a read would return at once, by the end of the wait.</summary>
    public static bool AwaitReadable(int descriptor, TimeSpan wait) =>
        Await(new(descriptor, Wanted: 1, Found: 0), wait);

    /// <summary>Whether a write of <see cref="WritableBytes"/> would return at once, by the end of the wait.</summary>
    public static bool AwaitWritable(int descriptor, TimeSpan wait) =>
        Await(new(descriptor, Wanted: 4, Found: 0), wait);

    /// <summary>The bytes in a pipe that nobody has read. Only Linux tells that to the writing end; elsewhere 0.</summary>
    public static int Unread(int descriptor) =>
        OperatingSystem.IsLinux() && ioctl(descriptor, request: 0x541B, out int count) == 0 ? count : 0;

    /// <summary>Puts one process group in the terminal's foreground, if the other is there now. Zero means our own.</summary>
    public static bool PassTerminal(int from, int to)
    {
        const nint ignore = 1;
        int terminal = open("/dev/tty", flags: 0);
        nint handler = signal(TerminalOutput, ignore);
        bool passed =
            tcgetpgrp(terminal) == (from == 0 ? getpgrp() : from) && tcsetpgrp(terminal, to == 0 ? getpgrp() : to) == 0;
        _ = signal(TerminalOutput, handler);
        _ = close(terminal);
        return passed;
    }

    private static bool Await(PollRequest request, TimeSpan wait) =>
        poll(ref request, 1, (int)Math.Ceiling(wait.TotalMilliseconds)) > 0;

    private static void Check(int error)
    {
        if (error != 0)
        {
            throw new Win32Exception(error);
        }
    }

    [DllImport(Library, CharSet = CharSet.Ansi, BestFitMapping = false)]
    private static extern int access(string path, int mode);

    [DllImport(Library, CharSet = CharSet.Ansi, BestFitMapping = false)]
    private static extern int open(string path, int flags);

    [DllImport(Library, CharSet = CharSet.Ansi, BestFitMapping = false)]
    private static extern int setenv(string name, string value, int overwrite);

    [DllImport(Library, CharSet = CharSet.Ansi, BestFitMapping = false)]
    private static extern int execv(string path, string?[] arguments);

    [DllImport(Library)]
    private static extern int close(int descriptor);

    [DllImport(Library, SetLastError = true)]
    private static extern int fsync(int descriptor);

    [DllImport(Library, CharSet = CharSet.Ansi, BestFitMapping = false)]
    private static extern int posix_spawn(
        out int id,
        string path,
        nint actions,
        nint attributes,
        string?[] arguments,
        string?[] environment
    );

    [DllImport(Library)]
    private static extern int posix_spawn_file_actions_init(nint actions);

    [DllImport(Library)]
    private static extern int posix_spawn_file_actions_adddup2(nint actions, int from, int to);

    [DllImport(Library)]
    private static extern int posix_spawn_file_actions_destroy(nint actions);

    [DllImport(Library)]
    private static extern int posix_spawnattr_init(nint attributes);

    [DllImport(Library)]
    private static extern int posix_spawnattr_setflags(nint attributes, short flags);

    [DllImport(Library)]
    private static extern int posix_spawnattr_setsigdefault(nint attributes, nint signals);

    [DllImport(Library)]
    private static extern int posix_spawnattr_destroy(nint attributes);

    [DllImport(Library)]
    private static extern int sigemptyset(nint signals);

    [DllImport(Library)]
    private static extern int sigaddset(nint signals, int signal);

    [DllImport(Library)]
    private static extern nint signal(int signal, nint handler);

    [DllImport(Library, SetLastError = true)]
    private static extern int waitpid(int id, out int status, int options);

    [DllImport(Library)]
    private static extern int kill(int id, int signal);

    [DllImport(Library)]
    private static extern int poll(ref PollRequest request, nuint count, int milliseconds);

    [DllImport(Library)]
    private static extern int ioctl(int descriptor, nuint request, out int count);

    [DllImport(Library)]
    private static extern int getpgrp();

    [DllImport(Library)]
    private static extern int tcgetpgrp(int terminal);

    [DllImport(Library)]
    private static extern int tcsetpgrp(int terminal, int group);

    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct PollRequest(int Descriptor, short Wanted, short Found);
}
