using System.Text;
using Dynopt.Shell;
using Dynopt.Shell.Processes;

GcBudget.Enlarge(args);

UTF8Encoding encoding = new(encoderShouldEmitUTF8Identifier: false);
Console.OutputEncoding = encoding;
Host host = new(Console.Out, Console.Error, !Console.IsErrorRedirected, CancellationToken.None)
{
    In = new StreamReader(Console.OpenStandardInput(), encoding),
};

void Exit(Exception cause)
{
    ChildProcess.KillAll();
    Environment.Exit(Cli.Complain(cause, host));
}

// Whatever fails on another thread would otherwise abort the process, and leave its children running.
AppDomain.CurrentDomain.UnhandledException += (_, crash) => Exit((Exception)crash.ExceptionObject);

// Only optimize may need long to stop, for it may have a plant to park. What the others write survives a crash.
using Signals signals = new(stopsSlowly: args is ["optimize", ..], () => Exit(new OperationCanceledException()));
return Cli.Run(args, host with { Interruption = signals.Interruption, Abort = signals.Abort });
