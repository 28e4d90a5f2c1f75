namespace Dynopt.Algorithms.Vigil;

/// <summary>Vigil's parameters, and their values.</summary>
internal sealed class VigilOptions(Settings settings)
{
    private static readonly Parameter MaxTrackers = Parameter.Whole(
        "max_trackers",
        60,
        1,
        1000,
        "Most optima to follow."
    );
    private static readonly Parameter MinPairs = Parameter.Whole(
        "min_pairs",
        2,
        2,
        500,
        "Least mirrored pairs in a generation."
    );
    private static readonly Parameter BatchSize = Parameter.Whole(
        "batch",
        1,
        1,
        1000,
        "Above 1, every batch has this many points: set it to the number of workers."
    );
    private static readonly Parameter Probing = Parameter.Whole(
        "probe_interval",
        6,
        1,
        1_000_000,
        "Least evaluations between two tests for a change."
    );
    private static readonly Parameter Optimism = Parameter.Flag(
        "optimism",
        true,
        "Work on any tracker that could beat the best."
    );
    private static readonly Parameter Upkeep = Parameter.Flag(
        "upkeep",
        true,
        "Keep the other trackers on their optima."
    );
    private static readonly Parameter Laziness = Parameter.Flag(
        "lazy",
        true,
        "After a change, skip trackers that cannot have become the best."
    );
    private static readonly Parameter Anticipation = Parameter.Flag(
        "anticipation",
        true,
        "Stay at the best point when a change is due."
    );
    private static readonly Parameter ShiftLearning = Parameter.Flag(
        "learn_shift",
        true,
        "Learn how far optima move; otherwise take 1% of the box."
    );
    private static readonly Parameter RoughnessLearning = Parameter.Flag(
        "learn_roughness",
        true,
        "Use larger generations on a rugged objective."
    );
    private static readonly Parameter ShapeLearning = Parameter.Flag(
        "learn_shape",
        true,
        "Learn the shape of a narrow valley or ridge."
    );

    private static readonly Parameter NewtonSteps = Parameter.Flag(
        "newton",
        true,
        "On a smooth hill, step to where its curvature puts the top."
    );
    private static readonly Parameter Restarts = Parameter.Flag(
        "restarts",
        true,
        "Climb again from a converged tracker, with a radius wider than the ripples."
    );
    private static readonly Parameter Memory = Parameter.Flag(
        "memory",
        true,
        "After a change, try the best points of past environments."
    );
    private static readonly Parameter LineSearch = Parameter.Flag(
        "line_search",
        true,
        "Lengthen a Newton step that gains more than it promised."
    );
    private static readonly Parameter Interleave = Parameter.Flag(
        "interleave",
        true,
        "When changes come at irregular times, probe between a scout's readings."
    );
    private static readonly Parameter SurveyPoints = Parameter.Whole(
        "survey",
        160,
        10,
        1000,
        "Most random points to read in search of a start on an unknown hill."
    );

    public static IEnumerable<Parameter> Parameters =>
        [
            MaxTrackers,
            BatchSize,
            MinPairs,
            Probing,
            Optimism,
            Upkeep,
            Laziness,
            Anticipation,
            ShiftLearning,
            RoughnessLearning,
            ShapeLearning,
            NewtonSteps,
            Restarts,
            Memory,
            LineSearch,
            Interleave,
            SurveyPoints,
        ];

    public int MostTrackers { get; } = settings.Whole(MaxTrackers);

    public int Batch { get; } = settings.Whole(BatchSize);

    public int LeastPairs { get; } = settings.Whole(MinPairs);

    public int ProbeInterval { get; } = settings.Whole(Probing);

    public bool IsOptimistic { get; } = settings.Flag(Optimism);

    public bool KeepsUp { get; } = settings.Flag(Upkeep);

    public bool IsLazy { get; } = settings.Flag(Laziness);

    /// <summary>With several workers, waiting would leave all but one without useful work.</summary>
    public bool Anticipates { get; } = settings.Flag(Anticipation) && settings.Whole(BatchSize) == 1;

    public bool LearnsShift { get; } = settings.Flag(ShiftLearning);

    public bool LearnsRoughness { get; } = settings.Flag(RoughnessLearning);

    public bool LearnsShape { get; } = settings.Flag(ShapeLearning);

    public bool TriesNewton { get; } = settings.Flag(NewtonSteps);

    public bool UsesRestarts { get; } = settings.Flag(Restarts);

    public bool Remembers { get; } = settings.Flag(Memory);

    public bool SearchesLines { get; } = settings.Flag(LineSearch);

    /// <summary>A batch is evaluated at once, so nothing can come between its points.</summary>
    public bool Interleaves { get; } = settings.Flag(Interleave) && settings.Whole(BatchSize) == 1;

    public int SurveySize { get; } = settings.Whole(SurveyPoints);
}
