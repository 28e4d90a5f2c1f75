using System.ComponentModel;
using System.IO.Pipes;

namespace Dynopt.Shell.Processes;

/// <summary>
/// A stderr for children that can always be written to. It is copied to ours for as long as ours takes it, so a closed
/// pipe, a hang-up or a full disk kills no child. The copying is a process, so that it also outlives a killed Dynopt.
/// </summary>
internal sealed class StderrRelay : IDisposable
{
    private const int OurStderr = 2;
    private const string Script = """trap '' TTOU HUP INT TERM; "$0" 2> /dev/null || exec "$0" > /dev/null""";

    private static readonly TimeSpan TimeToEmpty = TimeSpan.FromSeconds(1);

    private readonly AnonymousPipeServerStream _pipe;
    private readonly Thread _watcher;

    private StderrRelay(AnonymousPipeServerStream pipe, int id)
    {
        _pipe = pipe;
        _watcher = new(() => Posix.AwaitChange(id)) { IsBackground = true };
        _watcher.Start();
    }

    public int Descriptor => (int)_pipe.SafePipeHandle.DangerousGetHandle();

    /// <summary>Null on a system without <c>sh</c> and <c>cat</c>, where children get our stderr itself.</summary>
    public static StderrRelay? Start()
    {
        if (OperatingSystem.IsWindows() || (CommandPath.Find("/bin/cat") ?? CommandPath.Find("cat")) is not { } cat)
        {
            return null;
        }

        AnonymousPipeServerStream pipe = new(PipeDirection.Out);
        try
        {
            using (pipe.ClientSafePipeHandle)
            {
                int input = (int)pipe.ClientSafePipeHandle.DangerousGetHandle();
                return new(pipe, Posix.Spawn("/bin/sh", ["sh", "-c", Script, cat], input, OurStderr, error: null));
            }
        }
        catch (Win32Exception)
        {
            pipe.Dispose();
            return null;
        }
    }

    /// <summary>Lets what the children wrote arrive before our own last words.</summary>
    public void Dispose()
    {
        _pipe.Dispose();
        _watcher.Join(TimeToEmpty);
    }
}
