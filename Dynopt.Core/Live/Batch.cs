using Dynopt.Objectives;

namespace Dynopt.Live;

/// <summary>A value that was told while an earlier point of its batch still waited.</summary>
/// <param name="Place">Its point's place among those wanted, from 0.</param>
/// <param name="Score">The value, as the algorithm gets it.</param>
/// <param name="BeforeChange">Whether a change is announced once the session has this answer.</param>
internal readonly record struct EarlyAnswer(int Place, double Score, bool BeforeChange);

/// <summary>Takes a batch's values in any order, and gives them to the session in the order asked.</summary>
internal readonly record struct Batch(Session Session, ImmutableArray<EarlyAnswer> Early)
{
    /// <summary>The places of the points that still wait. The first is always 0.</summary>
    public IEnumerable<int> OpenPlaces =>
        Enumerable.Range(0, Session.Wanted.Length / Session.Box.Dimensions).Except(Early.Select(early => early.Place));

    /// <summary>The accounts with the early answers in them.</summary>
    public Ledger Ledger
    {
        get
        {
            Ledger ledger = Session.Ledger;
            foreach (EarlyAnswer early in Early)
            {
                ledger = ledger.See(Session.WantedAt(early.Place), new(early.Score, AfterChange: false));
                ledger = early.BeforeChange ? ledger.Forget() : ledger;
            }

            return ledger;
        }
    }

    public Batch Tell(int place, double score, Tick? tick)
    {
        if (place > 0)
        {
            int before = Early.Count(early => early.Place < place);
            return new(Session, Early.Insert(before, new(place, score, BeforeChange: false)));
        }

        Session session = Session.Tell(score, tick);
        int told = 1;
        foreach (EarlyAnswer early in Early)
        {
            if (early.Place == told)
            {
                session = session.Tell(early.Score);
                session = early.BeforeChange ? session.Announce() : session;
                told++;
            }
        }

        return new(session, Early.IsEmpty ? Early : Shifted(Early[(told - 1)..], told));
    }

    /// <summary>The change falls after the last early answer, so that no old value is taken for a new one.</summary>
    public Batch Announce() =>
        Early.IsEmpty
            ? new(Session.Announce(), Early)
            : new(Session, Early.SetItem(Early.Length - 1, Early[^1] with { BeforeChange = true }));

    private static ImmutableArray<EarlyAnswer> Shifted(ImmutableArray<EarlyAnswer> answers, int places) =>
        [.. answers.Select(early => early with { Place = early.Place - places })];
}
