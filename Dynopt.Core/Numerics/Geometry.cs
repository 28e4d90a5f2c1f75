using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Quad = System.Runtime.Intrinsics.Vector256<double>;

namespace Dynopt.Numerics;

/// <summary>Distances and lengths, summed in the order of the axes.</summary>
internal static class Geometry
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double SquaredDistance(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        b = b[..a.Length];
        double sum = 0;
        for (int j = 0; j < a.Length; j++)
        {
            double difference = a[j] - b[j];
            sum += difference * difference;
        }

        return sum;
    }

    public static double Distance(ReadOnlySpan<double> a, ReadOnlySpan<double> b) => Math.Sqrt(SquaredDistance(a, b));

    /// <summary>Whether the distance is less than the radius.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Within(ReadOnlySpan<double> a, ReadOnlySpan<double> b, double radius) =>
        !AreFarApart(a, b, radius * radius) && SquaredDistance(a, b) < radius * radius;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        b = b[..a.Length];
        double sum = 0;
        for (int j = 0; j < a.Length; j++)
        {
            sum += a[j] * b[j];
        }

        return sum;
    }

    /// <summary>Gives a vector the length; the zero vector stays as it is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void ScaleTo(Span<double> vector, double length)
    {
        double norm = Math.Sqrt(Dot(vector, vector));
        double scale = norm > 0 ? length / norm : 0;
        for (int j = 0; j < vector.Length; j++)
        {
            vector[j] *= scale;
        }
    }

    /// <summary>Adds a multiple of one vector to another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> vector)
    {
        vector = vector[..target.Length];
        Span<Quad> targets = MemoryMarshal.Cast<double, Quad>(target);
        ReadOnlySpan<Quad> terms = MemoryMarshal.Cast<double, Quad>(vector)[..targets.Length];
        for (int n = 0; n < targets.Length; n++)
        {
            targets[n] += factor * terms[n];
        }

        for (int j = targets.Length * Quad.Count; j < target.Length; j++)
        {
            target[j] += factor * vector[j];
        }
    }

    /// <summary>The index of the first of the largest values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int ArgMax(ReadOnlySpan<double> values)
    {
        int best = 0;
        double highest = double.NegativeInfinity;
        for (int i = 0; i < values.Length; i++)
        {
            // Arithmetic in place of a branch, which the CPU could not predict.
            best += (i - best) * (values[i] > highest ? 1 : 0);
            highest = double.MaxNative(highest, values[i]);
        }

        return best;
    }

    /// <summary>The index of the first of the smallest values.</summary>
    public static int ArgMin(ReadOnlySpan<double> values)
    {
        int worst = 0;
        for (int i = 1; i < values.Length; i++)
        {
            worst = values[i] < values[worst] ? i : worst;
        }

        return worst;
    }

    /// <summary>
    /// A quick test that most distant pairs pass after a few axes. It sums in another order than
    /// <see cref="SquaredDistance"/>, so it leaves to that every case that rounding could decide.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool AreFarApart(ReadOnlySpan<double> a, ReadOnlySpan<double> b, double squaredRadius)
    {
        ReadOnlySpan<Quad> first = MemoryMarshal.Cast<double, Quad>(a);
        ReadOnlySpan<Quad> second = MemoryMarshal.Cast<double, Quad>(b);
        Quad sums = Quad.Zero;
        for (int n = 0; n < first.Length; n++)
        {
            Quad difference = first[n] - second[n];
            sums += difference * difference;
            Vector128<double> two = sums.GetLower() + sums.GetUpper();
            if (two[0] + two[1] > squaredRadius * (1 + 1e-9))
            {
                return true;
            }
        }

        return false;
    }
}
