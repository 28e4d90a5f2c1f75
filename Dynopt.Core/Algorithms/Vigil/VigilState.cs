using System.Text.Json.Serialization;

namespace Dynopt.Algorithms;

/// <summary>All that Vigil remembers. The clock counts its evaluations.</summary>
internal sealed record VigilState(
    ImmutableArray<Tracker> Trackers,
    Tracker? Scout,
    [property: JsonPropertyName("lore")] Estimates Estimates,
    [property: JsonPropertyName("watch")] ChangeDetector Detector,
    [property: JsonPropertyName("rhythm")] ChangeTimes ChangeTimes,
    long Clock,
    long LastProbe
) : IPopulation
{
    public IEnumerable<Subpopulation> Subpopulations()
    {
        IEnumerable<Subpopulation> trackers = Trackers.Select(tracker => View(tracker, explores: false));
        return Scout is null ? trackers : trackers.Append(View(Scout, explores: true));
    }

    private static Subpopulation View(Tracker tracker, bool explores) =>
        new([tracker.Mean], new(tracker.Top, tracker.Value), tracker.Exhausted, explores);
}
