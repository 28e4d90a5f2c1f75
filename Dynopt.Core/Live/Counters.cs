using Dynopt.Algorithms;

namespace Dynopt.Live;

/// <summary>
/// The count of a plant's visits: the evaluations that the algorithm did not ask for. Those are
/// the points on the way to one beyond a step's reach, parking, and the caller's own. Only a controller hears them.
/// </summary>
/// <param name="Visits">How many there were.</param>
/// <param name="Failures">How many of those that the algorithm did not hear were failures.</param>
/// <param name="Offsets">For the answers that may yet be the best, how many unheard visits came before each.</param>
internal sealed record Counters(long Visits, long Failures, ImmutableArray<Counters.Offset> Offsets)
{
    internal readonly record struct Offset(long Answer, long Visits);

    public static Counters None { get; } = new(0, 0, []);

    /// <summary>The visits that a controller heard, which are therefore in its ledger.</summary>
    public long Heard { get; init; }

    /// <summary>The readings that broke a limit, at visits or not.</summary>
    public long Breaches { get; init; }

    /// <summary>The bad answers at a best point since the algorithm's last good one. Parking gives up at the second.</summary>
    public int BadAtBest { get; init; }

    /// <summary>Whether there has been one since then. Unlike their count, this outlasts a new attempt to park.</summary>
    public bool BestHasFailed { get; init; }

    /// <summary>A controller's settling time. It is fixed while parking holds the best point, so that the wait has a known end.</summary>
    public int SettlingTicks { get; init; }

    /// <summary>The visits that are not in the algorithm's ledger.</summary>
    internal long Unheard => Visits - Heard;

    /// <summary>The number among all evaluations of the session's answer with this number.</summary>
    public long NumberOf(long answer) => answer + Offsets.LastOrDefault(offset => offset.Answer <= answer).Visits;

    public Counters Visit(bool failed) => this with { Visits = Visits + 1, Failures = Failures + (failed ? 1 : 0) };

    public Counters HeardVisit() => this with { Visits = Visits + 1, Heard = Heard + 1 };

    public Counters Breach() => this with { Breaches = Breaches + 1 };

    public Counters BadAnswerAtBest() => this with { BadAtBest = BadAtBest + 1, BestHasFailed = true };

    public Counters GoodAnswerToAlgorithm() =>
        BestHasFailed ? this with { BadAtBest = 0, BestHasFailed = false } : this;

    public Counters Settling(IController controller) => this with { SettlingTicks = controller.Status().SettlingTicks };

    /// <summary>Takes note that the session is about to get an answer.</summary>
    public Counters Before(Session session) =>
        Unheard == (Offsets.IsEmpty ? 0 : Offsets[^1].Visits) ? this : this with { Offsets = WithNewOffset(session) };

    // Of the answers before the last step boundary, the accounts can name only those that they hold.
    private ImmutableArray<Offset> WithNewOffset(Session session)
    {
        long[] held =
        [
            session.Boundary.Ledger.BestAt,
            session.Boundary.Ledger.RunnerUpAt,
            session.Boundary.Ledger.Evaluations,
        ];
        return
        [
            .. held.Distinct().Order().Select(answer => new Offset(answer, NumberOf(answer) - answer)),
            .. Offsets.Where(offset => offset.Answer > session.Boundary.Ledger.Evaluations),
            new(session.Ledger.Evaluations + 1, Unheard),
        ];
    }
}
