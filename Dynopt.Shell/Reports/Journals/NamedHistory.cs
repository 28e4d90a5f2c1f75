using Dynopt.Statistics;

namespace Dynopt.Shell.Reports;

/// <summary>A number that came by name with the values, and how it stood to the limit on it at each time.</summary>
internal sealed class NamedHistory(string name)
{
    private double _greatestExcess;

    public string Name => name;

    public ThinnedSeries Readings { get; } = new();

    public ThinnedSeries Lower { get; } = new();

    public ThinnedSeries Upper { get; } = new();

    public bool WasLimited => Lower.Count + Upper.Count > 0;

    public long Breaches { get; private set; }

    /// <summary>The reading that was farthest beyond its limit.</summary>
    public (long Number, double Value, double Limit)? WorstBreach { get; private set; }

    public void Add(long number, double value, Limit? limit)
    {
        Readings.Add(number, value);
        Lower.Add(number, limit?.Lower);
        Upper.Add(number, limit?.Upper);
        if (limit is null || !double.IsFinite(value) || !limit.IsBrokenBy(value))
        {
            return;
        }

        Breaches++;
        double passed = Math.Clamp(value, limit.Lower, limit.Upper);
        if (Math.Abs(value - passed) > _greatestExcess)
        {
            (_greatestExcess, WorstBreach) = (Math.Abs(value - passed), (number, value, passed));
        }
    }
}
