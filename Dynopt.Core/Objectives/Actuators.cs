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

    /// <summary>The distance between neighbouring settings of a whole-number axis; zero on a continuous one.</summary>
    public virtual double Grain(int axis, double at) => 0;

    /// <summary>
    /// The setting nearest to <paramref name="to"/> that one move from <paramref name="from"/> may reach: a whole number
    /// on such an axis, and within the limit on a step. Both are inside the box.
    /// </summary>
    public virtual double Reach(int axis, double from, double to) => to;
}
