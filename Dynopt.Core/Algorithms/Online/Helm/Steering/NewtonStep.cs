using Dynopt.Numerics;

namespace Dynopt.Algorithms.Online.Helm;

/// <summary>Where the model says to go.</summary>
internal static class NewtonStep
{
    // A move loses at most this multiple of what the dither does, so it stays near where the plant has been seen.
    private const double Trust = 2.6;

    // Along a direction that shows no curvature, a slope of fewer deviations than this is no reason to move.
    private const double Evidence = 2;

    // One that is flatter than this fraction of the steepest may have no effect at all, and needs a clear slope.
    private const double Dead = 0.02;

    // A move is spread over this fraction of the ticks that its effect takes to show.
    private const double Spread = 0.25;

    /// <summary>The move of one tick toward the best allowed point. A centre that is not allowed gets back first.</summary>
    public static ImmutableArray<double> Move(
        PeakModel model,
        QuadraticFilter filter,
        AllowedRegion region,
        double ditherLoss,
        Response response
    )
    {
        (ImmutableArray<double> centre, Metric metric) = (model.Centre, model.Metric);
        double pace = 1 / (1 + Spread * response.DrivenSettling());
        ImmutableArray<double> inside =
            region.Excess(centre) > 0 ? region.Nearest(centre, metric.Inverse, centre) : centre;
        ImmutableArray<double> move = region.Nearest(Top(model, filter), metric.Inverse, centre).Minus(inside);
        double fraction = pace * Math.Sqrt(Trust * ditherLoss / metric.Loss(move));
        move = inside
            .Plus(fraction < 1 ? fraction : 1, move)
            .Minus(centre)
            .AtMost(pace * Dither.Widest * Math.Sqrt(move.Length));
        return region.Toward(centre, centre.Plus(move)).Minus(centre);
    }

    /// <summary>The top of the model, as far as the evidence goes.</summary>
    public static ImmutableArray<double> Top(PeakModel model, QuadraticFilter filter)
    {
        (ImmutableArray<double> slope, ImmutableArray<double> covariance) = (
            filter.Slope.Seal(),
            filter.SlopeCovariance().Seal()
        );
        double steepest = model.Metric.Axes.Max(axis => axis.Curvature);
        double[] top = model.Centre.Draft();
        foreach (PrincipalAxis axis in model.Metric.Axes)
        {
            double along = slope.Inner(axis.Vector);
            double doubt =
                axis.Support() < 1
                    ? (axis.Curvature < Dead * steepest ? Deviations.Clear : Evidence)
                        * (1 - axis.Support())
                        * Math.Sqrt(Math.Max(0, covariance.Along(axis.Vector)))
                    : 0;
            Geometry.AddScaled(
                top,
                Math.CopySign(Math.Max(0, Math.Abs(along) - doubt), along) / axis.Curvature,
                axis.Vector.AsSpan()
            );
        }

        return top.Seal();
    }
}
