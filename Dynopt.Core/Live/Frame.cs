namespace Dynopt.Live;

/// <summary>
/// What the algorithm's coordinates stand for. It is the goal's own bounds and start, until the operator changes those.
/// </summary>
/// <param name="Bounds">The ranges that 0 to 100 stand for.</param>
/// <param name="Origin">The point at which the algorithm began, which maps there and back exactly; or empty.</param>
internal sealed record Frame(ImmutableArray<Bound> Bounds, ImmutableArray<double> Origin)
{
    // Further out than this, coordinates would lose the digits that a small move needs.
    private const double MostWidthsAway = 1e6;

    /// <summary>Whether these bounds are the frame's, but for their names and limits on a step.</summary>
    public bool Matches(ImmutableArray<Bound> bounds) =>
        Bounds.Zip(bounds, (frame, bound) => SameKind(frame, bound) && frame.HasRangeOf(bound)).All(fits => fits);

    /// <summary>Whether these bounds are ranges in the frame's coordinates, inside its box or not.</summary>
    public bool CanExpress(ImmutableArray<Bound> bounds) =>
        Bounds
            .Zip(bounds, (frame, bound) => SameKind(frame, bound) && (frame.HasRangeOf(bound) || IsNear(frame, bound)))
            .All(fits => fits);

    private static bool IsNear(Bound frame, Bound bound) =>
        frame is { IsFixed: false, Wraps: false }
        && Math.Abs(frame.FractionOf(bound.Lower)) < MostWidthsAway
        && Math.Abs(frame.FractionOf(bound.Upper)) < MostWidthsAway;

    private static bool SameKind(Bound a, Bound b) =>
        (a.IsLogarithmic, a.IsWhole, a.Wraps, a.IsFixed) == (b.IsLogarithmic, b.IsWhole, b.Wraps, b.IsFixed);
}
