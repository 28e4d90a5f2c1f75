using Dynopt.Algorithms;
using Dynopt.Live;
using Dynopt.Numerics;
using Dynopt.Parameters;
using LanguageExt;

namespace Dynopt;

/// <summary>
/// Tracks the optimum of your own objective: ask for a point, tell its value, read the best. It is immutable, so each
/// call returns the next optimizer. It needs no budget, and its memory is bounded. To drive a running plant, put it in
/// a <see cref="PlantLoop"/>.
/// </summary>
/// <example>
/// <code>
/// var optimizer = Optimizer.Create(Direction.Minimize, [Bound.Linear(-5, 5), Bound.Log(1e-6, 1e-3)]);
/// for (int n = 0; n &lt; 1000; n++)
/// {
///     optimizer = optimizer.Tell(Measure(optimizer.Ask()));
/// }
/// Console.WriteLine(optimizer.Best);
/// </code>
/// </example>
public sealed class Optimizer
{
    internal const string OnlineAlgorithm = "helm";

    // Both asking and telling need it. A race only makes an equal value twice.
    private ImmutableArray<double> _next;

    internal Optimizer(Goal goal, Batch batch, PlantPosition position, Counters counters) =>
        (Goal, Batch, Position, Counters) = (goal, batch, position, counters);

    /// <summary>The values told so far, failures included.</summary>
    public long Evaluations => Session.Ledger.Evaluations + Batch.Early.Length + Counters.Unheard;

    /// <summary>The readings so far that broke a limit. Every algorithm but Helm counts them as failures too.</summary>
    public long Breaches => Counters.Breaches;

    /// <summary>The failed evaluations so far.</summary>
    public long Failures => Batch.Ledger.Failures + Counters.Failures;

    /// <summary>Whether any evaluation has succeeded since the start, or since the last known change.</summary>
    public bool HasBest => Batch.Ledger.Best is not null || Fallback is not null;

    /// <summary>The best point since the last change that was announced or detected.</summary>
    /// <exception cref="InvalidOperationException">There is none yet: see <see cref="HasBest"/>.</exception>
    public Best Best =>
        Batch.Ledger is { Best: { } best, BestAt: long at }
            ? new(
                Goal.Mapping.ToUser(best.Point.AsSpan()).Seal(),
                Goal.Orient(best.Value),
                Evaluations - Counters.NumberOf(at)
            )
        : Fallback is { } good ? new(good.Point, good.Value, Evaluations - good.Evaluation)
        : throw new InvalidOperationException(
            "No evaluation has succeeded since the start or the last change. Test HasBest first."
        );

    /// <summary>The axes, in the order of a point's coordinates.</summary>
    public ImmutableArray<Bound> Bounds => Goal.Bounds;

    /// <summary>The limits on measured outputs.</summary>
    public ImmutableArray<Limit> Limits => Goal.Limits;

    /// <summary>The names of the measured conditions.</summary>
    public ImmutableArray<string> Conditions => Goal.Conditions;

    /// <summary>What Helm is doing and has learned. It is null before the first value, and for other algorithms.</summary>
    public PlantStatus? Status => (Session.State as IController)?.Status();

    /// <summary>
    /// Whether the plant is known to stand at the best point: the last reading was there and was good, no other point
    /// has been sent since, and a plant that answers late has had time to arrive.
    /// </summary>
    public bool IsParked => HasBest && Position.IsGood && Position.HasSettledAt(Best.Point, SettlingTicks);

    internal Goal Goal { get; }

    internal Batch Batch { get; }

    internal PlantPosition Position { get; }

    internal Counters Counters { get; }

    internal Session Session => Batch.Session;

    internal Algorithm Algorithm => Session.Boundary.Algorithm;

    internal bool IsController => Algorithm.Stepper.IsController;

    internal int SettlingTicks => Counters.SettlingTicks;

    /// <summary>The point that <see cref="Ask"/> gives.</summary>
    internal ImmutableArray<double> Next =>
        !_next.IsDefault ? _next
        : StartIsDue ? Goal.Start
        : _next = (Goal.LimitsSteps ? Position.Toward(Bounds, WantedAt(0)) : WantedAt(0)).Seal();

    // Parking may have found both the best point and the runner-up failing, which the algorithm has not heard.
    private GoodReading? Fallback =>
        Counters.BestHasFailed && Position.LastGood is { } good && Goal.Contains(good.Point) ? good : null;

    private bool StartIsDue => Position.Last.IsEmpty && !Goal.Start.IsEmpty && Session.Ledger.Evaluations == 0;

    private bool AsksSingly => Goal.LimitsSteps || StartIsDue;

    /// <summary>Starts an optimization with the default algorithm, Vigil.</summary>
    /// <param name="direction">Whether to maximize or minimize.</param>
    /// <param name="bounds">The range of each axis.</param>
    public static Optimizer Create(Direction direction, IEnumerable<Bound> bounds) =>
        Create(direction, bounds, seed: 0);

    /// <summary>Starts an optimization with Vigil and a seed. The same seed and values give the same points.</summary>
    public static Optimizer Create(Direction direction, IEnumerable<Bound> bounds, long seed) =>
        Create(direction, bounds, Catalog.DefaultAlgorithm, Changes.Detected, seed);

    /// <summary>Starts an optimization with any algorithm.</summary>
    /// <param name="direction">Whether to maximize or minimize.</param>
    /// <param name="bounds">The range of each axis.</param>
    /// <param name="algorithm">One from the <see cref="Catalog"/>, or your own.</param>
    /// <param name="changes">Informed, if you will call <see cref="Changed"/> at every change.</param>
    /// <param name="seed">The same seed and values give the same points.</param>
    public static Optimizer Create(
        Direction direction,
        IEnumerable<Bound> bounds,
        Algorithm algorithm,
        Changes changes = Changes.Detected,
        long seed = 0
    ) => Begin(Goal.Create(direction, [.. bounds], [], [], []).OrThrow(), algorithm, changes, seed);

    /// <summary>Starts an optimization with any algorithm, whose first point is exactly <paramref name="start"/>.</summary>
    /// <exception cref="DynoptException">The start does not fit the bounds.</exception>
    public static Optimizer CreateAt(
        Direction direction,
        IEnumerable<Bound> bounds,
        IEnumerable<double> start,
        Algorithm algorithm,
        Changes changes = Changes.Detected,
        long seed = 0
    )
    {
        Goal goal = Goal.Create(direction, [.. bounds], [.. start], [], []).OrThrow();

        // An empty start would otherwise pass for none.
        goal.Checked(goal.Start, "The start").OrThrow();
        return Begin(goal, algorithm, changes, seed);
    }

    /// <summary>Starts Helm, which holds a running plant near its optimum where every evaluation is paid.</summary>
    /// <param name="direction">Whether to maximize or minimize.</param>
    /// <param name="bounds">The range of each axis, and any limit on its step.</param>
    /// <param name="start">Where the plant stands. It is evaluated first.</param>
    /// <param name="explore">The fraction of evaluations that look for a better peak.</param>
    /// <param name="seed">The same seed and values give the same points.</param>
    /// <exception cref="DynoptException">The start does not fit the bounds, or the fraction is out of range.</exception>
    public static Optimizer Online(
        Direction direction,
        IEnumerable<Bound> bounds,
        IEnumerable<double> start,
        double explore = 0,
        long seed = 0
    ) => CreateAt(direction, bounds, start, Catalog.Algorithm(OnlineAlgorithm).With("explore", explore), seed: seed);

    /// <summary>The best point of a function after a number of evaluations, in one call.</summary>
    public static Best Find(
        Direction direction,
        IEnumerable<Bound> bounds,
        Func<double[], double> objective,
        long evaluations
    ) => Create(direction, bounds).Run(objective, evaluations).Best;

    /// <summary>Continues from the text that <see cref="Save"/> gave, bit for bit.</summary>
    /// <exception cref="DynoptException">The checkpoint is damaged, or from a newer version.</exception>
    public static Optimizer Restore(string json) => Checkpoint.Read(json).OrThrow();

    /// <summary>Continues from a checkpoint that was made with an algorithm of your own.</summary>
    /// <exception cref="DynoptException">
    /// The checkpoint is damaged, from a newer version, or of another algorithm.
    /// </exception>
    public static Optimizer Restore(string json, Algorithm algorithm) =>
        Checkpoint
            .Read(json, id =>
                id == algorithm.Id
                    ? algorithm
                    : $"The checkpoint was made with {Text.Quote(id)}, not with {Text.Quote(algorithm.Id)}."
            )
            .OrThrow();

    /// <summary>The optimizer with a parameter of its algorithm set, such as Helm's <c>dead_time</c> or <c>lag</c>.</summary>
    /// <exception cref="DynoptException">There is no such parameter or value, or a value has been told.</exception>
    public Optimizer With(string parameter, double value) =>
        Amendment.BeforeStart(this, "A parameter", Goal, Algorithm.With(parameter, value)).OrThrow();

    /// <summary>
    /// The optimizer with these limits on measured outputs, in place of any others. Helm keeps a margin from them; to other
    /// algorithms a breach is a failure. They may change at any time, and after a tighter one the best is found anew.
    /// </summary>
    /// <exception cref="DynoptException">A name is used twice, or there are more than 20.</exception>
    public Optimizer WithLimits(params IEnumerable<Limit> limits) => Amendment.WithLimits(this, [.. limits]).OrThrow();

    /// <summary>
    /// The optimizer with measured conditions that cannot be set, such as a load. Helm learns how the optimum depends on them.
    /// </summary>
    /// <exception cref="DynoptException">A name is used twice, there are more than 20, or a value has been told.</exception>
    public Optimizer WithConditions(params IEnumerable<string> names) =>
        Amendment.BeforeStart(this, "Conditions", Goal.WithConditions([.. names]), Algorithm).OrThrow();

    /// <summary>
    /// The optimizer with earlier data, oldest first, from which Helm and Vigil start. Rows outside the bounds are left out.
    /// </summary>
    /// <exception cref="DynoptException">A row does not fit, there are more than 100,000, or a value has been told.</exception>
    public Optimizer WithPrior(IEnumerable<PriorRow> rows) =>
        Amendment
            .BeforeStart(this, "Prior data", Goal.WithPrior([.. rows.Take(Capacity.PriorRows + 1)]), Algorithm)
            .OrThrow();

    /// <summary>
    /// The optimizer with other ranges or limits on a step. Helm keeps what it has learned. Other algorithms keep it if
    /// only the steps change, and otherwise begin again at their best point.
    /// </summary>
    /// <param name="bounds">The same axes, in the same order.</param>
    /// <param name="at">Where the plant stands, if it has been moved.</param>
    /// <exception cref="DynoptException">The plant stands more than a step outside the bounds, or they do not fit.</exception>
    public Optimizer WithBounds(IEnumerable<Bound> bounds, IEnumerable<double>? at = null) =>
        Amendment.WithBounds(this, [.. bounds], Prelude.Optional(at).Map(x => x.ToImmutableArray())).OrThrow();

    /// <summary>Says that the plant has been moved to a point, without a value. The next step is measured from there.</summary>
    /// <exception cref="DynoptException">The point does not fit the bounds.</exception>
    public Optimizer StandsAt(IEnumerable<double> point) => WithBounds(Bounds, point);

    /// <summary>
    /// The next point to evaluate: inside the bounds, and within each axis's step of every place where the plant may be.
    /// Asking again gives the same point.
    /// </summary>
    public double[] Ask() => Next.Draft();

    /// <summary>
    /// All the points that wait for a value, and can be evaluated in any order or at once. The first is that of
    /// <see cref="Ask"/>. The start point comes alone, and so does every point under a limit on the step.
    /// </summary>
    public double[][] AskBatch() => AsksSingly ? [Ask()] : [.. Batch.OpenPlaces.Select(WantedAt)];

    /// <summary>Gives the value of the point from <see cref="Ask"/>. NaN and the infinities are failures.</summary>
    /// <exception cref="DynoptException">There are limits or conditions, which need <see cref="TellReading"/>.</exception>
    public Optimizer Tell(double value) => TellReading(new(value));

    /// <summary>Gives the reading at the point from <see cref="Ask"/>.</summary>
    /// <exception cref="DynoptException">A name is missing or given twice, or its number is not finite.</exception>
    public Optimizer TellReading(Reading reading) => Evaluation.OfNext(this, Checked(reading)).Answered();

    /// <summary>Gives the value of any one point from <see cref="AskBatch"/>, so that values can come in any order.</summary>
    /// <exception cref="DynoptException">That point does not wait for a value.</exception>
    public Optimizer TellAt(IEnumerable<double> point, double value) => TellReadingAt(point, new(value));

    /// <summary>Gives the reading at any one point from <see cref="AskBatch"/>.</summary>
    /// <exception cref="DynoptException">That point does not wait for a value, or the reading is refused.</exception>
    public Optimizer TellReadingAt(IEnumerable<double> point, Reading reading)
    {
        double[] told = [.. point];
        if (told.SequenceEqual(Next))
        {
            return TellReading(reading);
        }

        int place = AsksSingly ? -1 : Batch.OpenPlaces.FirstOrDefault(i => told.SequenceEqual(WantedAt(i)), -1);
        return place >= 0
            ? new Evaluation(this, told.Seal(), place, Checked(reading)).Answered()
            : throw new DynoptException(
                $"The point {Text.Quote(string.Join(' ', told.Select(Text.Of)))} does not wait for a value. "
                    + "Tell each point of AskBatch once, exactly as it was given."
            );
    }

    /// <summary>
    /// Gives the values of the points from <see cref="AskBatch"/>, or of the first few, in their order.
    /// </summary>
    /// <exception cref="DynoptException">There are more values than points.</exception>
    public Optimizer TellBatch(IEnumerable<double> values)
    {
        int points = AsksSingly ? 1 : Batch.OpenPlaces.Count();
        int told = 0;
        return values.Aggregate(this, (optimizer, value) =>
            told++ < points
                ? optimizer.Tell(value)
                : throw new DynoptException($"The batch has {Text.Of(points)} points, but more values were told.")
        );
    }

    /// <summary>Says that the point from <see cref="Ask"/> has no value. That counts, and is never the best.</summary>
    public Optimizer TellFailure() => Tell(double.NaN);

    /// <summary>
    /// Says that values told from now on come from a changed objective. Points already asked for stand.
    /// </summary>
    public Optimizer Changed() => new(Goal, Batch.Announce(), Position with { LastGood = null }, Counters);

    /// <summary>
    /// The points that lead to the best within each axis's step, and then hold it while a late plant arrives. There are
    /// none where the plant is parked, or there is no best. Report each one with <see cref="Visited"/>.
    /// </summary>
    public IEnumerable<double[]> WayToBest() => HasBest ? Position.Way(Bounds, Best.Point, SettlingTicks) : [];

    /// <summary>
    /// Says that you evaluated a point of your own choice. It counts, and the next step is measured from there. Helm learns
    /// from it, and other algorithms do not. If the best point fails, it gives way to the runner-up.
    /// </summary>
    /// <exception cref="DynoptException">The point does not fit the bounds.</exception>
    public Optimizer Visited(IEnumerable<double> point, double value) => VisitedReading(point, new(value));

    /// <summary>As <see cref="Visited"/>, with a whole reading.</summary>
    /// <exception cref="DynoptException">The point does not fit the bounds, or the reading is refused.</exception>
    public Optimizer VisitedReading(IEnumerable<double> point, Reading reading) =>
        Evaluation.OfVisit(this, Goal.Checked([.. point], "The point").OrThrow(), Checked(reading)).Answered();

    /// <summary>
    /// Evaluates the way to the best point; <see cref="IsParked"/> says whether the plant got there. If the objective can
    /// throw, use a <see cref="PlantLoop"/>, which keeps the steps made so far.
    /// </summary>
    public Optimizer Park(Func<double[], double> objective)
    {
        PlantLoop loop = new(this);
        foreach (double[] point in loop.Park())
        {
            loop.Tell(objective(point));
        }

        return loop.Optimizer;
    }

    /// <summary>
    /// Asks, evaluates and tells a number of times. If the objective can throw, use a <see cref="PlantLoop"/>, which keeps
    /// the values told so far.
    /// </summary>
    /// <exception cref="DynoptException">The number is negative.</exception>
    public Optimizer Run(Func<double[], double> objective, long evaluations)
    {
        Optimizer optimizer =
            evaluations >= 0 ? this : throw new DynoptException("The number of evaluations must not be negative.");
        for (long n = 0; n < evaluations; n++)
        {
            optimizer = optimizer.Tell(objective(optimizer.Ask()));
        }

        return optimizer;
    }

    /// <summary>The whole optimizer as JSON. It can be saved at any point, also in mid-batch.</summary>
    /// <exception cref="DynoptException">The program was trimmed, or compiled with Native AOT.</exception>
    public string Save() => Checkpoint.Write(this).OrThrow().ToJsonString();

    internal static Optimizer Begin(Goal goal, Algorithm algorithm, Changes changes, long seed)
    {
        Rng rng = Rng.For(seed, 1, RngPurpose.Algorithm);
        Session session = Amendment
            .MistakesIn(goal.Bounds, algorithm)
            .OrMake(() => Session.Begin(algorithm, goal.Box, goal.Mapping, changes, rng))
            .OrThrow();
        return new(goal, new(session, []), PlantPosition.Unknown, Counters.None);
    }

    /// <summary>The reading, or what is wrong with its names. Each message names the evaluation with this number.</summary>
    internal Validation<string, Reading> Check(Reading reading, long evaluation) =>
        ReadingNames
            .MistakesIn(
                reading,
                Goal,
                $"The answer to evaluation {Text.Of(evaluation)}",
                double.IsFinite(reading.Value)
            )
            .OrMake(() => reading);

    /// <summary>The point was delivered, or may have been, and has no answer so far. That is not an evaluation.</summary>
    internal Optimizer Sent(double[] point) => With(Position.Sent([.. point]));

    /// <summary>The point from <see cref="Ask"/> got no answer. That is a failure, and the plant may be there or not.</summary>
    internal Optimizer TellUnanswered() => Evaluation.OfNext(this, Reading.Failure).Unanswered();

    internal Optimizer VisitedUnanswered(double[] point) =>
        Evaluation.OfVisit(this, [.. point], Reading.Failure).Unanswered();

    /// <summary>A point was certainly not delivered. That is a failure, but the plant and the algorithm are as they were.</summary>
    internal Optimizer Undelivered() => new(Goal, Batch, Position, Counters.Visit(failed: true));

    internal Optimizer With(PlantPosition position) => new(Goal, Batch, position, Counters);

    internal Optimizer ParkingAfresh() => new(Goal, Batch, Position, Counters with { BadAtBest = 0 });

    /// <summary>Withdraws the best point and the runner-up, where the test holds for their coordinates in the box.</summary>
    internal Optimizer Rejecting(Func<ImmutableArray<double>, bool> test)
    {
        Session session = new[] { Session.Ledger.RunnerUp, Session.Ledger.Best }
            .OfType<Sample>()
            .Select(held => held.Point)
            .Where(test)
            .Aggregate(Session, (rest, point) => rest.Reject(point));
        return new(Goal, Batch with { Session = session }, Position, Counters);
    }

    internal double[] WantedAt(int place) => Goal.Mapping.ToUser(Session.WantedAt(place));

    private Reading Checked(Reading reading) =>
        reading.Numbers.IsEmpty && !Goal.NeedsNames ? reading : Check(reading, Evaluations + 1).OrThrow();
}
