using System.CommandLine;
using Dynopt.Shell.Experiments;
using Dynopt.Shell.Input;
using Dynopt.Shell.Storage;
using LanguageExt;
using Flag = System.CommandLine.Option<string>;

namespace Dynopt.Shell.Commands;

internal sealed class ReproduceCommand : ExperimentVerb
{
    private readonly Argument<string> _paper;
    private readonly Flag _table;
    private readonly Flag _runs;
    private readonly Flag _costlyRuns;
    private readonly Flag _seed;
    private readonly Flag _out;
    private readonly Func<ParseResult, Partial<Execution>> _execution;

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
        _execution = DeclareExecution();
    }

    public override Validation<string, Action> Plan(ParseResult parsed)
    {
        (string? chosen, string? table) = (parsed.GetValue(_paper), parsed.GetValue(_table));
        Validation<string, ImmutableArray<Reproduction>> found =
            chosen is null && table is not null
                ? $"--table needs a paper: {string.Join(", ", PaperFile.Ids)}."
                : (chosen is null ? PaperFile.Ids : [chosen])
                    .Select(id => Mistakes.Catch(() => PaperFile.Read(id).Only(table)))
                    .All();
        Partial<Action> plan =
            from papers in found.OrElse([])
            from usual in Count(parsed, _runs)
            from costly in Count(parsed, _costlyRuns)
            from seed in Mistakes.Catch(() => Seed(parsed, _seed), null)
            from folder in Mistakes.Catch(() => PathOf(parsed, _out), null)
            from execution in _execution(parsed)
            let runs = new RunCounts(usual ?? RunCounts.Default.Usual, costly ?? usual ?? RunCounts.Default.Costly)
            select (Action)(
                () =>
                {
                    foreach (Reproduction paper in papers)
                    {
                        Experiment wanted = paper.ToExperiment(table, runs, seed ?? 0);
                        string name = wanted.Paper?.Table is { } part ? $"{paper.Id}-{part}" : paper.Id;
                        string path =
                            chosen is not null && folder is not null ? folder : Path.Combine(folder ?? "results", name);
                        Experiment experiment = Begun(path, wanted) is { } stored ? runs.ApplyTo(stored) : wanted;
                        Host.Say(
                            $"{name}: {Text.Of(experiment.Cells.Length)} cells, {Text.Of(experiment.RunCount)} runs."
                        );
                        execution.CarryOut(experiment, new(path, Registry.BuiltIn, Host), program: null, Host);
                    }
                }
            );
        return plan.ToValidation();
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
