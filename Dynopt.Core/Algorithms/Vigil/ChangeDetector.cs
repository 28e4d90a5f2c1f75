using System.Text.Json.Serialization;

namespace Dynopt.Algorithms;

/// <summary>
/// Re-evaluates a point near the best one, and so learns whether the objective has changed. While equal points give
/// equal values it is steady, and any difference is a change. Under noise or drift it is restless, and only a lasting
/// difference beyond the noise counts.
/// </summary>
internal sealed record ChangeDetector
{
    private const int ProbesOfAReference = 24;
    private const int FailuresForAChange = 3;
    private const int EqualPairsForCalm = 8;
    private const int EqualRoundedPairsForCalm = 60;
    private const int ProbesAfterARecovery = 300;
    private const double ExcessRate = 0.3;

    /// <summary>The point, with the mean of its values since it was chosen.</summary>
    [JsonPropertyName("post")]
    public Sample? Reference { get; init; }

    public int Probes { get; init; }

    /// <summary>A moving average of how far its values have been from that mean.</summary>
    public double Excess { get; init; }

    /// <summary>The deviation of the noise, from evaluations made back to back. Zero when steady.</summary>
    public double Noise { get; init; }

    public int NoisePairs { get; init; }

    public int EqualPairs { get; init; }

    public int Failures { get; init; }

    /// <summary>Counts the probes down from the last time that the point failed and then succeeded.</summary>
    public int Recovered { get; init; }

    internal bool FailsAtRandom => Recovered > 0;

    internal bool Restless => Noise > 0;

    public ChangeDetector AsRestless(double noise) =>
        Restless
            ? this
            : new()
            {
                Noise = noise,
                NoisePairs = 1,
                Recovered = Recovered,
            };

    /// <summary>Probes the reference, and moves it to the leader when that is safe.</summary>
    /// <param name="leader">The best tracker that has been measured since the last change.</param>
    /// <param name="least">When restless, a smaller difference is not yet worth a response.</param>
    /// <param name="meter">What takes the readings.</param>
    public (bool Changed, ChangeDetector Next) Probe(Tracker? leader, double least, ref Meter meter)
    {
        if (Reference is not { } reference)
        {
            return (false, MovedTo(leader, ref meter));
        }

        double value = meter.ReadOnce(reference.Point.AsSpan());
        if (!double.IsFinite(value))
        {
            return AfterFailure(leader, ref meter);
        }

        int recovered = Failures > 0 && meter.Wary ? ProbesAfterARecovery : Math.Max(Recovered - 1, 0);
        ChangeDetector detector = recovered == Recovered ? this : this with { Recovered = recovered };
        if (!Restless)
        {
            return detector.AfterSteadyReading(reference, value, leader, ref meter);
        }

        // When the noise has gone, the averages that were kept for it must go too.
        (bool changed, ChangeDetector next) = detector.AfterRestlessReading(reference, value, leader, least, ref meter);
        return (changed || meter.Wary && !next.Restless, next);
    }

    private (bool Changed, ChangeDetector Next) AfterFailure(Tracker? leader, ref Meter meter)
    {
        if (Failures + 1 < (FailsAtRandom ? 2 : 1) * FailuresForAChange)
        {
            return (false, this with { Failures = Failures + 1 });
        }

        // A restless leader is measured all the time, and has got out of the way by itself.
        bool escaped =
            meter.Wary
            && Restless
            && leader?.Top.AsSpan().SequenceEqual(Reference.GetValueOrDefault().Point.AsSpan()) == false;
        return (!escaped, this with { Reference = null, Failures = 0 });
    }

    private (bool Changed, ChangeDetector Next) AfterSteadyReading(
        Sample reference,
        double value,
        Tracker? leader,
        ref Meter meter
    )
    {
        if (value == reference.Value)
        {
            return (false, MovedTo(leader, ref meter));
        }

        ChangeDetector next = WithReference(reference.Point, value, ref meter);
        bool wasGlitch = meter.Wary && !next.Restless && next.Reference?.Value == reference.Value;
        if (wasGlitch)
        {
            meter.NoteGlitch();
        }

        return (!wasGlitch, next);
    }

    private (bool Changed, ChangeDetector Next) AfterRestlessReading(
        Sample reference,
        double value,
        Tracker? leader,
        double least,
        ref Meter meter
    )
    {
        if (meter.Wary && Math.Abs(value - reference.Value) > (meter.Sensor.Glitches ? 1 : 6) * meter.Tolerance)
        {
            value = meter.Confirm(reference.Point.AsSpan(), value);
        }

        double excess = Excess + ExcessRate * (value - reference.Value - Excess);
        if (Math.Abs(excess) > Tuning.Alarm * Noise * Math.Sqrt(ExcessRate / (2 - ExcessRate) + 1.0 / Probes))
        {
            bool changed = Math.Abs(value - reference.Value) > least;
            return (changed, this with { Reference = changed ? null : reference, Excess = excess, Failures = 0 });
        }

        if (Probes >= ProbesOfAReference && leader is not null)
        {
            return (false, MovedTo(leader, ref meter));
        }

        return (
            false,
            this with
            {
                Reference = reference with { Value = reference.Value + (value - reference.Value) / (Probes + 1) },
                Probes = Math.Min(Probes + 1, ProbesOfAReference),
                Excess = excess,
                Failures = 0,
            }
        );
    }

    private ChangeDetector MovedTo(Tracker? leader, ref Meter meter)
    {
        if (leader is null || !double.IsFinite(leader.Value))
        {
            return this;
        }

        if (Restless)
        {
            return WithReference(leader.Top, meter.ReadOnce(leader.Top.AsSpan()), ref meter);
        }

        bool isThere = Failures == 0 && Reference?.Point == leader.Top;
        return isThere ? this : this with { Reference = new(leader.Top, leader.Value), Failures = 0 };
    }

    /// <summary>Evaluates the point once more at once, which measures the noise.</summary>
    private ChangeDetector WithReference(ImmutableArray<double> point, double value, ref Meter meter)
    {
        double again = meter.ReadOnce(point.AsSpan());
        bool doubtful =
            Math.Abs(again - value) > (Restless ? meter.Tolerance : 0) || meter.Sensor.Glitches && !Restless;
        if (meter.Wary && doubtful && double.IsFinite(again - value))
        {
            (double median, double deviation) = meter.Repeat(point.AsSpan(), value, again);
            return WithNoise(new(point, median), deviation, meter.Sensor.Resolution);
        }

        if (again != value && !Restless)
        {
            // A change may have fallen between the two, so it takes a second difference to show noise.
            (value, again) = (again, meter.ReadOnce(point.AsSpan()));
        }

        if (!double.IsFinite(value - again))
        {
            return this with
            {
                Reference = double.IsFinite(value) ? new(point, value) : null,
                Probes = 1,
                Excess = 0,
                Failures = 0,
            };
        }

        // The mean of |a − b| for two normal values is 2σ/√π.
        return WithNoise(
            new(point, value + (again - value) / 2),
            Math.Abs(value - again) * 0.886,
            meter.Sensor.Resolution
        );
    }

    /// <summary>Rounded readings often agree by chance, so they take longer to prove that the noise has gone.</summary>
    private ChangeDetector WithNoise(Sample reference, double seen, double resolution)
    {
        int pairs = Restless ? Math.Min(NoisePairs + 1, 30) : 1;
        int equalPairs = seen == 0 ? EqualPairs + 1 : 0;
        int calm = resolution > 0 ? EqualRoundedPairsForCalm : EqualPairsForCalm;
        double counted = pairs > 4 ? Math.Min(seen, 4 * Noise) : seen;
        double noise = Noise + (counted - Noise) / pairs;
        return new()
        {
            Reference = reference,
            Probes = 2,
            Noise = equalPairs >= calm || noise == 0 ? 0 : Math.Max(noise, 0.4 * resolution),
            NoisePairs = pairs,
            EqualPairs = Math.Min(equalPairs, calm),
            Recovered = Recovered,
        };
    }
}
