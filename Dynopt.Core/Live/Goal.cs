using Dynopt.Live;
using Dynopt.Numerics;
using Dynopt.Objectives;
using Dynopt.Parameters;

namespace Dynopt;

/// <summary>
/// Maps a user's bounds, start and direction onto the maximization over [0, 100]^D that the algorithms assume. Fixed
/// axes are not in that box.
/// </summary>
internal sealed class Goal
{
    private readonly BoxMapping _mapping;

    /// <summary>An empty <paramref name="start"/> leaves the first point to the algorithm.</summary>
    public Goal(Direction direction, ImmutableArray<Bound> bounds, ImmutableArray<double> start)
    {
        Direction = Enum.IsDefined(direction)
            ? direction
            : throw new DynoptException("The direction must be Maximize or Minimize.");
        Bounds = bounds;
        CheckBounds();
        Start = start.IsEmpty ? start : Checked(start, "The start");
        LimitsSteps = bounds.Any(bound => double.IsFinite(bound.MaxStep));
        _mapping = new(bounds, Start);
    }

    public Direction Direction { get; }

    public ImmutableArray<Bound> Bounds { get; }

    public ImmutableArray<double> Start { get; }

    public bool LimitsSteps { get; }

    public Box Box => _mapping.Box;

    public Actuators Actuators => _mapping;

    public string NameOf(int axis) => Bounds[axis].Name ?? $"x{Text.Of(axis + 1)}";

    public double[] ToUser(ReadOnlySpan<double> point) => _mapping.ToUser(point);

    /// <summary>Turns a value into a score or back. Adding zero makes −0 and 0 one value.</summary>
    public double Orient(double value) => (Direction == Direction.Minimize ? -value : value) + 0.0;

    public double Score(double value) => double.IsFinite(value) ? Orient(value) : double.NegativeInfinity;

    /// <summary>The point nearest the target that one step reaches. From nowhere, that is the target.</summary>
    public double[] Toward(ReadOnlySpan<double> from, ReadOnlySpan<double> target)
    {
        double[] point = target.ToArray();
        for (int j = 0; j < from.Length; j++)
        {
            point[j] = Bounds[j].Toward(from[j], target[j]);
        }

        return point;
    }

    /// <summary>The fewest steps that end at the target; none from the target itself.</summary>
    public IEnumerable<double[]> Way(ImmutableArray<double> from, ImmutableArray<double> target)
    {
        while (!from.SequenceEqual(target))
        {
            from = Toward(from.AsSpan(), target.AsSpan()).Seal();
            yield return from.Draft();
        }
    }

    /// <summary>A point from the user, or a refusal that says why the axes cannot take it.</summary>
    public ImmutableArray<double> Checked(ImmutableArray<double> point, string subject)
    {
        if (point.Length != Bounds.Length)
        {
            throw new DynoptException(
                $"{subject} needs one number for each axis: {Text.Of(Bounds.Length)}, not {Text.Of(point.Length)}."
            );
        }

        foreach ((int j, Bound bound) in Bounds.Index())
        {
            string Fault(string what) => $"{subject} has {NameOf(j)} = {Text.Of(point[j])}, which is {what}.";
            if (!(point[j] >= bound.Lower && point[j] <= bound.Upper))
            {
                throw new DynoptException(
                    Fault($"outside its bounds {Text.Of(bound.Lower)} to {Text.Of(bound.Upper)}")
                );
            }

            if (bound.IsWhole && !double.IsInteger(point[j]))
            {
                throw new DynoptException(Fault("not a whole number"));
            }
        }

        return point;
    }

    private void CheckBounds()
    {
        if (Bounds.Length is < 1 or > Box.MostDimensions)
        {
            throw new DynoptException(
                $"There must be from 1 to {Box.MostDimensions} bounds, not {Text.Of(Bounds.Length)}."
            );
        }

        if (Bounds.All(bound => bound.IsFixed))
        {
            throw new DynoptException("Every axis has equal limits, so there is nothing to search.");
        }

        HashSet<string> names = [];
        if (Enumerable.Range(0, Bounds.Length).Select(NameOf).FirstOrDefault(name => !names.Add(name)) is { } twice)
        {
            throw new DynoptException($"Two axes are named {Text.Quote(twice)}.");
        }
    }
}
