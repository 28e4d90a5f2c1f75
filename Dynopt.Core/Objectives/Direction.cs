namespace Dynopt;

/// <summary>Which values are better.</summary>
public enum Direction
{
    /// <summary>Higher ones.</summary>
    Maximize = 1,

    /// <summary>Lower ones.</summary>
    Minimize = 2,
}
