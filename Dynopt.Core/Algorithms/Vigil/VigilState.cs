using System.Text.Json.Serialization;
using Dynopt.Algorithms.Vigil.Detection;
using Dynopt.Algorithms.Vigil.Exploring;
using Dynopt.Algorithms.Vigil.Readings;
using Dynopt.Numerics;

namespace Dynopt.Algorithms.Vigil;

/// <summary>All that Vigil remembers. The clock counts its evaluations.</summary>
internal sealed record VigilState(
    ImmutableArray<Climber> Trackers,
    Climber? Scout,
    [property: JsonPropertyName("lore")] Estimates Estimates,
    [property: JsonPropertyName("watch")] ChangeDetector Detector,
    [property: JsonPropertyName("rhythm")] ChangeTimes ChangeTimes,
    long Clock,
    long LastProbe
) : IPopulation
{
    // Announcements fewer evaluations apart than this tell of drift, which probes are better at answering.
    private const int ShortestEpoch = 20;

    // In shifts, the radius below which a tracker's change of value measures the jump.
    private const double ConvergedRadius = 3;

    [JsonPropertyName("sensor")]
    public ReadingQuality Quality { get; init; }

    /// <summary>The random points that have been read for the next scout, in rounds.</summary>
    public ImmutableArray<RandomPoints> Survey { get; init; } = [];

    /// <summary>The clock until which only the best top of the earlier data is climbed.</summary>
    public long FollowsPriorUntil { get; init; }

    public Archive Archive { get; init; } = Archive.Empty;

    /// <summary>The climber that has started again from a tracker.</summary>
    public Restart? Restart { get; init; }

    /// <summary>How many restarts have ended in this environment.</summary>
    [JsonPropertyName("restarts")]
    public int RestartCount { get; init; }

    /// <summary>The clock after the last step that took an announcement.</summary>
    public long? LastAnnouncement { get; init; }

    /// <summary>Whether announcements have ever come so close together that they tell of drift.</summary>
    public bool ToldOfDrift { get; init; }

    public static VigilState Empty(Estimates estimates) => new([], null, estimates, new(), default, 0, 0);

    public IEnumerable<Subpopulation> Subpopulations() =>
        [
            .. Trackers.Select(tracker => View(tracker, explores: false)),
            .. new[] { Scout, Restart?.Climber }.OfType<Climber>().Select(climber => View(climber, explores: true)),
        ];

    public bool HasJustBeenTold(int batch) => Clock - LastAnnouncement < Math.Max(ShortestEpoch, 2 * batch);

    /// <summary>The index of the best tracker that has been measured since the last change.</summary>
    public int? Leader()
    {
        ReadOnlySpan<Climber> trackers = Trackers.AsSpan();
        (int? best, double highest) = (null, 0);
        for (int i = 0; i < trackers.Length; i++)
        {
            if ((best is null || trackers[i].Value > highest) && trackers[i].Staleness == 0)
            {
                (best, highest) = (i, trackers[i].Value);
            }
        }

        return best;
    }

    /// <summary>The leader, when each value is lowered by its uncertainty.</summary>
    public Climber? MostAssured()
    {
        (Climber? best, double highest) = (null, double.NegativeInfinity);
        foreach (Climber tracker in Trackers)
        {
            double value = tracker.AssuredValue(Detector.Noise);
            (best, highest) = tracker.Staleness == 0 && value > highest ? (tracker, value) : (best, highest);
        }

        return best;
    }

    /// <summary>Gives a stale tracker its new value. If it had converged, the difference shows how values jump.</summary>
    public VigilState Remeasured(int index, double value, bool learnsJump, Box box)
    {
        Climber tracker = Trackers[index];
        double jump = tracker.JumpTo(value);
        bool converged = Estimates.Jump is null || tracker.Radius < ConvergedRadius * Estimates.ShiftIn(box);
        return this with
        {
            Trackers = Trackers.SetItem(index, tracker with { Top = tracker.Mean, Value = value, Staleness = 0 }),
            Estimates = learnsJump && converged && double.IsFinite(jump) ? Estimates.WithJump(jump) : Estimates,
        };
    }

    /// <summary>The trackers after one has moved. If it meets another, the worse of the two goes.</summary>
    public ImmutableArray<Climber> Merged(int chosen, Climber moved, double noise, Box box)
    {
        ImmutableArray<Climber> trackers = Trackers.SetItem(chosen, moved);
        return Meets(moved, except: chosen, box) is int other
            ? trackers.RemoveAt(trackers[other].AssuredValue(noise) < moved.AssuredValue(noise) ? other : chosen)
            : trackers;
    }

    /// <summary>The index of a measured tracker that is on the same optimum as the climber.</summary>
    public int? Meets(Climber climber, int? except, Box box)
    {
        double shift = Estimates.ShiftIn(box);
        for (int i = 0; i < Trackers.Length; i++)
        {
            Climber other = Trackers[i];
            double reach = Climber.MergeReach * (shift + (other.Radius + climber.Radius) / 2);
            if (
                Geometry.Within(other.Mean.AsSpan(), climber.Mean.AsSpan(), reach)
                && i != except
                && other.Staleness == 0
            )
            {
                return i;
            }
        }

        return null;
    }

    /// <summary>Adds a tracker. If that makes too many, the worst goes.</summary>
    public VigilState WithTracker(Climber tracker, int most)
    {
        ImmutableArray<Climber> trackers = Trackers.Add(tracker);
        return this with
        {
            Trackers =
                trackers.Length <= most
                    ? trackers
                    : trackers.RemoveAt(trackers.Index().MinBy(other => other.Item.Value).Index),
        };
    }

    private static Subpopulation View(Climber tracker, bool explores) =>
        new([tracker.Mean], new(tracker.Top, tracker.Value), tracker.Exhausted, explores);
}
