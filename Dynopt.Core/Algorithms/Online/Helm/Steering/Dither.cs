using Dynopt.Numerics;
using static Dynopt.Algorithms.Online.Helm.Vectors;

namespace Dynopt.Algorithms.Online.Helm;

/// <summary>
/// A mirrored pair of pulses, with rests. Its offset is drawn from the uncertainty of the optimum, as in Thompson sampling.
/// So it costs about what ignorance does: it grows when the plant moves, and runs along a ridge rather than across it.
/// </summary>
/// <param name="Pulses">The offsets that are left, the present one first. A rest is an offset of zero.</param>
/// <param name="Loss">What a pulse of this size loses on average.</param>
internal sealed record Dither(ImmutableArray<ImmutableArray<double>> Pulses, double Loss)
{
    /// <summary>No pulse goes further along any direction, however little that seems to lose.</summary>
    public const double Widest = 0.05;

    // A pulse loses this multiple of what ignorance of the slope does, up to so many deviations of the noise.
    private const double Thompson = 1.2;
    private const double Ceiling = 1.5;

    // While the curvature is in doubt, it loses up to so many more deviations to learn that.
    private const double Curiosity = 1.2;

    // A level that wanders hides any pulse that would be cheap, so only this fraction of its variance counts as noise.
    private const double Wander = 0.05;

    // The chances of a rest after the first pulse and after the second. So no delay can pass for another.
    private const double RestWithin = 0.3;
    private const double RestAfter = 0.8;

    // A pulse is held for this fraction of the lag. A plant whose lag is unknown is taken to have the second,
    // unless its level wanders, which only short pulses can outrun.
    private const double Hold = 0.7;
    private const double UnknownLag = 11;

    public static Dither None { get; } = new([], 0);

    public static Dither Draw(HelmState state, PeakModel model, QuadraticFilter filter, Tick tick)
    {
        (ImmutableArray<double> drawn, double loss) = Offset(model, filter, tick.Draws);
        drawn = AlongLimits(drawn, loss, model, filter, tick);

        // A level that wanders would hide a pulse that takes several steps.
        drawn =
            model.Variances.Level > model.Variances.Noise
                ? drawn.Times(1 / tick.Axes.TicksBetween(model.Centre, model.Centre.Plus(drawn)))
                : drawn;
        ImmutableArray<double> offset = Of(drawn.Length, j => OnGrain(drawn[j], j, state, tick));
        ImmutableArray<ImmutableArray<double>> Rest(double chance) =>
            tick.Draws.Uniform() < chance ? [Zero(offset.Length)] : [];
        return new([offset, .. Rest(RestWithin), offset.Times(-1), .. Rest(RestAfter)], loss);
    }

    /// <summary>The readings for which a pulse or a rest is held.</summary>
    public static int Length(ResponseEstimate response, Variances variances, Draws draws) =>
        1
        + (int)(
            Hold
                * (
                    response.IsUnknown
                        ? UnknownLag * variances.Noise / (variances.Noise + variances.Level)
                        : response.Best.DrivenLag()
                )
                * draws.Uniform(0.5, 1.5)
            + draws.Uniform()
        );

    public bool IsAtEnd() => Pulses.Length <= 1;

    public Dither Next() => this with { Pulses = Pulses[1..] };

    public ImmutableArray<double> Target(ImmutableArray<double> centre, AllowedRegion region) =>
        Pulses.IsEmpty ? centre : region.Toward(centre, centre.Plus(Pulses[0]));

    private static (ImmutableArray<double> Offset, double Loss) Offset(
        PeakModel model,
        QuadraticFilter filter,
        Draws draws
    )
    {
        (Metric metric, int size, double noise) = (
            model.Metric,
            model.Centre.Length,
            Math.Sqrt(model.Variances.Noise + Wander * model.Variances.Level)
        );
        ImmutableArray<double> doubt = Metric.Compose(metric.Axes, axis => axis.Curvature * axis.Doubt());
        ImmutableArray<double> covariance = filter
            .SlopeCovariance()
            .Seal()
            .Times(Thompson)
            .Plus(2 * Curiosity * noise / size, doubt);
        double wanted = metric.ExpectedLoss(covariance);
        double loss = wanted / Math.Sqrt(1 + Square(wanted / (Ceiling * noise)));
        ImmutableArray<double> slope = SquareMatrix
            .Factor(covariance.AsSpan(), size)
            .Seal()
            .Apply(draws.RandomDirection(size, Math.Sqrt(size * loss / wanted)));
        double[] offset = new double[size];
        foreach (PrincipalAxis axis in metric.Axes)
        {
            Geometry.AddScaled(
                offset,
                Math.Clamp(slope.Inner(axis.Vector) / axis.Curvature, -Widest, Widest),
                axis.Vector.AsSpan()
            );
        }

        return (offset.Seal(), loss);
    }

    /// <summary>
    /// Against a bound or a limit, a pulse that goes inward loses by the slope too. So only as many do as the usual loss pays
    /// for, and the others run along it.
    /// </summary>
    private static ImmutableArray<double> AlongLimits(
        ImmutableArray<double> offset,
        double loss,
        PeakModel model,
        QuadraticFilter filter,
        Tick tick
    )
    {
        ImmutableArray<double> top = NewtonStep.Top(model, filter);
        ImmutableArray<double> beyond = top.Minus(tick.Region.Nearest(top, model.Metric.Inverse, model.Centre));
        ImmutableArray<double> pressure = model.Metric.Matrix.Apply(beyond);
        double cost = Math.Abs(pressure.Inner(offset));
        return cost > 0 && tick.Draws.Uniform() * cost > loss
            ? offset.Plus(-pressure.Inner(offset) / pressure.Inner(beyond), beyond)
            : offset;
    }

    /// <summary>
    /// An axis that takes whole numbers, or has a coarse actuator, cannot dither by less than its grain. It moves by that in
    /// some pairs and not at all in the others, at the same mean cost. A few more come after each upset.
    /// </summary>
    private static double OnGrain(double offset, int axis, HelmState state, Tick tick)
    {
        ImmutableArray<double> imprecision = state.History.Imprecision;
        double grain = Math.Max(
            tick.Axes.Grain(axis, state.Centre[axis]),
            imprecision.IsEmpty ? 0 : 2 * Math.Sqrt(imprecision[axis])
        );
        return Math.Abs(offset) >= grain ? offset
            : tick.Draws.Uniform() < Square(offset / grain) + 3.0 / (1 + state.Calm) ? Math.CopySign(grain, offset)
            : 0;
    }
}
