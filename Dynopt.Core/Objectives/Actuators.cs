namespace Dynopt.Objectives;

/// <summary>
/// Where a plant stands at first, and how it may be moved, in the coordinates of the algorithm's box. This base has no
/// start and no limits.
/// </summary>
internal class Actuators
{
    public static Actuators Free { get; } = new();

    /// <summary>The point that is evaluated first; empty where none is given.</summary>
    public virtual ImmutableArray<double> Start => [];

    /// <summary>The measured outputs that must stay in a range. They may differ from one step to the next.</summary>
    public virtual ImmutableArray<OutputRange> Limits => [];

    /// <summary>The names of the measured conditions, which cannot be set.</summary>
    public virtual ImmutableArray<string> Conditions => [];

    /// <summary>Earlier data, oldest first, for an algorithm's first step. Checkpoints drop it after that step.</summary>
    public virtual ImmutableArray<Observation> Prior => [];

    /// <summary>Whether the two ends of the box are one place on this axis, as for a phase.</summary>
    public virtual bool Wraps(int axis) => false;

    /// <summary>
    /// The settings that the axis may take now. They differ from the box, and may lie outside it, after the operator has
    /// changed the bounds of a running plant.
    /// </summary>
    public virtual (double Lower, double Upper) Range(int axis, Box box) => (box.Lower, box.Upper);

    /// <summary>The distance between neighbouring settings of a whole-number axis; zero on a continuous one.</summary>
    public virtual double Grain(int axis, double at) => 0;

    /// <summary>
    /// The setting nearest to <paramref name="to"/> that one move from <paramref name="from"/> may reach: a whole number
    /// on such an axis, and within the limit on a step. Both are inside the box.
    /// </summary>
    public virtual double Reach(int axis, double from, double to) => to;
}
