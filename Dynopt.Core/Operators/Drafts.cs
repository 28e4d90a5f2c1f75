using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Dynopt.Numerics;

namespace Dynopt.Operators;

/// <summary>Lets a whole run, whose old states nobody can see, change their buffers in place.</summary>
internal static class Drafts
{
    /// <summary>
    /// A draft of a buffer that the step does not read again, and that the state holds only once. A property checks that
    /// a whole run has the digest of the pure steps, in which this is a copy.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T[] Redraft<T>(this ImmutableArray<T> array, StepContext step) =>
        step.OwnsState ? ImmutableCollectionsMarshal.AsArray(array)! : array.Draft();
}
