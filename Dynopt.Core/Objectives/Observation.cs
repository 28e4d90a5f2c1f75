namespace Dynopt.Objectives;

/// <summary>All that a plant said at one tick, in the coordinates of the algorithm's box.</summary>
/// <param name="Setting">
/// The point that the plant was sent to. It is not the point that the algorithm asked for when the caller chose its own.
/// </param>
/// <param name="Value">Higher is better; negative infinity is a failure. A broken limit does not change it.</param>
internal sealed record Observation(ImmutableArray<double> Setting, double Value)
{
    /// <summary>Where the plant says that it really was, with the setting on axes that it did not name; or empty.</summary>
    public ImmutableArray<double> ReadBack { get; init; } = [];

    /// <summary>The measured outputs, in the order of <see cref="Actuators.Limits"/>. NaN is one that was not told.</summary>
    public ImmutableArray<double> Outputs { get; init; } = [];

    /// <summary>The measured conditions, in the order of <see cref="Actuators.Conditions"/>. NaN is one that was not told.</summary>
    public ImmutableArray<double> Conditions { get; init; } = [];
}

/// <summary>The range in which a measured output must stay, in its own units. An open end is infinite.</summary>
internal readonly record struct OutputRange(string Name, double Lower, double Upper);
