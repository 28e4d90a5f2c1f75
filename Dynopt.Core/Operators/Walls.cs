using Dynopt.Numerics;

namespace Dynopt.Operators;

/// <summary>
/// What becomes of a move that leaves the box. A population whose members all stop on a wall has no spread left on that
/// axis, and never finds an optimum just inside it. Benchmarks keep the papers' rule; on a user's bounds, moves rebound.
/// </summary>
internal static class Walls
{
    /// <summary>A coordinate brought into the box: clamped on a benchmark, and mirrored on a user's bounds.</summary>
    public static double Keep(double coordinate, StepContext step) =>
        new Fence(step.Box.Lower, step.Box.Upper, Rebounds: step.Confined).Keep(coordinate);

    /// <summary>The same for points that lie end to end.</summary>
    public static void Keep(Span<double> coordinates, StepContext step)
    {
        foreach (ref double coordinate in coordinates)
        {
            coordinate = Keep(coordinate, step);
        }
    }
}

/// <summary>The range that coordinates may not leave, and whether they rebound from its ends or stop there.</summary>
internal readonly record struct Fence(double Lower, double Upper, bool Rebounds)
{
    public double Clamp(double coordinate) => new Box(1, Lower, Upper).Clamp(coordinate);

    public double Keep(double coordinate) =>
        Rebounds ? new Interval(Lower, Upper).Reflect(coordinate).Value : Clamp(coordinate);
}
