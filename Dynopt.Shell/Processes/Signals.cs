using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Dynopt.Shell.Processes;

/// <summary>The first signal asks for an orderly stop. A later one ends the process and its children at once.</summary>
internal sealed class Signals : IDisposable
{
    // Wrappers such as `timeout` send one signal twice: to the process, and to its group.
    private static readonly TimeSpan Echo = TimeSpan.FromMilliseconds(200);

    private readonly CancellationTokenSource _interruption = new();
    private readonly Stopwatch _sinceFirst = new();
    private readonly PosixSignalRegistration[] _registrations;
    private readonly TimeSpan? _longestStop;
    private readonly Timer _deadline = new(_ => EndNow());

    /// <summary>An orderly stop that takes longer than <paramref name="longestStop"/> is cut short.</summary>
    public Signals(TimeSpan? longestStop)
    {
        _longestStop = longestStop;
        _registrations =
        [
            PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt),
            PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt),
            PosixSignalRegistration.Create(PosixSignal.SIGHUP, Interrupt),
            PosixSignalRegistration.Create(PosixSignal.SIGQUIT, _ => ChildProcess.KillAll()),
        ];
    }

    public CancellationToken Interruption => _interruption.Token;

    public void Dispose()
    {
        Array.ForEach(_registrations, registration => registration.Dispose());
        _deadline.Dispose();
        _interruption.Dispose();
    }

    private static void EndNow()
    {
        ChildProcess.KillAll();
        Environment.Exit(Cli.Complain(new OperationCanceledException(), Console.Error));
    }

    private void Interrupt(PosixSignalContext signal)
    {
        signal.Cancel = true;
        if (_sinceFirst.Elapsed > Echo)
        {
            EndNow();
        }

        _sinceFirst.Start();
        _deadline.Change(_longestStop ?? Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        _interruption.Cancel();
    }
}
