namespace Dynopt.Algorithms;

/// <summary>A method that is known not to work as intended with some settings and sizes of problem.</summary>
internal interface IWarns
{
    /// <summary>What a user should know before running it in so many dimensions, to follow its name; or null.</summary>
    string? WarningFor(int dimensions);
}

internal static class Warnings
{
    /// <summary>A sentence for the user, or null where nothing is known against running it in so many dimensions.</summary>
    public static string? WarningFor(this Algorithm algorithm, int dimensions) =>
        algorithm.Stepper.WarningFor(dimensions) is { } warning ? $"Warning: {algorithm.Id} {warning}" : null;
}
