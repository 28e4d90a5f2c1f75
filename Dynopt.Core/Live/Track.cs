using Microsoft.FSharp.Collections;
using Microsoft.FSharp.Core;

namespace Dynopt.FSharp;

/// <summary>The <see cref="Optimizer"/> as F# functions that take it last, so that they pipe.</summary>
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
    public static FSharpResult<Optimizer, string> restore(string json)
    {
        try
        {
            return FSharpResult<Optimizer, string>.NewOk(Optimizer.Restore(json));
        }
        catch (DynoptException refusal)
        {
            return FSharpResult<Optimizer, string>.NewError(refusal.Message);
        }
    }

    private static Optimizer Create(Direction direction, IEnumerable<Tuple<double, double>> bounds) =>
        Optimizer.Create(direction, bounds.Select(bound => Bound.Linear(bound.Item1, bound.Item2)));

    private static FSharpFunc<FSharpList<double>, Optimizer> Online(Direction direction, IEnumerable<Bound> bounds) =>
        FuncConvert.FromFunc((FSharpList<double> start) => Optimizer.Online(direction, bounds, start));

    private static FSharpFunc<Optimizer, Optimizer> Function(Func<Optimizer, Optimizer> function) =>
        FuncConvert.FromFunc(function);
}
