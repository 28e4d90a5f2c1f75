namespace Dynopt.Objectives;

/// <summary>The accounts of a live optimization: its counts, and the best point since the last known change.</summary>
/// <param name="Evaluations">The answers so far, failures included.</param>
/// <param name="Failures">The failed evaluations so far.</param>
/// <param name="Best">The best sample, unless nothing has succeeded since the last change.</param>
/// <param name="BestAt">The number of the evaluation that last measured it.</param>
/// <param name="Recommended">Whether the algorithm named it, so that a lucky value does not replace it.</param>
/// <param name="Announced">Whether the algorithm has yet to take note of an announced change.</param>
internal readonly record struct Ledger(
    long Evaluations,
    long Failures,
    Sample? Best,
    long BestAt,
    bool Recommended,
    bool Announced
)
{
    /// <summary>Announcements fewer evaluations apart than this tell of drift.</summary>
    public const int DriftInterval = 100;

    // The evaluations for which a best that is in doubt may last.
    private const int Grace = 25;

    /// <summary>The sample that takes over if the best fails or expires.</summary>
    public Sample? RunnerUp { get; init; }

    public long RunnerUpAt { get; init; }

    /// <summary>When a best that drift or a failure has put in doubt gives way, unless it is measured again.</summary>
    public long? ExpiresAt { get; init; }

    /// <summary>The last best that failed. It cannot be recommended until it has succeeded again.</summary>
    public Sample? Failed { get; init; }

    /// <summary>The number of evaluations before the last announcement.</summary>
    public long? AnnouncedAt { get; init; }

    public Ledger See(ReadOnlySpan<double> point, in Answer answer) =>
        IsOnlyCounted(point, answer) ? this with { Evaluations = Evaluations + 1 } : Weigh(point, answer);

    /// <summary>Drops everything from before the last evaluation, which is given again.</summary>
    public Ledger Restart(ReadOnlySpan<double> point, double value) =>
        double.IsFinite(value) ? Clear().Adopt(new([.. point], value), Evaluations) : Clear();

    /// <summary>
    /// Takes note of an announcement. One alone empties the best. Under drift that would leave only the latest point,
    /// however poor, so there the best stays, and its age tells how far to trust it.
    /// </summary>
    public Ledger Forget()
    {
        bool drifts = Evaluations - AnnouncedAt < DriftInterval;
        return (drifts ? Doubt() : Clear()) with { AnnouncedAt = Evaluations };
    }

    /// <summary>Takes the algorithm's word for the best, which was last measured by the evaluation given.</summary>
    public Ledger Recommend(ReadOnlySpan<double> point, double value, long measuredAt)
    {
        if (Holds(Failed, point))
        {
            return this;
        }

        Ledger named = Holds(Best, point)
            ? Adopt(new(Best.GetValueOrDefault().Point, value), BestAt)
            : Demote().Adopt(new([.. point], value), measuredAt);
        return named with { Recommended = true };
    }

    /// <summary>
    /// Whether a recommendation counts after this answer. A controller cannot move the best during a visit, or name a
    /// first best on a tick that failed or broke a limit.
    /// </summary>
    public bool Accepts(ReadOnlySpan<double> point, Answer last) =>
        last.Tick is null
        || (Best is null ? double.IsFinite(last.Value) : !(last.Tick.KeepsBest && Recommended) || Holds(Best, point));

    /// <summary>The point stops being the best or the runner-up.</summary>
    public Ledger Reject(ReadOnlySpan<double> point)
    {
        Ledger rest = this with { RunnerUp = Holds(RunnerUp, point) ? null : RunnerUp };

        // The runner-up is usually a neighbour, and may have started to fail as well.
        return Holds(Best, point) ? rest.Promote().Doubt() with { Failed = Best } : rest;
    }

    private static bool Holds(Sample? sample, ReadOnlySpan<double> point) =>
        sample is { } held && point[0].Equals(held.Point[0]) && point.SequenceEqual(held.Point.AsSpan());

    // Most answers are good, but no better than the runner-up. Telling them apart first saves several copies of the ledger.
    private bool IsOnlyCounted(ReadOnlySpan<double> point, in Answer answer) =>
        !answer.AfterChange
        && ExpiresAt is null
        && double.IsFinite(answer.Value)
        && answer.Value <= RunnerUp?.Value
        && answer.Value <= Best?.Value
        && !(Holds(Best, point) || Holds(RunnerUp, point) || Holds(Failed, point));

    private Ledger Weigh(ReadOnlySpan<double> point, Answer answer)
    {
        Ledger counted = (answer.AfterChange ? Forget() : this) with { Evaluations = Evaluations + 1 };
        Ledger seen = double.IsFinite(answer.Value)
            ? counted.Succeed(point, answer.Value)
            : counted.Fail(point, answer.Tick);
        return seen is { RunnerUp: not null } && seen.Evaluations >= seen.ExpiresAt ? seen.Promote() : seen;
    }

    private Ledger Succeed(ReadOnlySpan<double> point, double value)
    {
        Ledger ledger = Holds(Failed, point) ? this with { Failed = null } : this;
        if (Best is { } best && Holds(best, point))
        {
            return ledger.Adopt(Recommended ? best : best with { Value = value }, Evaluations);
        }

        if (Best is null || !Recommended && value > Best.Value.Value)
        {
            return ledger.Demote().Adopt(new([.. point], value), Evaluations);
        }

        bool isSecond = Holds(RunnerUp, point) || RunnerUp is null || !Recommended && value > RunnerUp.Value.Value;
        return isSecond ? ledger with { RunnerUp = new([.. point], value), RunnerUpAt = Evaluations } : ledger;
    }

    private Ledger Fail(ReadOnlySpan<double> point, Tick? tick)
    {
        // A controller learns from a reading that breaks a limit, so that is not counted as a failure.
        Ledger counted = tick is { Observation.Value: > double.NegativeInfinity }
            ? this
            : this with
            {
                Failures = Failures + 1,
            };
        return tick is { KeepsBest: true } ? counted : counted.Reject(point);
    }

    private Ledger Adopt(Sample sample, long at) => this with { Best = sample, BestAt = at, ExpiresAt = null };

    private Ledger Demote() => this with { RunnerUp = ExpiresAt is null ? Best : null, RunnerUpAt = BestAt };

    private Ledger Promote() =>
        Clear() with
        {
            Best = RunnerUp,
            BestAt = RunnerUpAt,
            Recommended = Recommended && RunnerUp is not null,
        };

    private Ledger Doubt() =>
        Best is null || Recommended || ExpiresAt is not null
            ? this
            : this with
            {
                RunnerUp = null,
                ExpiresAt = Evaluations + Grace,
            };

    private Ledger Clear() => this with { Best = null, RunnerUp = null, ExpiresAt = null, Recommended = false };
}
