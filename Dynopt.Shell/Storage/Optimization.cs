using System.Text.Json.Serialization;
using Dynopt.Live;
using Dynopt.Storage;

namespace Dynopt.Shell.Storage;

/// <summary>
/// How a run of <c>dynopt optimize</c> began, and the command that last answered it, which is
/// empty under <c>--stdio</c>.
/// </summary>
internal sealed record Optimization(StoredGoal Goal, Recipe Algorithm, long Seed, ImmutableArray<string> Command)
{
    public const int NewestVersion = 3;

    /// <summary>The format version of its folder. An old one rises only when the journal gets a line that needs it.</summary>
    [JsonIgnore]
    public int Version { get; init; } = NewestVersion;

    [JsonIgnore]
    public string Answerer => Command.IsEmpty ? "--stdio" : string.Join(' ', Command);

    public Optimizer Start(Registry registry) =>
        Optimizer.Begin(Goal.ToGoal(), AlgorithmIn(registry), Changes.Detected, Seed);

    /// <summary>What keeps the other from continuing this one's journal, if anything. Ranges and limits may change.</summary>
    public string? DifferenceFrom(Optimization other, Registry registry)
    {
        ImmutableArray<string> conditions = Goal.Conditions ?? [];
        (bool Differs, string How)[] checks =
        [
            (Goal.Direction != other.Goal.Direction, "its direction differs"),
            (!Axes().SequenceEqual(other.Axes()), "its bounds differ in their number, names or kinds"),
            (
                !conditions.SequenceEqual(other.Goal.Conditions ?? []),
                conditions.IsEmpty ? "it has no --context" : $"it has --context {string.Join(',', conditions)}"
            ),
            (Seed != other.Seed, $"its seed is {Text.Of(Seed)}"),
            (Algorithm.Id != other.Algorithm.Id, $"its algorithm is {Algorithm.Id}"),
        ];
        return checks.FirstOrDefault(check => check.Differs).How
            ?? AlgorithmIn(registry)
                .Settings.All.Where(setting =>
                    other.Algorithm.Settings.GetValueOrDefault(setting.Name) != setting.Value
                )
                .Select(setting => $"it has {setting.Name}={setting.Value}")
                .FirstOrDefault();
    }

    private Algorithm AlgorithmIn(Registry registry) => Algorithm.Apply(registry.Algorithm(Algorithm.Id).OrThrow());

    private IEnumerable<StoredGoal.Axis> Axes() =>
        Goal.Bounds.Select(axis => axis with { Lower = 0, Upper = 0, MaxStep = null });
}
