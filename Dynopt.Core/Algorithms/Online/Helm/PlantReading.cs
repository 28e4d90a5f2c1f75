namespace Dynopt.Algorithms.Online.Helm;

/// <summary>A value, and the deviation by which it may be wrong.</summary>
internal readonly record struct Estimate(double Value, double Deviation);

/// <summary>One tick of the plant, in Helm's own units.</summary>
/// <param name="Input">Where the actuators were: the read-back, or else the setting.</param>
/// <param name="Centre">The operating point at the time.</param>
/// <param name="Value">Higher is better; negative infinity is a failure.</param>
/// <param name="Outputs">The limited outputs, in their own units.</param>
/// <param name="Conditions">The measured conditions, in their own units.</param>
internal sealed record PlantReading(
    ImmutableArray<double> Input,
    ImmutableArray<double> Centre,
    double Value,
    ImmutableArray<double> Outputs,
    ImmutableArray<double> Conditions
)
{
    /// <summary>Whether a repeat has shown the value to be a glitch.</summary>
    public bool IsOutlier { get; init; }

    public bool Failed() => double.IsNegativeInfinity(Value);

    /// <summary>A limited output by its index; NaN if it was not told.</summary>
    public double Output(int index) => index >= 0 && index < Outputs.Length ? Outputs[index] : double.NaN;

    public bool IsUsable() => !Failed() && !IsOutlier;
}
