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
    public Sensor Sensor { get; init; }

    public Archive Archive { get; init; } = Archive.Empty;

    /// <summary>The climber that has started again from a tracker, and how many have in this environment.</summary>
    public Restart? Restart { get; init; }

    public int Restarts { get; init; }

    /// <summary>The clock after the last step that took an announcement.</summary>
    public long? LastAnnouncement { get; init; }

    /// <summary>Whether announcements have ever come so close together that they tell of drift.</summary>
    public bool ToldOfDrift { get; init; }

    public IEnumerable<Subpopulation> Subpopulations() =>
        [
            .. Trackers.Select(tracker => View(tracker, explores: false)),
            .. new[] { Scout, Restart?.Climber }.OfType<Tracker>().Select(climber => View(climber, explores: true)),
        ];

    /// <summary>Adds a tracker. If that makes too many, the worst goes.</summary>
    public VigilState WithTracker(Tracker tracker, int most)
    {
        ImmutableArray<Tracker> trackers = Trackers.Add(tracker);
        return this with
        {
            Trackers =
                trackers.Length <= most
                    ? trackers
                    : trackers.RemoveAt(trackers.Index().MinBy(other => other.Item.Value).Index),
        };
    }

    private static Subpopulation View(Tracker tracker, bool explores) =>
        new([tracker.Mean], new(tracker.Top, tracker.Value), tracker.Exhausted, explores);
}
