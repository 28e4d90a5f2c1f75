using System.CommandLine;
using Dynopt.Shell.Experiments;
using Dynopt.Shell.Optimize;
using Dynopt.Shell.Reports;
using Dynopt.Shell.Storage;

namespace Dynopt.Shell.Commands;

internal sealed class ReplayCommand : Verb
{
    private readonly Argument<string> _folder;
    private readonly Option<string> _run;
    private readonly Option<string> _trace;
    private readonly Option<string> _landscapes;
    private readonly Option<string> _animation;
    private readonly Option<string> _jobs;
    private readonly ExternalOptions _external;

    public ReplayCommand(Host host)
        : base("replay", "Make a folder's runs again, and check them bit for bit. Exits 1 if one differs.", host)
    {
        _folder = Positional("DIR", "A folder from run, reproduce or optimize.", required: true);
        _run = Declare("--run", "ID", "Only the run with this id in runs.csv.");
        _trace = Declare("--trace", "FILE.csv", "Write every evaluation of the run.");
        _landscapes = Declare("--landscapes", "FILE.json", "Write the peaks of each environment of the run.");
        _animation = Declare("--animation", "FILE.svg", "Write an animation of the run, which must have 2 dimensions.");
        _jobs = JobsOption();
        _external = new(this, _folder);
        AcceptPlugins();
    }

    protected override int Execute(ParseResult parsed)
    {
        string path = _external.PathOf(parsed) ?? throw new DynoptException("Name the folder before --.");
        return Manifest.IsOptimization(path)
            ? ReplayJournal(parsed, path)
            : ReplayRuns(parsed, new(path, RegistryOf(parsed), Host));
    }

    private int ReplayRuns(ParseResult parsed, ResultFolder folder)
    {
        Experiment experiment = folder.ReadExperiment();
        int jobs = Threads(parsed, _jobs, Environment.ProcessorCount);

        ExternalProgram? program = _external.ProgramOf(parsed, Host);
        program?.CheckIsIn(experiment);
        StoredRuns stored = new(folder, experiment);
        RunId? only = Choose(stored.Runs, parsed.GetValue(_run), folder.Path);
        ExperimentReplay replay = new(experiment, stored, only, program, Host);
        Export(parsed, experiment, replay.Runs, program);
        return replay.Check(jobs, folder.Path) ? ExitCode.Success : ExitCode.Failure;
    }

    private static RunId? Choose(ImmutableArray<RunId> runs, string? typed, string folder)
    {
        if (runs.IsEmpty)
        {
            throw new FailureException($"{folder} has no finished runs to replay.");
        }

        if (typed is null)
        {
            return null;
        }

        return runs.Where(id => Names.Same(id.ToString(), typed)).ToArray() is [RunId run]
            ? run
            : throw new DynoptException(
                $"{folder} has no run {Text.Quote(typed)}. The ids are in {RunsCsv.FileName}: {runs[0]} to {runs[^1]}."
            );
    }

    private void Export(ParseResult parsed, Experiment experiment, ImmutableArray<RunId> runs, ExternalProgram? program)
    {
        (string? trace, string? landscapes, string? animation) = (
            PathOf(parsed, _trace),
            PathOf(parsed, _landscapes),
            PathOf(parsed, _animation)
        );
        if ((trace ?? landscapes ?? animation) is null)
        {
            return;
        }

        RunId id = runs is [RunId one]
            ? one
            : throw new DynoptException($"Say which run to write out, such as --run {runs[0]}.");
        (Algorithm algorithm, Benchmark benchmark) = (
            experiment.AlgorithmOf(id.Cell).Item,
            experiment.ProblemOf(id.Cell).Item
        );
        if (animation is not null && algorithm.IsExternal())
        {
            throw new DynoptException(
                $"--animation shows an algorithm's state, and {algorithm.Id} is a program. Use --trace."
            );
        }

        if (animation is not null)
        {
            string svg = Animation.Draw(algorithm, benchmark, experiment.Seed, id.Run);
            RunExport.To(animation, writer => writer.Write(svg));
        }

        if (landscapes is not null)
        {
            RunExport.To(landscapes, writer =>
                RunExport.Landscapes(writer, benchmark.Start(experiment.Seed, id.Run), Host.Interruption)
            );
        }

        if (trace is not null)
        {
            IEnumerable<Sample> samples =
                program is not null && algorithm.IsExternal()
                    ? program.Samples(experiment, id)
                    : Run.Steps(algorithm, benchmark, experiment.Seed, id.Run).SelectMany(step => step.Evaluations);
            RunExport.To(trace, writer =>
                RunExport.Trace(writer, benchmark.Start(experiment.Seed, id.Run), samples, Host.Interruption)
            );
        }
    }

    private int ReplayJournal(ParseResult parsed, string path)
    {
        if (
            ((Option[])[_run, _landscapes, _animation]).FirstOrDefault(flag => parsed.GetResult(flag) is not null) is
            { } given
        )
        {
            throw new DynoptException($"{given.Name} is for benchmark runs, and {path} holds an optimization.");
        }

        new JournalReview(path, RegistryOf(parsed), Host).Replay(PathOf(parsed, _trace));
        return ExitCode.Success;
    }
}
