namespace Dynopt.Objectives;

/// <summary>An objective made of answers, which a <see cref="TapePlayer"/> gives to a step in order.</summary>
internal sealed class Tape(Box box, Changes changes, Ledger ledger, ImmutableArray<Answer> answers) : Objective
{
    public Actuators Actuators { get; init; } = Actuators.Free;

    internal override Evaluator Open() => new TapePlayer(box, changes, Actuators, ledger, answers, [], known: null);
}
