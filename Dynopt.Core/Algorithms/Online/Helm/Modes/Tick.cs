using Dynopt.Objectives;

namespace Dynopt.Algorithms.Online.Helm;

/// <summary>What a mode is given besides the state.</summary>
/// <param name="Reading">The newest one, which is in the history already.</param>
/// <param name="Axes">How the plant can be moved.</param>
/// <param name="Region">Where it may go.</param>
/// <param name="Limits">On its outputs.</param>
/// <param name="Responses">Those that it may have.</param>
/// <param name="SearchReach">How far it may be sent for a lost signal, as a fraction of each range.</param>
/// <param name="Draws">The step's random numbers.</param>
internal sealed record Tick(
    PlantReading Reading,
    Axes Axes,
    AllowedRegion Region,
    ImmutableArray<OutputRange> Limits,
    ImmutableArray<Response> Responses,
    double SearchReach,
    Draws Draws
)
{
    /// <summary>An allowed point at an offset from a centre. A whole-number axis with a large part in it moves by at least one.</summary>
    public ImmutableArray<double> Beside(ImmutableArray<double> centre, ImmutableArray<double> offset)
    {
        double Widened(int j) =>
            Axes.Grain(j, centre[j]) is var grain
            && grain > offset.Norm()
            && Math.Abs(offset[j]) * Math.Sqrt(offset.Length) > 0.8 * offset.Norm()
                ? Math.CopySign(grain, offset[j])
                : offset[j];
        return Region.Toward(centre, centre.Plus(Vectors.Of(offset.Length, Widened)));
    }

    /// <summary>A random allowed point within a reach of a centre on each axis, and within what the operator lets Helm search.</summary>
    public ImmutableArray<double> Within(double reach, ImmutableArray<double> centre)
    {
        reach = Math.Min(reach, SearchReach);
        double Drawn(int j) =>
            Draws.Uniform(
                Math.Max(Axes.Range(j).Lower, centre[j] - reach),
                Math.Min(Axes.Range(j).Upper, centre[j] + reach)
            );
        return Region.Toward(centre, Vectors.Of(centre.Length, Drawn));
    }
}
