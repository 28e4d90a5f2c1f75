namespace Dynopt.Operators;

/// <summary>A population that shows itself from outside.</summary>
internal interface IViewable : IResident
{
    Subpopulation View(bool explores);
}
