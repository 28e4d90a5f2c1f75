namespace Dynopt.Algorithms.Online.Helm;

/// <summary>Chooses a trial on a <see cref="Surface"/>.</summary>
internal static class TrustRegion
{
    /// <summary>The deviations of the surface that a trial hopes for.</summary>
    public const double Hope = 0.8;

    /// <summary>The allowed point within a radius where the mean plus so many deviations is highest, from a random one.</summary>
    public static ImmutableArray<double> Best(
        ImmutableArray<double> centre,
        double radius,
        double hope,
        Surface surface,
        Window window,
        Tick tick
    )
    {
        ImmutableArray<double> trial = tick.Region.InBounds(
            centre.Plus(tick.Draws.RandomDirection(centre.Length, radius))
        );
        for (double stride = radius; stride > radius / 20; stride *= 0.7)
        {
            ImmutableArray<double> uphill = surface.Bound(window.Now(trial), hope).Gradient[..centre.Length];
            trial = tick.Region.Toward(
                centre,
                centre.Plus(trial.Plus(uphill.WithNorm(stride)).Minus(centre).AtMost(radius))
            );
        }

        return trial;
    }
}
