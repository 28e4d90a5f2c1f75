using System.Runtime.CompilerServices;

namespace Dynopt.Operators;

/// <summary>
/// The selection of evolutionary programming: each candidate meets random opponents, and the half with most wins stays.
/// </summary>
internal static class Tournament
{
    public const int MostOpponents = 100;

    public static void SelectHalf(ReadOnlySpan<double> values, int opponents, Span<bool> selected, Draws draws)
    {
        Span<int> wins = stackalloc int[values.Length];
        Span<int> withWins = stackalloc int[opponents + 1];
        withWins.Clear();
        for (int i = 0; i < values.Length; i++)
        {
            withWins[wins[i] = Wins(values[i], values, opponents, draws)]++;
        }

        int threshold = opponents;
        int places = values.Length / 2;
        for (; withWins[threshold] < places; threshold--)
        {
            places -= withWins[threshold];
        }

        for (int i = 0; i < values.Length; i++)
        {
            // Without branches, which the CPU could not predict.
            bool tied = wins[i] == threshold;
            selected[i] = wins[i] > threshold | tied & places > 0;
            places -= tied ? 1 : 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Wins(double value, ReadOnlySpan<double> values, int opponents, Draws draws)
    {
        int wins = 0;
        int left = opponents;
        for (; left >= 3; left -= 3)
        {
            // One draw picks three opponents, with 21 bits each.
            ulong bits = draws.Bits();
            wins += Bout(value, values, bits) + Bout(value, values, bits >> 21) + Bout(value, values, bits >> 42);
        }

        for (ulong bits = left > 0 ? draws.Bits() : 0; left > 0; left--, bits >>= 21)
        {
            wins += Bout(value, values, bits);
        }

        return wins;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Bout(double value, ReadOnlySpan<double> values, ulong bits) =>
        value >= values[(int)((bits & 0x1FFFFF) * (uint)values.Length >> 21)] ? 1 : 0;
}
