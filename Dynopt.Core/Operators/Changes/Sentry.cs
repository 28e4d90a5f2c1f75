namespace Dynopt.Operators;

/// <summary>
/// Change detection. Each check re-evaluates the point that was best at the previous check: the present best may be
/// from after the change, and would hide it.
/// </summary>
/// <param name="Post">The point to re-evaluate, with its last value, once there is one.</param>
/// <param name="Missed">Whether the last value failed. One failure is an accident; two in a row are a change.</param>
internal readonly record struct Sentry(Sample? Post, bool Missed)
{
    /// <summary>Whether the objective has changed, and the sentry for the next check.</summary>
    /// <param name="best">The present best point.</param>
    /// <param name="bestValue">Its value.</param>
    /// <param name="step">The step that pays for the check.</param>
    /// <param name="followsDown">Whether the sentry also moves to a worse point, as when its swarm has restarted.</param>
    public (bool Changed, Sentry Next) Check(
        ReadOnlySpan<double> best,
        double bestValue,
        StepContext step,
        bool followsDown = false
    )
    {
        bool announced = step.TakeAnnouncement();
        if (announced || step.Changes == Changes.Informed)
        {
            return (announced, default);
        }

        if (Post is not { } post)
        {
            // When values come back after a spell without any, that is a change too.
            return (Missed && double.IsFinite(bestValue), At(best, bestValue));
        }

        double value = step.Evaluate(post.Point.AsSpan());
        if (value == post.Value)
        {
            bool stays = followsDown ? value == bestValue : value >= bestValue;
            return (false, stays && !Missed ? this : At(best, bestValue));
        }

        if (double.IsNegativeInfinity(value) && !Missed)
        {
            return (false, this with { Missed = true });
        }

        step.ReportChange();
        return (true, At(post.Point.AsSpan(), value));
    }

    private static Sentry At(ReadOnlySpan<double> point, double value) =>
        double.IsFinite(value) ? new(new([.. point], value), false) : new(null, true);
}
