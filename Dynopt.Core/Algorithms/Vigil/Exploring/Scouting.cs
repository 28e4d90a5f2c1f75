using System.Runtime.CompilerServices;
using Dynopt.Algorithms.Vigil.Climbing;
using Dynopt.Algorithms.Vigil.Readings;
using Dynopt.Numerics;

namespace Dynopt.Algorithms.Vigil.Exploring;

/// <summary>The life of the scout, which looks for optima that no tracker follows.</summary>
internal sealed class Scouting(Parts parts)
{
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

    private readonly Climb _climb = new(parts);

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
            return Launch(state, leader, ref reader);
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

        int? twin = !dropped && parts.MergesScouts ? state.Meets(scout, except: null, box) : null;
        VigilState ended = state with { Scout = null, Estimates = estimates.WithScoutEnd(!dropped && twin is null) };
        return dropped ? ended
            : twin is not int index ? ended.WithTracker(scout, parts.Options.MostTrackers)
            : scout.AssuredValue(reader.Noise) > state.Trackers[index].AssuredValue(reader.Noise)
                ? ended with
                {
                    Trackers = state.Trackers.SetItem(index, scout),
                }
            : ended;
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

    private VigilState Launch(VigilState state, Climber? leader, ref Reader reader)
    {
        (VigilState next, Sample? found) = parts.ScoutStart.Look(state, ref reader);
        if (found is not { } start || At(start, first: leader is null, state.Estimates, reader.Step) is not { } scout)
        {
            return next;
        }

        // Without the shape of the leader's valley, it would stall on the floor and pass for a new optimum.
        return next with
        {
            Scout = leader?.Fits > 1 ? scout with { Shape = leader.Shape, Fits = 1 } : scout,
        };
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
