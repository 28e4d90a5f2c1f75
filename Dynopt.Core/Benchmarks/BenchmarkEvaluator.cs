using Dynopt.Objectives;

namespace Dynopt.Benchmarks;

/// <summary>
/// Evaluates on a benchmark: counts, measures, hashes, and changes the landscape when an environment ends.
/// </summary>
internal sealed class BenchmarkEvaluator : Evaluator
{
    private const int ScoreInterval = 100;

    private readonly Schedule _schedule;
    private readonly Draws _noise;
    private readonly CurveRecorder? _curves;
    private Epoch _epoch;
    private Timing _timing;
    private Tally _tally;
    private double _optimum;

    // The evaluations left in this environment, now and when the measures next need attention.
    private int _left;
    private int _leftAtPause;

    public BenchmarkEvaluator(BenchmarkObjective objective, CurveRecorder? curves)
        : base(objective.Epoch.Landscape.Box, objective.Schedule.Changes, objective.Schedule.Confined)
    {
        (_schedule, _epoch, _tally, _curves) = (objective.Schedule, objective.Epoch, objective.Tally, curves);
        (_noise, Actuators) = (new(objective.Noise), _epoch.Landscape.Actuators);
        _optimum = _epoch.Landscape.Optimum;
        _timing = objective.Timing;
        _left = (int)(_timing.End - _tally.Evaluations);
        PlanPause();
        (Halted, Announced) = (objective.IsFinished, _tally.Announced);
    }

    public long Evaluations => _tally.Evaluations;

    public override void Evaluate(ReadOnlySpan<double> points, Span<double> values)
    {
        while (!values.IsEmpty && !Halted)
        {
            // The points that meet the same landscape.
            int count = _schedule.Drift ? 1 : Math.Min(values.Length, _left - _leftAtPause);
            Account(points, values[..count]);
            points = points[(count * Box.Dimensions)..];
            values = values[count..];
            if ((_left -= count) == _leftAtPause)
            {
                Pause();
            }
        }

        foreach (ref double value in values)
        {
            value = double.NegativeInfinity;
        }
    }

    public override BenchmarkObjective Close() =>
        new(_schedule, _epoch, _timing, _noise.Rng, _tally with { Announced = Announced });

    /// <summary>Measures the true values, and gives those that the algorithm sees.</summary>
    private void Account(ReadOnlySpan<double> points, Span<double> values)
    {
        int dimensions = Box.Dimensions;
        Landscape landscape = _epoch.Landscape;
        bool moves = _schedule.Drift || _tally.Response is not null;
        bool distorts = _schedule.Noise > 0 || _tally.Response is not null;
        bool valued = !moves && landscape.TryValueTogether(points, values);
        for (int i = 0; i < values.Length; i++)
        {
            // Valued in this loop, a point overlaps in the CPU with the hashing of the one before.
            ReadOnlySpan<double> point = points.Slice(i * dimensions, dimensions);
            double value =
                valued ? values[i]
                : moves ? MovingValue(point)
                : landscape.Value(point);
            _tally.Best = double.MaxNative(value, _tally.Best);
            _tally.CurrentError = _optimum - _tally.Best;
            _tally.ErrorSum += _tally.CurrentError;
            _tally.OnlineErrorSum += _optimum - value;
            _tally.Evaluations++;
            _curves?.Add(_tally.Evaluations, _tally.ErrorSum, _tally.CurrentError);
            if (distorts)
            {
                value = Reading(value);
            }

            values[i] = value;
            _tally.Digest = _tally.Digest.Add(point, value);
            Log?.Add(new([.. point], value));
        }
    }

    /// <summary>The true value where the landscape drifts, or where the plant is still on its way to the point.</summary>
    private double MovingValue(ReadOnlySpan<double> point)
    {
        _tally.Response = _tally.Response?.Follow(point);
        return _tally.Response is { } plant ? _epoch.Landscape.Value(plant.Position.AsSpan()) : DriftingValue(point);
    }

    private double Reading(double value)
    {
        _tally.Response = _tally.Response?.Sense(value);
        double sensed = _tally.Response?.Sensed ?? value;
        return _schedule.Noise > 0 ? sensed + _schedule.Noise * _noise.Normal() + _epoch.Landscape.Outlier : sensed;
    }

    /// <summary>
    /// Under drift no old value holds, so the best point so far is measured on the present landscape.
    /// </summary>
    private double DriftingValue(ReadOnlySpan<double> point)
    {
        Landscape now = _epoch.At((double)(_timing.Length - _left) / _timing.Length);
        double value = now.Value(point);
        _optimum = now.Optimum;
        _tally.Best = _tally.Incumbent.IsEmpty ? double.NegativeInfinity : now.Value(_tally.Incumbent.AsSpan());
        _tally.Incumbent = value > _tally.Best ? [.. point] : _tally.Incumbent;
        return value;
    }

    private void PlanPause() =>
        _leftAtPause = _epoch.Landscape.IsScored
            ? Math.Max(_left - (ScoreInterval - (_timing.Length - _left) % ScoreInterval), 0)
            : 0;

    /// <summary>Samples the relative performance, and ends the environment after its last evaluation.</summary>
    private void Pause()
    {
        double relative = RelativePerformance();
        _tally.ShortfallSum += 1 - relative;
        if (_left == 0)
        {
            FinishEnvironment(relative);
        }

        PlanPause();
    }

    private double RelativePerformance()
    {
        (double lesser, double greater) = _epoch.Landscape.Minimized
            ? (_optimum, _tally.Best)
            : (_tally.Best, _optimum);
        return greater == 0 ? 0 : lesser / greater;
    }

    private void FinishEnvironment(double relative)
    {
        int samples = (_timing.Length + ScoreInterval - 1) / ScoreInterval;
        _tally.ScoreSum += relative / (1 + _tally.ShortfallSum / samples);
        _tally.ShortfallSum = 0;
        _curves?.FinishEnvironment(_tally.Evaluations, _tally.CurrentError, relative);
        _tally.FinalErrorSum += _tally.CurrentError;
        _tally.RelativeSum += relative;
        Halted = ++_tally.FinishedEnvironments == _schedule.Environments;
        if (!Halted)
        {
            (_epoch, _timing) = (_epoch.Next(), _timing.Next(_schedule));
            (_optimum, _left, _tally.Best) = (_epoch.Landscape.Optimum, _timing.Length, double.NegativeInfinity);
            Announced |= Changes == Changes.Informed;
        }
    }
}
