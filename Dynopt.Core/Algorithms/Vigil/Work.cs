namespace Dynopt.Algorithms.Vigil;

/// <summary>What the next evaluations are spent on.</summary>
internal abstract record Work
{
    private Work() { }

    /// <summary>A generation of the tracker at this index, or its first reading since a change.</summary>
    public sealed record Track(int Index) : Work;

    /// <summary>A generation of the scout, which looks for new optima.</summary>
    public sealed record Scout : Work;

    /// <summary>A generation of the restart. A new one looks for a higher top on the hill of this tracker.</summary>
    public sealed record RestartNear(Climber Source) : Work;

    /// <summary>A generation of the restart. A new one follows the trend of a large part of the box.</summary>
    public sealed record RestartFar : Work;
}
