using Dynopt.Algorithms.Vigil.Climbing;
using Dynopt.Numerics;

namespace Dynopt.Algorithms.Vigil.Readings;

/// <summary>
/// Takes Vigil's readings during one step. It repeats those that look like glitches. With several workers it asks in
/// full batches: random points fill the places that are left, and the best of them is offered to the scout.
/// </summary>
/// <param name="step">The step.</param>
/// <param name="batch">The number of points in every batch, or 1 for any number.</param>
/// <param name="state">The state before the step.</param>
/// <param name="leader">Its best tracker.</param>
/// <param name="jumpsToTrust">How many jumps must have been seen before one may excuse a stray reading.</param>
internal struct Reader(StepContext step, int batch, VigilState state, Climber? leader, int jumpsToTrust = 1)
{
    private const int Repeats = 5;

    // Two readings of one point agree within so many deviations of the noise.
    private const double Agreement = 5;

    // An outlier lies so many times the range of the other readings beyond them.
    private const double FirstOutlier = 8;
    private const double LaterOutlier = 2;

    // Rounding parts two readings of one point by less than so many steps, and five by less than so many.
    private const double RoundingOfTwo = 1.5;
    private const double RoundingOfFive = 4.5;

    // A new record takes more proof when it leads by this part of the range of values.
    private const double LeapsInRange = 10;

    // Of five normal values, the closest three span so many deviations on average.
    private const double SpanOfClosest = 0.7;

    // Repeats hold a glitch when their range exceeds so many deviations, plus so many tolerances and jumps.
    private const double GlitchUnderNoise = 3;
    private const double GlitchWhenSteady = 30;
    private const double GlitchTolerances = 1.5;
    private const double GlitchJumps = 3;

    private readonly long _start = state.Clock - step.Evaluations;

    public readonly StepContext Step => step;

    public double LeadingValue { get; } = leader?.Value ?? double.NegativeInfinity;

    /// <summary>Whether it takes every reading as it comes, and looks for neither glitches nor rounding.</summary>
    public bool Trusts { get; init; }

    public readonly long Clock => _start + step.Evaluations;

    public ReadingQuality Quality { get; private set; } = state.Quality;

    /// <summary>The best of the random points that filled batches.</summary>
    public Sample? Filler { get; private set; }

    /// <summary>Set while probes are to come between the readings.</summary>
    public Interleaving? Interleaved { get; set; }

    public readonly double Noise => state.Detector.Noise;

    /// <summary>The greatest difference between readings that noise and rounding explain.</summary>
    public readonly double Tolerance => Agreement * Noise + RoundingOfTwo * Quality.Resolution;

    /// <summary>The places in the fewest batches that hold so many points.</summary>
    public readonly int RoundUp(int points) => batch == 1 ? points : (points + batch - 1) / batch * batch;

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
        for (int round = 0; !Trusts && round < values.Length && Suspect(values) is int i; round++)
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
        bool leaps = Quality.Glitches && value > LeadingValue + Tolerance + state.Estimates.Range / LeapsInRange;
        if (agree && !leaps)
        {
            return value;
        }

        // Once glitches are known, the suspect has no vote.
        double third = Quality.Glitches ? ReadOnce(point) : value;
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

        readings.Sort();
        double closest = Math.Min(
            readings[2] - readings[0],
            Math.Min(readings[3] - readings[1], readings[4] - readings[2])
        );
        double deviation = Math.Min(closest / SpanOfClosest, PairStatistics.GreatestRange);
        double range = readings[^1] - readings[0];
        if (range > 0 && range <= RoundingOfFive * Quality.Resolution)
        {
            return (readings[2], Math.Max(deviation, Quality.Resolution / 2));
        }

        // A change among the readings would look the same, but for its size.
        double jump = state.Estimates.Jumps >= jumpsToTrust ? state.Estimates.Jump ?? 0 : 0;
        if (
            range
            > (Noise > 0 ? GlitchUnderNoise : GlitchWhenSteady) * deviation
                + GlitchTolerances * Tolerance
                + GlitchJumps * jump
        )
        {
            NoteGlitch();
        }

        return (readings[2], deviation);
    }

    public void NoteGlitch() => Quality = Quality with { Glitches = true };

    /// <summary>The index of a reading that is worth repeating.</summary>
    private readonly int? Suspect(ReadOnlySpan<double> values)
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

        bool glitches = Quality.Glitches;
        double ratio = glitches ? LaterOutlier : FirstOutlier;
        double usual = glitches ? second : Math.Max(second, LeadingValue);
        bool hasOthers = second >= nextLowest;
        if (glitches && double.IsFinite(highest) && (!hasOthers || highest > LeadingValue + Tolerance))
        {
            return values.IndexOf(highest);
        }

        if (hasOthers && highest - usual > ratio * (usual - lowest) + Tolerance)
        {
            return values.IndexOf(highest);
        }

        return hasOthers && nextLowest - lowest > ratio * (highest - nextLowest) + Tolerance
            ? values.IndexOf(lowest)
            : null;
    }

    private void Evaluate(ReadOnlySpan<double> points, Span<double> values)
    {
        if (Interleaved is { } interleaved)
        {
            Interleaved = interleaved.Read(points, values, Clock, step);
        }
        else if (batch == 1)
        {
            step.EvaluateAll(points, values);
        }
        else
        {
            int dimensions = step.Box.Dimensions;
            for (int first = 0; first < values.Length; first += batch)
            {
                int count = Math.Min(batch, values.Length - first);
                EvaluateBatch(points.Slice(first * dimensions, count * dimensions), values.Slice(first, count));
            }
        }

        Quality = Trusts ? Quality : Quality.After(values);
    }

    // The fillers come first, since a reported change is dated by the last evaluation.
    private void EvaluateBatch(ReadOnlySpan<double> points, Span<double> values)
    {
        int dimensions = step.Box.Dimensions;
        int fillers = batch - values.Length;
        Span<double> filled = new double[batch * dimensions];
        Span<double> answers = stackalloc double[batch];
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
