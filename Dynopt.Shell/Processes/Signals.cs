using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Dynopt.Shell.Processes;

/// <summary>The first signal asks for an orderly stop. A later one kills the children, and ends all waiting.</summary>
internal sealed class Signals : IDisposable
{
    // Wrappers such as `timeout` send one signal twice: to the process, and to its group.
    private static readonly TimeSpan Echo = TimeSpan.FromMilliseconds(200);

    private static readonly TimeSpan TimeToPrintTheResult = TimeSpan.FromSeconds(1);

    private readonly CancellationTokenSource _interruption = new();
    private readonly CancellationTokenSource _abort = new();
    private readonly Stopwatch _sinceFirst = new();
    private readonly PosixSignalRegistration[] _registrations;
    private readonly bool _stopsSlowly;
    private readonly Timer _deadline;

    /// <param name="stopsSlowly">Whether an orderly stop may take as long as it needs.</param>
    /// <param name="exit">Ends the process, where it has not ended by itself in time.</param>
    public Signals(bool stopsSlowly, Action exit)
    {
        _stopsSlowly = stopsSlowly;
        _deadline = new(_ => exit());
        _registrations =
        [
            PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt),
            PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt),
            PosixSignalRegistration.Create(PosixSignal.SIGHUP, Interrupt),
            PosixSignalRegistration.Create(PosixSignal.SIGQUIT, _ => KillChildren()),
        ];
    }

    public CancellationToken Interruption => _interruption.Token;

    public CancellationToken Abort => _abort.Token;

    public void Dispose()
    {
        Array.ForEach(_registrations, registration => registration.Dispose());
        _deadline.Dispose();
        _interruption.Dispose();
        _abort.Dispose();
    }

    private void Interrupt(PosixSignalContext signal)
    {
        signal.Cancel = true;

        // Closing the terminal is no request to hurry.
        bool isSecond = _sinceFirst.Elapsed > Echo && signal.Signal != PosixSignal.SIGHUP;
        _sinceFirst.Start();
        if (isSecond || !_stopsSlowly)
        {
            _deadline.Change(TimeToPrintTheResult, Timeout.InfiniteTimeSpan);
        }

        if (isSecond)
        {
            KillChildren();
        }

        _interruption.Cancel();
    }

    // In this order, so that no child is blamed for its end.
    private void KillChildren()
    {
        _abort.Cancel();
        _interruption.Cancel();
        ChildProcess.KillAll();
    }
}
