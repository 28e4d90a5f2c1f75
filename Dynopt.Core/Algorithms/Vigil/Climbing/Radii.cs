using System.Runtime.CompilerServices;

namespace Dynopt.Algorithms.Vigil.Climbing;

/// <summary>The limits on a climber's radius.</summary>
internal static class Radii
{
    // Relative to the box or to a value, a difference below this is rounding.
    private const double Resolution = 1e-14;

    // As a fraction of the box's diagonal.
    private const double GreatestFraction = 0.2;

    public static double Least(Box box) => Resolution * box.Width;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Greatest(Box box) => GreatestFraction * box.Width * Math.Sqrt(box.Dimensions);

    /// <summary>Whether the radius, or the range of the values within it, has shrunk to rounding error.</summary>
    public static bool IsExhausted(double radius, double range, double value, Box box) =>
        radius < Least(box) || range < Resolution * Math.Abs(value);
}
