using Dynopt.Algorithms.Vigil.Climbing;
using Dynopt.Algorithms.Vigil.Readings;

namespace Dynopt.Algorithms.Vigil;

/// <summary>The work on the trackers, each of which follows one optimum.</summary>
internal sealed class Tracking(Parts parts)
{
    // In jumps: how far below the leader a tracker still shows how values jump, and how great a fall is no optimum's.
    private const double TellingDeficit = 0.8;
    private const double Collapse = 4.6;
    private const int JumpsForCollapse = 3;

    // In shifts, the radius of a tracker at a recalled point.
    private const double RecallRadius = 0.25;

    private const int EscapeAttempts = 6;

    private readonly Climb _climb = new(parts);

    /// <summary>A generation of one tracker. If it then meets another, the worse of the two goes.</summary>
    public VigilState Improve(VigilState state, int chosen, ref Reader reader)
    {
        Climbed climbed = _climb.Advance(state.Trackers[chosen], Role.Tracker, state, ref reader);
        Climber moved = WholeAxes.TryNeighbours(climbed.Climber, ref reader);
        double gain = moved.Value - state.Trackers[chosen].Value;
        gain = double.IsFinite(gain) && reader.Noise == 0 ? gain : 0;
        moved = gain == moved.Gain ? moved : moved with { Gain = gain };
        Estimates estimates = state.Estimates.WithFit(Role.Tracker, climbed.NewtonSucceeded);
        return state with
        {
            Trackers = state.Merged(chosen, moved, reader.Noise, reader.Step.Box),
            Estimates = parts.Options.LearnsRoughness ? estimates.WithUnevenness(climbed.Unevenness) : estimates,
        };
    }

    /// <summary>Reads the archive. A point that beats the leader gets a tracker.</summary>
    public VigilState Recall(VigilState state, Climber leader, ref Reader reader)
    {
        Sample recalled = state.Archive.Recall(ref reader);
        VigilState next = state with { Archive = state.Archive with { IsDue = false } };
        double radius = RecallRadius * state.Estimates.ShiftIn(reader.Step.Box);
        return recalled.Value > leader.Value + reader.Tolerance
            ? next.WithTracker(Climber.At(recalled, radius), parts.Options.MostTrackers)
            : next;
    }

    /// <summary>Evaluates a stale tracker's mean, and those of others where a batch has room for them.</summary>
    public VigilState Remeasure(VigilState state, int chosen, Climber? leader, ref Reader reader)
    {
        Span<int> stale = stackalloc int[parts.Options.Batch];
        Span<double> values = stackalloc double[parts.Options.Batch];

        // From the last, since a tracker may be removed.
        for (int n = ReadStale(state.Trackers, chosen, stale, values, ref reader) - 1; n >= 0; n--)
        {
            state = WithValue(state, stale[n], values[n], leader, ref reader);
        }

        return state;
    }

    /// <summary>Fills in the indices of stale trackers and the values at their means, and returns how many.</summary>
    public static int ReadStale(
        ImmutableArray<Climber> trackers,
        int chosen,
        Span<int> stale,
        Span<double> values,
        ref Reader reader
    )
    {
        (int count, int room) = (0, stale.Length - 1);
        for (int i = 0; i < trackers.Length; i++)
        {
            if (i == chosen || trackers[i].Staleness > 0 && room-- > 0)
            {
                stale[count++] = i;
            }
        }

        int dimensions = reader.Step.Box.Dimensions;
        Span<double> points = count == 1 ? stackalloc double[dimensions] : new double[count * dimensions];
        for (int n = 0; n < count; n++)
        {
            trackers[stale[n]].Mean.CopyTo(points[(n * dimensions)..]);
        }

        reader.Read(points, values[..count]);
        return count;
    }

    /// <summary>
    /// A tracker's point has started to fail. It looks for the nearest that does not, and reads that last.
    /// </summary>
    public VigilState Escape(VigilState state, int index, ref Reader reader)
    {
        Climber tracker = state.Trackers[index] with { Value = double.NegativeInfinity, Staleness = 0 };
        int attempts = 0;
        bool escaped = false;
        while (!escaped && attempts++ < EscapeAttempts)
        {
            tracker = _climb.Advance(tracker, Role.Tracker, state, ref reader).Climber;
            escaped = double.IsFinite(tracker.Value) && double.IsFinite(reader.ReadOnce(tracker.Mean.AsSpan()));
        }

        // An edge that has passed the whole first generation moves further than was thought.
        bool learns = parts.Options.LearnsShift && escaped && attempts > 1;
        return state with
        {
            Trackers = state.Trackers.SetItem(index, tracker),
            Estimates = learns ? state.Estimates.WithShift(2 * tracker.Radius) : state.Estimates,
        };
    }

    private VigilState WithValue(VigilState state, int index, double value, Climber? leader, ref Reader reader)
    {
        Climber tracker = state.Trackers[index];
        if (!double.IsFinite(value) && double.IsFinite(tracker.Value))
        {
            return Escape(state, index, ref reader);
        }

        double usual = state.Estimates.Jump ?? 0;
        double leading = leader?.Value ?? double.NegativeInfinity;
        double fall = Math.Min(tracker.JumpTo(value), leading - value);
        if (
            state.Estimates.Jumps >= JumpsForCollapse
            && usual > 0
            && fall > Collapse * usual
            && !state.Detector.IsNoisy
        )
        {
            // No optimum is so much less steady than the leader's: this tracker was caught in a ripple on a slope.
            return state with { Trackers = state.Trackers.RemoveAt(index) };
        }

        bool nearLead = leading - Math.Max(value, tracker.Value) < TellingDeficit * usual;
        return state.Remeasured(index, value, learnsJump: nearLead, reader.Step.Box);
    }
}
