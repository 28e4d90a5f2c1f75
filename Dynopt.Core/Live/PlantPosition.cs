using System.Text.Json.Serialization;
using Dynopt.Numerics;

namespace Dynopt.Live;

/// <summary>A point, its value in the user's direction, and the number of the evaluation.</summary>
internal readonly record struct GoodReading(ImmutableArray<double> Point, double Value, long Evaluation);

/// <summary>
/// All that is known of where the plant stands, in the user's units. Asking for a point changes nothing here. Sending
/// one adds a place where the plant may be. Only an answer, or the operator, makes the place certain again.
/// </summary>
/// <param name="Last">The last point that was answered, or that the operator gave; empty before the first.</param>
/// <param name="Unanswered">The other points that were sent since, oldest first.</param>
/// <param name="Held">How many answers in a row came from <paramref name="Last"/>.</param>
/// <param name="IsGood">Whether the last of them had a value, kept the limits, and did not put the plant elsewhere.</param>
internal readonly record struct PlantPosition(
    ImmutableArray<double> Last,
    ImmutableArray<ImmutableArray<double>> Unanswered,
    int Held,
    bool IsGood
)
{
    // With this many places in doubt, no new one is tried until an answer comes. That bounds the memory.
    private const int MostUnanswered = 16;

    /// <summary>The last reading that was good, unless its point has given a bad one since.</summary>
    public GoodReading? LastGood { get; init; }

    /// <summary>The good reading before that one, at another point. It takes over if the last good point fails.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public GoodReading? EarlierGood { get; init; }

    public static PlantPosition Unknown { get; } = At([]);

    [JsonIgnore]
    public bool IsCertain => !Last.IsEmpty && Unanswered.IsEmpty;

    /// <summary>Every place where the plant may be, oldest first.</summary>
    [JsonIgnore]
    public IEnumerable<ImmutableArray<double>> Places => Last.IsEmpty ? Unanswered : Unanswered.Prepend(Last);

    /// <summary>The operator says where the plant stands.</summary>
    public static PlantPosition At(ImmutableArray<double> point) => new(point, [], 0, IsGood: false);

    /// <summary>The point was delivered, or may have been.</summary>
    public PlantPosition Sent(ImmutableArray<double> point) =>
        Places.Any(place => place.SequenceEqual(point))
            ? this
            : this with
            {
                Unanswered = [.. Unanswered.TakeLast(MostUnanswered - 1), point],
            };

    public PlantPosition Answered(ImmutableArray<double> point, bool isGood)
    {
        bool IsFromHere(GoodReading? good) => good?.Point.AsSpan().SequenceEqual(point.AsSpan()) == true;
        (GoodReading? last, GoodReading? earlier) = (LastGood, LastGood is null ? null : EarlierGood);
        (last, earlier) = (isGood, IsFromHere(last)) switch
        {
            (true, true) => (last, earlier),
            (true, false) => (last, last),
            (false, true) => (earlier, null),
            (false, false) => (last, IsFromHere(earlier) ? null : earlier),
        };
        return new(point, [], IsAt(point) ? Math.Max(Held, Held + 1) : 1, isGood)
        {
            LastGood = last,
            EarlierGood = earlier,
        };
    }

    /// <summary>Whether the plant has been at the point for so long that its last answer came from there.</summary>
    public bool HasSettledAt(ImmutableArray<double> point, int settlingTicks) => IsAt(point) && Held > settlingTicks;

    /// <summary>The point nearest the target that one step reaches from every place where the plant may be.</summary>
    public double[] Toward(ImmutableArray<Bound> bounds, ReadOnlySpan<double> target)
    {
        double[] point = target.ToArray();
        for (int j = 0; j < point.Length; j++)
        {
            point[j] = Last.IsEmpty ? point[j] : bounds[j].Toward(Last[j], point[j]);
            point[j] = Unanswered.IsEmpty ? point[j] : AlsoFromUnanswered(bounds[j], j, point[j]);
        }

        return point;
    }

    /// <summary>The fewest points that leave the plant settled at the target, if each gets a good answer.</summary>
    public IEnumerable<double[]> Way(ImmutableArray<Bound> bounds, ImmutableArray<double> target, int settlingTicks)
    {
        for (PlantPosition position = this; !(position.IsGood && position.HasSettledAt(target, settlingTicks));)
        {
            position = position.Answered(position.Toward(bounds, target.AsSpan()).Seal(), isGood: true);
            yield return position.Last.Draft();
        }
    }

    /// <summary>Whether one step on this axis reaches the value from every place where the plant may be.</summary>
    public bool Reaches(Bound bound, int axis, double value) => Places.All(place => bound.Reaches(place[axis], value));

    /// <summary>The value on this axis nearest the last point sent that is in reach of every place, if any is.</summary>
    public double Staying(Bound bound, int axis) =>
        bound.Nearest(
            Places.Aggregate(bound.Nearest(Places.Last()[axis]), (to, place) => bound.Toward(place[axis], to))
        );

    private bool IsAt(ImmutableArray<double> point) =>
        Unanswered.IsEmpty && Last.AsSpan().SequenceEqual(point.AsSpan());

    private double AlsoFromUnanswered(Bound bound, int axis, double wanted)
    {
        double value = Unanswered.Aggregate(wanted, (to, place) => bound.Toward(place[axis], to));
        bool mayMove = Unanswered.Length < MostUnanswered || double.IsInfinity(bound.MaxStep);

        // On a line the value is always in reach. On a circle, two places may lead opposite ways round.
        return mayMove && Reaches(bound, axis, value) ? value : Staying(bound, axis);
    }
}
