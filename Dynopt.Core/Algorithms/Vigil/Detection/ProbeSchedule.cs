namespace Dynopt.Algorithms.Vigil.Detection;

/// <summary>When Vigil tests for a change.</summary>
internal sealed class ProbeSchedule(VigilOptions options)
{
    private const int InformedInterval = 100;
    private const int BatchesBetweenProbes = 4;

    public bool IsDue(VigilState state, Climber? leader, StepContext step)
    {
        bool steady = !state.Detector.IsNoisy;
        bool isTold = step.Changes == Changes.Informed && steady && !state.HasJustBeenTold(options.Batch);
        int interval = isTold ? InformedInterval : options.ProbeInterval;
        interval = options.Batch > 1 ? Math.Max(interval, BatchesBetweenProbes * options.Batch) : interval;
        return state.Clock - state.LastProbe >= interval
            || options.Anticipates
                && steady
                && leader?.Value > double.NegativeInfinity
                && state.ChangeTimes.IsDue(state.Clock);
    }
}
