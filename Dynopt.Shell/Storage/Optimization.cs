using System.Text.Json.Serialization;
using Dynopt.Live;
using Dynopt.Storage;

namespace Dynopt.Shell.Storage;

/// <summary>
/// All that decides which points <c>dynopt optimize</c> asks for, and the command that last answered them, which is
/// empty under <c>--stdio</c>.
/// </summary>
internal sealed record Optimization(StoredGoal Goal, Recipe Algorithm, long Seed, ImmutableArray<string> Command)
{
    /// <summary>The format version of its folder, which stays that of its making.</summary>
    [JsonIgnore]
    public int Version { get; init; } = Experiment.NewestVersion;

    [JsonIgnore]
    public string Answerer => Command.IsEmpty ? "--stdio" : string.Join(' ', Command);

    public Optimizer Start(Registry registry) =>
        Optimizer.Begin(Goal.ToGoal(), AlgorithmIn(registry), Changes.Detected, Seed);

    /// <summary>What keeps the other from continuing this one's journal, if anything.</summary>
    public string? DifferenceFrom(Optimization other, Registry registry)
    {
        (ImmutableArray<double> start, ImmutableArray<double> otherStart) = (Goal.Start ?? [], other.Goal.Start ?? []);
        (bool Differs, string How)[] checks =
        [
            (Goal.Direction != other.Goal.Direction, "its direction differs"),
            (!Ranges().SequenceEqual(other.Ranges()), "its bounds differ"),
            (!Goal.Bounds.SequenceEqual(other.Goal.Bounds), "its --max-step differs"),
            (!start.SequenceEqual(otherStart), "its --start differs"),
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

    private IEnumerable<StoredGoal.Axis> Ranges() => Goal.Bounds.Select(axis => axis with { MaxStep = null });
}
