using Dynopt.Algorithms;
using Dynopt.Objectives;

namespace Dynopt.Live;

/// <summary>
/// A live optimization in the algorithm's own box: the last step boundary, and the answers told since. The next points
/// come from running the step against those answers until it wants one that they lack.
/// </summary>
internal sealed record Session
{
    private Session(Algorithm algorithm, Box box, Actuators actuators, Changes changes) =>
        (Algorithm, Box, Actuators, Changes) = (algorithm, box, actuators, changes);

    public Algorithm Algorithm { get; }

    public Box Box { get; }

    public Actuators Actuators { get; private init; }

    public Changes Changes { get; }

    /// <summary>The algorithm's state at the boundary; null before its first step.</summary>
    public object? State { get; private init; }

    public Rng Rng { get; private init; }

    /// <summary>The accounts at the boundary.</summary>
    public Ledger Opening { get; private init; }

    public ImmutableArray<Answer> Answers { get; private init; }

    /// <summary>The best points that were withdrawn since the boundary.</summary>
    public ImmutableArray<Rejection> Rejections { get; private init; }

    /// <summary>Whether the next answer is the first after an announced change.</summary>
    public bool ChangePending { get; private init; }

    /// <summary>The accounts after the answers.</summary>
    public Ledger Ledger { get; private init; }

    /// <summary>The points that wait for a value, end to end. There is always one.</summary>
    public ReadOnlyMemory<double> Wanted { get; private init; }

    public static Session Begin(
        Algorithm algorithm,
        Box box,
        Actuators actuators,
        Changes changes,
        Rng rng,
        Ledger opening = default
    ) => Resume(algorithm, box, actuators, changes, null, rng, opening, [], []);

    public static Session Resume(
        Algorithm algorithm,
        Box box,
        Actuators actuators,
        Changes changes,
        object? state,
        Rng rng,
        Ledger opening,
        ImmutableArray<Answer> answers,
        ImmutableArray<Rejection> rejections
    ) =>
        new Session(algorithm, box, actuators, changes)
        {
            State = state,
            Rng = rng,
            Opening = opening,
            Answers = answers,
            Rejections = rejections,
        }.Advance();

    /// <summary>One of the points that wait for a value, counted from 0.</summary>
    public ReadOnlySpan<double> WantedAt(int place) => Wanted.Span.Slice(place * Box.Dimensions, Box.Dimensions);

    /// <summary>The points already wanted stand; the algorithm hears of the change with the next answer.</summary>
    public Session Announce() => this with { ChangePending = true, Ledger = Ledger.Forget() };

    /// <summary>The same session on a plant with other limits or ranges. The points wanted may change.</summary>
    public Session With(Actuators actuators) => (this with { Actuators = actuators }).Advance();

    /// <summary>The point is no longer the best or the runner-up. The algorithm does not hear of that.</summary>
    public Session Reject(ImmutableArray<double> point) =>
        (this with { Rejections = Rejections.Add(new(Ledger.Evaluations, point)) }).Advance();

    public Session Tell(double score, Tick? tick = null)
    {
        Answer answer = new(score, ChangePending, tick);
        Session told = this with
        {
            Answers = Answers.Add(answer),
            ChangePending = false,
            Ledger = Ledger.See(WantedAt(0), answer),
            Wanted = Wanted[Box.Dimensions..],
        };
        return told.Wanted.IsEmpty ? told.Advance() : told;
    }

    private Session Advance()
    {
        Session session = this;
        int idle = 0;
        while (idle < Stepper.MostIdleSteps)
        {
            Evaluator evaluator = new Tape(Box, Changes, session.Opening, session.Answers)
            {
                Actuators = Actuators,
                Rejections = session.Rejections,
            }.Open();
            StepContext step = new(session.Rng, evaluator);
            object state = Algorithm.Stepper.Step(session.State, step);
            Tape rest = (Tape)evaluator.Close();
            if (!rest.Wanted.IsEmpty)
            {
                // The step ran out of answers, so its state is worth nothing: only its request is kept.
                return session with
                {
                    Ledger = ChangePending ? rest.Ledger.Forget() : rest.Ledger,
                    Wanted = rest.Wanted.AsMemory(),
                };
            }

            idle = rest.Answers.Length == session.Answers.Length ? idle + 1 : 0;
            session = session with
            {
                State = state,
                Rng = step.Random.Rng,
                Opening = rest.Ledger,
                Answers = rest.Answers,
                Rejections = rest.Rejections,
            };
        }

        throw Stepper.Stalled(Algorithm);
    }
}
