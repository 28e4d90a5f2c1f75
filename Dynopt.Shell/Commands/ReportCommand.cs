using System.CommandLine;
using Dynopt.Shell.Experiments;
using Dynopt.Shell.Optimize;
using Dynopt.Shell.Storage;

namespace Dynopt.Shell.Commands;

internal sealed class ReportCommand : Verb
{
    private readonly Argument<string> _folder;
    private readonly Option<bool> _follow;

    public ReportCommand(Host host)
        : base("report", "Write the report of a folder, from whatever has finished so far.", host)
    {
        _folder = Positional("DIR", "A folder from run, reproduce or optimize.", required: true);
        _follow = Switch("--follow", "Keep the report current until the folder's run ends. The page reloads itself.");
        AcceptPlugins();
    }

    protected override int Execute(ParseResult parsed)
    {
        string path = parsed.GetRequiredValue(_folder);
        Registry registry = RegistryOf(parsed);
        if (parsed.GetValue(_follow))
        {
            Host quiet = Host with { Error = TextWriter.Null, OnTerminal = false };
            Lazy<JournalReview> journal = new(() => new(path, registry, quiet));
            new Follower(path, Host).Follow(() =>
                Manifest.IsOptimization(path)
                    ? journal.Value.Build()
                    : ExperimentRunner.ReportOf(ExperimentRunner.ReadResults(new(path, registry, quiet), quiet))
            );
        }

        if (Manifest.IsOptimization(path))
        {
            new JournalReview(path, registry, Host).Report();
        }
        else
        {
            ExperimentRunner.Publish(new(path, registry, Host), Host);
        }

        return ExitCode.Success;
    }
}
