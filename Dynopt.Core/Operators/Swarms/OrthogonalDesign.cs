using System.Numerics;

namespace Dynopt.Operators;

/// <summary>Two-level orthogonal arrays and factor analysis (Liu et al. 2014, §III.A).</summary>
internal static class OrthogonalDesign
{
    /// <summary>M = 2^⌈log2(D + 1)⌉.</summary>
    public static int Rows(int factors) => (int)BitOperations.RoundUpToPowerOf2((uint)factors + 1);

    /// <summary>
    /// Whether the array L_M(2^D) has the second level in a cell. Column n is the parity of the row's bits that n + 1
    /// selects, read from the top, which gives the paper's Eq. 4 for three factors.
    /// </summary>
    public static bool IsSecondLevel(int rows, int row, int factor)
    {
        int selected = 0;
        for (int mask = factor + 1, bit = rows >> 1; mask != 0; mask >>= 1, bit >>= 1)
        {
            selected |= (mask & 1) * bit;
        }

        return (BitOperations.PopCount((uint)(row & selected)) & 1) == 1;
    }

    /// <summary>The main effect of each level of a factor: the mean result of the rows that have it (Eq. 5).</summary>
    public static (double First, double Second) Effects(ReadOnlySpan<double> results, int factor)
    {
        Span<double> sums = [0, 0];
        for (int row = 0; row < results.Length; row++)
        {
            sums[IsSecondLevel(results.Length, row, factor) ? 1 : 0] += results[row];
        }

        return (sums[0] / (results.Length / 2), sums[1] / (results.Length / 2));
    }

    /// <summary>
    /// Finds a good way to take each coordinate from one of two points, in M + 1 evaluations (§III.B, steps 1–6).
    /// </summary>
    public static void Combine(
        ReadOnlySpan<double> first,
        ReadOnlySpan<double> second,
        Span<bool> takeSecond,
        StepContext step
    )
    {
        int size = first.Length;
        int rows = Rows(size);
        Span<double> trials = rows * size <= 256 ? stackalloc double[rows * size] : new double[rows * size];
        Span<double> results = stackalloc double[rows];
        for (int row = 0; row < rows; row++)
        {
            for (int j = 0; j < size; j++)
            {
                trials[row * size + j] = IsSecondLevel(rows, row, j) ? second[j] : first[j];
            }
        }

        step.EvaluateAll(trials, results);
        Span<double> predicted = trials[..size];
        for (int j = 0; j < size; j++)
        {
            (double firstEffect, double secondEffect) = Effects(results, j);
            takeSecond[j] = secondEffect > firstEffect;
            predicted[j] = takeSecond[j] ? second[j] : first[j];
        }

        int best = Numerics.Geometry.ArgMax(results);
        if (step.Evaluate(predicted) < results[best])
        {
            for (int j = 0; j < size; j++)
            {
                takeSecond[j] = IsSecondLevel(rows, best, j);
            }
        }
    }
}
