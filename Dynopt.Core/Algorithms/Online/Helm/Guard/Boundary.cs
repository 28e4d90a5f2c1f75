using static Dynopt.Algorithms.Online.Helm.Vectors;

namespace Dynopt.Algorithms.Online.Helm;

/// <summary>
/// A plane beyond which the plant fails or its output collapses. Its place and tilt are a Gaussian belief, which each
/// good and bad reading narrows (probit regression, by assumed-density filtering). Helm keeps several deviations inside
/// it, so the margin is as wide as the doubt, and only good readings let it come closer.
/// </summary>
/// <param name="Origin">The point from which it is described: the last good one.</param>
/// <param name="Mean">The plane's outward normal, and then how far the origin is beyond it.</param>
/// <param name="Covariance">Of those.</param>
/// <param name="Failures">How many it has caused.</param>
/// <param name="Age">The ticks since the last.</param>
internal sealed record Boundary(
    ImmutableArray<double> Origin,
    ImmutableArray<double> Mean,
    ImmutableArray<double> Covariance,
    int Failures,
    int Age
)
{
    // The deviation of the tilt at first, in radians.
    private const double FirstTilt = 0.5;

    // The deviation of how far the plane may move and turn in a tick.
    private const double Creep = 2e-4;
    private const double Turn = 2e-3;

    // The margin is for about one failure in so many ticks, times the square of the failures so far.
    private const double Rarity = 1.8;

    // It is forgotten after so many ticks, times that square. A cliff gets no such factor: it trips nothing, and it
    // moves with the peak.
    private const double Lifetime = 300;

    /// <summary>Whether the output has only collapsed beyond it, and no reading has failed.</summary>
    public bool IsCliff { get; init; }

    /// <summary>A plane between a good point and a failed one.</summary>
    public static Boundary Between(ImmutableArray<double> good, ImmutableArray<double> failed)
    {
        int size = good.Length;
        ImmutableArray<double> normal = failed.Minus(good).WithNorm(1).Add(0);
        ImmutableArray<double> last = Zero(size).Add(1);
        double half = failed.Minus(good).Norm() / 2;
        ImmutableArray<double> tilt = Identity(size + 1).PlusOuter(-1, normal).PlusOuter(-1, last);
        return new(
            failed,
            normal.Plus(half / 2, last),
            tilt.Times(Square(FirstTilt)).PlusOuter(Square(half / 2), last),
            1,
            0
        );
    }

    public ImmutableArray<double> Normal() => Mean[..^1].WithNorm(1);

    public bool HasLapsed() => Age > Lifetime * (IsCliff ? 1 : Failures * Failures);

    /// <summary>How far a point is inside the margin or beyond the plane, with the gradient. Zero or less is safe.</summary>
    public (double Value, ImmutableArray<double> Gradient) Excess(ImmutableArray<double> point)
    {
        (double mean, double deviation, ImmutableArray<double> gain) = At(point);
        return (mean + Margin() * deviation, Mean.Plus(Margin() / deviation, gain)[..^1]);
    }

    /// <summary>Whether a failure at this point, coming from that one, is this plane's doing.</summary>
    public bool Explains(ImmutableArray<double> good, ImmutableArray<double> failed)
    {
        (double mean, double deviation, _) = At(failed);
        ImmutableArray<double> way = failed.Minus(good);
        return mean > -(Margin() + 1) * deviation || Normal().Inner(way) > 0.7 * way.Norm();
    }

    public Boundary GoodAt(ImmutableArray<double> point)
    {
        ImmutableArray<double> tilt = Identity(Mean.Length).PlusOuter(-1, Normal().Add(0));
        ImmutableArray<double> lever = point.Minus(Origin).Times(-1).Add(0);
        Boundary moved = (this with { Origin = point, Age = Age + 1 }).MovedBy(lever);
        ImmutableArray<double> last = Zero(point.Length).Add(1);
        return (
            moved with
            {
                Covariance = moved.Covariance.Plus(Square(Turn), tilt).PlusOuter(Square(Creep) - Square(Turn), last),
            }
        ).Narrowed(point, -1);
    }

    /// <summary>A failure well inside the margin shows that the plane moves, is blurred, or lies askew. That widens the doubt.</summary>
    public Boundary FailedAt(ImmutableArray<double> point, ImmutableArray<double> good)
    {
        ImmutableArray<double> last = Zero(point.Length).Add(1);
        double skew = 1 - Math.Max(0, Normal().Inner(point.Minus(good).WithNorm(1)));
        Boundary turned = this with
        {
            Covariance = Covariance.Plus(
                Square(FirstTilt * skew),
                Identity(Mean.Length).PlusOuter(-1, Normal().Add(0)).PlusOuter(-1, last)
            ),
        };
        (double mean, double deviation, _) = turned.At(point);
        double missing = Math.Max(0, Square(Math.Min(0, mean) * 2 / Deviations.Clear) - deviation * deviation);
        Boundary known = (turned with { Covariance = turned.Covariance.PlusOuter(missing, last) })
            .Narrowed(point, 1)
            .Narrowed(good, -1);
        double scale = 1 / Math.Max(known.Mean[..^1].Norm(), 1e-9);
        return new(Origin, known.Mean.Times(scale), known.Covariance.Times(scale * scale), Failures + 1, 0);
    }

    /// <summary>The same plane, described from an origin that has moved by minus the lever.</summary>
    private Boundary MovedBy(ImmutableArray<double> lever)
    {
        ImmutableArray<double> last = Zero(lever.Length - 1).Add(1);
        ImmutableArray<double> pull = Covariance.Apply(lever);
        return this with
        {
            Mean = Mean.Plus(-Mean.Inner(lever), last),
            Covariance = Covariance
                .PlusOuter(0.5, pull.Minus(last))
                .PlusOuter(-0.5, pull.Plus(last))
                .PlusOuter(lever.Inner(pull), last),
        };
    }

    private double Margin() => Math.Sqrt(2 * PortableMath.Log(Rarity * Square(1 + Failures)));

    private (double Mean, double Deviation, ImmutableArray<double> Gain) At(ImmutableArray<double> point)
    {
        ImmutableArray<double> regressors = point.Minus(Origin).Add(1);
        ImmutableArray<double> gain = Covariance.Apply(regressors);
        return (Mean.Inner(regressors), Math.Sqrt(Math.Max(0, regressors.Inner(gain)) + Square(5 * Creep)), gain);
    }

    /// <summary>The belief given that the point is beyond the plane (side 1) or inside it (side −1).</summary>
    private Boundary Narrowed(ImmutableArray<double> point, int side)
    {
        (double mean, double deviation, ImmutableArray<double> gain) = At(point);
        double z = side * mean / deviation;
        double ratio = InverseMillsRatio(z);
        return this with
        {
            Mean = Mean.Plus(side * ratio / deviation, gain),
            Covariance = Covariance.PlusOuter(
                -Math.Clamp(ratio * (ratio + z), 0, 0.95) / (deviation * deviation),
                gain
            ),
        };
    }

    /// <summary>φ(z)/Φ(z), with a simple approximation of the tail.</summary>
    private static double InverseMillsRatio(double z)
    {
        double ofTail = (Math.Abs(z) * 3 + Math.Sqrt(z * z + 10)) / 4;
        double density = PortableMath.Exp(-Math.Min(z * z / 2, 100)) / Math.Sqrt(Math.Tau);
        return z < 0 ? ofTail : density / (1 - density / ofTail);
    }
}
