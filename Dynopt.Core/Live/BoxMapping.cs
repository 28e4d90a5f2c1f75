using Dynopt.Numerics;
using Dynopt.Objectives;

namespace Dynopt.Live;

/// <summary>A user's axes as an algorithm sees them: those that are not fixed, each from 0 to 100 in the goal's frame.</summary>
internal sealed class BoxMapping : Actuators
{
    private const double Width = 100;

    private readonly Goal _goal;
    private readonly ImmutableArray<Axis> _axes;

    // A point with the values of the fixed axes in their places.
    private readonly ImmutableArray<double> _fixed;

    // Made on first use, since most steps never read it. A race only makes an equal value twice.
    private ImmutableArray<Observation> _prior;

    public BoxMapping(Goal goal)
    {
        _goal = goal;
        _fixed = [.. goal.Bounds.Select(bound => bound.Lower)];
        _axes = [.. goal.Bounds.Index().Where(axis => !axis.Item.IsFixed).Select(axis => new Axis(goal, axis.Index))];
        Start = goal.Frame.Origin.IsEmpty ? [] : ToBox(goal.Frame.Origin.AsSpan());
        Limits = [.. goal.Limits.Select(limit => new OutputRange(limit.Name, limit.Lower, limit.Upper))];
    }

    public Box Box => new(_axes.Length, 0, Width);

    public override ImmutableArray<double> Start { get; }

    public override ImmutableArray<OutputRange> Limits { get; }

    public override ImmutableArray<string> Conditions => _goal.Conditions;

    public override ImmutableArray<Observation> Prior =>
        _prior.IsDefault
            ? _prior = [.. _goal.Prior.Select(row => Observed(ToBox(row.Point.AsSpan()), row.Reading))]
            : _prior;

    public double[] ToUser(ReadOnlySpan<double> point)
    {
        double[] mapped = _axes.Length == _fixed.Length ? new double[_fixed.Length] : _fixed.Draft();
        for (int axis = 0; axis < _axes.Length; axis++)
        {
            mapped[_axes[axis].Index] = _axes[axis].ToUser(point[axis]);
        }

        return mapped;
    }

    public ImmutableArray<double> ToBox(ReadOnlySpan<double> point)
    {
        double[] mapped = new double[_axes.Length];
        for (int axis = 0; axis < mapped.Length; axis++)
        {
            mapped[axis] = _axes[axis].ToBox(point[_axes[axis].Index]);
        }

        return mapped.Seal();
    }

    /// <summary>A reading that was taken at a setting in the box, as the algorithm gets it.</summary>
    public Observation Observed(ImmutableArray<double> setting, Reading reading)
    {
        double ReadBack(Axis axis, int place) =>
            reading.Number(axis.Name) is var value && double.IsFinite(value) ? axis.Nearby(value) : setting[place];

        bool readsBack = !reading.Numbers.IsEmpty && _axes.Any(axis => double.IsFinite(reading.Number(axis.Name)));
        return new(setting, _goal.Score(reading.Value))
        {
            ReadBack = readsBack ? [.. _axes.Select(ReadBack)] : [],
            Outputs = ImmutableArray.CreateRange(Limits, (limit, told) => told.Number(limit.Name), reading),
            Conditions = ImmutableArray.CreateRange(Conditions, (name, told) => told.Number(name), reading),
        };
    }

    /// <summary>Whether a point of the box lies inside the goal's present bounds.</summary>
    public bool Contains(ImmutableArray<double> point) =>
        _axes.Index().All(axis => axis.Item.Contains(point[axis.Index]));

    public override bool Wraps(int axis) => _axes[axis].Bound.Wraps;

    public override (double Lower, double Upper) Range(int axis, Box box) => (_axes[axis].Lowest, _axes[axis].Highest);

    public override double Grain(int axis, double at) => _axes[axis].Grain(at);

    public override double Reach(int axis, double from, double to) => _axes[axis].Reach(from, to);

    private sealed class Axis
    {
        private readonly Bound _frame;
        private readonly bool _fillsBox;
        private readonly double _origin;
        private readonly double _originInBox = double.NaN;

        public Axis(Goal goal, int index)
        {
            (Index, Name, Bound, _frame) = (index, goal.NameOf(index), goal.Bounds[index], goal.Frame.Bounds[index]);
            _fillsBox = _frame.HasRangeOf(Bound);
            (Lowest, Highest) = _fillsBox ? (0, Width) : (ToBox(Bound.Lower), ToBox(Bound.Upper));
            if (!goal.Frame.Origin.IsEmpty && Bound.Contains(goal.Frame.Origin[index]))
            {
                (_origin, _originInBox) = (goal.Frame.Origin[index], ToBox(goal.Frame.Origin[index]));
            }
        }

        /// <summary>Which of the user's axes it is.</summary>
        public int Index { get; }

        public string Name { get; }

        public Bound Bound { get; }

        public double Lowest { get; }

        public double Highest { get; }

        public bool Contains(double coordinate) => _fillsBox || coordinate >= Lowest && coordinate <= Highest;

        public double ToBox(double value) => Width * _frame.FractionOf(_frame.Unwound(value));

        /// <summary>A read-back in the box. A wild one is kept within a width of the range, so that it overflows nothing.</summary>
        public double Nearby(double value) => Math.Clamp(ToBox(value), Lowest - Width, Highest + Width);

        // The origin comes back as it was typed, which the arithmetic alone would not ensure.
        public double ToUser(double coordinate) =>
            coordinate == _originInBox ? _origin
            : _fillsBox ? Bound.At(coordinate / Width)
            : coordinate <= Lowest ? Bound.Lower
            : coordinate >= Highest ? Bound.Upper
            : Bound.Nearest(_frame.Between(coordinate / Width));

        public double Grain(double at)
        {
            if (!Bound.IsWhole)
            {
                return 0;
            }

            double below = Math.Min(ToUser(at), Bound.Upper - 1);
            return ToBox(below + 1) - ToBox(below);
        }

        public double Reach(double from, double to)
        {
            to = _fillsBox ? to : Math.Clamp(to, Lowest, Highest);
            if (!Bound.IsWhole && double.IsInfinity(Bound.MaxStep))
            {
                return to;
            }

            (double here, double wanted) = (ToUser(from), ToUser(to));
            double allowed = Bound.Toward(here, wanted);
            if (allowed == wanted && !Bound.IsWhole)
            {
                return to;
            }

            // Mapping there and back rounds, perhaps to just beyond the limit, which would cost an evaluation on the way.
            double reached = ToBox(allowed);
            for (double retreat = 1e-15; !Bound.Reaches(here, ToUser(reached)); retreat *= 4)
            {
                reached = retreat < 1 ? Partway(reached, from, retreat) : from;
            }

            return reached;
        }

        private double Partway(double from, double to, double fraction) =>
            Bound.Wraps && Math.Abs(to - from) > Width / 2
                ? (from + fraction * (to - from - Math.CopySign(Width, to - from)) + Width) % Width
                : from + fraction * (to - from);
    }
}
