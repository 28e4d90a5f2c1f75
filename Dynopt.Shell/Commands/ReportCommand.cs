using System.CommandLine;
using Dynopt.Shell.Experiments;
using Dynopt.Shell.Optimize;
using Dynopt.Shell.Storage;

namespace Dynopt.Shell.Commands;

internal sealed class ReportCommand : Verb
{
    private readonly Argument<string> _folder;

    public ReportCommand(Host host)
        : base("report", "Write a result folder's report again: merge its shards, and say what is missing.", host)
    {
        _folder = Positional("DIR", "A folder from run, reproduce or optimize.", required: true);
        AcceptPlugins();
    }

    protected override int Execute(ParseResult parsed)
    {
        string path = parsed.GetRequiredValue(_folder);
        if (Manifest.IsOptimization(path))
        {
            new JournalReview(path, RegistryOf(parsed), Host).Report();
        }
        else
        {
            ExperimentRunner.Publish(new(path, RegistryOf(parsed), Host), Host);
        }

        return ExitCode.Success;
    }
}
