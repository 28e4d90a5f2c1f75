using Dynopt.Live;
using Dynopt.Shell.Storage;

namespace Dynopt.Shell.Input;

/// <summary>Reads earlier data from the folder of another optimization. Its axes are matched by name.</summary>
internal static class PriorJournal
{
    /// <summary>The latest answers, up to the limit on rows. They are not replayed, so any algorithm may have made them.</summary>
    public static ImmutableArray<PriorRow> Read(string folder, Goal goal)
    {
        Goal earlier = Manifest.ReadOptimization(folder).Goal.ToGoal();
        string[] names = [.. earlier.Bounds.Select((_, j) => earlier.NameOf(j))];
        int[] places = [.. goal.Bounds.Select((_, j) => Array.IndexOf(names, goal.NameOf(j)))];
        if (Array.IndexOf(places, -1) is >= 0 and int missing)
        {
            throw new DynoptException(
                $"{folder} has no axis {Text.Quote(goal.NameOf(missing))}. Its axes are {string.Join(", ", names)}."
            );
        }

        Journal journal = new(folder);
        long doubtful = journal.DoubtfulFrom ?? long.MaxValue;
        ImmutableArray<PriorRow> rows =
        [
            .. journal
                .Lines.Select(text => JournalLine.Parse(text ?? ""))
                .OfType<JournalLine.Answer>()
                .Where(answer => answer.Number < doubtful && answer.Point.Length == names.Length)
                .TakeLast(Capacity.PriorRows)
                .OrderBy(answer => answer.Number)
                .Select(answer => new PriorRow(
                    [.. places.Select(place => answer.Point[place])],
                    new(answer.Value, answer.Reading.Numbers.Where(number => goal.Uses(number.Key)))
                )),
        ];
        return rows.IsEmpty ? throw new DynoptException($"{folder} has no evaluations.") : rows;
    }
}
