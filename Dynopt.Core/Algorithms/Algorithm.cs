using Dynopt.Algorithms;
using Dynopt.Objectives;
using Dynopt.Parameters;
using LanguageExt;

namespace Dynopt;

/// <summary>An optimization algorithm with its settings.</summary>
/// <example>
/// <code>
/// Algorithm hmso = Catalog.Algorithm("hmso").With("child_size", 8);
/// var optimizer = Optimizer.Create(Direction.Maximize, [Bound.Linear(0, 10)], hmso);
/// </code>
/// </example>
public sealed class Algorithm : IConfigurable<Algorithm>
{
    private readonly Func<Settings, Stepper> _configure;
    private Stepper? _stepper;

    private Algorithm(string id, string summary, Settings settings, Func<Settings, Stepper> configure) =>
        (Id, Summary, Settings, _configure) = (id, summary, settings, configure);

    /// <summary>The name that users type.</summary>
    public string Id { get; }

    /// <summary>Raised whenever the same seed and values would give other points.</summary>
    public int Revision => Settings.Revision;

    /// <summary>What it is, in one line.</summary>
    public string Summary { get; }

    /// <summary>The values of its parameters.</summary>
    public Settings Settings { get; }

    // Made on first use, which keeps start-up short. A race only makes an equal value twice.
    internal Stepper Stepper => _stepper ??= _configure(Settings);

    /// <summary>
    /// Defines an algorithm by its parameters, and a function that makes its method from their values.
    /// </summary>
    public static Algorithm Define<TState>(
        string id,
        int revision,
        string summary,
        IEnumerable<Parameter> parameters,
        Func<Settings, IMethod<TState>> method
    )
        where TState : notnull =>
        new(id, summary, new Settings(id, revision, parameters), settings => new Stepper<TState>(method(settings)));

    /// <summary>The algorithm with one parameter set to a number.</summary>
    /// <exception cref="DynoptException">There is no such parameter, or the value is out of range.</exception>
    public Algorithm With(string name, double value) => With(name, Text.Of(value));

    /// <summary>The algorithm with one parameter set as on the command line.</summary>
    /// <exception cref="DynoptException">There is no such parameter, or the value is out of range.</exception>
    public Algorithm With(string name, string value) => this.With([(name, value)]);

    Either<string, Algorithm> IConfigurable<Algorithm>.TryWith(string name, string value) =>
        Settings.With(name, value).Map(settings => new Algorithm(Id, Summary, settings, _configure));

    Algorithm? IConfigurable<Algorithm>.AtRevision(int revision) =>
        Settings.AtRevision(revision) is { } settings ? new(Id, Summary, settings, _configure) : null;

    /// <summary>
    /// One pure step, about one iteration of the algorithm's paper. The same inputs give the same outputs and stay
    /// usable, so a run can be forked anywhere. A run begins at <see cref="AlgorithmState.Initial"/>.
    /// </summary>
    public StepResult<TObjective> Step<TObjective>(AlgorithmState state, Rng rng, TObjective objective)
        where TObjective : Objective
    {
        Evaluator evaluator = objective.Open();
        List<Sample> log = evaluator.Log = [];
        StepContext step = new(rng, evaluator);
        AlgorithmState next = new(Stepper.Step(state.Value, step));
        return new(next, step.Random.Rng, (TObjective)evaluator.Close(), [.. log]);
    }

    internal Algorithm Preset(string id, string summary, params (string Name, string Value)[] defaults) =>
        new(id, summary, Settings.Preset(id, defaults), _configure);

    /// <summary>Declares a released revision, which the same code runs with these defaults in place of today's.</summary>
    internal Algorithm KeepingRevision(int revision, params (string Name, string Value)[] defaults) =>
        new(Id, Summary, Settings.Keeping(revision, defaults), _configure);

    /// <summary>Declares a released revision that is built from other parts, so that no part asks for its revision.</summary>
    internal Algorithm KeepingRevision<TState>(
        int revision,
        Func<Settings, IMethod<TState>> method,
        params (string Name, string Value)[] defaults
    )
        where TState : notnull =>
        new(Id, Summary, Settings.Keeping(revision, defaults), settings =>
            settings.Revision == revision ? new Stepper<TState>(method(settings)) : _configure(settings)
        );
}

/// <summary>What an algorithm remembers between two steps. It is immutable.</summary>
public sealed class AlgorithmState
{
    internal AlgorithmState(object? value) => Value = value;

    /// <summary>The state of every algorithm before its first step.</summary>
    public static AlgorithmState Initial { get; } = new(null);

    /// <summary>Its swarms, species or agents. It is empty at first, and where the state is no <see cref="IPopulation"/>.</summary>
    public ImmutableArray<Subpopulation> Subpopulations => [.. (Value as IPopulation)?.Subpopulations() ?? []];

    internal object? Value { get; }
}

/// <summary>What a step returns.</summary>
/// <typeparam name="TObjective">The kind of objective.</typeparam>
/// <param name="State">The state for the next step.</param>
/// <param name="Rng">The generator for the next step.</param>
/// <param name="Objective">The objective after the step's evaluations.</param>
/// <param name="Evaluations">Every evaluation that the step made, in order.</param>
public sealed record StepResult<TObjective>(
    AlgorithmState State,
    Rng Rng,
    TObjective Objective,
    ImmutableArray<Sample> Evaluations
);
