using Dynopt.Parameters;

namespace Dynopt.Live;

/// <summary>
/// Decides which points to visit so that a run ends with the plant settled at its best point. A bad answer there makes
/// the best give way, so the next point is chosen afresh after every answer.
/// </summary>
internal static class Parking
{
    /// <summary>
    /// The next point to visit; null when the plant is parked, or cannot be. It tries the best point and then the
    /// runner-up. If both fail the sensor is probably dead, and moving on blind would do no good.
    /// </summary>
    public static double[]? Next(Optimizer optimizer) =>
        optimizer.Counters.BadAtBest == 0
        || optimizer.Counters.BadAtBest == 1 && optimizer.Batch.Ledger.Best is not null
            ? optimizer.WayToBest().FirstOrDefault()
            : null;

    /// <summary>
    /// The point to visit in place of the algorithm's next, if that would leave no way back within the evaluations left.
    /// </summary>
    public static double[]? NextWithin(Optimizer optimizer, long left) =>
        IsNearTheEnd(optimizer, left) && !WayFits(optimizer, AfterAsk(optimizer), left - 1, optimizer.SettlingTicks)
            ? optimizer.WayToBest().FirstOrDefault([.. optimizer.Best.Point])
            : null;

    /// <summary>Whether the algorithm may get this reading. It may not, if that would move the best out of reach.</summary>
    public static bool Allows(Optimizer optimizer, Reading reading, long left) =>
        !IsNearTheEnd(optimizer, left)
        || optimizer.TellReading(reading) is var told
            && WayFits(told, told.Position, left - 1, optimizer.SettlingTicks);

    /// <summary>A sentence for the operator; null when the plant is parked.</summary>
    public static string? WhyNotParked(Optimizer optimizer)
    {
        PlantPosition position = optimizer.Position;
        string? reason =
            optimizer.IsParked ? null
            : !optimizer.HasBest ? "no point is known to be good"
            : !position.IsCertain ? "the last point that was sent got no answer, so the plant may be there or not"
            : !position.Last.SequenceEqual(optimizer.Best.Point) ? "its last setting is not the best point"
            : !position.IsGood ? "there is no good answer from the best point since it last moved"
            : $"it has been at the best point for {Text.Of(position.Held)} of the {Text.Of(optimizer.SettlingTicks + 1L)} ticks that it needs to settle";
        return reason is null ? null : $"The plant is not parked: {reason}.";
    }

    private static PlantPosition AfterAsk(Optimizer optimizer) =>
        optimizer.Position.Answered(optimizer.Next, isGood: true);

    // Twice the steps across the box is more than any way takes, also where whole numbers round a step down.
    private static bool IsNearTheEnd(Optimizer optimizer, long left) =>
        left - optimizer.SettlingTicks
        <= 2 + optimizer.Bounds.Max(bound => 4 * ((bound.Upper / 2 - bound.Lower / 2) / bound.MaxStep));

    private static bool WayFits(Optimizer optimizer, PlantPosition from, long evaluations, int settlingTicks) =>
        !optimizer.HasBest
        || !from.Way(optimizer.Bounds, optimizer.Best.Point, settlingTicks)
            .Skip((int)Math.Clamp(evaluations, 0, int.MaxValue))
            .Any();
}
