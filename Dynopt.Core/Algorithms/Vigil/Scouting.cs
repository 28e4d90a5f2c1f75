using System.Runtime.CompilerServices;
using Dynopt.Numerics;

namespace Dynopt.Algorithms;

/// <summary>The life of the scout, which looks for optima that no tracker follows.</summary>
internal sealed class Scouting(VigilOptions options)
{
    private const int FirstCandidates = 10;

    private readonly Climb _climb = new(options);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double LargestRadius(Box box) => Tuning.ScoutRadius * (box.Width * Math.Sqrt(box.Dimensions));

    /// <summary>A generation of the scout, which becomes a tracker once it leads or has settled.</summary>
    public VigilState Advance(VigilState state, Tracker? best, ref Meter meter)
    {
        if (options.Revised && state.Trackers.IsEmpty && state.Clock < FirstLight.MostEvaluations)
        {
            return FirstLight.Search(state, ref meter);
        }

        if (state.Scout is null)
        {
            return state with { Scout = Launch(state, best, ref meter) };
        }

        Box box = meter.Step.Box;
        Advanced advanced = _climb.Advance(state.Scout, Role.Scout, state, ref meter);
        Estimates estimates = state.Estimates.WithFit(Role.Scout, advanced.NewtonSucceeded);
        Tracker scout =
            options.Revised && advanced.Tracker.Value > meter.Record
                ? Verified(advanced.Tracker, ref meter)
                : advanced.Tracker;
        bool leads = scout.Value > meter.Record + (options.Revised ? meter.Noise : 0);
        bool dropped = !leads && (scout.Exhausted || IsRedundant(scout, state.Trackers.AsSpan(), estimates, box));
        if (!leads && !dropped && scout.Radius >= Tuning.PromotionRadius * LargestRadius(box))
        {
            return state with { Scout = scout, Estimates = estimates };
        }

        VigilState ended = state with
        {
            Scout = null,
            Estimates = options.Revised ? estimates.WithScoutEnd(!dropped) : estimates,
        };
        return dropped ? ended : ended.WithTracker(scout, options.MostTrackers);
    }

    /// <summary>A scout at the sample, unless that failed.</summary>
    public Tracker? At(Sample start, bool first, Estimates estimates, StepContext step)
    {
        // A small scout stays in a narrow basin, which a large one would step over; but ripples would trap it.
        double shrinkage = first ? 1 : PortableMath.Exp((estimates.Roughness - 1) * step.Random.Uniform());
        double radius = LargestRadius(step.Box) * estimates.Between(1, options.Balance.RoughScoutRadius) * shrinkage;
        return double.IsFinite(start.Value) ? Tracker.At(start, radius) : null;
    }

    /// <summary>
    /// A scout that seems to lead has its best point read again, which may have been luck or a glitch.
    /// </summary>
    private static Tracker Verified(Tracker scout, ref Meter meter) =>
        meter.Noise > 0
            ? scout with
            {
                Mean = scout.Top,
                Value = Math.Min(scout.Value, meter.ReadOnce(scout.Top.AsSpan())),
                Exhausted = false,
            }
            : scout with
            {
                Value = meter.Confirm(scout.Top.AsSpan(), scout.Value),
                Exhausted = false,
            };

    /// <summary>
    /// A point on a known hill lies below its tracker by about that tracker's slope times the distance. The point that
    /// falls furthest short of this for every tracker is the likeliest to be on a new hill.
    /// </summary>
    private static int LeastExplained(
        ReadOnlySpan<double> points,
        ReadOnlySpan<double> values,
        ReadOnlySpan<Tracker> trackers,
        double roughness
    )
    {
        double usual = 0;
        foreach (Tracker tracker in trackers)
        {
            usual += tracker.WideSlope / trackers.Length;
        }

        // On a rugged objective one tracker's slope says little, so the mean of all is used.
        Span<double> slopes = stackalloc double[trackers.Length];
        for (int t = 0; t < trackers.Length; t++)
        {
            slopes[t] = trackers[t].WideSlope + roughness * (usual - trackers[t].WideSlope);
        }

        int dimensions = points.Length / values.Length;
        (int chosen, double least, int likeliest) = (Geometry.ArgMax(values), double.PositiveInfinity, 0);
        for (int i = 0; i < values.Length; i++)
        {
            // The tracker that explained the last point is asked first: one broad hill often explains most.
            ReadOnlySpan<double> point = points.Slice(i * dimensions, dimensions);
            double steepest = double.IsFinite(values[i]) ? 0 : least;
            int t = likeliest;
            for (int asked = 0; asked < trackers.Length && steepest < least; asked++)
            {
                double drop = double.MaxNative(trackers[t].Value - values[i], 0) / slopes[t];
                double squared = drop * drop / Geometry.SquaredDistance(trackers[t].Mean.AsSpan(), point);
                (steepest, likeliest) = squared > steepest ? (squared, t) : (steepest, likeliest);
                t = t + 1 < trackers.Length ? t + 1 : 0;
            }

            (chosen, least) = steepest < least ? (i, steepest) : (chosen, least);
        }

        return chosen;
    }

    private Tracker? Launch(VigilState state, Tracker? leader, ref Meter meter)
    {
        StepContext step = meter.Step;
        int count = meter.RoundUp(leader is null ? FirstCandidates : options.Balance.ScoutCandidates);
        int dimensions = step.Box.Dimensions;
        Span<double> points =
            count * dimensions <= 1024 ? stackalloc double[count * dimensions] : new double[count * dimensions];
        Span<double> values = stackalloc double[count];
        step.Scatter(points);
        meter.Read(points, values);
        int chosen = Geometry.ArgMax(values);
        if (options.Revised && values[chosen] <= meter.Record)
        {
            chosen = LeastExplained(points, values, state.Trackers.AsSpan(), state.Estimates.Roughness);
        }

        Sample start = new([.. points.Slice(chosen * dimensions, dimensions)], values[chosen]);
        Tracker? scout = At(start, first: leader is null, state.Estimates, step);

        // Without the shape of the leader's valley, it would stall on the floor and pass for a new optimum.
        return scout is not null && leader?.Fits > 1 ? scout with { Shape = leader.Shape, Fits = 1 } : scout;
    }

    /// <summary>Whether it has come so near a better tracker that it is probably on the same hill.</summary>
    private bool IsRedundant(Tracker scout, ReadOnlySpan<Tracker> trackers, Estimates estimates, Box box)
    {
        double reach =
            Tuning.DropRadius * scout.Radius
            + Tuning.DropFloor * box.Width * Math.Min(1, 2 * scout.Radius / LargestRadius(box));
        reach *= estimates.Between(1, options.Balance.RoughDropReach) * Math.Min(1, box.Dimensions / 5.0);
        bool near = false;
        bool busy = false;
        foreach (Tracker tracker in trackers)
        {
            near =
                near
                || tracker.Value > scout.Value && Geometry.Within(tracker.Mean.AsSpan(), scout.Mean.AsSpan(), reach);
            busy |= !tracker.Exhausted;
        }

        // With nothing else left to do, it is worth finding out.
        return near && busy;
    }
}
