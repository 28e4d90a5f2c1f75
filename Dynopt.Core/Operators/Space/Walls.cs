using Dynopt.Numerics;

namespace Dynopt.Operators;

/// <summary>
/// The range that coordinates may not leave, and whether they rebound from its ends or stop there. A population whose
/// members all stop on a wall has no spread left on that axis, and never finds an optimum just inside it. So moves
/// rebound from a user's bounds, while benchmarks keep the papers' rule.
/// </summary>
internal readonly record struct Walls(double Lower, double Upper, bool Rebounds)
{
    /// <summary>A coordinate brought into the box: clamped on a benchmark, and mirrored on a user's bounds.</summary>
    public static double Keep(double coordinate, StepContext step) =>
        new Walls(step.Box.Lower, step.Box.Upper, Rebounds: step.Confined).Keep(coordinate);

    /// <summary>The same for points that lie end to end.</summary>
    public static void Keep(Span<double> coordinates, StepContext step)
    {
        foreach (ref double coordinate in coordinates)
        {
            coordinate = Keep(coordinate, step);
        }
    }

    public double Clamp(double coordinate) => new Box(1, Lower, Upper).Clamp(coordinate);

    public double Keep(double coordinate) =>
        Rebounds ? new Interval(Lower, Upper).Reflect(coordinate).Value : Clamp(coordinate);
}
