namespace Dynopt.Live;

/// <summary>The most that an optimizer takes. The manual states these.</summary>
internal static class Capacity
{
    public const int Limits = 20;

    public const int Conditions = 20;

    /// <summary>In one reading, beside the names of axes, limits and conditions.</summary>
    public const int OtherNames = 100;

    public const int NameLength = 100;

    public const int PriorRows = 100_000;
}
