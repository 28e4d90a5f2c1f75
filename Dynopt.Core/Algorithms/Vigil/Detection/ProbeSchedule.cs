using Dynopt.Algorithms.Vigil.Readings;

namespace Dynopt.Algorithms.Vigil.Detection;

/// <summary>When Vigil tests for a change.</summary>
internal sealed class ProbeSchedule(VigilOptions options)
{
    private const int InformedInterval = 100;
    private const int BatchesBetweenProbes = 4;

    /// <summary>The probes to put between a scout's readings, where a change could come at any time and one would show it.</summary>
    public Interleaving? Interleaved(VigilState state) =>
        options.Interleaves
        && state.ChangeTimes.AreIrregular
        && state.Detector is { IsNoisy: false, FailsAtRandom: false, Reference: { } reference }
            ? new(reference, state.LastProbe)
            : null;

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
