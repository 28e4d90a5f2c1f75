using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Dynopt.Numerics;

/// <summary>The two crossings between immutable state and a step's local arrays.</summary>
internal static class Buffers
{
    /// <summary>A private copy to work on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T[] Draft<T>(this ImmutableArray<T> array) => array.AsSpan().ToArray();

    /// <summary>Hands an array over to the state without a copy. The caller must not write to it again.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ImmutableArray<T> Seal<T>(this T[] array) => ImmutableCollectionsMarshal.AsImmutableArray(array);

    /// <summary>Copies of the points that lie end to end in a buffer.</summary>
    public static ImmutableArray<ImmutableArray<double>> Rows(this ReadOnlySpan<double> points, int dimensions) =>
        [.. points.ToArray().Chunk(dimensions).Select(Seal)];
}
