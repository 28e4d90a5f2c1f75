using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.Versioning;
using System.Text;

namespace Dynopt.Shell.Processes;

/// <summary>A child on Windows, where an orphan still names its parent, and so is found with the tree.</summary>
[SupportedOSPlatform("windows")]
internal sealed class WindowsChild(string file, ImmutableArray<string> command, int longestLine)
    : ChildProcess(longestLine)
{
    private readonly Process _process = Process.Start(
        new ProcessStartInfo(file, command.Skip(1))
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            StandardInputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false),
            CreateNewProcessGroup = true,
        }
    ) ?? throw new Win32Exception();

    private Task<int>? _reading;
    private Task? _writing;

    public override int? ExitCode => _process.HasExited ? _process.ExitCode : null;

    protected override Stream Input => _process.StandardInput.BaseStream;

    public override bool WaitForExit(TimeSpan wait) => _process.WaitForExit(wait);

    protected override int? Read(byte[] buffer, TimeSpan wait)
    {
        // An anonymous pipe cannot be polled, so a read stays under way from one call to the next.
        _reading ??= Task.Factory.StartNew(
            () => _process.StandardOutput.BaseStream.Read(buffer),
            TaskCreationOptions.LongRunning
        );
        if (Task.WaitAny([_reading], wait) < 0)
        {
            return null;
        }

        (Task<int> done, _reading) = (_reading, null);
        return done.GetAwaiter().GetResult();
    }

    protected override int Write(ReadOnlyMemory<byte> bytes, TimeSpan wait)
    {
        _writing ??= Task.Run(() =>
        {
            Input.Write(bytes.Span);
            Input.Flush();
        });
        if (Task.WaitAny([_writing], wait) < 0)
        {
            return 0;
        }

        (Task done, _writing) = (_writing, null);
        done.GetAwaiter().GetResult();
        return bytes.Length;
    }

    protected override void Kill() => KillTree(() => _process);

    protected override void Release() => _process.Dispose();
}
