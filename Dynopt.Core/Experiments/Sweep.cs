using Dynopt.Parameters;
using LanguageExt;

namespace Dynopt.Experiments;

/// <summary>An entry of a grid with its algorithm or benchmark, and every assignment that applies to it.</summary>
internal sealed record Sweep<T>(Entry Entry, T Item, ImmutableArray<Assignment> Assignments)
    where T : IConfigurable<T>
{
    public string Name => Entry.Label ?? Item.Id;

    /// <summary>How many settings it stands for.</summary>
    public double Size => Assignments.Aggregate(1.0, (count, assignment) => count * assignment.Values.Length);

    public IEnumerable<T> Items =>
        Assignments.Aggregate<Assignment, IEnumerable<T>>([Item], (items, assignment) =>
            items.SelectMany(item => assignment.Values.Select(value => item.With([(assignment.Name, value)])))
        );

    public ImmutableArray<string> ValuesOf(string parameter) =>
        Assignments.FirstOrDefault(a => Names.Same(a.Name, parameter))?.Values
        ?? (Item.Settings.Has(parameter) ? [Item.Settings[parameter]] : []);

    /// <summary>The same with each value in its one spelling, if all are valid alone and together.</summary>
    public Validation<string, Sweep<T>> Validated(Action<T> refuseConflicts) =>
        from assignments in Assignments.Select(Validated).All()
        let sweep = this with
        {
            Assignments = InDeclaredOrder(assignments),
        }
        from _ in sweep.Items.Select(item => Consistent(item, refuseConflicts)).All()
        select sweep;

    private Validation<string, Assignment> Validated(Assignment assignment) =>
        assignment
            .Values.Select(value => Item.TryWith(assignment.Name, value).At(assignment.Origin))
            .All()
            .Map(items => assignment with { Values = [.. items.Select(item => item.Settings[assignment.Name])] });

    private Validation<string, T> Consistent(T item, Action<T> refuseConflicts) =>
        Mistakes
            .Catch(() =>
            {
                refuseConflicts(item);
                return item;
            })
            .MapFail(conflict => $"{Entry.Origin}: {conflict}");

    // So that the order in which a user wrote them does not reorder the cells.
    private ImmutableArray<Assignment> InDeclaredOrder(ImmutableArray<Assignment> assignments) =>
        [.. Item.Settings.Parameters.SelectMany(p => assignments.Where(a => Names.Same(a.Name, p.Name)))];
}
