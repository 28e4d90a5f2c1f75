using Dynopt.Operators;

namespace Dynopt.Algorithms.Papers;

/// <summary>How FMSO counts the iterations in which a child has not improved.</summary>
internal interface IFailureCounter
{
    /// <summary>The count after one more such iteration.</summary>
    int Next(int failures, int limit);

    /// <summary>The index of the child that makes room for a new one.</summary>
    int Replaced(Child<Fmso.Stagnation>[] children);
}

/// <summary>The counter stops at its limit (Li and Yang 2008, §3). So children often tie, and the worst of them goes.</summary>
internal sealed class LimitedCounter : IFailureCounter
{
    public int Next(int failures, int limit) => Math.Min(failures + 1, limit);

    public int Replaced(Child<Fmso.Stagnation>[] children) =>
        Enumerable
            .Range(0, children.Length)
            .MaxBy(c => (children[c].Extra.Failures, -children[c].Swarm.AttractorValue));
}
