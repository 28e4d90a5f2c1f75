namespace Dynopt.Algorithms.Online.Helm;

/// <summary>
/// The last safe place fails too. Helm reads there at every other try, in case the sensor is out, and between them ever
/// further away, in case a boundary has come over it.
/// </summary>
/// <param name="Resume">The mode that was interrupted.</param>
/// <param name="Incident">The first failure.</param>
/// <param name="Safe">The place that had read well.</param>
/// <param name="Tries">So far.</param>
internal sealed record Escaping(Mode Resume, Incident Incident, ImmutableArray<double> Safe, long Tries) : Mode
{
    private const double Widening = 1.12;

    // After so many tries each is held for longer and longer, since every return may be tripping an interlock anew.
    private const int QuickTries = 30;

    /// <summary>The oldest place that was remembered to have read well; empty if none was.</summary>
    public ImmutableArray<double> Former { get; init; } = [];

    /// <summary>A distant place that has read well. The safe one then gets one more try, since the sensor may just be back.</summary>
    public ImmutableArray<double> Refuge { get; init; } = [];

    /// <summary>Whether the operator has forbidden any search.</summary>
    public bool IsForbidden { get; init; }

    public override (PlantActivity, string) Status() =>
        (IsForbidden ? PlantActivity.Holding : PlantActivity.Searching, "readings fail at the last good place too");

    public override HelmState Next(HelmState state, Tick tick) =>
        state.Wait > Dwell() - 1 ? state
        : state.Target.SequenceEqual(Safe) ? Resume.Enter(Retreating.Bounded(state, Incident, Safe), tick)
        : state.Going(
            this with
            {
                Refuge = state.Position.Plant,
                Tries = 0,
            },
            Safe,
            1 + state.Response.Best.DrivenSettling(),
            tick
        );

    public override HelmState Failed(HelmState state, Tick tick)
    {
        if (state.Wait > 0)
        {
            return state;
        }

        if (!Refuge.IsEmpty)
        {
            Hazards hazards = state.Hazards.WithBoundary(Refuge, Safe) with { Safe = Refuge };
            return Starting.Begin(state with { Hazards = hazards, Model = null, Home = null }, Refuge, tick);
        }

        double reach = Math.Min(Starting.FirstStep * PortableMath.Pow(Widening, Math.Min(Tries, 100)), 1);
        Escaping next = this with { Tries = Tries + 1, IsForbidden = tick.SearchReach == 0 };
        ImmutableArray<double> target =
            Tries % 2 == 1 ? Safe
            : Tries == QuickTries && !next.IsForbidden && Former.Length > 0 ? Former
            : tick.Within(reach, Safe);
        return state.Going(next, target, next.Dwell() + state.Response.Best.DrivenSettling(), tick);
    }

    private int Dwell() =>
        Tries > QuickTries ? Retreating.Patience * (1 + (int)Math.Min((Tries - QuickTries) / 8, 8)) : 1;
}
