using System.Text.Json.Serialization;

namespace Dynopt.Objectives;

/// <summary>What the caller has told about one point.</summary>
/// <param name="Value">Higher is better. It is negative infinity for a failure or a broken limit.</param>
/// <param name="AfterChange">Whether a change was announced just before it.</param>
/// <param name="Tick">What a controller gets in place of the value.</param>
internal readonly record struct Answer(
    double Value,
    bool AfterChange,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] Tick? Tick = null
);

/// <summary>One tick of a plant under a controller.</summary>
/// <param name="Observation">All that the plant said.</param>
/// <param name="KeepsBest">Whether the best point stays as it is, so that parking has a fixed target.</param>
internal sealed record Tick(Observation Observation, bool KeepsBest);

/// <summary>A best point or runner-up that is withdrawn, for a reason that the algorithm does not hear.</summary>
/// <param name="After">The number of answers before it.</param>
/// <param name="Point">The point.</param>
internal readonly record struct Rejection(long After, ImmutableArray<double> Point);
