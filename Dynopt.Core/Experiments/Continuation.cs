using Dynopt.Parameters;

namespace Dynopt.Experiments;

/// <summary>How a stored experiment goes on when it is asked for again. No stored cell moves or loses a run.</summary>
internal static class Continuation
{
    /// <summary>Why the wanted experiment is not the stored one, or null where it is.</summary>
    public static string? Obstacle(Experiment stored, Experiment wanted)
    {
        if (stored.Seed != wanted.Seed)
        {
            return $"its seed is {Text.Of(stored.Seed)}, not {Text.Of(wanted.Seed)}";
        }

        bool sameCells = stored.Cells.Select(Place).SequenceEqual(wanted.Cells.Select(Place));
        return Difference(stored.Algorithms, wanted.Algorithms, "algorithms")
            ?? Difference(stored.Problems, wanted.Problems, "problems")
            ?? (stored.External == wanted.External ? null : "it differs in which algorithm is a program")
            ?? (sameCells ? null : "it has other cells");
    }

    /// <summary>The stored experiment with the labels, the report and the further runs that are wanted now.</summary>
    public static Experiment Join(Experiment stored, Experiment wanted)
    {
        Experiment joined = wanted with
        {
            Version = stored.Version,
            Algorithms = Relabelled(stored.Algorithms, wanted.Algorithms),
            Problems = Relabelled(stored.Problems, wanted.Problems),
            Cells = [.. stored.Cells.Zip(wanted.Cells, (kept, asked) => kept.Runs > asked.Runs ? kept : asked)],
        };
        Experiment.CheckSize(joined.Cells.Length, joined.RunCount);
        return joined;
    }

    private static (int, int) Place(Cell cell) => (cell.Algorithm, cell.Problem);

    private static ImmutableArray<Variant<T>> Relabelled<T>(
        ImmutableArray<Variant<T>> stored,
        ImmutableArray<Variant<T>> wanted
    )
        where T : IConfigurable<T> =>
        [.. stored.Zip(wanted, (kept, asked) => kept with { Name = asked.Name, Swept = asked.Swept })];

    private static string? Difference<T>(
        ImmutableArray<Variant<T>> stored,
        ImmutableArray<Variant<T>> wanted,
        string kind
    )
        where T : IConfigurable<T>
    {
        if (
            !stored
                .Select(v => (v.Item.Id, v.Item.Revision))
                .SequenceEqual(wanted.Select(v => (v.Item.Id, v.Item.Revision)))
        )
        {
            return $"its {kind} are {Text.Quote(string.Join(", ", stored.Select(v => v.Label)))}";
        }

        return stored
            .Zip(wanted, (kept, asked) => Differences(kept.Item, asked.Item))
            .SelectMany(differences => differences)
            .FirstOrDefault();
    }

    private static IEnumerable<string> Differences<T>(T stored, T wanted)
        where T : IConfigurable<T> =>
        stored
            .Settings.All.Where(setting => wanted.Settings[setting.Name] != setting.Value)
            .Select(setting =>
                $"its {stored.Id} has {setting.Name}={setting.Value}, not {wanted.Settings[setting.Name]}"
            );
}
