namespace Dynopt.Experiments;

/// <summary>
/// Chooses the figures that meet all the conditions of any one alternative. A condition lists the values that
/// <c>table</c>, <c>algorithm</c> or a parameter of the problem may have.
/// </summary>
internal sealed record FigureFilter(ImmutableArray<ImmutableArray<Assignment>> Alternatives)
{
    public bool Covers(PublishedFigure figure) =>
        Alternatives.Any(all => all.All(condition => condition.Values.Contains(Aspect(figure, condition.Name))));

    private static string Aspect(PublishedFigure figure, string name) =>
        name switch
        {
            "table" => figure.Table,
            "algorithm" => figure.Algorithm,
            _ => figure.Problem.Settings[name],
        };
}
