namespace Dynopt.Operators;

/// <summary>A population that shows itself from outside.</summary>
internal interface IViewable : ISearcher
{
    Subpopulation View(bool explores);
}
