namespace Dynopt.Algorithms;

/// <summary>
/// Vigil's constants. Each is a ratio or a count, never a quantity in an objective's units. Where there is a smooth and
/// a rough value, the one used lies between them by the roughness seen.
/// </summary>
internal static class Tuning
{
    // Roughness goes from 0 to 1 between these two levels of unevenness.
    public const double SmoothBelow = 0.2;
    public const double RoughAbove = 0.6;

    // Mirrored pairs on a rough objective with 5 axes and 5,000 evaluations between changes, and the power of that
    // time.
    public const double RoughPairs = 4.2;
    public const double PairsByTime = 0.25;

    // The mean's stride as a share of the radius; and the radius changes by exp(gain × (|path|² − neutral)).
    public const double SmoothStride = 0.47;
    public const double ScoutStride = 1;
    public const double SmoothGain = 0.32;
    public const double RoughGain = 0.52;
    public const double ScoutGain = 0.4;
    public const double SmoothNeutralPath = 1.18;
    public const double RoughNeutralPath = 1.08;
    public const double SmoothScoutNeutralPath = 1;
    public const double PathRate = 0.54;

    // A tracker learns a shape after this many generations for each axis within one environment, and at this rate.
    public const double ShapeAfter = 10;
    public const double ShapeRate = 0.25;

    // Noise: how many deviations the samples' signal must have, the generations in which the stride halves, and the
    // alarm level.
    public const double NoiseDepth = 1.1;
    public const double AveragingTime = 6;
    public const double Alarm = 3.5;

    // Rounding counts as noise of so many steps; and a spread of so many deviations shows the objective's own
    // unevenness.
    public const double RoundingDepth = 1.5;
    public const double ClearSpread = 3;

    // Evaluations between two responses to drift.
    public const double DriftEpoch = 35;
    public const double DriftEpochPerTracker = 20;

    // Urgent work: how much a tracker may hope to gain, and how little is not worth having.
    public const double SmoothOptimism = 2.25;
    public const double NoiseTolerance = 3;

    // Chores: the share of steps kept for them, and how they share it.
    public const double Reserve = 0.25;
    public const double RestlessReserve = 0.43;
    public const double MostSkippedChanges = 3;
    public const double OverduePolishShare = 0.45;
    public const double VisitShare = 0.02;

    // While scouts find new optima the reserve is larger, and upkeep less. Before a first announced change polishing is
    // less too, and the tolerance is a share of the range of values.
    public const double NoveltyReserve = 0.17;
    public const double NoveltyUpkeep = 0.55;
    public const double HastePolish = 0.95;
    public const double HasteTolerance = 0.002;

    // Near restarts: their share of what upkeep leaves, and the leader's radius in shifts below which they begin.
    public const double RestartShare = 0.37;
    public const double RestartBelow = 0.07;

    // Far restarts: the evaluations for each axis that make a long time, how many trackers are polished first, and
    // their share of what upkeep leaves when nearly every scout finds a new optimum.
    public const double LongTime = 1000;
    public const int Polished = 12;
    public const double CrowdedNovelty = 0.7;
    public const double CrowdedShare = 0.35;

    // In shifts: the radius above which a generation is wide, a tracker's widening at a change, and a merger's reach.
    public const double WideRadius = 0.2;
    public const double Widening = 0.9;
    public const double MergeRadius = 1.6;

    // The scout's largest first radius as a share of the box's diagonal, and when it is dropped or promoted.
    public const double ScoutRadius = 0.06;
    public const double DropRadius = 1.2;
    public const double DropFloor = 0.08;
    public const double PromotionRadius = 0.23;
}

/// <summary>The constants in which the revisions differ.</summary>
internal sealed record Balance
{
    /// <summary>The pairs of a tracker and of a scout on a rough objective, as multiples of the estimate.</summary>
    public double TrackerPairs { get; private init; } = 1.33;

    public double ScoutPairs { get; private init; } = 1.27;

    public double RoughStride { get; private init; } = 0.6;

    /// <summary>How much more the highest pair counts than the lowest on a rough objective, as a power of e.</summary>
    public double Emphasis { get; private init; } = 2;

    public double LeastAveragingRate { get; private init; } = 0.015;

    /// <summary>Urgent work: how much a tracker may hope to gain, and how little is not worth having.</summary>
    public double RoughOptimism { get; private init; } = 0.7;

    public double StaleOptimism { get; private init; } = 4;

    public double ToleranceTime { get; private init; } = 30;

    public double PolishShare { get; private init; } = 0.04;

    public double UpkeepShare { get; private init; } = 0.78;

    /// <summary>In shifts, the radius to which upkeep brings a tracker.</summary>
    public double UpkeepRadius { get; private init; } = 0.25;

    public int ScoutCandidates { get; private init; } = 10;

    public double RoughScoutNeutralPath { get; private init; } = 0.93;

    /// <summary>A scout's radius, and the reach within which it is dropped, as multiples of the smooth ones.</summary>
    public double RoughScoutRadius { get; private init; } = 2;

    public double RoughDropReach { get; private init; } = 0.6;

    public static Balance Of(int revision) =>
        revision > 1
            ? new()
            : new()
            {
                TrackerPairs = 1,
                ScoutPairs = 1,
                RoughStride = 0.42,
                Emphasis = 0,
                LeastAveragingRate = 0.05,
                RoughOptimism = 0.9,
                StaleOptimism = 3.4,
                ToleranceTime = 16,
                PolishShare = 0.06,
                UpkeepShare = 0.65,
                UpkeepRadius = 0.18,
                ScoutCandidates = 2,
                RoughScoutNeutralPath = 1,
                RoughScoutRadius = 1,
                RoughDropReach = 1,
            };
}
