using static Dynopt.Algorithms.Online.Helm.Revision1.HelmTuning;
using static Dynopt.Numerics.Geometry;
using static Dynopt.Numerics.SquareMatrix;

namespace Dynopt.Algorithms.Online.Helm.Revision1;

/// <summary>Where the model says to go, and where to look.</summary>
internal static class Steering
{
    /// <summary>The widest dither, as the root mean square over the axes.</summary>
    public const double WidestRadius = 0.2;

    /// <summary>Newton's step to the best allowed point, but not far beyond where the dither has looked.</summary>
    public static double[] Move(LocalModel model, QuadraticFilter filter, double ditherLoss, bool fallen, Region region)
    {
        double[] move = region.Nearest(Peak(model, filter), model.Curvature);
        AddScaled(move, -1, model.Centre.AsSpan());
        double loss = model.Curvature.Loss(move);
        double length = Math.Sqrt(Dot(move, move) / move.Length);
        double share = Math.Min(Math.Sqrt(TrustRatio * ditherLoss / loss), WidestRadius / length);

        // In the dark any slope is noise, and following it would lose the place to which the signal may return.
        share = fallen
            ? Math.Min(share, Math.Max(0, 1 - model.Curvature.ExpectedLoss(filter.SlopeCovariance()) / loss))
            : share;

        // A fall that is not yet explained may be the last move's doing.
        share = model.Jumps.Sum < 0 && model.Jumps.Suspects() ? SuspectingShare * Math.Min(share, 1) : share;
        if (share < 1)
        {
            AddScaled(move, share - 1, move);
        }

        return move;
    }

    /// <summary>
    /// A mirrored pair of offsets, drawn from the uncertainty of the optimum as in Thompson sampling. So the dither
    /// costs about what ignorance does: it grows when the plant moves, and runs along a ridge rather than across it.
    /// </summary>
    public static (double[] Plus, double[] Minus, double Loss) Dither(
        LocalModel model,
        QuadraticFilter filter,
        bool fallen,
        Region region,
        Draws draws
    )
    {
        Curvature curvature = model.Curvature;
        int size = model.Centre.Length;
        double noise = model.Sensor.Floor();
        double[] slopeCovariance = filter.SlopeCovariance();

        // While H is in doubt, the dither must be wide enough to show it above the noise.
        double[] covariance = new double[size * size];
        AddScaled(covariance, DitherShare, slopeCovariance);
        double doubt =
            Math.Max(0, curvature.SupportDeviation * curvature.SupportDeviation - KnownEnough)
            + Math.Max(0, 0.5 - curvature.Support);
        double age = model.Ticks / (EarlyTicks * (2 + size));
        double curiosity = fallen
            ? FallenCuriosity
            : WholeCuriosity * Math.Min(1, doubt) + EarlyCuriosity / (1 + age * age);
        AddScaled(covariance, 2 * noise / size * curiosity, curvature.Matrix.AsSpan());
        AddScaled(
            covariance,
            2 * ShapeCuriosity * noise / size * CuriosityTicks / (CuriosityTicks + model.Ticks),
            curvature.Doubt.AsSpan()
        );

        // Far above the noise, a wider dither only shows more of what the model lacks.
        double wanted = curvature.ExpectedLoss(covariance);
        double ceiling = (fallen ? FallenCuriosity + 1 : DitherCeiling) * noise;
        double loss = wanted * ceiling / Math.Sqrt(wanted * wanted + ceiling * ceiling);
        double[] direction = new double[size];
        draws.Direction(direction, Math.Sqrt(size * loss / wanted));
        double[] offset = Times(curvature.Inverse.AsSpan(), Times(Factor(covariance, size), direction));
        double length = Math.Sqrt(Dot(offset, offset));
        ScaleTo(offset, Math.Clamp(length, 1e-9, WidestRadius * Math.Sqrt(size)));

        double[] peak = Peak(model, filter);
        double[] allowed = region.Nearest(peak, curvature);

        // A peak beyond a wall holds both sides on the wall. Now and then one looks inward, for as much as a pair may lose.
        double beyond = curvature.Loss([.. peak.Zip(allowed, (x, inside) => x - inside)]);
        peak = beyond > 0 && draws.Uniform() < Math.Sqrt(loss / beyond) / 3 ? allowed : peak;
        double[] Side(double sign)
        {
            double[] drawn = [.. peak];
            AddScaled(drawn, sign, offset);
            double[] side = region.Nearest(drawn, curvature);
            AddScaled(side, -1, allowed);
            return side;
        }

        return (Side(1), Side(-1), loss);
    }

    /// <summary>Whether the model clearly shows a peak, or a slope that ends at a wall or an edge.</summary>
    public static bool IsOnPeak(LocalModel model, QuadraticFilter filter, Region region)
    {
        if (model.Curvature.Support > PeakDeviations * model.Curvature.SupportDeviation)
        {
            return true;
        }

        double[] beyond = Peak(model, filter);
        AddScaled(beyond, -1, region.Nearest(beyond, model.Curvature));
        return model.Curvature.Loss(beyond)
            > PeakDeviations * PeakDeviations * model.Curvature.ExpectedLoss(filter.SlopeCovariance());
    }

    private static double[] Peak(LocalModel model, QuadraticFilter filter)
    {
        double[] peak = Times(model.Curvature.Inverse.AsSpan(), filter.Slope);
        AddScaled(peak, 1, model.Centre.AsSpan());
        return peak;
    }
}
