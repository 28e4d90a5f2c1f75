namespace Dynopt.Live;

/// <summary>
/// Where the plant stands, and its visits: the evaluations that the algorithm did not ask for and is not given. Those
/// are the points on the way to one beyond a step's reach, and the caller's own.
/// </summary>
/// <param name="Position">The last point evaluated, in the user's units; empty before the first.</param>
/// <param name="Visits">How many there were.</param>
/// <param name="Failures">How many of them failed.</param>
/// <param name="Offsets">For the answers that may yet be the best, how many visits came before each.</param>
internal sealed record Travel(
    ImmutableArray<double> Position,
    long Visits,
    long Failures,
    ImmutableArray<Travel.Offset> Offsets
)
{
    internal readonly record struct Offset(long Answer, long Visits);

    public static Travel None { get; } = new([], 0, 0, []);

    /// <summary>The number among all evaluations of the session's answer with this number.</summary>
    public long NumberOf(long answer) => answer + Offsets.LastOrDefault(offset => offset.Answer <= answer).Visits;

    public Travel Visit(ImmutableArray<double> point, double value) =>
        new(point, Visits + 1, Failures + (double.IsFinite(value) ? 0 : 1), Offsets);

    /// <summary>After the point that the session wants next, or a later one of its batch, has been evaluated.</summary>
    public Travel Arrive(ImmutableArray<double> point, Session session) =>
        this with
        {
            Position = point,
            Offsets = Visits == Offsets.LastOrDefault().Visits ? Offsets : WithNewOffset(session),
        };

    // Of the answers before the last step boundary, the accounts can name only those that they hold.
    private ImmutableArray<Offset> WithNewOffset(Session session)
    {
        long[] held = [session.Opening.BestAt, session.Opening.RunnerUpAt, session.Opening.Evaluations];
        return
        [
            .. held.Distinct().Order().Select(answer => new Offset(answer, NumberOf(answer) - answer)),
            .. Offsets.Where(offset => offset.Answer > session.Opening.Evaluations),
            new(session.Ledger.Evaluations + 1, Visits),
        ];
    }
}
