using Dynopt.Statistics;

namespace Dynopt.Shell.Reports;

/// <summary>A stretch of evaluations after each of which the controller was doing the same, for the same reason.</summary>
internal sealed record Period(long From, long To, PlantActivity Activity, string Reason);

/// <summary>What a controller did over a run, and what it learned about the plant's delay.</summary>
internal sealed class StatusHistory
{
    private readonly List<Period> _interruptions = [];
    private readonly Dictionary<(PlantActivity Activity, string Reason), long> _ticks = [];

    /// <summary>The latest periods of holding or searching.</summary>
    public IReadOnlyList<Period> Interruptions => _interruptions;

    public long InterruptionCount { get; private set; }

    public IReadOnlyDictionary<(PlantActivity Activity, string Reason), long> Ticks => _ticks;

    public ThinnedSeries DeadTime { get; } = new();

    public ThinnedSeries Lag { get; } = new();

    public ThinnedSeries SensorLag { get; } = new();

    public void Add(long number, PlantStatus status)
    {
        DeadTime.Add(number, status.DeadTime);
        Lag.Add(number, status.Lag);
        SensorLag.Add(number, status.SensorLag);
        _ticks[(status.Activity, status.Reason)] = _ticks.GetValueOrDefault((status.Activity, status.Reason)) + 1;
        if (status.Activity is not (PlantActivity.Holding or PlantActivity.Searching))
        {
            return;
        }

        if (
            _interruptions is [.., Period last]
            && (last.To + 1, last.Activity, last.Reason) == (number, status.Activity, status.Reason)
        )
        {
            _interruptions[^1] = last with { To = number };
            return;
        }

        InterruptionCount++;
        _interruptions.Add(new(number, number, status.Activity, status.Reason));
        if (_interruptions.Count > JournalHistory.MostEvents)
        {
            _interruptions.RemoveAt(0);
        }
    }
}
