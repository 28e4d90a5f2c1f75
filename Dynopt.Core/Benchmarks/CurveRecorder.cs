using System.Runtime.CompilerServices;

namespace Dynopt.Benchmarks;

/// <summary>
/// Gathers the <see cref="Curves"/> of one run. Between its marks it costs one comparison an evaluation.
/// </summary>
internal sealed class CurveRecorder
{
    private readonly Schedule _schedule;
    private readonly long[] _ends;
    private readonly long[] _delays;
    private readonly long[] _environmentEnds;
    private readonly double[] _errorSums;
    private readonly double[] _recoverySums;
    private readonly double[] _relativeSums;
    private int _end;
    private int _delay;
    private int _environmentEnd;
    private long _start;
    private long _finished;
    private double _relativeSum;
    private long _nextMark = 1;

    public CurveRecorder(Schedule schedule)
    {
        _schedule = schedule;
        _ends = Curves.StretchEnds(schedule.Budget);
        _delays = Curves.Delays(schedule.Period);
        _environmentEnds = Curves.StretchEnds(schedule.Environments);
        _errorSums = new double[_ends.Length];
        _recoverySums = new double[_delays.Length];
        _relativeSums = new double[_environmentEnds.Length];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(long evaluation, double errorSum, double error)
    {
        if (evaluation == _nextMark)
        {
            Mark(evaluation, errorSum, error);
        }
    }

    public void FinishEnvironment(long evaluation, double error, double relative)
    {
        // An environment that ends before a delay counts there with its last error.
        while (_delay < _delays.Length)
        {
            AddRecovery(error);
        }

        (_start, _delay) = (evaluation, 0);
        PlanMark();
        _relativeSum += relative;
        if (++_finished == _environmentEnds[_environmentEnd])
        {
            _relativeSums[_environmentEnd++] = _relativeSum;
        }
    }

    public Curves ToCurves() =>
        new(
            Means(_errorSums, _ends),
            _schedule.Environments == 1
                ? []
                : [.. _recoverySums.Select(sum => (float)(sum / (_schedule.Environments - 1)))],
            Means(_relativeSums, _environmentEnds)
        );

    private static ImmutableArray<float> Means(double[] runningSums, long[] ends) =>
        [
            .. runningSums.Select(
                (sum, i) => (float)(i == 0 ? sum / ends[0] : (sum - runningSums[i - 1]) / (ends[i] - ends[i - 1]))
            ),
        ];

    private void Mark(long evaluation, double errorSum, double error)
    {
        if (evaluation == _ends[_end])
        {
            _errorSums[_end] = errorSum;
            _end = Math.Min(_end + 1, _ends.Length - 1);
        }

        if (evaluation == NextDelay())
        {
            AddRecovery(error);
        }

        PlanMark();
    }

    // The first environment is a cold start, not a recovery.
    private void AddRecovery(double error) => _recoverySums[_delay++] += _finished > 0 ? error : 0;

    private long NextDelay() => _delay < _delays.Length ? _start + _delays[_delay] : long.MaxValue;

    private void PlanMark() => _nextMark = Math.Min(_ends[_end], NextDelay());
}
