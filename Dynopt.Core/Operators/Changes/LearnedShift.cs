using Dynopt.Numerics;

namespace Dynopt.Operators;

/// <summary>How far a tracker's best point has moved from change to change.</summary>
/// <param name="Mark">Where it was at the last change. It is empty before the first.</param>
/// <param name="Distance">The sum of the moves.</param>
/// <param name="Moves">Their number.</param>
internal readonly record struct Trail(ImmutableArray<double> Mark, double Distance, int Moves)
{
    public static Trail None => new([], 0, 0);

    public Trail Extended(ReadOnlySpan<double> best) =>
        Mark.IsEmpty
            ? new([.. best], 0, 0)
            : new([.. best], Distance + Geometry.Distance(best, Mark.AsSpan()), Moves + 1);
}

/// <summary>The estimate of how far peaks move, and the response to a change that uses it.</summary>
internal static class LearnedShift
{
    /// <summary>The mean of all the moves of the living trackers (ŝ), or one unit while there is none.</summary>
    public static double Of(IEnumerable<Trail> trails, Box box)
    {
        (double distance, int moves) = (0, 0);
        foreach (Trail trail in trails)
        {
            (distance, moves) = (distance + trail.Distance, moves + trail.Moves);
        }

        return moves > 0 ? distance / moves : box.Unit();
    }

    /// <summary>Puts one member on the best point and the others in a cube around it, and starts from there.</summary>
    public static void Respread(this SwarmDraft swarm, double reach, StepContext step)
    {
        swarm.Attractor.CopyTo(swarm.Position(0));
        for (int i = 1; i < swarm.Size; i++)
        {
            Perturbation.InCube(swarm.Position(i), swarm.Attractor, reach, step);
        }

        swarm.StartFromPositions(step);
    }
}
