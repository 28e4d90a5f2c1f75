using System.Diagnostics;
using System.IO.Pipes;

namespace Dynopt.Shell.Processes;

/// <summary>A child in a process group of its own, by which its orphans can be found.</summary>
internal sealed class PosixChild : ChildProcess
{
    private const int OwnGroup = 0;

    private static readonly Lock Terminal = new();

    private readonly AnonymousPipeServerStream _input = new(PipeDirection.Out);
    private readonly AnonymousPipeServerStream _output = new(PipeDirection.In);
    private readonly TaskCompletionSource<int> _exit = new();
    private readonly int _id;
    private bool _hasTerminal;

    public PosixChild(string file, ImmutableArray<string> command, int longestLine, StderrRelay? relay)
        : base(longestLine)
    {
        using (_input.ClientSafePipeHandle)
        using (_output.ClientSafePipeHandle)
        {
            _id = Posix.Spawn(
                file,
                command,
                (int)_input.ClientSafePipeHandle.DangerousGetHandle(),
                (int)_output.ClientSafePipeHandle.DangerousGetHandle(),
                relay?.Descriptor
            );
        }

        new Thread(Watch) { IsBackground = true }.Start();
    }

    public override int? ExitCode => _exit.Task.IsCompleted ? _exit.Task.Result : null;

    public override int UnreadInput => Posix.Unread((int)_input.SafePipeHandle.DangerousGetHandle());

    protected override bool HasSurvivors => Posix.Exists(-_id);

    protected override Stream Input => _input;

    public override bool WaitForExit(TimeSpan wait) => _exit.Task.Wait(wait);

    protected override void Terminate()
    {
        Posix.Signal(-_id, Posix.Terminate);
        Posix.Signal(-_id, Posix.Continue);
    }

    protected override int Write(ReadOnlyMemory<byte> bytes, TimeSpan wait)
    {
        if (!Posix.AwaitWritable((int)_input.SafePipeHandle.DangerousGetHandle(), wait))
        {
            return 0;
        }

        int count = Math.Min(bytes.Length, Posix.WritableBytes);
        _input.Write(bytes.Span[..count]);
        return count;
    }

    protected override int? Read(byte[] buffer, TimeSpan wait)
    {
        if (!Posix.AwaitReadable((int)_output.SafePipeHandle.DangerousGetHandle(), wait))
        {
            return null;
        }

        TakeTerminalBack();
        return _output.Read(buffer);
    }

    protected override void Kill()
    {
        // The tree has those that made groups of their own, and the group has those whose parent has gone.
        if (ExitCode is null)
        {
            KillTree(() => Process.GetProcessById(_id));
        }

        Posix.Signal(-_id, Posix.Kill);
        TakeTerminalBack();
    }

    protected override void Release() => _output.Dispose();

    private void Watch()
    {
        (bool stopped, int signal, int code) = Posix.AwaitChange(_id);
        while (stopped)
        {
            LendTerminal(signal);
            (stopped, signal, code) = Posix.AwaitChange(_id);
        }

        _exit.SetResult(signal == 0 ? code : 128 + signal);
    }

    // A background group that prompts, as ssh does for a password, is stopped. It gets the terminal until it next prints.
    private void LendTerminal(int signal)
    {
        if (signal is not (Posix.TerminalInput or Posix.TerminalOutput))
        {
            return;
        }

        lock (Terminal)
        {
            _hasTerminal |= Posix.PassTerminal(OwnGroup, _id);
        }

        // While another has the terminal, it stops again, and so asks again.
        Thread.Sleep(_hasTerminal ? 0 : 100);
        Posix.Signal(-_id, Posix.Continue);
    }

    private void TakeTerminalBack()
    {
        lock (Terminal)
        {
            if (_hasTerminal)
            {
                _hasTerminal = false;
                Posix.PassTerminal(_id, OwnGroup);
            }
        }
    }
}
