using Dynopt.Live;
using Dynopt.Numerics;
using Dynopt.Parameters;

namespace Dynopt;

/// <summary>
/// Tracks the optimum of your own objective: ask for a point, tell its value, read the best. It is immutable, so each
/// call returns the next optimizer. It needs no budget, and its memory is bounded.
/// </summary>
public sealed class Optimizer
{
    internal const string OnlineAlgorithm = "helm";

    internal Optimizer(Goal goal, Batch batch, Travel travel) => (Goal, Batch, Travel) = (goal, batch, travel);

    /// <summary>The values told so far, failures included.</summary>
    public long Evaluations => Batch.Ledger.Evaluations + Travel.Visits;

    /// <summary>The failed evaluations so far.</summary>
    public long Failures => Batch.Ledger.Failures + Travel.Failures;

    /// <summary>Whether any evaluation has succeeded since the start, or since the last known change.</summary>
    public bool HasBest => Batch.Ledger.Best is not null;

    /// <summary>The best point since the last change that was announced or detected.</summary>
    /// <exception cref="InvalidOperationException">There is none yet: see <see cref="HasBest"/>.</exception>
    public Best Best =>
        Batch.Ledger is { Best: { } best, BestAt: long at }
            ? new(Goal.ToUser(best.Point.AsSpan()).Seal(), Goal.Orient(best.Value), Evaluations - Travel.NumberOf(at))
            : throw new InvalidOperationException(
                "No evaluation has succeeded since the start or the last change. Test HasBest first."
            );

    /// <summary>The axes, in the order of a point's coordinates.</summary>
    public ImmutableArray<Bound> Bounds => Goal.Bounds;

    internal Goal Goal { get; }

    internal Batch Batch { get; }

    internal Travel Travel { get; }

    internal Session Session => Batch.Session;

    private bool StartIsDue => Travel.Position.IsEmpty && !Goal.Start.IsEmpty;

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
    ) => Begin(new(direction, [.. bounds], []), algorithm, changes, seed);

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
        Goal goal = new(direction, [.. bounds], [.. start]);
        goal.Checked(goal.Start, "The start");
        return Begin(goal, algorithm, changes, seed);
    }

    /// <summary>Starts Helm, which holds a running plant near its optimum where every evaluation is paid.</summary>
    /// <param name="direction">Whether to maximize or minimize.</param>
    /// <param name="bounds">The range of each axis, and any limit on its step.</param>
    /// <param name="start">Where the plant stands. It is evaluated first.</param>
    /// <param name="explore">The share of evaluations that look for a better peak.</param>
    /// <param name="seed">The same seed and values give the same points.</param>
    /// <exception cref="DynoptException">The start does not fit the bounds, or the share is out of range.</exception>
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
    public static Optimizer Restore(string json) => Checkpoint.Read(json, Catalog.Algorithm);

    /// <summary>Continues from a checkpoint that was made with an algorithm of your own.</summary>
    /// <exception cref="DynoptException">
    /// The checkpoint is damaged, from a newer version, or of another algorithm.
    /// </exception>
    public static Optimizer Restore(string json, Algorithm algorithm) =>
        Checkpoint.Read(json, id =>
            id == algorithm.Id
                ? algorithm
                : throw new DynoptException(
                    $"The checkpoint was made with {Text.Quote(id)}, not with {Text.Quote(algorithm.Id)}."
                )
        );

    /// <summary>
    /// The next point to evaluate: inside the bounds, and within each axis's step of the last. Asking again gives the
    /// same point.
    /// </summary>
    public double[] Ask() => StartIsDue ? Goal.Start.Draft() : Goal.Toward(Travel.Position.AsSpan(), WantedAt(0));

    /// <summary>
    /// All the points that wait for a value, and can be evaluated in any order or at once. The first is that of
    /// <see cref="Ask"/>. The start point comes alone, and so does every point under a limit on the step.
    /// </summary>
    public double[][] AskBatch() => AsksSingly ? [Ask()] : [.. Batch.OpenPlaces.Select(WantedAt)];

    /// <summary>Gives the value of the point from <see cref="Ask"/>. NaN and the infinities are failures.</summary>
    public Optimizer Tell(double value)
    {
        double[] point = Ask();
        bool isOnTheWay = AsksSingly && !point.SequenceEqual(WantedAt(0));
        return isOnTheWay ? Visited(point, value) : Answer(0, point, value);
    }

    /// <summary>Gives the value of any one point from <see cref="AskBatch"/>, so that values can come in any order.</summary>
    /// <exception cref="DynoptException">That point does not wait for a value.</exception>
    public Optimizer TellAt(IEnumerable<double> point, double value)
    {
        double[] told = [.. point];
        if (told.SequenceEqual(Ask()))
        {
            return Tell(value);
        }

        int place = AsksSingly ? -1 : Batch.OpenPlaces.FirstOrDefault(i => told.SequenceEqual(WantedAt(i)), -1);
        return place >= 0
            ? Answer(place, told, value)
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
    public Optimizer Changed() => new(Goal, Batch.Announce(), Travel);

    /// <summary>
    /// The points that lead from the last one to the best, within each axis's step. There are none where the last point
    /// is the best, or there is no best. Report each one with <see cref="Visited"/>.
    /// </summary>
    public IEnumerable<double[]> WayToBest() => HasBest ? Goal.Way(Travel.Position, Best.Point) : [];

    /// <summary>
    /// Says that you evaluated a point of your own choice. It counts, and the next step is measured from there, but the
    /// algorithm does not learn of it.
    /// </summary>
    /// <exception cref="DynoptException">The point does not fit the bounds.</exception>
    public Optimizer Visited(IEnumerable<double> point, double value) =>
        new(Goal, Batch, Travel.Visit(Goal.Checked([.. point], "The point"), value));

    /// <summary>Evaluates each point of <see cref="WayToBest"/>, which leaves a plant at its best point.</summary>
    public Optimizer Park(Func<double[], double> objective) =>
        WayToBest().Aggregate(this, (optimizer, point) => optimizer.Visited(point, objective([.. point])));

    /// <summary>Asks, evaluates and tells a number of times.</summary>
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
    public string Save() => Checkpoint.Write(this);

    internal static Optimizer Begin(Goal goal, Algorithm algorithm, Changes changes, long seed)
    {
        if (goal.LimitsSteps && algorithm.BatchSize() > 1)
        {
            throw new DynoptException(
                "The points of a batch have no order, so a limit on the step cannot hold between them. "
                    + $"Evaluate one point at a time: {OnlineAlgorithm} is made for that."
            );
        }

        Rng rng = Rng.For(seed, 1, RngPurpose.Algorithm);
        return new(goal, new(Session.Begin(algorithm, goal.Box, goal.Actuators, changes, rng), []), Travel.None);
    }

    private double[] WantedAt(int place) => Goal.ToUser(Session.WantedAt(place));

    private Optimizer Answer(int place, double[] point, double value) =>
        new(Goal, Batch.Tell(place, Goal.Score(value)), Travel.Arrive(point.Seal(), Session));
}
