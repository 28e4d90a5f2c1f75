using System.CommandLine;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Dynopt.Shell.Bench;
using Dynopt.Shell.Reports;

namespace Dynopt.Shell.Commands;

internal sealed class BenchCommand : Verb
{
    private const int DefaultRounds = 5;

    private readonly Option<string> _algorithm;
    private readonly Option<string> _rounds;
    private readonly Option<bool> _csv;

    public BenchCommand(Host host)
        : base("bench", "Measure time and memory per evaluation on this machine. It takes about a minute.", host)
    {
        _algorithm = Declare("--algorithm", "ID,…", "Only these algorithms. [default: all]");
        _rounds = Declare("--rounds", "N", $"Each figure is the best of this many. [default: {DefaultRounds}]");
        _csv = Switch("--csv", "Print only the table of algorithms, as CSV.");
        AcceptPlugins();
    }

    protected override int Execute(ParseResult parsed)
    {
        Registry registry = RegistryOf(parsed);
        Algorithm[] algorithms =
        [
            .. parsed.GetValue(_algorithm)?.Split(',').Select(id => registry.Algorithm(id).OrThrow())
                ?? registry.Algorithms,
        ];
        int rounds = (int)(Whole(parsed, _rounds, 1, 1000) ?? DefaultRounds);
        TrialSet trials = new();
        BenchTables tables = new(trials);
        Func<Table> perAlgorithm = tables.PerAlgorithm(algorithms);
        Func<Table>[] more = parsed.GetValue(_csv)
            ? []
            :
            [
                tables.Sizes(),
                tables.Threads(),
                tables.Lengths(),
                OnlineTable.Of(trials),
                tables.External(),
                tables.Targets,
            ];
        trials.Measure(rounds, Host);
        if (parsed.GetValue(_csv))
        {
            Host.Out.Write(perAlgorithm().ToCsv());
            return ExitCode.Success;
        }

        Host.Out.WriteLine(
            $"Per evaluation, over runs with their digests; best of {Text.Of(rounds)}. {RuntimeInformation.FrameworkDescription}, "
                + $"{RuntimeInformation.ProcessArchitecture}, {Text.Of(Environment.ProcessorCount)} cores, "
                + $"{(Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : 128)}-bit vectors."
        );
        Array.ForEach([perAlgorithm, .. more], table => table().Print(Host));
        return ExitCode.Success;
    }
}
