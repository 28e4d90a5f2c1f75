using Dynopt.Live;
using Microsoft.FSharp.Collections;
using Microsoft.FSharp.Core;

namespace Dynopt.FSharp;

/// <summary>The <see cref="Optimizer"/> as F# functions that take it last, so that they pipe.</summary>
/// <example>
/// <code>
/// Track.maximize [ 0.0, 10.0; -1.0, 1.0 ]
/// |> Track.run 1000 (fun x -> -abs (x[0] - 3.0) - abs x[1])
/// |> Track.best
/// </code>
/// </example>
public static class Track
{
    /// <summary>Starts to maximize over linear (lower, upper) bounds.</summary>
    public static Optimizer maximize(IEnumerable<Tuple<double, double>> bounds) => Create(Direction.Maximize, bounds);

    /// <summary>Starts to minimize over linear (lower, upper) bounds.</summary>
    public static Optimizer minimize(IEnumerable<Tuple<double, double>> bounds) => Create(Direction.Minimize, bounds);

    /// <summary>See <see cref="Optimizer.Online"/>: <c>Track.maximizeOnline bounds start</c>.</summary>
    public static FSharpFunc<FSharpList<double>, Optimizer> maximizeOnline(IEnumerable<Bound> bounds) =>
        Online(Direction.Maximize, bounds);

    /// <summary>See <see cref="Optimizer.Online"/>: <c>Track.minimizeOnline bounds start</c>.</summary>
    public static FSharpFunc<FSharpList<double>, Optimizer> minimizeOnline(IEnumerable<Bound> bounds) =>
        Online(Direction.Minimize, bounds);

    /// <summary>See <see cref="Optimizer.With(string, double)"/>: <c>optimizer |> Track.set "dead_time" 2.0</c>.</summary>
    public static FSharpFunc<double, FSharpFunc<Optimizer, Optimizer>> set(string parameter) =>
        FuncConvert.FromFunc((double value) => Function(optimizer => optimizer.With(parameter, value)));

    /// <summary>See <see cref="Optimizer.WithLimits"/>.</summary>
    public static FSharpFunc<Optimizer, Optimizer> withLimits(IEnumerable<Limit> limits) =>
        Function(optimizer => optimizer.WithLimits(limits));

    /// <summary>See <see cref="Optimizer.WithConditions"/>.</summary>
    public static FSharpFunc<Optimizer, Optimizer> withConditions(IEnumerable<string> names) =>
        Function(optimizer => optimizer.WithConditions(names));

    /// <summary>See <see cref="Optimizer.WithPrior"/>.</summary>
    public static FSharpFunc<Optimizer, Optimizer> withPrior(IEnumerable<PriorRow> rows) =>
        Function(optimizer => optimizer.WithPrior(rows));

    /// <summary>See <see cref="Optimizer.WithBounds"/>.</summary>
    public static FSharpFunc<Optimizer, Optimizer> withBounds(IEnumerable<Bound> bounds) =>
        Function(optimizer => optimizer.WithBounds(bounds));

    /// <summary>See <see cref="Optimizer.StandsAt"/>.</summary>
    public static FSharpFunc<Optimizer, Optimizer> standsAt(IEnumerable<double> point) =>
        Function(optimizer => optimizer.StandsAt(point));

    /// <summary>A value with named numbers: <c>Track.reading 0.93 [ "heat", 96.5; "load", 0.7 ]</c>.</summary>
    public static FSharpFunc<FSharpList<Tuple<string, double>>, Reading> reading(double value) =>
        FuncConvert.FromFunc(
            (FSharpList<Tuple<string, double>> numbers) =>
                new Reading(value, numbers.Select(number => KeyValuePair.Create(number.Item1, number.Item2)))
        );

    /// <summary>See <see cref="Optimizer.TellReading"/>.</summary>
    public static FSharpFunc<Optimizer, Optimizer> tellReading(Reading reading) =>
        Function(optimizer => optimizer.TellReading(reading));

    /// <summary>See <see cref="Optimizer.TellReadingAt"/>: <c>optimizer |> Track.tellReadingAt point reading</c>.</summary>
    public static FSharpFunc<Reading, FSharpFunc<Optimizer, Optimizer>> tellReadingAt(IEnumerable<double> point) =>
        FuncConvert.FromFunc((Reading reading) => Function(optimizer => optimizer.TellReadingAt(point, reading)));

    /// <summary>See <see cref="Optimizer.VisitedReading"/>: <c>optimizer |> Track.visitedReading point reading</c>.</summary>
    public static FSharpFunc<Reading, FSharpFunc<Optimizer, Optimizer>> visitedReading(IEnumerable<double> point) =>
        FuncConvert.FromFunc((Reading reading) => Function(optimizer => optimizer.VisitedReading(point, reading)));

    /// <summary>What Helm is doing and has learned, once it has had a value.</summary>
    public static FSharpOption<PlantStatus> status(Optimizer optimizer) =>
        optimizer.Status is { } known ? FSharpOption<PlantStatus>.Some(known) : FSharpOption<PlantStatus>.None;

    /// <summary>See <see cref="Optimizer.Ask"/>.</summary>
    public static double[] ask(Optimizer optimizer) => optimizer.Ask();

    /// <summary>See <see cref="Optimizer.AskBatch"/>.</summary>
    public static double[][] askBatch(Optimizer optimizer) => optimizer.AskBatch();

    /// <summary>See <see cref="Optimizer.Tell"/>.</summary>
    public static FSharpFunc<Optimizer, Optimizer> tell(double value) => Function(optimizer => optimizer.Tell(value));

    /// <summary>See <see cref="Optimizer.TellAt"/>: <c>optimizer |> Track.tellAt point value</c>.</summary>
    public static FSharpFunc<double, FSharpFunc<Optimizer, Optimizer>> tellAt(IEnumerable<double> point) =>
        FuncConvert.FromFunc((double value) => Function(optimizer => optimizer.TellAt(point, value)));

    /// <summary>See <see cref="Optimizer.TellBatch"/>.</summary>
    public static FSharpFunc<Optimizer, Optimizer> tellBatch(IEnumerable<double> values) =>
        Function(optimizer => optimizer.TellBatch(values));

    /// <summary>See <see cref="Optimizer.TellFailure"/>.</summary>
    public static Optimizer tellFailure(Optimizer optimizer) => optimizer.TellFailure();

    /// <summary>See <see cref="Optimizer.Changed"/>.</summary>
    public static Optimizer changed(Optimizer optimizer) => optimizer.Changed();

    /// <summary>See <see cref="Optimizer.Run"/>: <c>optimizer |> Track.run 1000 objective</c>.</summary>
    public static FSharpFunc<FSharpFunc<double[], double>, FSharpFunc<Optimizer, Optimizer>> run(int evaluations) =>
        FuncConvert.FromFunc(
            (FSharpFunc<double[], double> objective) =>
                Function(optimizer => optimizer.Run(objective.Invoke, evaluations))
        );

    /// <summary>See <see cref="Optimizer.WayToBest"/>.</summary>
    public static IEnumerable<double[]> wayToBest(Optimizer optimizer) => optimizer.WayToBest();

    /// <summary>See <see cref="Optimizer.Visited"/>: <c>optimizer |> Track.visited point value</c>.</summary>
    public static FSharpFunc<double, FSharpFunc<Optimizer, Optimizer>> visited(IEnumerable<double> point) =>
        FuncConvert.FromFunc((double value) => Function(optimizer => optimizer.Visited(point, value)));

    /// <summary>See <see cref="Optimizer.Park"/>.</summary>
    public static FSharpFunc<Optimizer, Optimizer> park(FSharpFunc<double[], double> objective) =>
        Function(optimizer => optimizer.Park(objective.Invoke));

    /// <summary>The best point known now, if there is one.</summary>
    public static FSharpOption<Best> best(Optimizer optimizer) =>
        optimizer.HasBest ? FSharpOption<Best>.Some(optimizer.Best) : FSharpOption<Best>.None;

    /// <summary>See <see cref="Optimizer.Save"/>.</summary>
    public static string save(Optimizer optimizer) => optimizer.Save();

    /// <summary>The optimizer in a checkpoint, or why it cannot be read.</summary>
    public static FSharpResult<Optimizer, string> restore(string json) =>
        Checkpoint.Read(json).Match(FSharpResult<Optimizer, string>.NewOk, FSharpResult<Optimizer, string>.NewError);

    private static Optimizer Create(Direction direction, IEnumerable<Tuple<double, double>> bounds) =>
        Optimizer.Create(direction, bounds.Select(bound => Bound.Linear(bound.Item1, bound.Item2)));

    private static FSharpFunc<FSharpList<double>, Optimizer> Online(Direction direction, IEnumerable<Bound> bounds) =>
        FuncConvert.FromFunc((FSharpList<double> start) => Optimizer.Online(direction, bounds, start));

    private static FSharpFunc<Optimizer, Optimizer> Function(Func<Optimizer, Optimizer> function) =>
        FuncConvert.FromFunc(function);
}
