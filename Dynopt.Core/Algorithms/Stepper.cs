namespace Dynopt.Algorithms;

/// <summary>
/// An <see cref="IMethod{TState}"/> with its state's type hidden. Null is the state before the first step.
/// </summary>
internal abstract class Stepper
{
    /// <summary>A loop gives up after this many steps in a row that evaluate nothing.</summary>
    public const int MostIdleSteps = 1000;

    public abstract Type StateType { get; }

    /// <summary>Whether its state is an <see cref="IController"/>.</summary>
    public abstract bool IsController { get; }

    public static DynoptException Stalled(Algorithm algorithm) =>
        new($"{algorithm.Id} made {MostIdleSteps} steps in a row without evaluating a point.");

    public abstract object Step(object? state, StepContext step);

    public abstract string? WarningFor(int dimensions);
}

internal sealed class Stepper<TState>(IMethod<TState> method) : Stepper
    where TState : notnull
{
    public override Type StateType => typeof(TState);

    public override bool IsController { get; } = typeof(TState).IsAssignableTo(typeof(IController));

    public override object Step(object? state, StepContext step) =>
        state switch
        {
            null => Start(step),
            TState known => method.Step(known, step),
            _ => throw new DynoptException("That state belongs to another algorithm."),
        };

    public override string? WarningFor(int dimensions) => (method as IWarns)?.WarningFor(dimensions);

    private TState Start(StepContext step)
    {
        step.BeginRun();
        TState first = method.Start(step);

        // The next step has a new context, which would not know that the start point is still due.
        if (step.Evaluations == 0 && !step.Actuators.Start.IsEmpty)
        {
            step.Evaluate(step.Actuators.Start.AsSpan());
        }

        return first;
    }
}
