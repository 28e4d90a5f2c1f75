namespace Dynopt.Algorithms;

/// <summary>
/// The state of a method that takes one <see cref="StepContext.Observe"/> a step and hears every tick of the plant: the
/// caller's own points too, and values that break a limit. Other methods see such a value as a failure.
/// </summary>
internal interface IController
{
    /// <summary>What it is doing, and what it has learned about the plant's response.</summary>
    PlantStatus Status();
}
