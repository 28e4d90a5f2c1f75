using System.CommandLine;
using Dynopt.Algorithms;
using Dynopt.Live;
using Dynopt.Shell.Optimize;
using Dynopt.Shell.Storage;
using Dynopt.Storage;
using static LanguageExt.ValidationSeqExtensions;

namespace Dynopt.Shell.Commands;

internal sealed class OptimizeCommand : Verb
{
    private readonly GoalOptions _goal;
    private readonly AlgorithmOptions _algorithm;
    private readonly ObjectiveOptions _objective;
    private readonly Option<string> _seed;
    private readonly Option<string> _out;
    private readonly Option<bool> _quiet;

    public OptimizeCommand(Host host)
        : base("optimize", "Track the optimum of a program of your own, and print the best point as JSON.", host)
    {
        _goal = new(this);
        _algorithm = new(this);
        _objective = new(this, _algorithm.Online, _goal.MaxStep, _algorithm.Batch);
        _seed = Declare("--seed", "S", "The seed. [default: 0]");
        _out = Declare("--out", "DIR", "Journal every answer here. The same command then resumes.");
        _quiet = Switch("--quiet", "Leave out the status line.");
        AcceptPlugins();
    }

    protected override int Execute(ParseResult parsed)
    {
        Registry registry = RegistryOf(parsed);
        string? path = PathOf(parsed, _out);
        Optimization? stored = path is null ? null : JournalFolder.Stored(path);
        bool hasBegun = path is not null && new Journal(path).Lines.Any(line => line is not null);
        (Resumption plant, Algorithm algorithm, ObjectiveSettings settings, long seed) = (
            _goal.Read(parsed, isResumed: stored is not null, hasBegun, Host),
            _algorithm.Read(parsed, registry, stored?.Algorithm),
            _objective.Read(parsed),
            Mistakes.Catch(() => Seed(parsed, _seed) ?? 0)
        )
            .Apply(ValueTuple.Create)
            .OrThrow();

        // A resume takes its start from the journal.
        StoredGoal goal = stored is null ? plant.Goal : plant.Goal with { Start = null };
        Optimization optimization = new(goal, Recipe.Of(algorithm), seed, settings.Command);
        Optimizer fresh = optimization.Start(registry);
        using JournalFolder? folder = path is null ? null : new(path, optimization, registry, Host);
        Recorder recorder = plant.Begin(fresh, folder, settings.Command, Host);
        Advise(recorder.State.Optimizer, algorithm);

        ParkingRequest parking = new(settings.Parks);
        using IObjective objective = settings.Command.IsEmpty
            ? new StdioCaller(settings.Protocol, recorder, parking, Host)
            : new WorkerPool(settings, recorder, Host);
        new OptimizeRun(objective, recorder, parking, settings.Budget, Host)
        {
            ShowsProgress = !parsed.GetValue(_quiet),
        }.Execute();
        return ExitCode.Success;
    }

    private void Advise(Optimizer optimizer, Algorithm algorithm)
    {
        const string helm = Optimizer.OnlineAlgorithm;
        Goal goal = optimizer.Goal;
        string?[] advice =
        [
            algorithm.WarningFor(goal.Box.Dimensions),
            goal.LimitsSteps && algorithm.Id != helm
                ? $"Where {algorithm.Id} wants a point beyond --max-step, the points on the way there count as evaluations. {helm} (--online) is made for this limit."
                : null,
            !goal.Limits.IsEmpty && algorithm.Id != helm
                ? $"{algorithm.Id} takes a reading beyond --limits for a failure, and does not foresee one. {helm} (--online) keeps away from them."
                : null,
            goal.LimitsSteps && goal.Start.IsEmpty && optimizer.Position.Last.IsEmpty
                ? "Without --start, the first point can be any distance from where the plant stands."
                : null,
        ];
        Array.ForEach([.. advice.OfType<string>()], Host.Say);
    }
}
