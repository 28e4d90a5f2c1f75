using Microsoft.FSharp.Core;

namespace Dynopt.FSharp;

/// <summary>Makes an <see cref="Algorithm"/> of F# functions.</summary>
/// <example>
/// <code>
/// let start _ context = Step.randomPoint context
/// let step _ context point = [ point; Step.randomPoint context ] |> List.maxBy (Step.evaluate context)
/// let algorithm = Method.define ("guess", 1, "Random search", [], start, step)
/// </code>
/// </example>
public static class Method
{
    /// <summary>Defines an algorithm, which maximizes.</summary>
    /// <typeparam name="TState">All that it remembers, in records, unions, tuples, lists, arrays, sets and maps.</typeparam>
    /// <param name="id">The name that users type.</param>
    /// <param name="revision">Raise it whenever the same seed and values would give other points.</param>
    /// <param name="summary">What it is, in one line.</param>
    /// <param name="parameters">What <c>--set</c> can change.</param>
    /// <param name="start">Makes the first state: <c>start settings context</c>.</param>
    /// <param name="step">Makes the next state, and leaves the given one untouched: <c>step settings context state</c>.</param>
    public static Algorithm define<TState>(
        string id,
        int revision,
        string summary,
        IEnumerable<Parameter> parameters,
        FSharpFunc<Settings, FSharpFunc<StepContext, TState>> start,
        FSharpFunc<Settings, FSharpFunc<StepContext, FSharpFunc<TState, TState>>> step
    ) =>
        define(
            id,
            revision,
            summary,
            parameters,
            start,
            step,
            FuncConvert.FromFunc((TState _) => Array.Empty<Subpopulation>())
        );

    /// <summary>Defines an algorithm whose sub-populations are <c>view state</c>, for the invariants and the animation.</summary>
    public static Algorithm define<TState, TView>(
        string id,
        int revision,
        string summary,
        IEnumerable<Parameter> parameters,
        FSharpFunc<Settings, FSharpFunc<StepContext, TState>> start,
        FSharpFunc<Settings, FSharpFunc<StepContext, FSharpFunc<TState, TState>>> step,
        FSharpFunc<TState, TView> view
    )
        where TView : IEnumerable<Subpopulation> =>
        Algorithm.Define(id, revision, summary, parameters, settings => new Functions<TState>(
            start.Invoke(settings),
            step.Invoke(settings),
            state => view.Invoke(state)
        ));

    private sealed class Functions<TState>(
        FSharpFunc<StepContext, TState> start,
        FSharpFunc<StepContext, FSharpFunc<TState, TState>> next,
        Func<TState, IEnumerable<Subpopulation>> view
    ) : IMethod<FSharpState<TState>>
    {
        public FSharpState<TState> Start(StepContext step) => new(start.Invoke(step), view);

        public FSharpState<TState> Step(FSharpState<TState> state, StepContext step) =>
            new(next.Invoke(step).Invoke(state.Value), view);
    }
}
