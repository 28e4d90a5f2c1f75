using Dynopt.Numerics;
using Dynopt.Parameters;

namespace Dynopt;

public static partial class Invariants
{
    /// <summary>
    /// After every step, no two sub-populations have their best points nearer than the radius. Sleepers count; explorers,
    /// and those whose best has no value yet, do not. Steps that never show a sub-population fail, since they prove nothing.
    /// </summary>
    /// <exception cref="DynoptException">The radius is negative or NaN.</exception>
    public static IReadOnlyList<string> Exclusion(IEnumerable<StepResult<BenchmarkObjective>> steps, double radius)
    {
        if (double.IsNaN(radius) || radius < 0)
        {
            throw new DynoptException($"The exclusion radius must be 0 or more, not {Text.Of(radius)}.");
        }

        bool shown = false;
        foreach ((int number, StepResult<BenchmarkObjective> step) in Numbered(steps))
        {
            ImmutableArray<Subpopulation> view = step.State.Subpopulations;
            if ((ViewFault(view, step.Objective) ?? ExclusionFault(view, radius)) is { } fault)
            {
                return Failure(nameof(Exclusion), number, fault);
            }

            shown |= !view.IsEmpty;
        }

        return shown ? [] : ["Exclusion: no step shows a sub-population. Does the state give a view?"];
    }

    /// <summary>
    /// Every sub-population has a member, its points have a finite coordinate on each axis, and its best value is a number
    /// or negative infinity.
    /// </summary>
    public static IReadOnlyList<string> View(IEnumerable<StepResult<BenchmarkObjective>> steps)
    {
        foreach ((int number, StepResult<BenchmarkObjective> step) in Numbered(steps))
        {
            if (ViewFault(step.State.Subpopulations, step.Objective) is { } fault)
            {
                return Failure(nameof(View), number, fault);
            }
        }

        return [];
    }

    private static FormattableString? ExclusionFault(ImmutableArray<Subpopulation> view, double radius)
    {
        (int Number, Sample Best)[] residents =
        [
            .. Numbered(view)
                .Where(one => !one.Item.Explores && double.IsFinite(one.Item.Best.Value))
                .Select(one => (one.Number, one.Item.Best)),
        ];
        for (int i = 1; i < residents.Length; i++)
        {
            (int number, Sample best) = residents[i];
            foreach ((int otherNumber, Sample other) in residents.AsSpan(0, i))
            {
                if (Geometry.Within(best.Point.AsSpan(), other.Point.AsSpan(), radius))
                {
                    double distance = Geometry.Distance(best.Point.AsSpan(), other.Point.AsSpan());
                    return $"sub-populations {otherNumber} and {number} are {distance} apart, within the radius {radius}. Their bests are {Show(other)} and {Show(best)}.";
                }
            }
        }

        return null;
    }

    private static FormattableString? ViewFault(ImmutableArray<Subpopulation> view, BenchmarkObjective objective)
    {
        int dimensions = objective.Epoch.Landscape.Box.Dimensions;
        foreach ((int number, Subpopulation one) in Numbered(view))
        {
            if (one.Members.IsDefaultOrEmpty)
            {
                return $"sub-population {number} has no members.";
            }

            foreach (ImmutableArray<double> point in one.Members.Append(one.Best.Point))
            {
                if (point.AsSpan().Length != dimensions || !point.All(double.IsFinite))
                {
                    return $"sub-population {number} has the point {Show(point.AsSpan())}, where {dimensions} finite coordinates are due.";
                }
            }

            if (one.Best.Value is double.NaN or double.PositiveInfinity)
            {
                return $"sub-population {number} has the best value {one.Best.Value}.";
            }
        }

        return null;
    }
}
