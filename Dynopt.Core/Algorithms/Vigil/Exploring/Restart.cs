using Dynopt.Numerics;

namespace Dynopt.Algorithms.Vigil.Exploring;

/// <summary>A second climber that has started from a tracker.</summary>
/// <param name="Climber">Its mean, radius and best point.</param>
/// <param name="Origin">Where it started.</param>
/// <param name="Slowness">How many times more slowly it strides and adapts, while its radius is still large.</param>
/// <param name="FirstRadius">The radius with which it started.</param>
/// <param name="IsFar">Whether it looks beyond the scale of the shift, and so outlasts a change.</param>
internal sealed record Restart(
    Climber Climber,
    ImmutableArray<double> Origin,
    double Slowness,
    double FirstRadius,
    bool IsFar
)
{
    // It is slow until its radius has shrunk so many times.
    private const double SlowRange = 3;
    private const double Optimism = 1.5;

    public static Restart From(Climber source, double radius, double slowness, bool far) =>
        new(Climber.At(new(source.Top, double.NegativeInfinity), radius), source.Top, slowness, radius, far);

    /// <summary>After a generation of its climber, which hurries once it has come through the ripples.</summary>
    public Restart With(Climber climber) =>
        this with
        {
            Climber = climber,
            Slowness = climber.Radius > FirstRadius / SlowRange ? Slowness : 1,
        };

    public Restart? AfterChange() =>
        IsFar ? this with { Climber = Climber with { Value = double.NegativeInfinity } } : null;

    /// <summary>The index of the tracker that it has to beat.</summary>
    public int Source(ReadOnlySpan<Climber> trackers)
    {
        (int nearest, double least) = (0, double.PositiveInfinity);
        for (int i = 0; i < trackers.Length; i++)
        {
            double distance = Geometry.SquaredDistance(trackers[i].Top.AsSpan(), Origin.AsSpan());
            (nearest, least) = distance < least ? (i, distance) : (nearest, least);
        }

        return nearest;
    }

    /// <summary>It ends when it has beaten its source, cannot expect to, or has only come back to it.</summary>
    public bool HasEnded(Climber source)
    {
        double bound = Climber.Value + Optimism * Math.Sqrt(Origin.Length) * Climber.Slope * Climber.Radius;
        bool returned =
            Climber.Radius < FirstRadius / (2 * SlowRange)
            && Geometry.Within(Climber.Mean.AsSpan(), source.Top.AsSpan(), Climber.Radius / 2);
        return Climber.Exhausted
            || Slowness == 1 && (Climber.Value > source.Value || bound <= source.Value || returned);
    }
}
