namespace Dynopt;

/// <summary>
/// The logic of an algorithm, which maximizes. Implement it and pass it to <see cref="Algorithm.Define"/>.
/// </summary>
/// <typeparam name="TState">
/// An immutable record of all that the algorithm remembers. Checkpoints store it with System.Text.Json.
/// </typeparam>
/// <example>
/// <code>
/// // Random search. Its state is the number of steps so far.
/// sealed class RandomSearch : IMethod&lt;int&gt;
/// {
///     public int Start(StepContext step) => Step(0, step);
///
///     public int Step(int state, StepContext step)
///     {
///         Box box = step.Box;
///         step.Evaluate([.. Enumerable.Range(0, box.Dimensions).Select(_ => step.Random.Uniform(box.Lower, box.Upper))]);
///         return state + 1;
///     }
/// }
///
/// Algorithm mine = Algorithm.Define("random", 1, "Random search", [], _ => new RandomSearch());
/// </code>
/// </example>
public interface IMethod<TState>
{
    /// <summary>Makes the first state.</summary>
    TState Start(StepContext step);

    /// <summary>
    /// Makes the next state, and leaves the given one untouched. It should evaluate at least one point.
    /// </summary>
    TState Step(TState state, StepContext step);
}
