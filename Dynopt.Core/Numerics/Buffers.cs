using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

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

    /// <summary>Copies a point to the start of a span. One of four to eight axes takes two moves, and no call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void CopyRow(ReadOnlySpan<double> point, Span<double> target)
    {
        if (point.Length is < 4 or > 8)
        {
            point.CopyTo(target);
            return;
        }

        (Vector256<double> head, Vector256<double> tail) = (Vector256.Create(point), Vector256.Create(point[^4..]));
        head.CopyTo(target);
        tail.CopyTo(target[(point.Length - 4)..]);
    }

    /// <summary>Copies of the points that lie end to end in a buffer.</summary>
    public static ImmutableArray<ImmutableArray<double>> Rows(this ReadOnlySpan<double> points, int dimensions) =>
        [.. points.ToArray().Chunk(dimensions).Select(Seal)];
}
