using Dynopt.Algorithms.Vigil.Detection;
using Dynopt.Algorithms.Vigil.Readings;

namespace Dynopt.Algorithms.Vigil.Revision1;

/// <summary>Revision 1's test for a change, which knows nothing of glitches or chance failures.</summary>
internal static class FirstProbe
{
    public static (bool Changed, ChangeDetector Next) Take(VigilState state, Climber? leader, ref Reader reader)
    {
        ChangeDetector detector = state.Detector;
        if (detector.Reference is not { } reference)
        {
            return Renew(detector, leader, ref reader);
        }

        double value = reader.ReadOnce(reference.Point.AsSpan());
        if (!double.IsFinite(value))
        {
            return detector.Failures + 1 < ChangeDetector.FailuresForAChange
                ? (false, detector with { Failures = detector.Failures + 1 })
                : (true, detector with { Reference = null, Failures = 0 });
        }

        return detector.IsNoisy
                ? detector.Compare(reference, value, ChangeResponse.LeastChange(state), mayRenew: leader is not null)
                    ?? Renew(detector, leader, ref reader)
            : value == reference.Value ? Renew(detector, leader, ref reader)
            : (true, detector.WithPair(reference.Point, value, reader.ReadOnce(reference.Point.AsSpan()), ref reader));
    }

    private static (bool Changed, ChangeDetector Next) Renew(
        ChangeDetector detector,
        Climber? leader,
        ref Reader reader
    )
    {
        if (leader is null || !double.IsFinite(leader.Value))
        {
            return (false, detector);
        }

        ReadOnlySpan<double> top = leader.Top.AsSpan();
        return detector.IsNoisy
            ? (false, detector.WithPair(leader.Top, reader.ReadOnce(top), reader.ReadOnce(top), ref reader))
            : (false, detector.At(leader));
    }
}
