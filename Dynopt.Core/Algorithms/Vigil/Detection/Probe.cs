using Dynopt.Algorithms.Vigil.Readings;

namespace Dynopt.Algorithms.Vigil.Detection;

/// <summary>One test for a change: a reading of the reference, repeated where it may be a glitch or a chance failure.</summary>
internal static class Probe
{
    private const int ProbesAfterARecovery = 300;

    // In tolerances, the difference that is read again while no glitch is known.
    private const double FirstSuspect = 6;

    /// <summary>Probes the reference, and moves it to the leader when that is safe.</summary>
    public static (bool Changed, ChangeDetector Next) Take(
        ChangeDetector detector,
        Climber? leader,
        double leastChange,
        ref Reader reader
    )
    {
        if (detector.Reference is not { } reference)
        {
            return (false, MovedTo(leader, detector, ref reader));
        }

        double value = reader.ReadOnce(reference.Point.AsSpan());
        if (!double.IsFinite(value))
        {
            return AfterFailure(detector, reference, leader);
        }

        int recovered = detector.Failures > 0 ? ProbesAfterARecovery : Math.Max(detector.Recovered - 1, 0);
        detector = recovered == detector.Recovered ? detector : detector with { Recovered = recovered };
        if (!detector.IsNoisy)
        {
            return value == reference.Value
                ? (false, MovedTo(leader, detector, ref reader))
                : AfterDifference(detector, reference, value, ref reader);
        }

        if (Math.Abs(value - reference.Value) > (reader.Quality.Glitches ? 1 : FirstSuspect) * reader.Tolerance)
        {
            value = reader.Confirm(reference.Point.AsSpan(), value);
        }

        (bool changed, ChangeDetector next) = detector.Compare(
            reference,
            value,
            leastChange,
            mayRenew: leader is not null
        ) ?? (false, MovedTo(leader, detector, ref reader));

        // When the noise has gone, the averages that were kept for it must go too.
        return (changed || !next.IsNoisy, next);
    }

    private static (bool Changed, ChangeDetector Next) AfterFailure(
        ChangeDetector detector,
        Sample reference,
        Climber? leader
    )
    {
        if (detector.Failures + 1 < (detector.FailsAtRandom ? 2 : 1) * ChangeDetector.FailuresForAChange)
        {
            return (false, detector with { Failures = detector.Failures + 1 });
        }

        // Under noise the leader is measured all the time, and has got out of the way by itself.
        bool escaped = detector.IsNoisy && leader?.Top.AsSpan().SequenceEqual(reference.Point.AsSpan()) == false;
        return (!escaped, detector with { Reference = null, Failures = 0 });
    }

    /// <summary>On a steady objective, a difference is a change unless its repeats refute it.</summary>
    private static (bool Changed, ChangeDetector Next) AfterDifference(
        ChangeDetector detector,
        Sample reference,
        double value,
        ref Reader reader
    )
    {
        ChangeDetector next = WithReference(detector, reference.Point, value, ref reader);
        bool wasGlitch = !next.IsNoisy && next.Reference?.Value == reference.Value;
        if (wasGlitch)
        {
            reader.NoteGlitch();
        }

        return (!wasGlitch, next);
    }

    private static ChangeDetector MovedTo(Climber? leader, ChangeDetector detector, ref Reader reader) =>
        leader is null || !double.IsFinite(leader.Value) ? detector
        : detector.IsNoisy ? WithReference(detector, leader.Top, reader.ReadOnce(leader.Top.AsSpan()), ref reader)
        : detector.At(leader);

    private static ChangeDetector WithReference(
        ChangeDetector detector,
        ImmutableArray<double> point,
        double value,
        ref Reader reader
    )
    {
        double again = reader.ReadOnce(point.AsSpan());
        bool doubtful = detector.IsNoisy
            ? Math.Abs(again - value) > reader.Tolerance
            : again != value || reader.Quality.Glitches;
        if (!doubtful || !double.IsFinite(again - value))
        {
            return detector.WithPair(point, value, again, ref reader);
        }

        (double median, double deviation) = reader.Repeat(point.AsSpan(), value, again);
        return detector.WithNoise(new(point, median), deviation, reader.Quality.Resolution);
    }
}
