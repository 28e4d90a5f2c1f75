using System.Runtime.CompilerServices;

namespace Dynopt.Algorithms.Vigil;

/// <summary>A small evolution strategy that climbs one hill: a tracker, the scout or a restart.</summary>
internal sealed record Climber
{
    public const int MostGenerations = 1_000_000;
    public const int MostAveraged = 100;

    /// <summary>Two trackers are on one optimum within so many times the shift plus their mean radius.</summary>
    public const double MergeReach = 1.6;

    private const int MostStaleness = 1000;

    // Under noise, the generations in which the stride halves.
    private const double AveragingTime = 6;

    // The slope is a moving average with this weight, within this factor of the last that was seen.
    private const double SlopeRate = 0.3;
    private const double SlopeLag = 4;

    public required ImmutableArray<double> Mean { get; init; }

    /// <summary>The distance of its samples from the mean.</summary>
    public required double Radius { get; init; }

    /// <summary>Its best point since the last change; under noise or drift, the mean when last evaluated.</summary>
    public required ImmutableArray<double> Top { get; init; }

    public required double Value { get; init; }

    /// <summary>
    /// The recent directions of its mean, summed; empty before its first generation in an environment.
    /// </summary>
    public ImmutableArray<double> Path { get; init; } = [];

    /// <summary>The matrix that stretches its samples, row by row; empty while they lie on a sphere.</summary>
    public ImmutableArray<double> Shape { get; init; } = [];

    /// <summary>Its mean at the last change, if it led then.</summary>
    public ImmutableArray<double> Anchor { get; init; } = [];

    /// <summary>The spread of its samples' values per unit of radius.</summary>
    public double Slope { get; init; }

    /// <summary>The slope when the radius was last of the order of the shift.</summary>
    public double WideSlope { get; init; }

    /// <summary>What its last generation added to its value; zero under noise.</summary>
    public double Gain { get; init; }

    /// <summary>Its value at the end of the last environment in which it was measured.</summary>
    public double EarlierValue { get; init; } = double.NegativeInfinity;

    /// <summary>Changes since its value was measured.</summary>
    public int Staleness { get; init; }

    /// <summary>Its generations since the last change.</summary>
    public int Generations { get; init; }

    /// <summary>Those of them in which noise kept the radius from shrinking.</summary>
    public int Averaged { get; init; }

    /// <summary>Its generations in a row whose samples all failed.</summary>
    public int Failures { get; init; }

    /// <summary>Counts its generations down from the last that reached into a failing region.</summary>
    public int NearEdge { get; init; }

    /// <summary>The generations before it may try a Newton step again.</summary>
    public int Pause { get; init; }

    /// <summary>Where its next Newton step begins, if one cannot take all axes.</summary>
    public int NextAxis { get; init; }

    /// <summary>Rises with each generation that curves like a smooth hill, and falls tenfold with any other.</summary>
    public int Concave { get; init; }

    /// <summary>Newton steps with its shape that succeeded, less those that failed, from 0 to 3.</summary>
    public int Fits { get; init; }

    /// <summary>Its last steps agreed, so it is still on its way, however small its radius.</summary>
    public bool Travelling { get; init; }

    /// <summary>Nothing more can be gained here until the next change.</summary>
    public bool Exhausted { get; init; }

    /// <summary>Steps shrink as 1/n under noise, which averages it away.</summary>
    internal double Damping
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Averaged == 0 ? 1 : 1 + Averaged / AveragingTime;
    }

    public static Climber At(Sample start, double radius) =>
        new()
        {
            Mean = start.Point,
            Top = start.Point,
            Value = start.Value,
            Radius = radius,
        };

    /// <summary>Its value less two standard errors, so that one lucky reading does not beat a long average.</summary>
    public double AssuredValue(double noise) =>
        Value - 2 * noise / Math.Sqrt(1 + Math.Max(Averaged, Math.Min(NearEdge, Generations)));

    /// <summary>
    /// A leader that lags has a small radius and so little promise. Only its steps can tell that it is behind, or that a
    /// failing region is coming over it.
    /// </summary>
    public bool MayLag(bool noisy) => !Exhausted && (Travelling || Generations < 2 || noisy && NearEdge > 0);

    public double SlopeAfter(double seen) =>
        Slope > 0 ? Math.Clamp((1 - SlopeRate) * Slope + SlopeRate * seen, seen / SlopeLag, seen * SlopeLag) : seen;

    /// <summary>How much a stale value has altered for each change, which add up as a random walk.</summary>
    public double JumpTo(double value) => Math.Abs(value - Value) / Math.Sqrt(Staleness);

    /// <summary>
    /// Stale, and wider. Drift goes on in the same direction, so there the path and any margin are kept.
    /// </summary>
    public Climber AfterChange(double widening, bool noisy, bool anchors) =>
        this with
        {
            Radius = noisy && NearEdge > 0 ? Radius : Math.Sqrt(Radius * Radius + widening * widening),
            Anchor = anchors ? Mean : [],
            Slope = WideSlope,
            Gain = 0,
            EarlierValue = Value,
            Path = noisy ? Path : [],
            Staleness = Math.Min(Staleness + 1, MostStaleness),
            Generations = 0,
            Averaged = 0,
            Pause = 0,
            Exhausted = false,
        };
}
