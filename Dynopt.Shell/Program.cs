using System.Text;
using Dynopt.Shell;
using Dynopt.Shell.Processes;

GcBudget.Enlarge(args);

// Whatever fails on another thread would otherwise abort the process, and leave its children running.
AppDomain.CurrentDomain.UnhandledException += (_, crash) =>
{
    ChildProcess.KillAll();
    Environment.Exit(Cli.Complain((Exception)crash.ExceptionObject, Console.Error));
};

// Only optimize may need long to stop, for it may have a plant to park. What the others write survives a crash.
using Signals signals = new(args is ["optimize", ..] ? null : TimeSpan.FromSeconds(1));
UTF8Encoding encoding = new(encoderShouldEmitUTF8Identifier: false);
Console.OutputEncoding = encoding;
return Cli.Run(
    args,
    new Host(Console.Out, Console.Error, !Console.IsErrorRedirected, signals.Interruption)
    {
        In = new StreamReader(Console.OpenStandardInput(), encoding),
    }
);
