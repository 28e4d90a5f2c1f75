using System.Runtime.CompilerServices;

namespace Dynopt.Numerics;

/// <summary>Normal deviates by the ziggurat method (Marsaglia and Tsang 2000), with 256 layers.</summary>
internal static class Ziggurat
{
    private const int Layers = 256;
    private const double TailStart = 3.6541528853610088;
    private const double LayerArea = 0.00492867323399;

    private static readonly ImmutableArray<double> Edges = BuildEdges();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Normal(Draws draws) =>
        IsInCore(draws.Bits(), out int layer, out double x) ? x : BeyondCore(draws, layer, x);

    public static void Fill(Span<double> values, Draws draws)
    {
        Rng rng = draws.Rng;
        for (int j = 0; j < values.Length; j++)
        {
            if (!IsInCore(Draws.Bits(ref rng), out int layer, out double x))
            {
                draws.Rng = rng;
                x = BeyondCore(draws, layer, x);
                rng = draws.Rng;
            }

            values[j] = x;
        }

        draws.Rng = rng;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsInCore(ulong bits, out int layer, out double x)
    {
        layer = (int)(bits & (Layers - 1));
        x = ((long)bits >> 11) * (1.0 / (1L << 52)) * Edges[layer];
        return Math.Abs(x) < Edges[layer + 1];
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static double BeyondCore(Draws draws, int layer, double x)
    {
        if (layer == 0)
        {
            return Math.CopySign(Tail(draws), x);
        }

        double height = draws.Uniform(Density(Edges[layer]), Density(Edges[layer + 1]));
        return height < Density(x) ? x : Normal(draws);
    }

    private static double Tail(Draws draws)
    {
        while (true)
        {
            double x = -PortableMath.Log(1 - draws.Uniform()) / TailStart;
            if (-2 * PortableMath.Log(1 - draws.Uniform()) > x * x)
            {
                return TailStart + x;
            }
        }
    }

    private static double Density(double x) => PortableMath.Exp(-0.5 * x * x);

    private static ImmutableArray<double> BuildEdges()
    {
        double[] edges = new double[Layers + 1];
        edges[0] = LayerArea / Density(TailStart);
        edges[1] = TailStart;
        for (int i = 2; i < Layers; i++)
        {
            edges[i] = Math.Sqrt(-2 * PortableMath.Log(LayerArea / edges[i - 1] + Density(edges[i - 1])));
        }

        return [.. edges];
    }
}
