using System.CommandLine;
using Dynopt.Shell.Input;
using Dynopt.Storage;
using static Dynopt.Shell.Input.FlagChecks;

namespace Dynopt.Shell.Commands;

/// <summary>The flags of <c>dynopt optimize</c> that choose the algorithm and its settings.</summary>
internal sealed class AlgorithmOptions(Verb verb)
{
    private const string Helm = Optimizer.OnlineAlgorithm;

    public Option<bool> Online { get; } =
        verb.Switch("--online", $"Hold a running plant, where every evaluation is paid: use {Helm}, and --park.");

    // Each sets Helm's parameter of the same name.
    private readonly Option<string>[] _forHelm =
    [
        verb.Declare(
            "--explore",
            "FRACTION",
            $"The fraction of evaluations in which {Helm} looks for a better peak. [default: 0]"
        ),
        verb.Declare(
            "--search",
            "FRACTION",
            $"How far {Helm} may look for a lost signal, as a fraction of each range. 0 forbids it."
        ),
        verb.Declare(
            "--dead-time",
            "TICKS",
            "The evaluations that pass before a new point begins to act. [default: learned]"
        ),
        verb.Declare(
            "--lag",
            "TICKS",
            "The time constant with which the plant follows a new point. [default: learned]"
        ),
        verb.Declare(
            "--sensor-lag",
            "TICKS",
            "The time constant with which the reading follows the plant. [default: learned]"
        ),
    ];

    private readonly Option<string> _id = verb.Declare(
        "--algorithm",
        "ID",
        $"See `dynopt list`. [default: {Catalog.DefaultAlgorithm.Id}]"
    );
    private readonly Option<string[]> _set = verb.Declare<string[]>(
        "--set",
        "NAME=VALUE",
        "A parameter of the algorithm."
    );

    public Option<string> Batch { get; } =
        verb.Declare("--batch", "N", "Fill every batch with N points, to keep N workers busy.");

    /// <summary>The algorithm with its settings, at the revision that made the journal if there is one.</summary>
    public LanguageExt.Validation<string, Algorithm> Read(ParseResult parsed, Registry registry, Recipe? stored) =>
        Try(() => Chosen(parsed, registry, stored))
            .Under(_id.Name)
            .Bind(algorithm =>
                Edit(
                    algorithm,
                    [
                        .. (parsed.GetValue(_set) ?? []).Select(typed => Flag(_set, chosen => Set(chosen, typed))),
                        .. _forHelm.Select(option => Flag(option, chosen => SetForHelm(chosen, option, parsed))),
                        Flag(Batch, chosen =>
                            Verb.Whole(parsed, Batch, 1, int.MaxValue) is long size
                                ? chosen.InBatchesOf((int)size)
                                : chosen
                        ),
                    ]
                )
            );

    private static Func<Algorithm, Algorithm> Flag(Option option, Func<Algorithm, Algorithm> edit) =>
        algorithm => Try(() => edit(algorithm)).Under(option.Name).OrThrow();

    private Algorithm Set(Algorithm algorithm, string typed)
    {
        Assignment set = Assignment.Parse(typed, _set.Name).OrThrow();
        return algorithm.With(set.Name, string.Join(',', set.Values));
    }

    private static Algorithm SetForHelm(Algorithm algorithm, Option<string> option, ParseResult parsed) =>
        parsed.GetValue(option) switch
        {
            null => algorithm,
            string value when algorithm.Id == Helm => algorithm.With(Names.Key(option.Name[2..]), value),
            _ => throw new DynoptException(
                $"{option.Name} is for {Helm}, which --online selects, not for {algorithm.Id}."
            ),
        };

    private Algorithm Chosen(ParseResult parsed, Registry registry, Recipe? stored)
    {
        bool online = parsed.GetValue(Online);
        Algorithm algorithm = registry
            .Algorithm(parsed.GetValue(_id) ?? (online ? Helm : Catalog.DefaultAlgorithm.Id))
            .OrThrow();
        if (online && algorithm.Id != Helm)
        {
            throw new DynoptException(
                $"--algorithm does not go with --online, which selects {Helm}. Any algorithm takes --start, --max-step and --park."
            );
        }

        return stored?.Id == algorithm.Id ? algorithm.Revised(stored.Revision) : algorithm;
    }
}
