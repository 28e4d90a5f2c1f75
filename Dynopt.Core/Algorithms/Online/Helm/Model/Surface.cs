using Dynopt.Numerics;
using static Dynopt.Algorithms.Online.Helm.Vectors;

namespace Dynopt.Algorithms.Online.Helm;

/// <summary>A value at a point.</summary>
/// <param name="Point">The axes, and then the conditions.</param>
/// <param name="Value">What was measured.</param>
/// <param name="Age">How many data came after it; null for earlier data, whose level may have been quite another.</param>
internal readonly record struct Datum(ImmutableArray<double> Point, double Value, int? Age);

/// <summary>What a <see cref="Surface"/> assumes, as natural logarithms.</summary>
/// <param name="Length">The distance over which the values vary.</param>
/// <param name="Noise">The deviation of the noise, relative to that variation.</param>
/// <param name="Wander">That of the level's random walk from one datum to the next, relative to the noise.</param>
internal readonly record struct Kernel(double Length, double Noise, double Wander)
{
    private const double UsualLength = -1.45;
    private const double LengthDeviation = 0.6;
    private const double UsualNoise = -3;
    private const double NoiseDeviation = 2;
    private const double UsualWander = -2.5;
    private const double WanderDeviation = 1.2;

    public static Kernel Usual { get; } = new(UsualLength, UsualNoise, UsualWander);

    /// <summary>One for a peak that is about as narrow as a trust region.</summary>
    public static Kernel Near(double radius) => Usual with { Length = PortableMath.Log(radius) };

    /// <summary>That of the length has long tails, since some peaks are very narrow.</summary>
    public double LogPrior() =>
        1
        - Math.Sqrt(1 + Square((Length - UsualLength) / LengthDeviation))
        - (Square((Noise - UsualNoise) / NoiseDeviation) + Square((Wander - UsualWander) / WanderDeviation)) / 2;

    /// <summary>One of its six neighbours. A longer length keeps the slopes as they stand to the noise.</summary>
    public Kernel Neighbour(int number) =>
        (number % 3, number % 6 < 3 ? 1 : -1) switch
        {
            (0, int sign) => this with { Noise = Math.Max(Noise + 0.6 * sign, -9) },
            (1, int sign) => this with { Length = Length + 0.4 * sign, Noise = Math.Max(Noise - 0.4 * sign, -9) },
            (_, int sign) => this with
            {
                Wander = Wander + sign,
                Noise = Math.Max(Noise - (Wander + sign / 2.0 > 0 ? sign : 0), -9),
            },
        };
}

/// <summary>
/// A Gaussian process with a squared-exponential kernel, over a few dozen data. Its level is unknown and wanders, and
/// its scale is estimated, so the units of the values do not matter.
/// </summary>
internal sealed class Surface
{
    // As a multiple of the variation. It stands for a level of which nothing is known.
    private const double LevelVariance = 30;

    // The level may also have a steady rate, of this variance relative to its random walk.
    private const double Trend = 0.1;

    private readonly Datum[] _data;
    private readonly double[] _factor;
    private readonly double[] _weights;
    private readonly double _mean;
    private readonly double _sharpness;

    private Surface(Datum[] data, Kernel kernel)
    {
        (_data, Kernel) = (data, kernel);
        _mean = data[^1].Value;
        _sharpness = PortableMath.Exp(-2 * kernel.Length);
        double noise = PortableMath.Exp(2 * kernel.Noise);
        double wander = noise * PortableMath.Exp(2 * kernel.Wander);
        int size = data.Length;
        double[] covariance = new double[size * size];
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                covariance[i * size + j] =
                    LevelVariance
                    + Correlation(data[i].Point, data[j].Point)
                    + (i == j ? noise : 0)
                    + (data[i].Age, data[j].Age) switch
                    {
                        (int a, int b) => wander * (Math.Min(a, b) + Trend * a * b),
                        (null, null) => 1,
                        _ => 0,
                    };
            }
        }

        _factor = SquareMatrix.Factor(covariance, size);
        double[] values = Array.ConvertAll(data, datum => datum.Value - _mean);
        _weights = SquareMatrix.Solve(_factor, values);
        int freedom = Math.Max(1, size - 1);
        Scale = Math.Sqrt(Math.Max(0, Geometry.Dot(values, _weights)) / freedom);
        LogProbability = kernel.LogPrior() - freedom * PortableMath.Log(Math.Max(Scale, 1e-100));
        for (int i = 0; i < size; i++)
        {
            LogProbability -= PortableMath.Log(_factor[i * size + i]);
        }
    }

    public Kernel Kernel { get; }

    /// <summary>The deviation of the values over distances well beyond the length.</summary>
    public double Scale { get; }

    public double Length => PortableMath.Exp(Kernel.Length);

    /// <summary>The deviation of a reading from the last at the same point, but for the last one's own noise.</summary>
    public double Noise => Scale * PortableMath.Exp(Kernel.Noise) * Math.Sqrt(1 + PortableMath.Exp(2 * Kernel.Wander));

    private double LogProbability { get; }

    /// <summary>Moves the kernel uphill in probability, by trying its neighbours in turn: many while that is cheap, and later two a tick.</summary>
    public static Surface Fit(Datum[] data, Kernel kernel, long tick) =>
        Enumerable
            .Range((int)(tick % 3) * 2, Math.Clamp(120 / data.Length, 2, 12))
            .Aggregate(new Surface(data, kernel), (best, n) => best.OrBetter(best.Kernel.Neighbour(n)));

    public Surface OrBetter(Kernel kernel) =>
        new Surface(_data, kernel) is var other && other.LogProbability > LogProbability ? other : this;

    public double Mean(ImmutableArray<double> point) => _mean + Geometry.Dot(Covariances(point), _weights);

    /// <summary>The mean plus so many deviations at a point, with its gradient.</summary>
    public (double Value, ImmutableArray<double> Gradient) Bound(ImmutableArray<double> point, double deviations)
    {
        double[] covariances = Covariances(point);
        double[] solved = SquareMatrix.Solve(_factor, covariances);
        double deviation = Math.Sqrt(Math.Max(1e-14, LevelVariance + 1 - Geometry.Dot(covariances, solved)));
        double[] gradient = new double[point.Length];
        for (int i = 0; i < _data.Length; i++)
        {
            double weight =
                (_weights[i] - deviations * Scale * solved[i] / deviation)
                * (covariances[i] - LevelVariance)
                * _sharpness;
            Geometry.AddScaled(gradient, weight, _data[i].Point.AsSpan());
            Geometry.AddScaled(gradient, -weight, point.AsSpan());
        }

        return (_mean + Geometry.Dot(covariances, _weights) + deviations * Scale * deviation, gradient.Seal());
    }

    /// <summary>The negative Hessian of the mean at a point, over its first axes.</summary>
    public ImmutableArray<double> Curvature(ImmutableArray<double> point, int axes)
    {
        ImmutableArray<double> curvature = Zero(axes * axes);
        double diagonal = 0;
        for (int i = 0; i < _data.Length; i++)
        {
            double weight = _weights[i] * Correlation(point, _data[i].Point) * _sharpness;
            curvature = curvature.PlusOuter(-weight * _sharpness, point.Minus(_data[i].Point)[..axes]);
            diagonal += weight;
        }

        return curvature.Plus(diagonal, Identity(axes));
    }

    private double[] Covariances(ImmutableArray<double> point) =>
        Array.ConvertAll(_data, datum => LevelVariance + Correlation(point, datum.Point));

    private double Correlation(ImmutableArray<double> a, ImmutableArray<double> b) =>
        PortableMath.Exp(-_sharpness * Geometry.SquaredDistance(a.AsSpan(), b.AsSpan()) / 2);
}
