using Dynopt.Algorithms;
using Dynopt.Objectives;

namespace Dynopt.Live;

/// <summary>One evaluation, and what it does to the algorithm, the best point and the plant's known position.</summary>
/// <param name="Before">The optimizer before it.</param>
/// <param name="Point">The point that was sent, in the user's units.</param>
/// <param name="Place">Its place among the points that the algorithm wants; null for a visit.</param>
/// <param name="Reading">What came back, with its names checked.</param>
internal readonly record struct Evaluation(Optimizer Before, ImmutableArray<double> Point, int? Place, Reading Reading)
{
    // A read-back further than this fraction of a range from the setting is not a coarse actuator, but a stuck one.
    private const double Astray = 0.1;

    private Goal Goal => Before.Goal;

    private bool IsVisitToBest => Place is null && Before.HasBest && Point.SequenceEqual(Before.Best.Point);

    /// <summary>Of the point from <see cref="Optimizer.Ask"/>, which may be only on the way to the algorithm's.</summary>
    public static Evaluation OfNext(Optimizer optimizer, Reading reading)
    {
        ImmutableArray<double> point = optimizer.Next;
        bool isOnTheWay = optimizer.Goal.LimitsSteps && !point.SequenceEqual(optimizer.WantedAt(0));
        return new(optimizer, point, isOnTheWay ? null : 0, reading);
    }

    public static Evaluation OfVisit(Optimizer optimizer, ImmutableArray<double> point, Reading reading) =>
        new(optimizer, point, null, reading);

    public Optimizer Answered()
    {
        bool isBreach = Goal.IsBreach(Reading);
        double score = isBreach ? double.NegativeInfinity : Goal.Score(Reading.Value);
        bool isGood = double.IsFinite(score) && (Reading.Numbers.IsEmpty || !IsAstray());
        PlantPosition position = Before.Position.Answered(Point, isGood);
        position = isGood ? position with { LastGood = new(Point, Reading.Value, Before.Evaluations + 1) } : position;

        // Until a late plant has settled, a bad answer tells of the places before, and not of the best point.
        bool isBadAtBest = !isGood && IsVisitToBest && position.HasSettledAt(Point, Before.SettlingTicks);
        Counters counters = isBreach ? Before.Counters.Breach() : Before.Counters;
        counters =
            isBadAtBest ? counters.BadAnswerAtBest()
            : Place is not null && isGood ? counters.GoodAnswerToAlgorithm()
            : counters;
        return Told(score, position, counters, bestFailed: isBadAtBest && !double.IsFinite(score));
    }

    /// <summary>No answer came, so the plant may be at the point or not, and a visit is no evidence against the point.</summary>
    public Optimizer Unanswered()
    {
        PlantPosition position = Before.Position.Sent(Point) with { IsGood = false };
        return Told(double.NegativeInfinity, position, Before.Counters, bestFailed: false);
    }

    private Optimizer Told(double score, PlantPosition position, Counters counters, bool bestFailed)
    {
        if (Before.IsController)
        {
            Tick tick = new(Goal.Mapping.Observed(Setting(), Reading), KeepsBest: Place is null && !bestFailed);
            Batch batch = Before.Batch.Tell(0, score, tick);
            counters = counters.Before(Before.Session);
            counters = Place is null ? counters.HeardVisit() : counters;
            counters = IsVisitToBest ? counters : counters.Settling((IController)batch.Session.State!);
            return new(Goal, batch, position, counters);
        }

        if (Place is int place)
        {
            return new(Goal, Before.Batch.Tell(place, score, null), position, counters.Before(Before.Session));
        }

        Optimizer visited = new(Goal, Before.Batch, position, counters.Visit(failed: !double.IsFinite(score)));
        return bestFailed ? visited.Rejecting(IsThePoint) : visited;
    }

    /// <summary>The point in the box. Mapping there rounds, so coordinates that are known are used as they are.</summary>
    private ImmutableArray<double> Setting() =>
        Place is not null ? [.. Before.Session.WantedAt(0)]
        : Before.Session.Ledger.Best is { } best && IsThePoint(best.Point) ? best.Point
        : Goal.Mapping.ToBox(Point.AsSpan());

    private bool IsThePoint(ImmutableArray<double> inBox) => Point.SequenceEqual(Goal.Mapping.ToUser(inBox.AsSpan()));

    private bool IsAstray()
    {
        for (int j = 0; j < Point.Length; j++)
        {
            (Bound bound, double readBack) = (Goal.Bounds[j], Reading.Number(Goal.NameOf(j)));
            if (
                !bound.IsFixed
                && Math.Abs(bound.Move(Point[j], readBack)) / 2 > Astray * (bound.Upper / 2 - bound.Lower / 2)
            )
            {
                return true;
            }
        }

        return false;
    }
}
