using Dynopt.Operators;

namespace Dynopt.Algorithms.Papers.Revision2;

/// <summary>The counter of FMSO's revisions 1 and 2, which goes on past its limit. Of tied children the first goes.</summary>
internal sealed class EndlessCounter : IFailureCounter
{
    public int Next(int failures, int limit) => Math.Min(failures + 1, int.MaxValue - 1);

    public int Replaced(Child<Fmso.Stagnation>[] children) =>
        Enumerable.Range(0, children.Length).MaxBy(c => children[c].Extra.Failures);
}
