using Dynopt.Algorithms.Vigil.Climbing;
using Dynopt.Algorithms.Vigil.Exploring;
using Dynopt.Algorithms.Vigil.Readings;

namespace Dynopt.Algorithms.Vigil;

/// <summary>The parts from which Vigil is put together.</summary>
internal sealed record Parts(VigilOptions Options, IAgenda Agenda, IScoutStart ScoutStart)
{
    /// <summary>When Newton steps are tried, and how far they are trusted.</summary>
    public NewtonRule Newton { get; init; } = new();

    /// <summary>Whether a scout that ends on a tracker's optimum merges with it, and so counts as no new one.</summary>
    public bool MergesScouts { get; init; } = true;

    /// <summary>Whether the first step starts from earlier data.</summary>
    public bool UsesPrior { get; init; } = true;

    /// <summary>A glitch can pass for a change, so the jump excuses a stray reading only once so many were seen.</summary>
    public int JumpsToTrust { get; init; } = 4;

    public static Parts Of(VigilOptions options) => new(options, new Agenda(options), new Survey(options));
}

/// <summary>Decides what gets the next evaluations.</summary>
internal interface IAgenda
{
    Work Choose(VigilState state, int? leading, StepContext step);
}

/// <summary>Finds a start for the next scout.</summary>
internal interface IScoutStart
{
    /// <summary>Reads some points. The start is null while more are needed.</summary>
    (VigilState Next, Sample? Start) Look(VigilState state, ref Reader reader);
}
