using System.CommandLine;
using Dynopt.Shell.Input;
using Dynopt.Shell.Storage;

namespace Dynopt.Shell.Commands;

internal sealed class ReproduceCommand : ExperimentVerb
{
    private readonly Argument<string> _paper;
    private readonly Option<string> _table;
    private readonly Option<string> _runs;
    private readonly Option<string> _costlyRuns;
    private readonly Option<string> _seed;
    private readonly Option<string> _out;
    private readonly Action<ParseResult, Experiment, string, Registry> _carryOut;

    public ReproduceCommand(Host host)
        : base("reproduce", "Run a paper's experiments, and set each result beside the published figure.", host)
    {
        _paper = Positional(
            "PAPER",
            "kamosi2010, li2008, liu2014 or sharifi2015. Without it, all four, each in a folder of its own.",
            required: false
        );
        _table = Declare("--table", "T", "Only one table (VI, 7) or study (fig1) of the paper.");
        _runs = Declare("--runs", "N", $"Runs of each cell. [default: {RunCounts.Default.Usual}]");
        _costlyRuns = Declare(
            "--costly-runs",
            "N",
            $"Runs of each cell in {RunCounts.CostlyDimensions} dimensions. [default: --runs if given, or {RunCounts.Default.Costly}]"
        );
        _seed = Declare("--seed", "S", "The seed. [default: 0]");
        _out = Declare("--out", "DIR", "The result folder. [default: one under results/, named after the paper]");
        _carryOut = DeclareExecution();
    }

    protected override int Execute(ParseResult parsed)
    {
        string? chosen = parsed.GetValue(_paper),
            table = parsed.GetValue(_table),
            folder = PathOf(parsed, _out);
        if (chosen is null && table is not null)
        {
            throw new DynoptException($"--table needs a paper: {string.Join(", ", PaperFile.Ids)}.");
        }

        int? usual = (int?)Whole(parsed, _runs, 1, Experiment.MostRuns);
        int? costly = (int?)Whole(parsed, _costlyRuns, 1, Experiment.MostRuns) ?? usual;
        RunCounts runs = new(usual ?? RunCounts.Default.Usual, costly ?? RunCounts.Default.Costly);
        foreach (Reproduction paper in (chosen is null ? PaperFile.Ids : [chosen]).Select(PaperFile.Read))
        {
            Experiment wanted = paper.ToExperiment(table, runs, Seed(parsed, _seed) ?? 0);
            string name = wanted.Paper?.Table is { } part ? $"{paper.Id}-{part}" : paper.Id;
            string path = chosen is not null && folder is not null ? folder : Path.Combine(folder ?? "results", name);
            Experiment experiment = Begun(path, wanted) is { } stored ? runs.ApplyTo(stored) : wanted;
            Host.Say($"{name}: {Text.Of(experiment.Cells.Length)} cells, {Text.Of(experiment.RunCount)} runs.");
            _carryOut(parsed, experiment, path, Registry.BuiltIn);
        }

        return ExitCode.Success;
    }

    /// <summary>The folder's own cells and revisions, where it holds this reproduction with some that today's lacks.</summary>
    private static Experiment? Begun(string path, Experiment wanted) =>
        Manifest.ExistsIn(path)
        && Manifest.ReadExperiment(path, Registry.BuiltIn) is { } stored
        && (stored.Paper, stored.Seed) == (wanted.Paper, wanted.Seed)
        && Continuation.Join(stored, wanted).IsLeft
            ? stored
            : null;
}
