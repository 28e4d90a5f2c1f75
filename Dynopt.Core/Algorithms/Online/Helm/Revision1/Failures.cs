using Dynopt.Numerics;

namespace Dynopt.Algorithms.Online.Helm.Revision1;

/// <summary>Where readings have been good and where they have failed.</summary>
internal sealed record Failures
{
    private const double MeanRate = 0.25;
    private const double Memory = 300;
    private const double RetreatGrowth = 1.25;
    private const double ChanceOfFalseEdge = 0.002;

    /// <summary>What is still allowed.</summary>
    public Region Region { get; init; } = new([]);

    /// <summary>The last point with a good reading, scouting aside. Before any, it is the start.</summary>
    public required ImmutableArray<double> LastGood { get; init; }

    /// <summary>A moving average of such points.</summary>
    public required ImmutableArray<double> GoodMean { get; init; }

    /// <summary>The point whose failure began the present retreat.</summary>
    public required ImmutableArray<double> Failed { get; init; }

    /// <summary>How often it has failed.</summary>
    public int Tries { get; init; }

    /// <summary>The failures of the retreat itself.</summary>
    public long Setbacks { get; init; }

    /// <summary>Where it found a good reading, after the last good point had failed.</summary>
    public ImmutableArray<double> Refuge { get; init; } = [];

    /// <summary>A fading count of the failures that no edge foretold.</summary>
    public double Unforeseen { get; init; }

    /// <summary>A fading count of the failures at points that then read well.</summary>
    public double Dropouts { get; init; }

    public static Failures None(ImmutableArray<double> start) =>
        new()
        {
            LastGood = start,
            GoodMean = start,
            Failed = start,
        };

    /// <summary>
    /// The failures at one point that show an edge. One does, until failures from all sides suggest a sensor that
    /// drops out. Then it takes more than that sensor would give by chance.
    /// </summary>
    public int TriesForEdge()
    {
        if (Dropouts < 0.5)
        {
            return Unforeseen > 2.5 ? 2 : 1;
        }

        double rate = Math.Min(0.5, 3 * Dropouts / Memory);
        return Math.Max(2, (int)Math.Ceiling(PortableMath.Log(ChanceOfFalseEdge) / PortableMath.Log(rate)));
    }

    public Failures GoodAt(ImmutableArray<double> point)
    {
        double[] mean = GoodMean.Draft();
        Geometry.AddScaled(mean, -MeanRate, mean);
        Geometry.AddScaled(mean, MeanRate, point.AsSpan());
        return this with
        {
            Region = Region.Aged(),
            LastGood = point,
            GoodMean = mean.Seal(),
            Unforeseen = Unforeseen * (1 - 1 / Memory),
            Dropouts = Dropouts * (1 - 1 / Memory),
        };
    }

    public Failures FailedAt(ImmutableArray<double> point) =>
        this with
        {
            Failed = point,
            Tries = 1,
            Setbacks = 0,
            Unforeseen = Unforeseen + (Region.Foretold(point.AsSpan()) ? 0 : 1),
        };

    /// <summary>A point that had failed has read well. The first time, that refutes the edges made without a second try.</summary>
    public Failures WasDropout() => this with { Region = Dropouts < 0.5 ? new([]) : Region, Dropouts = Dropouts + 1 };

    /// <summary>The last good point failed too, and reads well again.</summary>
    public Failures WasOutage() => this with { Dropouts = Dropouts + (Dropouts < 0.5 ? 0 : 1) };

    public Failures WithEdge(ImmutableArray<double> failed, ImmutableArray<double> good) =>
        this with
        {
            Region = Region.Avoiding(failed.AsSpan(), good.AsSpan()),
            Unforeseen = Tries > 1 ? 0 : Unforeseen,
        };

    /// <summary>
    /// The last good point at every other try, in case the sensor was out. Between them, ever further from it, in case
    /// the edge has come over it: first away from the failure, then in any direction.
    /// </summary>
    public ImmutableArray<double> Retreat(Draws draws)
    {
        long outings = Setbacks + 1 - TriesForEdge();
        if (outings <= 0 || outings % 2 == 0)
        {
            return LastGood;
        }

        double[] point = LastGood.Draft();
        double[] outward = Failed.Draft();
        Geometry.AddScaled(outward, -1, GoodMean.AsSpan());
        double reach =
            Math.Max(Math.Sqrt(Geometry.Dot(outward, outward)), 0.003)
            * PortableMath.Pow(RetreatGrowth, Math.Min(outings / 2, 100));
        if (reach > Math.Sqrt(point.Length) / 2)
        {
            draws.Fill(point, 0, 1);
            return point.Seal();
        }

        if (Region.Explaining(Failed.AsSpan()) is >= 0 and int k)
        {
            outward = Region.Edges[k].Normal.Draft();
        }

        double[] direction = new double[point.Length];
        draws.Direction(direction, 1);
        Geometry.ScaleTo(outward, 4.0 / outings);
        Geometry.AddScaled(direction, -1, outward);
        Geometry.ScaleTo(direction, reach);
        Geometry.AddScaled(point, 1, direction);
        new Box(point.Length, 0, 1).Clamp(point);
        return point.Seal();
    }
}
