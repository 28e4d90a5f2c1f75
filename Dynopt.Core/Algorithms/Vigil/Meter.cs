using Dynopt.Numerics;

namespace Dynopt.Algorithms;

/// <summary>
/// Takes Vigil's readings during one step. It repeats those that look like glitches. With several workers it asks in
/// full batches: random points fill the places that are left, and the best of them is offered to the scout.
/// </summary>
/// <param name="step">The step.</param>
/// <param name="options">The size of a batch, and the revision.</param>
/// <param name="state">The state before the step.</param>
/// <param name="record">The leader's value.</param>
internal struct Meter(StepContext step, VigilOptions options, VigilState state, double record)
{
    private const int Repeats = 5;

    // Two readings of one point agree within so many deviations of the noise.
    private const double Agreement = 5;

    // An outlier lies so many times the range of the other readings beyond them.
    private const double FirstOutlier = 8;
    private const double LaterOutlier = 2;

    private readonly int _batch = options.Batch;
    private readonly long _start = state.Clock - step.Evaluations;

    public readonly StepContext Step => step;

    public readonly double Record => record;

    /// <summary>Whether it looks for glitches and rounding.</summary>
    public readonly bool Wary => options.Revised;

    public readonly long Clock => _start + step.Evaluations;

    public Sensor Sensor { get; private set; } = state.Sensor;

    /// <summary>The best of the random points that filled batches.</summary>
    public Sample? Filler { get; private set; }

    public readonly double Noise => state.Detector.Noise;

    /// <summary>The greatest difference between readings that noise and rounding explain.</summary>
    public readonly double Tolerance => Agreement * Noise + 1.5 * Sensor.Resolution;

    /// <summary>The places in the fewest batches that hold so many points.</summary>
    public readonly int RoundUp(int points) => _batch == 1 ? points : (points + _batch - 1) / _batch * _batch;

    /// <summary>One reading, as it comes.</summary>
    public double ReadOnce(ReadOnlySpan<double> point)
    {
        double value = 0;
        Evaluate(point, new Span<double>(ref value));
        return value;
    }

    /// <summary>A reading of each point, with glitches put right.</summary>
    public void Read(ReadOnlySpan<double> points, Span<double> values)
    {
        Evaluate(points, values);
        int dimensions = step.Box.Dimensions;
        for (int round = 0; Wary && round < values.Length && Suspect(values) is >= 0 and int i; round++)
        {
            double first = values[i];
            values[i] = Confirm(points.Slice(i * dimensions, dimensions), first);
            if (values[i] == first)
            {
                break;
            }
        }
    }

    /// <summary>The reading, if another bears it out; otherwise the median of several.</summary>
    public double Confirm(ReadOnlySpan<double> point, double value)
    {
        double again = ReadOnce(point);
        if (!double.IsFinite(again - value))
        {
            return double.IsFinite(again) || state.Detector.FailsAtRandom ? value : again;
        }

        // Two glitches in a row may agree, so a great leap takes more proof.
        bool agree = Math.Abs(again - value) <= Tolerance;
        bool leaps = Sensor.Glitches && value > record + Tolerance + state.Estimates.Range / 10;
        if (agree && !leaps)
        {
            return value;
        }

        // Once glitches are known, the suspect has no vote.
        double third = Sensor.Glitches ? ReadOnce(point) : value;
        return Repeat(point, double.IsFinite(third) ? third : value, again).Median;
    }

    /// <summary>Adds further readings to two of one point. Neither result is moved by two glitches.</summary>
    public (double Median, double Deviation) Repeat(ReadOnlySpan<double> point, double first, double second)
    {
        Span<double> readings = [first, second, 0, 0, 0];
        for (int i = 2; i < Repeats; i++)
        {
            double reading = ReadOnce(point);
            reading = double.IsFinite(reading) ? reading : ReadOnce(point);
            readings[i] = double.IsFinite(reading) ? reading : readings[i - 2];
        }

        // Of five normal values, the closest three span 0.7 deviations on average.
        readings.Sort();
        double closest = Math.Min(
            readings[2] - readings[0],
            Math.Min(readings[3] - readings[1], readings[4] - readings[2])
        );
        double deviation = Math.Min(closest / 0.7, 1e290);
        double range = readings[^1] - readings[0];
        if (range > 0 && range <= 4.5 * Sensor.Resolution)
        {
            return (readings[2], Math.Max(deviation, Sensor.Resolution / 2));
        }

        // A change among the readings would look the same, but for its size.
        if (range > (Noise > 0 ? 3 : 30) * deviation + 1.5 * Tolerance + 3 * (state.Estimates.Jump ?? 0))
        {
            NoteGlitch();
        }

        return (readings[2], deviation);
    }

    public void NoteGlitch() => Sensor = Sensor with { Glitches = true };

    /// <summary>The index of a reading that is worth repeating, or −1.</summary>
    private readonly int Suspect(ReadOnlySpan<double> values)
    {
        (double highest, double second) = (double.NegativeInfinity, double.NegativeInfinity);
        (double lowest, double nextLowest) = (double.PositiveInfinity, double.PositiveInfinity);
        foreach (double value in values)
        {
            double known = value > double.NegativeInfinity ? value : double.PositiveInfinity;
            (highest, second) = (
                double.MaxNative(highest, value),
                double.MaxNative(second, double.MinNative(highest, value))
            );
            (lowest, nextLowest) = (
                double.MinNative(lowest, known),
                double.MinNative(nextLowest, double.MaxNative(lowest, known))
            );
        }

        bool glitches = Sensor.Glitches;
        double ratio = glitches ? LaterOutlier : FirstOutlier;
        double usual = glitches ? second : Math.Max(second, record);
        bool hasOthers = second >= nextLowest;
        if (glitches && double.IsFinite(highest) && (!hasOthers || highest > record + Tolerance))
        {
            return values.IndexOf(highest);
        }

        if (hasOthers && highest - usual > ratio * (usual - lowest) + Tolerance)
        {
            return values.IndexOf(highest);
        }

        return hasOthers && nextLowest - lowest > ratio * (highest - nextLowest) + Tolerance
            ? values.IndexOf(lowest)
            : -1;
    }

    private void Evaluate(ReadOnlySpan<double> points, Span<double> values)
    {
        if (_batch == 1)
        {
            step.EvaluateAll(points, values);
        }
        else
        {
            int dimensions = step.Box.Dimensions;
            for (int first = 0; first < values.Length; first += _batch)
            {
                int count = Math.Min(_batch, values.Length - first);
                EvaluateBatch(points.Slice(first * dimensions, count * dimensions), values.Slice(first, count));
            }
        }

        Sensor = Wary ? Sensor.After(values) : Sensor;
    }

    // The fillers come first, since a reported change is dated by the last evaluation.
    private void EvaluateBatch(ReadOnlySpan<double> points, Span<double> values)
    {
        int dimensions = step.Box.Dimensions;
        int fillers = _batch - values.Length;
        Span<double> filled = new double[_batch * dimensions];
        Span<double> answers = stackalloc double[_batch];
        step.Random.Fill(filled[..(fillers * dimensions)], step.Box.Lower, step.Box.Upper);
        points.CopyTo(filled[(fillers * dimensions)..]);
        step.EvaluateAll(filled, answers);
        answers[fillers..].CopyTo(values);
        int best = Geometry.ArgMax(answers[..fillers]);
        if (fillers > 0 && answers[best] > (Filler?.Value ?? double.NegativeInfinity))
        {
            Filler = new([.. filled.Slice(best * dimensions, dimensions)], answers[best]);
        }
    }
}
