using Dynopt.Parameters;
using LanguageExt;

namespace Dynopt.Experiments;

/// <summary>How a stored experiment goes on when it is asked for again. It may gain cells and runs, and loses none.</summary>
internal static class Continuation
{
    /// <summary>
    /// The wanted experiment with all the runs of the stored one, or why it does not contain the stored one.
    /// </summary>
    public static Either<string, Experiment> Join(Experiment stored, Experiment wanted) =>
        stored.Seed != wanted.Seed ? $"its seed is {Text.Of(stored.Seed)}, not {Text.Of(wanted.Seed)}"
        : stored.Paper?.Id != wanted.Paper?.Id ? $"it reproduces {stored.Paper?.Id ?? "no paper"}"
        : from algorithms in Places(stored.Algorithms, wanted.Algorithms)
          from problems in Places(stored.Problems, wanted.Problems)
          from cells in JoinCells(stored, wanted, algorithms, problems)
          select wanted with
          {
              Version = stored.Version,
              Algorithms = WithStoredRecipes(stored.Algorithms, wanted.Algorithms, algorithms),
              Problems = WithStoredRecipes(stored.Problems, wanted.Problems, problems),
              Cells = cells,
          };

    private static Either<string, ImmutableArray<Cell>> JoinCells(
        Experiment stored,
        Experiment wanted,
        int[] algorithms,
        int[] problems
    )
    {
        Dictionary<(int, int), (int Index, int Runs)> kept = stored
            .Cells.Select((cell, c) => ((algorithms[cell.Algorithm], problems[cell.Problem]), (c, cell.Runs)))
            .ToDictionary();
        (int Index, int Runs) Kept(Cell cell) =>
            kept.GetValueOrDefault((cell.Algorithm, cell.Problem), (kept.Count, 0));
        if (wanted.Cells.Count(cell => Kept(cell).Runs > 0) < kept.Count)
        {
            return "it has cells that this one lacks";
        }

        // A record of version 1 has only the number of its cell, so there the new cells come last.
        return wanted
            .Cells.OrderBy(cell => stored.Version == 1 ? Kept(cell).Index : 0)
            .Select(cell => cell with { Runs = Math.Max(cell.Runs, Kept(cell).Runs) })
            .ToImmutableArray();
    }

    /// <summary>Where each stored variant stands among the wanted ones, whatever their labels and order.</summary>
    private static Either<string, int[]> Places<T>(ImmutableArray<Variant<T>> stored, ImmutableArray<Variant<T>> wanted)
        where T : IConfigurable<T>
    {
        static string Identity(T item) => $"{Experiment.Key(item)} {item is Algorithm own && own.IsExternal()}";
        Dictionary<string, Queue<int>> free = wanted
            .Index()
            .GroupBy(variant => Identity(variant.Item.Item), variant => variant.Index)
            .ToDictionary(same => same.Key, same => new Queue<int>(same));
        int[] places = new int[stored.Length];
        foreach ((int n, Variant<T> variant) in stored.Index())
        {
            if (!free.TryGetValue(Identity(variant.Item), out Queue<int>? same) || !same.TryDequeue(out places[n]))
            {
                return Difference(variant, wanted);
            }
        }

        return places;
    }

    private static string Difference<T>(Variant<T> missing, ImmutableArray<Variant<T>> wanted)
        where T : IConfigurable<T>
    {
        IEnumerable<string> From(T other) =>
            missing
                .Item.Settings.All.Where(own => other.Settings.Has(own.Name) && other.Settings[own.Name] != own.Value)
                .Select(own => $"its {other.Id} has {own.Name}={own.Value}, not {other.Settings[own.Name]}");
        return wanted
            .Where(variant => variant.Item.Id == missing.Item.Id)
            .Select(variant => From(variant.Item))
            .MinBy(differences => differences.Count())
            ?.FirstOrDefault()
            ?? $"it has {Text.Quote(missing.Label)}, which this one lacks";
    }

    /// <summary>The records' fingerprints were made from the stored recipes, which may lack newer parameters.</summary>
    private static ImmutableArray<Variant<T>> WithStoredRecipes<T>(
        ImmutableArray<Variant<T>> stored,
        ImmutableArray<Variant<T>> wanted,
        int[] places
    )
        where T : IConfigurable<T>
    {
        Dictionary<int, Variant<T>> kept = places.Zip(stored).ToDictionary();
        return [.. wanted.Select((variant, n) => variant with { Stored = kept.GetValueOrDefault(n)?.Recipe })];
    }
}
