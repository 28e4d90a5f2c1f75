using Dynopt.Objectives;

namespace Dynopt.Live;

/// <summary>A user's axes as an algorithm sees them: those that are not fixed, each from 0 to 100.</summary>
internal sealed class BoxMapping : Actuators
{
    private const double Width = 100;

    private readonly ImmutableArray<Bound> _bounds;
    private readonly ImmutableArray<double> _start;

    // For each axis of the box, which of the user's it is.
    private readonly ImmutableArray<int> _searched;

    public BoxMapping(ImmutableArray<Bound> bounds, ImmutableArray<double> start)
    {
        (_bounds, _start) = (bounds, start);
        _searched = [.. Enumerable.Range(0, bounds.Length).Where(j => !bounds[j].IsFixed)];
        Start = start.IsEmpty ? [] : [.. _searched.Select((j, axis) => ToBox(axis, start[j]))];
    }

    public Box Box => new(_searched.Length, 0, Width);

    public override ImmutableArray<double> Start { get; }

    public double[] ToUser(ReadOnlySpan<double> point)
    {
        double[] mapped = new double[_bounds.Length];
        int axis = 0;
        for (int j = 0; j < mapped.Length; j++)
        {
            mapped[j] = _bounds[j].IsFixed ? _bounds[j].Lower : ToUser(axis, point[axis++]);
        }

        return mapped;
    }

    public override double Grain(int axis, double at)
    {
        Bound bound = BoundOf(axis);
        if (!bound.IsWhole)
        {
            return 0;
        }

        double below = Math.Min(ToUser(axis, at), bound.Upper - 1);
        return ToBox(axis, below + 1) - ToBox(axis, below);
    }

    public override double Reach(int axis, double from, double to)
    {
        Bound bound = BoundOf(axis);
        if (!bound.IsWhole && double.IsInfinity(bound.MaxStep))
        {
            return to;
        }

        (double here, double wanted) = (ToUser(axis, from), ToUser(axis, to));
        double allowed = bound.Toward(here, wanted);
        if (allowed == wanted && !bound.IsWhole)
        {
            return to;
        }

        // Mapping there and back rounds, perhaps to just beyond the limit, which would cost an evaluation on the way.
        double reached = ToBox(axis, allowed);
        for (double retreat = 1e-15; Math.Abs(ToUser(axis, reached) - here) > bound.MaxStep; retreat *= 4)
        {
            reached = retreat < 1 ? reached + retreat * (from - reached) : from;
        }

        return reached;
    }

    private Bound BoundOf(int axis) => _bounds[_searched[axis]];

    private double ToBox(int axis, double value) => Width * BoundOf(axis).FractionOf(value);

    // The start comes back as it was typed, which the arithmetic alone would not ensure.
    private double ToUser(int axis, double coordinate) =>
        !Start.IsEmpty && coordinate == Start[axis] ? _start[_searched[axis]] : BoundOf(axis).At(coordinate / Width);
}
