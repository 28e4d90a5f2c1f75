using System.Runtime.ExceptionServices;
using Dynopt.Live;
using Dynopt.Shell.Terminal;

namespace Dynopt.Shell.Optimize;

/// <summary>
/// One run of <c>dynopt optimize</c>. Whatever stops it, it ends in one way: it parks if that is asked for and possible,
/// closes the objective's input, waits for the objective, closes the journal, and prints the result.
/// </summary>
internal sealed class OptimizeRun(
    IObjective objective,
    Recorder recorder,
    ParkingRequest parking,
    long? budget,
    Host host
)
{
    private readonly OptimizeLoop _loop = new(objective, recorder, parking, budget);
    private readonly List<Exception> _problems = [];

    public bool ShowsProgress { get; init; } = true;

    private Optimizer Optimizer => recorder.State.Optimizer;

    /// <summary>Returns after a clean end. Otherwise it throws what went wrong, once all has ended.</summary>
    public void Execute()
    {
        bool isComplete = Attempt(Evaluate) || CanParkAfterFailure() && Attempt(Park);
        int causes = _problems.Count;
        Attempt(() => objective.End(isComplete));
        Attempt(recorder.Close);
        if (host.Interruption.IsCancellationRequested)
        {
            // What the objective then makes of its end is said, but the interruption is the cause.
            _problems.Insert(causes, new OperationCanceledException());
        }
        else if (_problems.Count == 0 && Optimizer.Failures > 0 && Optimizer.Failures == Optimizer.Evaluations)
        {
            _problems.Add(
                new FailureException(
                    Optimizer.Breaches > 0
                        ? "No evaluation gave a finite value within the limits."
                        : "Every evaluation failed: the objective gave no finite value."
                )
            );
        }

        Conclude();
    }

    private bool Attempt(Action stage)
    {
        try
        {
            stage();
            return true;
        }
        catch (Exception problem)
        {
            // A bug too is thrown only after the objective has had its chance to clean up.
            _problems.Add(problem);
            return false;
        }
    }

    private void Evaluate()
    {
        bool parksAtSignal = parking.IsWanted && objective.OutlivesSignals;
        using CancellationTokenRegistration onSignal = parksAtSignal
            ? host.Interruption.Register(RequestParking)
            : default;
        using ProgressLine progress = new(host);
        try
        {
            while (Step(parksAtSignal ? host.Abort : host.Interruption))
            {
                if (ShowsProgress && progress.IsDue)
                {
                    progress.Show(Readout.Status(recorder.State), _loop.Done);
                }
            }
        }
        finally
        {
            if (ShowsProgress)
            {
                progress.Finish(Readout.Status(recorder.State));
            }
        }
    }

    private bool Step(CancellationToken stop)
    {
        stop.ThrowIfCancellationRequested();
        return _loop.Step();
    }

    private void RequestParking()
    {
        parking.ParkNow();
        ProgressLine.Interject(host, "Going to the best point. Interrupt again to stop at once.");
    }

    private bool CanParkAfterFailure()
    {
        bool isPossible = false;
        return _problems is [FailureException]
            && parking.IsWanted
            && Optimizer.HasBest
            && !recorder.HasDoubt
            && Attempt(() => isPossible = objective.Recover())
            && isPossible;
    }

    private void Park()
    {
        parking.ParkNow();
        host.Say("The run has failed, and first goes to the best point.");
        while (Step(host.Abort)) { }
    }

    private void Conclude()
    {
        // Shifted answers outweigh an interruption, since they cost the result.
        Exception? cause = recorder.HasDoubt ? _problems.Find(problem => problem is FailureException) : null;
        cause ??= _problems.FirstOrDefault();
        if (parking.IsWanted && Parking.WhyNotParked(Optimizer) is { } reason)
        {
            host.Say(_loop.Left > 0 ? reason : $"{reason} No evaluations are left: raise --evaluations to go on.");
        }

        bool hasResult = !recorder.HasDoubt && !(cause is DynoptException && Optimizer.Evaluations == 0);
        string? error = cause is null or OperationCanceledException ? null : cause.Message;
        if (hasResult && !Attempt(() => host.Out.WriteLine(Readout.Result(Optimizer, parking.IsWanted, error))))
        {
            host.Say($"The result could not be printed. It is {Readout.Result(Optimizer, parking.IsWanted, error)}");
            cause ??= _problems[^1];
        }

        if (cause is not null)
        {
            _problems
                .Where(other => other is not OperationCanceledException)
                .Select(other => other.Message)
                .Where(message => !cause.Message.StartsWith(message, StringComparison.Ordinal))
                .ToList()
                .ForEach(host.Say);
            ExceptionDispatchInfo.Throw(cause);
        }
    }
}
