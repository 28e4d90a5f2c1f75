using Dynopt.Algorithms;
using Dynopt.Numerics;
using Dynopt.Objectives;

namespace Dynopt.Live;

/// <summary>
/// A live optimization in the algorithm's own box: the last step boundary, and the answers told since. The next points
/// come from running the step against those answers until it wants one that they lack.
/// </summary>
internal sealed class Session
{
    private readonly Ledger _ledger;

    // Newest first, so that telling one more copies none of them.
    private readonly ImmutableStack<Answer> _answers;

    private Session(
        Boundary boundary,
        ImmutableStack<Answer> answers,
        in Ledger ledger,
        ReadOnlyMemory<double> wanted,
        bool changePending
    )
    {
        _ledger = ledger;
        (Boundary, _answers, Wanted, ChangePending) = (boundary, answers, wanted, changePending);
    }

    public Boundary Boundary { get; }

    /// <summary>The answers since the boundary, oldest first.</summary>
    public ImmutableArray<Answer> Answers => InOrder(_answers, Ledger.Evaluations - Boundary.Ledger.Evaluations);

    /// <summary>Whether the next answer is the first after an announced change.</summary>
    public bool ChangePending { get; }

    /// <summary>The accounts after the answers.</summary>
    public ref readonly Ledger Ledger => ref _ledger;

    /// <summary>The points that wait for a value, end to end. There is always one.</summary>
    public ReadOnlyMemory<double> Wanted { get; }

    public Box Box => Boundary.Box;

    /// <summary>The algorithm's state at the boundary; null before its first step.</summary>
    public object? State => Boundary.State;

    public static Session Begin(Algorithm algorithm, Box box, Actuators actuators, Changes changes, Rng rng) =>
        Resume(new(algorithm, box, actuators, changes, rng), [], changePending: false);

    public static Session Resume(Boundary boundary, ImmutableArray<Answer> answers, bool changePending)
    {
        Session session = Advance(boundary, answers, known: null, stack: null);
        return changePending ? session.Announce() : session;
    }

    /// <summary>One of the points that wait for a value, counted from 0.</summary>
    public ReadOnlySpan<double> WantedAt(int place) => Wanted.Span.Slice(place * Box.Dimensions, Box.Dimensions);

    /// <summary>The points already wanted stand; the algorithm hears of the change with the next answer.</summary>
    public Session Announce() => new(Boundary, _answers, Ledger.Forget(), Wanted, changePending: true);

    /// <summary>The same session on a plant with other limits or ranges. The points wanted may change.</summary>
    public Session With(Actuators actuators) => Resume(Boundary with { Actuators = actuators }, Answers, ChangePending);

    /// <summary>The point is no longer the best or the runner-up. The algorithm does not hear of that.</summary>
    public Session Reject(ImmutableArray<double> point) =>
        Resume(
            Boundary with
            {
                Rejections = Boundary.Rejections.Add(new(Ledger.Evaluations, point)),
            },
            Answers,
            ChangePending
        );

    public Session Tell(double score, Tick? tick = null)
    {
        Answer answer = new(score, ChangePending, tick);
        ImmutableStack<Answer> answers = _answers.Push(answer);
        Ledger ledger = Ledger.See(tick is null ? WantedAt(0) : tick.Observation.Setting.AsSpan(), answer);
        return Wanted.Length > Box.Dimensions
            ? new(Boundary, answers, ledger, Wanted[Box.Dimensions..], changePending: false)
            : Advance(Boundary, InOrder(answers, ledger.Evaluations - Boundary.Ledger.Evaluations), ledger, answers);
    }

    /// <summary>Runs steps until one wants a point. Where given, the accounts after the answers and their stack save work.</summary>
    private static Session Advance(
        Boundary boundary,
        ImmutableArray<Answer> answers,
        Ledger? known,
        ImmutableStack<Answer>? stack
    )
    {
        for (int idle = 0; idle < Stepper.MostIdleSteps;)
        {
            TapePlayer player = new(
                boundary.Box,
                boundary.Changes,
                boundary.Actuators,
                boundary.Ledger,
                answers,
                boundary.Rejections,
                known
            );
            StepContext step = new(boundary.Rng, player);
            object state = boundary.Algorithm.Stepper.Step(boundary.State, step);
            if (player.Halted)
            {
                // The step ran out of answers, so its state is worth nothing: only its request is kept.
                return new(
                    boundary,
                    stack ?? ImmutableStack.CreateRange(answers),
                    player.Ledger,
                    player.Wanted.AsMemory(),
                    changePending: false
                );
            }

            ImmutableArray<Answer> rest = player.Unplayed;
            idle = rest.Length == answers.Length ? idle + 1 : 0;
            (answers, known, stack) = (rest, null, rest.IsEmpty ? [] : null);
            boundary = boundary with
            {
                State = state,
                Rng = step.Random.Rng,
                Ledger = player.Ledger,
                Rejections = player.Rejections,
            };
        }

        throw Stepper.Stalled(boundary.Algorithm);
    }

    private static ImmutableArray<Answer> InOrder(ImmutableStack<Answer> answers, long count)
    {
        Answer[] ordered = new Answer[count];
        foreach (Answer answer in answers)
        {
            ordered[--count] = answer;
        }

        return ordered.Seal();
    }
}

/// <summary>All that a live optimization knew between two steps of its algorithm.</summary>
internal sealed record Boundary(Algorithm Algorithm, Box Box, Actuators Actuators, Changes Changes, Rng Rng)
{
    /// <summary>Null before the first step.</summary>
    public object? State { get; init; }

    public Ledger Ledger { get; init; }

    /// <summary>The best points that have been withdrawn since.</summary>
    public ImmutableArray<Rejection> Rejections { get; init; } = [];
}
