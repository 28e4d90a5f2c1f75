using System.Runtime.CompilerServices;
using Dynopt.Algorithms.Vigil.Climbing;
using Dynopt.Algorithms.Vigil.Readings;
using Dynopt.Numerics;

namespace Dynopt.Algorithms.Vigil.Exploring;

/// <summary>The life of the scout, which looks for optima that no tracker follows.</summary>
internal sealed class Scouting(VigilOptions options)
{
    private const int Candidates = 10;

    // The largest first radius on a smooth objective, as a fraction of the diagonal, and its factor on a rough one.
    private const double SmoothRadius = 0.06;
    private const double RoughRadius = 2;

    // As a fraction of that radius, the one at which a scout has settled on an optimum.
    private const double SettledRadius = 0.23;

    // A better tracker ends the scout within so many of its radii, plus this fraction of the box's width. That reach is
    // shorter on a rough objective, and with fewer than so many axes.
    private const double ReachInRadii = 1.2;
    private const double ReachInWidths = 0.08;
    private const double RoughReach = 0.6;
    private const double FewAxes = 5;

    private readonly Climb _climb = new(options);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double LargestRadius(Box box) => SmoothRadius * (box.Width * Math.Sqrt(box.Dimensions));

    /// <summary>A generation of the scout, which becomes a tracker once it leads or has settled.</summary>
    public VigilState Advance(VigilState state, Climber? leader, ref Reader reader)
    {
        if (state.Trackers.IsEmpty && state.Clock < InitialSearch.MostEvaluations)
        {
            return InitialSearch.Search(state, ref reader);
        }

        if (state.Scout is null)
        {
            return state with { Scout = Launch(state, leader, ref reader) };
        }

        Box box = reader.Step.Box;
        Climbed climbed = _climb.Advance(state.Scout, Role.Scout, state, ref reader);
        Estimates estimates = state.Estimates.WithFit(Role.Scout, climbed.NewtonSucceeded);
        Climber scout =
            climbed.Climber.Value > reader.LeadingValue ? Verified(climbed.Climber, ref reader) : climbed.Climber;
        bool leads = scout.Value > reader.LeadingValue + reader.Noise;
        bool dropped =
            !leads
            && (scout.Exhausted || IsRedundant(scout, state.Trackers.AsSpan(), estimates.Between(1, RoughReach), box));
        if (!leads && !dropped && !HasSettled(scout, box))
        {
            return state with { Scout = scout, Estimates = estimates };
        }

        VigilState ended = state with { Scout = null, Estimates = estimates.WithScoutEnd(!dropped) };
        return dropped ? ended : ended.WithTracker(scout, options.MostTrackers);
    }

    public static bool HasSettled(Climber scout, Box box) => scout.Radius < SettledRadius * LargestRadius(box);

    /// <summary>A small scout stays in a narrow basin, which a large one would step over; but ripples would trap it.</summary>
    public static double DrawShrinkage(Estimates estimates, StepContext step) =>
        PortableMath.Exp((estimates.Roughness - 1) * step.Random.Uniform());

    /// <summary>A scout at the sample, unless that failed.</summary>
    public static Climber? At(Sample start, bool first, Estimates estimates, StepContext step)
    {
        double shrinkage = first ? 1 : DrawShrinkage(estimates, step);
        double radius = LargestRadius(step.Box) * estimates.Between(1, RoughRadius) * shrinkage;
        return double.IsFinite(start.Value) ? Climber.At(start, radius) : null;
    }

    /// <summary>
    /// A scout that seems to lead has its best point read again, which may have been luck or a glitch.
    /// </summary>
    private static Climber Verified(Climber scout, ref Reader reader) =>
        reader.Noise > 0
            ? scout with
            {
                Mean = scout.Top,
                Value = Math.Min(scout.Value, reader.ReadOnce(scout.Top.AsSpan())),
                Exhausted = false,
            }
            : scout with
            {
                Value = reader.Confirm(scout.Top.AsSpan(), scout.Value),
                Exhausted = false,
            };

    /// <summary>
    /// A point on a known hill lies below its tracker by about that tracker's slope times the distance. The point that
    /// falls furthest short of this for every tracker is the likeliest to be on a new hill.
    /// </summary>
    private static int LeastExplained(
        ReadOnlySpan<double> points,
        ReadOnlySpan<double> values,
        ReadOnlySpan<Climber> trackers,
        double roughness
    )
    {
        double usual = 0;
        foreach (Climber tracker in trackers)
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

    private static Climber? Launch(VigilState state, Climber? leader, ref Reader reader)
    {
        RandomPoints candidates = RandomPoints.Read(Candidates, ref reader);
        int chosen = Geometry.ArgMax(candidates.Values);
        if (candidates.Values[chosen] <= reader.LeadingValue)
        {
            chosen = LeastExplained(
                candidates.Points,
                candidates.Values,
                state.Trackers.AsSpan(),
                state.Estimates.Roughness
            );
        }

        Climber? scout = At(candidates[chosen], first: leader is null, state.Estimates, reader.Step);

        // Without the shape of the leader's valley, it would stall on the floor and pass for a new optimum.
        return scout is not null && leader?.Fits > 1 ? scout with { Shape = leader.Shape, Fits = 1 } : scout;
    }

    /// <summary>Whether it has come so near a better tracker that it is probably on the same hill.</summary>
    public static bool IsRedundant(Climber scout, ReadOnlySpan<Climber> trackers, double reachFactor, Box box)
    {
        double reach =
            ReachInRadii * scout.Radius
            + ReachInWidths * box.Width * Math.Min(1, 2 * scout.Radius / LargestRadius(box));
        reach *= reachFactor * Math.Min(1, box.Dimensions / FewAxes);
        bool near = false;
        bool busy = false;
        foreach (Climber tracker in trackers)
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
