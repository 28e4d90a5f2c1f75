using Dynopt.Numerics;

namespace Dynopt.Algorithms.Online.Helm.Revision1;

/// <summary>The plant's axes as shares of their ranges, which is how Helm reckons.</summary>
internal readonly struct UnitCube(StepContext step)
{
    public ImmutableArray<double> FromBox(ImmutableArray<double> point)
    {
        double[] shares = point.Draft();
        foreach (ref double share in shares.AsSpan())
        {
            share = (share - step.Box.Lower) / step.Box.Width;
        }

        return shares.Seal();
    }

    public double[] ToBox(ReadOnlySpan<double> shares)
    {
        double[] point = new double[shares.Length];
        for (int j = 0; j < point.Length; j++)
        {
            point[j] = ToBox(shares[j]);
        }

        return point;
    }

    /// <summary>The distance between neighbouring settings; zero on a continuous axis.</summary>
    public double Grain(int axis, double at) => step.Actuators.Grain(axis, ToBox(at)) / step.Box.Width;

    /// <summary>
    /// A whole-number axis cannot dither by less than one. It moves by one in some pairs and not at all in the others,
    /// at the same mean cost. Both sides of a pair pass the same uniform draw.
    /// </summary>
    public double OnGrain(int axis, double at, double offset, double draw)
    {
        double grain = Grain(axis, at);
        if (Math.Abs(offset) >= grain)
        {
            return offset;
        }

        return draw * grain * grain < offset * offset ? Math.CopySign(grain, offset) : 0;
    }

    /// <summary>Keeps a move of the operating point within the limit on a step, so that it cannot outrun the plant.</summary>
    public void Limit(ImmutableArray<double> from, Span<double> move)
    {
        for (int j = 0; j < move.Length; j++)
        {
            if (Grain(j, from[j]) == 0)
            {
                double start = ToBox(from[j]);
                move[j] = (step.Actuators.Reach(j, start, ToBox(from[j] + move[j])) - start) / step.Box.Width;
            }
        }
    }

    // A model that has overflowed is dropped at the end of the tick, and until then must not trouble the actuators.
    private double ToBox(double share) =>
        step.Box.Clamp(step.Box.Lower + step.Box.Width * (double.IsNaN(share) ? 0 : share));
}
