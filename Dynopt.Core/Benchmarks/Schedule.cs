using Dynopt.Parameters;

namespace Dynopt.Benchmarks;

/// <summary>
/// What every benchmark has besides its landscapes: when they change, and what the algorithm gets to see.
/// </summary>
internal sealed record Schedule(int Period, int Environments, Changes Changes, double Noise, bool Drift)
{
    private const long MostEvaluations = 1_000_000_000_000;

    private static readonly Parameter ChangeEvery = Parameter.Whole(
        "change_every",
        5000,
        1,
        1_000_000_000,
        "Evaluations in each environment (f)."
    );
    private static readonly Parameter ChangeSpread = Parameter.Number(
        "change_spread",
        0,
        0,
        1,
        "The length of each environment is uniform within this fraction of change_every."
    );
    private static readonly Parameter EnvironmentCount = Parameter.Whole(
        "environments",
        100,
        1,
        1_000_000_000,
        "Environments in a run."
    );
    private static readonly Parameter Protocol = Parameter.Choice(
        "changes",
        "detected",
        ["detected", "informed"],
        "Whether the algorithm must notice changes, or is told."
    );
    private static readonly Parameter NoiseDeviation = Parameter.Number(
        "noise",
        0,
        0,
        1e9,
        "Deviation of Gaussian noise on the values. Errors use the true values."
    );
    private static readonly Parameter Drifting = Parameter.Flag(
        "drift",
        false,
        "Spread each change evenly over the evaluations of an environment."
    );

    public static ImmutableArray<Parameter> Parameters { get; } =
    [ChangeEvery, ChangeSpread, EnvironmentCount, Protocol, NoiseDeviation, Drifting];

    /// <summary>Whether points must stay in the box, as on a user's objective.</summary>
    public bool Confined { get; init; }

    /// <summary>The most evaluations by which an environment is shorter or longer than the period.</summary>
    public int Spread { get; private init; }

    public long Budget => (long)Period * Environments;

    public static Schedule From(Settings settings)
    {
        int period = settings.Whole(ChangeEvery);
        Schedule schedule = new(
            period,
            settings.Whole(EnvironmentCount),
            settings.Choice(Protocol) == "informed" ? Changes.Informed : Changes.Detected,
            settings.Number(NoiseDeviation),
            settings.Flag(Drifting)
        )
        {
            Spread = Math.Min((int)Math.Round(settings.Number(ChangeSpread) * period), period - 1),
        };
        return schedule.Budget <= MostEvaluations
            ? schedule
            : throw new DynoptException(
                $"change_every × environments is {Text.Of(schedule.Budget)}; the limit is 1e12 evaluations in a run."
            );
    }
}
