using System.CommandLine;
using Dynopt.Shell.Input;
using Dynopt.Shell.Optimize;

namespace Dynopt.Shell.Commands;

/// <summary>The flags of <c>dynopt optimize</c> that describe the objective or plant.</summary>
internal sealed class GoalOptions(Verb verb)
{
    private readonly Option<bool> _maximize = verb.Switch("--maximize", "Higher values are better.");
    private readonly Option<bool> _minimize = verb.Switch("--minimize", "Lower values are better.");
    private readonly Option<string> _bounds = verb.Declare(
        "--bounds",
        "LO:HI[,LO:HI…]",
        "Each axis as [NAME=]LO:HI[:log][:int][:wrap], for a logarithmic scale, whole numbers or an angle. Equal limits fix it."
    );
    private readonly Option<string> _dimensions = verb.Declare("--dimensions", "D", "Use one range for D axes.");
    private readonly Option<string> _start = verb.Declare("--start", "X1,X2…", "The first point to evaluate.");

    public Option<string> MaxStep { get; } =
        verb.Declare(
            "--max-step",
            "STEP[,STEP…]",
            "The most that an axis moves between points, in its units or as 2% of its range."
        );

    private readonly Option<string> _limits = verb.Declare(
        "--limits",
        "NAME=[LO]:[HI],…",
        "Measured outputs to keep within a range. Each answer gives them, as in `0.93 heat=87`."
    );
    private readonly Option<string> _context = verb.Declare(
        "--context",
        "NAME,…",
        "Measured conditions that cannot be set. Each answer gives them, as in `0.93 load=0.4`."
    );
    private readonly Option<string> _prior = verb.Declare(
        "--prior",
        "FILE.csv|DIR",
        "Earlier data to start from: a column for each axis and one named value, or an earlier journal."
    );
    private readonly Option<string> _at = verb.Declare("--at", "X1,X2…", "When resuming: where the plant stands now.");

    /// <param name="parsed">The command line.</param>
    /// <param name="isResumed">Whether the folder holds an optimization already.</param>
    /// <param name="hasBegun">Whether its journal has lines, so that earlier data come too late.</param>
    /// <param name="host">Where to say what was left out of those data.</param>
    public LanguageExt.Validation<string, Resumption> Read(
        ParseResult parsed,
        bool isResumed,
        bool hasBegun,
        Host host
    ) =>
        new GoalText
        {
            Maximize = parsed.GetValue(_maximize),
            Minimize = parsed.GetValue(_minimize),
            Bounds = parsed.GetValue(_bounds),
            Dimensions = parsed.GetValue(_dimensions),
            Start = parsed.GetValue(_start),
            MaxStep = parsed.GetValue(MaxStep),
            Limits = parsed.GetValue(_limits),
            Context = parsed.GetValue(_context),
            At = parsed.GetValue(_at),
        }.Read(isResumed, goal => PriorOf(parsed, goal, hasBegun, host));

    private ImmutableArray<PriorRow> PriorOf(ParseResult parsed, Goal goal, bool hasBegun, Host host)
    {
        if (Verb.PathOf(parsed, _prior) is not { } path)
        {
            return [];
        }

        if (hasBegun)
        {
            host.Say(
                "--prior is not read, since the journal has begun. It keeps any earlier data that it started from."
            );
            return [];
        }

        return Directory.Exists(path) ? PriorJournal.Read(path, goal) : PriorFile.Read(path, goal, host.Say);
    }
}
