using Dynopt.Shell.Storage;
using Dynopt.Statistics;

namespace Dynopt.Shell.Reports;

/// <summary>What a journal's values say: the start, the latest, the worst, the failures and the best.</summary>
internal sealed class ValueHistory
{
    // A best point is taken up within a batch of its evaluation, and batches are shorter than this.
    private readonly JournalLine.Answer?[] _latest = new JournalLine.Answer?[4096];
    private double _startSum;
    private bool _isAtStart = true;
    private long _streak;

    public ThinnedSeries Readings { get; } = new();

    public ThinnedSeries RecentMean { get; } = new();

    public ThinnedSeries Best { get; } = new();

    public ThinnedSeries FailuresSoFar { get; } = new();

    public long Count { get; private set; }

    /// <summary>The first reading that did not fail.</summary>
    public JournalLine.Answer? First { get; private set; }

    /// <summary>How many readings were taken at the point of <see cref="First"/> before the plant left it.</summary>
    public long StartCount { get; private set; }

    public double StartMean => _startSum / StartCount;

    public JournalLine.Answer? Worst { get; private set; }

    public long Failures { get; private set; }

    public long LongestFailure { get; private set; }

    public JournalLine.Answer? LastFailure { get; private set; }

    /// <summary>Whether the best value is a reading at the best point. If not, it is the algorithm's estimate.</summary>
    public bool BestIsReading { get; private set; }

    /// <summary>The good readings among the latest evaluations. In a short run those are few, to keep clear of the start.</summary>
    public double[] Latest =>
        [
            .. Enumerable
                .Range(0, (int)Math.Clamp(Count / 4, 1, JournalState.MostRecent))
                .Select(age => Recall(Count - age)?.Value ?? double.NaN)
                .Where(double.IsFinite),
        ];

    public void Add(JournalLine.Answer answer, Goal goal, Best? best, double? recentMean)
    {
        Count = answer.Number;
        _latest[Count % _latest.Length] = answer;
        if (double.IsFinite(answer.Value))
        {
            AddReading(answer, goal);
        }
        else
        {
            (Failures, LastFailure, LongestFailure) = (Failures + 1, answer, Math.Max(LongestFailure, ++_streak));
        }

        if (best is not null && Recall(Count - best.Age) is { } source)
        {
            BestIsReading = source.Value == best.Value && best.Point.AsSpan().SequenceEqual(source.Point);
        }

        RecentMean.Add(Count, recentMean);
        Best.Add(Count, best?.Value);
        FailuresSoFar.Add(Count, Failures);
    }

    private JournalLine.Answer? Recall(long number) =>
        number > 0 && _latest[number % _latest.Length] is { } answer && answer.Number == number ? answer : null;

    private void AddReading(JournalLine.Answer answer, Goal goal)
    {
        _streak = 0;
        Readings.Add(answer.Number, answer.Value);
        Worst = Worst is null || goal.Orient(answer.Value) < goal.Orient(Worst.Value) ? answer : Worst;
        First ??= answer;
        _isAtStart &= answer.Point.AsSpan().SequenceEqual(First.Point);
        if (_isAtStart)
        {
            (_startSum, StartCount) = (_startSum + answer.Value, StartCount + 1);
        }
    }
}
